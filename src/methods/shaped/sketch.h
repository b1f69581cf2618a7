/* A shaped proof while it is put together, on one rank. */
#ifndef CONELYAP_METHODS_SHAPED_SKETCH_H
#define CONELYAP_METHODS_SHAPED_SKETCH_H

#include "methods/node.h"
#include "methods/shaped/inequalities.h"

typedef struct {
    const Group *group;
    const System *system;
    Outcome *outcome; /* says why a step failed */
    int depth;        /* each identity may have twice so many degrees more than it needs */
    bool near;        /* the proof is for a small box round x* */
    bool lambda;      /* the function may use the contacts' multipliers */
    fmpq_mat_t axes;
    slong *units;
    slong *paces;
    Shape function;
    Shape second; /* zero unless it finishes the proof */
    bool weak;    /* the function was only shown not to grow */
    fmpq_t level; /* 0 for the whole state space */
    json_t *proof;
} Sketch;

/* With balanced units, a zero function and no identities. */
void sketch_init(Sketch *sketch, const Group *group, Outcome *outcome, int depth, bool near, bool lambda);
void sketch_clear(Sketch *sketch);

/* Forgets the identities and the second function, and takes units for the level. */
void sketch_set_level(Sketch *sketch, const fmpq_t level);

/* The stage of `positive`, and the stages of the modes, as the checker will have them but for the offsets. */
void sketch_open_space(Stage *stage, const Sketch *sketch);
void sketch_open_mode(Stage *stage, const Sketch *sketch, slong mode, bool still);
Stage *sketch_open_modes(const Sketch *sketch);
void sketch_close_modes(Stage *stages, const Sketch *sketch);

/* The least degree of an identity in which the guard of the level can take part. */
slong sketch_least_degree(const Sketch *sketch);

/* The monomials, of degree 1 and more, of which a function may be made. */
Polynomials sketch_terms(const Sketch *sketch, const Stage *space, slong degree);

/* Appends minus the slope of each term to the forms of the last inequality. */
void sketch_add_falls(Inequalities *all, const Polynomials *terms);

/* Sets a shape to the sum of the terms times their unknowns, from the unknown `first` on. */
void sketch_get_shape(Shape *shape, const Inequalities *all, int first, const Polynomials *terms);

/* The same from the first unknown on, after scaling the solution so that its coefficients are coprime integers. */
void sketch_get_whole_shape(Shape *shape, Inequalities *all, const Polynomials *terms);

/* Takes the value, for a key of one of the proof's modes. */
void sketch_put(Sketch *sketch, slong mode, const char *key, json_t *value);

/* Puts the claim of stability into the outcome, unchecked. */
PetscErrorCode sketch_claim_stable(Sketch *sketch);

#endif
