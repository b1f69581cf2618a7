/* Exact tests of definiteness for symmetric rational matrices. */
#ifndef CONELYAP_PROOF_DEFINITE_H
#define CONELYAP_PROOF_DEFINITE_H

#include <flint/fmpq_mat.h>
#include <stdbool.h>

typedef enum { MATRIX_INDEFINITE, MATRIX_SEMIDEFINITE, MATRIX_DEFINITE } Definiteness;

/* MATRIX_INDEFINITE stands for any matrix with a negative eigenvalue. */
Definiteness definiteness(const fmpq_mat_t matrix);

#endif
