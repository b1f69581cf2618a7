#include "methods/matrix/sum.h"

#include "flow/algebra.h"
#include "methods/matrix/eigen.h"
#include "model/limits.h"

enum { SWEEPS = 40, POLICIES = 6, PRUNINGS = 50 };

static const double LEAST_PRECISION = 1e-14, DIVERGENCE = 1e3, GROWTH_PRECISION = 1e-11;

/* Each row is a condition on p: it is to be negative there. */
static void init_majorant(Csr *majorant, const Csr *A, bool right)
{
    Csr transposed = {0};
    if (!right)
        csr_init_transpose(&transposed, A);
    const Csr *rows = right ? A : &transposed;
    csr_init(majorant, A->rows);
    for (PetscInt i = 0; i < rows->rows; i++) {
        for (PetscInt k = rows->start[i]; k < rows->start[i + 1]; k++)
            if (rows->index[k] == i || rows->value[k] > 0)
                csr_push(majorant, rows->index[k], rows->value[k]);
        csr_end_row(majorant);
    }
    csr_clear(&transposed);
}

/* The least relative room of any condition, or 0. */
static double find_room(const Csr *majorants, PetscInt count, const double *p)
{
    double room = 1;
    for (const Csr *M = majorants; M < majorants + count; M++)
        for (PetscInt i = 0; i < M->rows; i++) {
            const double own = csr_dot(M, i, p) / (csr_diagonal(M, i) * p[i]);
            if (!(p[i] > 0 && own > LEAST_PRECISION))
                return 0;
            room = fmin(room, own);
        }
    return room;
}

/* What p_i must be for its condition to have the room 1. */
static double demand(const Csr *M, PetscInt i, const double *p)
{
    return p[i] + 1 - csr_dot(M, i, p) / csr_diagonal(M, i);
}

static const Csr *most_demanding(const Csr *majorants, PetscInt count, PetscInt i, const double *p)
{
    const Csr *most = majorants;
    for (const Csr *M = majorants + 1; M < majorants + count; M++)
        most = demand(M, i, p) > demand(most, i, p) ? M : most;
    return most;
}

/* Gauss and Seidel's iteration rises to the least solution. Returns the largest rise. */
static double sweep(double *p, const Csr *majorants, PetscInt count)
{
    double rise = 0;
    for (PetscInt i = 0; i < majorants->rows; i++) {
        const double next = demand(most_demanding(majorants, count, i, p), i, p);
        rise = fmax(rise, next - p[i]);
        p[i] = next;
    }
    return rise;
}

/* Meets the most demanding condition of each state with equality. */
static PetscErrorCode solve_policy(double *p, const Csr *majorants, const Job *job, bool *solved)
{
    const PetscInt n = job->plant.n;
    Csr policy;

    PetscFunctionBeginUser;
    csr_init(&policy, n);
    for (PetscInt i = 0; i < n; i++) {
        const Csr *M = most_demanding(majorants, job->mode_count, i, p);
        const double diagonal = csr_diagonal(M, i);
        for (PetscInt k = M->start[i]; k < M->start[i + 1]; k++)
            csr_push(&policy, M->index[k], M->value[k] / diagonal);
        csr_end_row(&policy);
    }
    for (PetscInt i = 0; i < n; i++)
        p[i] = 1;
    PetscCall(csr_solve(&policy, p, job->group->memory_limit, solved));
    csr_clear(&policy);
    PetscFunctionReturn(0);
}

static bool is_positive(const double *p, PetscInt n)
{
    for (PetscInt i = 0; i < n; i++)
        if (!(p[i] > 0))
            return false;
    return true;
}

/* A long chain may look as if it diverged, so a small system always gets its factorisation. */
static PetscErrorCode iterate(SumWeights *weights, const Csr *majorants, const Job *job)
{
    const PetscInt count = job->mode_count, n = job->plant.n;
    double *p = weights->p, early_rise = INFINITY;
    bool hopeful = true;

    PetscFunctionBeginUser;
    for (PetscInt i = 0; i < n; i++)
        p[i] = 1;
    double room = find_room(majorants, count, p);
    for (int sweeps = 0; sweeps < SWEEPS && hopeful && room == 0; sweeps++) {
        const double rise = sweep(p, majorants, count);
        early_rise = sweeps == 2 ? rise : early_rise;
        hopeful = isfinite(rise) && rise <= DIVERGENCE * early_rise;
        room = find_room(majorants, count, p);
    }
    hopeful = hopeful || n <= LIMIT_STATES;
    for (int tries = 0; tries < (count > 1 ? POLICIES : 1) && hopeful && room == 0 && !weights->impossible; tries++) {
        PetscCall(solve_policy(p, majorants, job, &hopeful));
        weights->impossible = hopeful && !is_positive(p, n);
        room = hopeful ? find_room(majorants, count, p) : 0;
    }
    weights->precision = room / 4;
    PetscFunctionReturn(0);
}

PetscErrorCode sum_find_weights(SumWeights *weights, const Job *job, bool right)
{
    PetscFunctionBeginUser;
    *weights = (SumWeights){ZEROS(double, job->plant.n), 0, plant_find_restless_state(&job->plant) >= 0};
    if (weights->impossible)
        PetscFunctionReturn(0);
    Csr *majorants = ZEROS(Csr, job->mode_count);
    for (PetscInt k = 0; k < job->mode_count; k++)
        init_majorant(majorants + k, job->plant.A + k, right);
    PetscCall(iterate(weights, majorants, job));
    for (PetscInt k = 0; k < job->mode_count; k++)
        csr_clear(majorants + k);
    flint_free(majorants);
    PetscFunctionReturn(0);
}

/* A linear function falls along every axis only if it does for the majorant, so no other method finds one either. */
PetscErrorCode sum_claim_falling(const Job *job)
{
    SumWeights weights;

    PetscFunctionBeginUser;
    PetscCall(sum_find_weights(&weights, job, false));
    for (PetscInt i = 0; i < job->plant.n; i++)
        weights.p[i] /= job->plant.state_unit[i];
    if (weights.precision > 0)
        job_claim_sum(job, weights.p, weights.precision);
    if (weights.impossible)
        job_conclude(job, NODE_RULED_OUT, "%s", "");
    flint_free(weights.p);
    PetscFunctionReturn(0);
}

/* Drops the weights whose own column does not grow, until all do. */
static bool prune(double *p, const Csr *columns)
{
    bool changed = true;
    for (int pass = 0; changed && pass < PRUNINGS; pass++) {
        changed = false;
        for (PetscInt j = 0; j < columns->rows; j++)
            if (p[j] != 0 && !(p[j] > GROWTH_PRECISION && csr_dot(columns, j, p) > 1e3 * GROWTH_PRECISION * p[j])) {
                p[j] = 0;
                changed = true;
            }
    }
    bool grows = !changed && vector_largest(p, (int)columns->rows) > 0;
    for (PetscInt j = 0; j < columns->rows; j++)
        grows = grows && csr_dot(columns, j, p) >= 0;
    return grows;
}

PetscErrorCode sum_claim_growing(const Job *job, const double *state)
{
    const Plant *plant = &job->plant;
    double *p = ZEROS(double, plant->n), rate;
    Csr columns;

    PetscFunctionBeginUser;
    csr_init_transpose(&columns, plant->A + job->first_mode);
    vector_copy(p, state, (int)plant->n);
    PetscCall(eigen_rightmost(&rate, p, &columns));
    for (PetscInt j = 0; j < plant->n; j++)
        p[j] = fabs(p[j]);
    if (prune(p, &columns)) {
        for (PetscInt j = 0; j < plant->n; j++)
            p[j] /= plant->state_unit[j];
        job_claim_witness(job, "unstable",
                          json_pack("{ssso*}", "kind", "sum", "sum", row_to_json(p, plant->n, GROWTH_PRECISION)),
                          json_object());
    }
    csr_clear(&columns);
    flint_free(p);
    PetscFunctionReturn(0);
}
