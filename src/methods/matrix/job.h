/* What the methods for linear systems share: one node's work, and its way to the checker. */
#ifndef CONELYAP_METHODS_MATRIX_JOB_H
#define CONELYAP_METHODS_MATRIX_JOB_H

#include "methods/matrix/draft.h"
#include "methods/node.h"
#include "proof/matrix/function.h"

typedef struct {
    const Group *group;
    Outcome *outcome;
    int rank, size;
    Plant plant;
    PetscInt first_mode, mode_count; /* in which V is to decrease */
    double *anchor;                  /* for an instability function: where it is to be negative, in balanced units */
    const SparseMatrix *candidate;   /* a given P, or NULL */
    Csr given;                       /* it in balanced units, divided by its gain */
    double gain;
    double started, told;
} Job;

/* False, with the outcome concluded, if the system's matrices are past a limit. */
bool job_init(Job *job, const Group *group, const SparseMatrix *candidate, Outcome *outcome);
void job_clear(Job *job);

void job_conclude(const Job *job, NodeStatus status, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Concludes the job if any rank is told to stop. Collective. */
PetscErrorCode job_must_stop(const Job *job, bool *stop);

/* Since job_init. */
double job_seconds(const Job *job);

/* Tells the user of the outcome's step and margin, once in a while. */
void job_tell(Job *job);

/* The grid for that precision, with the candidate's gain if there is one. */
Grid job_grid(const Job *job, double precision);

/* Sets the outcome's certificate: for stability, or with an anchor for instability. P is the builder's or the
 * candidate. It empties the builder and takes both JSON values; `positive` may be NULL, if P is definite. For the
 * first rank. */
PetscErrorCode job_claim_quadratic(const Job *job, SparseBuilder *P, json_t *positive, json_t *decrease);

/* The same for the weighted sum p'x, with p in the user's units, rounded to that relative precision. */
void job_claim_sum(const Job *job, const double *p, double precision);

/* The same for a witness, of the job's first mode. */
void job_claim_witness(const Job *job, const char *verdict, json_t *witness, json_t *proof);

/* Concludes the job by what the checker says of the first rank's certificate, if it has one. Collective. */
PetscErrorCode job_submit(const Job *job);

#endif
