/* MUMPS, through PETSc, on a symmetric matrix of which the upper triangle is stored. The -mat_mumps_* options override
 * the settings made here. Every call is collective. */
#ifndef CONELYAP_CONIC_MUMPS_H
#define CONELYAP_CONIC_MUMPS_H

#include "conic/inverse.h"

typedef struct {
    Mat matrix;
    PetscInt size;
    bool definite;
    Mat factor; /* NULL until the analysis */
    Vec rhs, solution;
    PetscInt extra_workspace; /* in percent; 0 until MUMPS has run short */
    Inverse inverse;
} Mumps;

PetscErrorCode mumps_init(Mumps *mumps, Mat matrix, bool definite);
PetscErrorCode mumps_clear(Mumps *mumps);

/* Runs the analysis, with a quick ordering unless that leaves much work, and gives its estimate of the fullest rank's
 * memory. */
PetscErrorCode mumps_foresee(Mumps *mumps, double *bytes);

/* Factors the matrix's present values, and tries again with more workspace while that is what MUMPS lacks. */
PetscErrorCode mumps_factor(Mumps *mumps, bool *factored);

/* In place, on this rank's rows. A failure gives NaNs or infinities. */
PetscErrorCode mumps_solve(Mumps *mumps, double *vector);

/* Of the last factorisation: in all, and on the rank that had the most. Zeros if there was none. */
typedef struct {
    double operations, most_operations;
    double bytes, most_bytes;
} MumpsCost;

PetscErrorCode mumps_measure(const Mumps *mumps, MumpsCost *cost);

#endif
