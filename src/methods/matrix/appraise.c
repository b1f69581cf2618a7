#include "methods/matrix/appraise.h"

#include "methods/matrix/dense.h"
#include "methods/matrix/given.h"
#include "methods/matrix/refute.h"
#include "methods/matrix/sparse.h"

enum { FIRST_STARTS = 4, LAST_STARTS = 28 };

static bool is_open(const Job *job)
{
    if (job->outcome->certificate || group_must_stop(job->group))
        return false;
    *job->outcome = outcome_of_nothing();
    return true;
}

static PetscErrorCode prove(Job *job)
{
    static const PatternKind kinds[] = {PATTERN_STRONG, PATTERN_DIAGONAL, PATTERN_NEIGHBOURS};
    const Plant *plant = &job->plant;
    const bool sparse = csr_product_work(&job->given, plant->A) <= 10.0 * SPARSE_MOST_DEGREE * plant->n;

    PetscFunctionBeginUser;
    for (size_t k = 0; sparse && k < PETSC_STATIC_ARRAY_LENGTH(kinds) && is_open(job); k++)
        PetscCall(sparse_solve(job, kinds[k]));
    if (plant->n <= DENSE_MOST_STATES && is_open(job))
        PetscCall(dense_solve(job));
    PetscFunctionReturn(0);
}

PetscErrorCode matrix_appraise(const SparseMatrix *P, const Group *group, json_t **certificate, json_t **counterexample)
{
    Outcome outcome = outcome_of_nothing();
    Job job;

    PetscFunctionBeginUser;
    *certificate = *counterexample = NULL;
    if (!job_init(&job, group, P, &outcome))
        PetscFunctionReturn(0);
    PetscCall(given_claim(&job, P));
    PetscCall(job_submit(&job));
    if (is_open(&job))
        *counterexample = refute_candidate(&job, 0, FIRST_STARTS);
    if (!*counterexample)
        PetscCall(prove(&job));
    if (!*counterexample && is_open(&job))
        *counterexample = refute_candidate(&job, FIRST_STARTS, LAST_STARTS);
    *certificate = outcome.certificate;
    job_clear(&job);
    PetscFunctionReturn(0);
}
