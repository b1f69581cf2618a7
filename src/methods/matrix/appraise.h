/* Decides whether a given matrix makes a Lyapunov function of a linear system, at any size. */
#ifndef CONELYAP_METHODS_MATRIX_APPRAISE_H
#define CONELYAP_METHODS_MATRIX_APPRAISE_H

#include "methods/node.h"

/* For V = x'P x with a symmetric P. Sets at most one of the two: a certificate that the checker has accepted, or a
 * counterexample as in proof/counterexample.h. For a group of one rank. */
PetscErrorCode matrix_appraise(const SparseMatrix *P, const Group *group, json_t **certificate,
                               json_t **counterexample);

#endif
