/* The linear complementarity problem, solved exactly. */
#ifndef CONELYAP_MODEL_LCP_H
#define CONELYAP_MODEL_LCP_H

#include <flint/fmpq_mat.h>
#include <stdbool.h>

/* Finds  0 <= lambda  perpendicular to  M lambda + q >= 0,  for a P-matrix or a semidefinite M. It returns true only
 * with a solution, and false when there is none or its pivoting takes too long. */
bool lcp_solve(fmpq *lambda, const fmpq_mat_t M, const fmpq *q);

#endif
