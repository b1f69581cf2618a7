/* Grows the bisection tree of one condition for one function, or finds where the function fails it. */
#ifndef CONELYAP_METHODS_LP_WALK_H
#define CONELYAP_METHODS_LP_WALK_H

#include "methods/node.h"

#include "methods/lp/cell.h"

typedef struct {
    int depth;
    bool uniform;    /* always halve the longest edge, as the uniform partition does */
    long long cells; /* give up after this many */
    int findings;    /* or after this many findings */
    const Group *group;
} WalkLimits;

/* A tuple of vertices at which the form's tensor is not positive. */
typedef struct {
    bool is_point;  /* one vertex, which meets the guards; otherwise a cell is still open at the depth limit */
    double *points; /* the degree's worth of points, in the root's coordinates */
    uint64_t key;
} Finding;

/* {0} is ready for use. */
typedef struct {
    bool closed; /* `text` is then the whole tree */
    char *text;
    size_t length;
    size_t capacity;
    long long cells;
    int finding_count;
    Finding *findings;
} Tree;

/* Replaces what the tree held. */
void tree_grow(Tree *tree, Descent *descent, const WalkLimits *limits);
void tree_clear(Tree *tree);

/* The same key for the same point. */
uint64_t key_of_point(const double *point, slong size);

/* Writes the tuple of a cell's vertices that one of its coefficients belongs to. */
void tuple_of_coefficient(double *points, const Descent *descent, const Cell *cell, slong coefficient);

#endif
