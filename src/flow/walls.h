/* The walls of a cone or a polyhedron in floating point, and the forces with which they push. */
#ifndef CONELYAP_FLOW_WALLS_H
#define CONELYAP_FLOW_WALLS_H

#include "flow/algebra.h"
#include "model/system.h"

/* The facets only: a redundant wall never has to push. Some of the walls are held, and those are independent.
 * Normals and pushes are projected on the space that the equalities leave, which does the equalities' pushing. */
typedef struct {
    int n;
    int m;
    bool plain;       /* the orthant with normal reflection, where nothing needs solving */
    int *rows;        /* of F */
    double *normals;  /* m unit vectors */
    double *offsets;  /* a wall's gap at the origin */
    double *pushes;   /* m vectors, scaled so that each has product 1 with its normal */
    double *coupling; /* m by m: normal i times push j, at i * m + j */
    double *units;    /* the system's multiplier for a force of 1 */

    int equalities;
    double *fixed;  /* orthonormal directions in which the state cannot move */
    double *anchor; /* the point nearest to the origin that meets the equalities */

    int count;
    int *held;       /* in the order of the factors */
    bool *is_held;   /* per wall */
    double *factors; /* L U of the coupling of the held walls, in rows of n */
    double *forces;  /* per wall, from the last reaction */
    double *scratch;
} Walls;

/* In the coordinates x_i / 2^shifts[i]; `shifts` may be NULL. */
void walls_init(Walls *walls, const System *system, const int *shifts);

/* The cone on which m nonzero vectors are nonnegative, with normal reflection. */
void walls_init_normals(Walls *walls, const double *normals, int m, int n);
void walls_clear(Walls *walls);

/* How far inside the wall a vector points, and how far inside it a point lies. On a cone the two agree. */
double walls_gap(const Walls *walls, int wall, const double *v);
double walls_distance(const Walls *walls, int wall, const double *x);

/* Returns false, and changes nothing, if the wall depends on those held. */
bool walls_hold(Walls *walls, int wall);
void walls_release(Walls *walls, int wall);
void walls_release_all(Walls *walls);

/* Adds to v the forces of the held walls, of either sign, that make it parallel to them. */
void walls_react(Walls *walls, double *v);

/* Solves the complementarity problem: chooses which of the `touching` walls (NULL for all) are held, so that
 * their forces are nonnegative and v ends up inside every one. It starts from those held now. */
void walls_project(Walls *walls, double *v, const bool *touching);

/* The same two for a point: it is moved onto the held walls, or into the state space. */
void walls_settle(Walls *walls, double *x);
void walls_land(Walls *walls, double *x);

#endif
