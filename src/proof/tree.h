/* Proofs by bisection. A tree is text, in preorder:
 *
 *   sI,J   split the edge between vertices I and J; the half that keeps I comes first
 *   p      the form's coefficients are >= 0, and > 0 at the vertices
 *   dG     dropped: the coefficients of guard G are <= 0
 *   mG     as p, for the form less some multiple mu >= 0 of guard G */
#ifndef CONELYAP_PROOF_TREE_H
#define CONELYAP_PROOF_TREE_H

#include "proof/bernstein.h"

typedef enum { STEP_SPLIT = 's', STEP_POSITIVE = 'p', STEP_DROPPED = 'd', STEP_MULTIPLIED = 'm' } StepKind;

typedef struct {
    StepKind kind;
    slong first; /* a vertex, or the guard */
    slong second;
} TreeStep;

/* Checks that the text is one whole tree for the condition, and finds its depth. */
bool tree_measure(slong *depth, const char *tree, const Condition *condition, Error *error);

/* Reads one step of a tree that tree_measure accepted, and moves past it. */
TreeStep tree_next(const char **cursor);

/* Checks that the tree proves a condition by faces for the function. */
bool tree_check(const json_t *text, const Condition *condition, const Function *function, Layout **layouts,
                Error *error);

#endif
