#include "methods/matrix/dense.h"

#include "conic/bfgs.h"
#include "conic/dense.h"
#include "flow/algebra.h"
#include "methods/matrix/penalty.h"
#include "parallel/phases.h"

/* The problem is homogeneous, so P grows until the first margin is small enough. Only a candidate needs smaller ones.
 */
static const double FIRST_MARGIN = 0.03, MARGIN_CUT = 8, LEAST_MARGIN = 5e-5;

/* The residual may take this part of the margin, and the rest is left for rounding. */
static const double RESIDUAL_SHARE = 0.85;

/* The descent has stalled when a stretch of steps leaves this much of the penalty. A stretch is a part of the steps so
 * far, and so many more. */
static const double STALLED = 0.93, STRETCH = 0.25;
enum { LEAST_STRETCH = 40, MOST_ATTEMPTS = 3, PROOF_BYTES = 70 };

double dense_operations(double n, double m, double modes, bool by_signs)
{
    const double order = n + m, guards = by_signs ? 0 : 2 * m;
    return 3 * n * n * n + modes * (3 * order * order * order + 4 * n * n * n + 4 * guards * order * (guards + order));
}

double dense_bytes(double n, double m, double modes, bool by_signs, int ranks)
{
    if (penalty_floats(n, m, modes, by_signs, 1, 1) > INT_MAX)
        return INFINITY;
    const double order = n + m, entries = 2 * n * n + order * order / 2 + (by_signs ? 0 : 4 * m * m);
    return sizeof(float) * penalty_floats(n, m, modes, by_signs, ranks, BFGS_VECTORS) + PROOF_BYTES * entries;
}

/* The residual now holds L L' as well, and with its share of the margin it is definite. */
static void draft_squares(Draft *draft, const Form *form, double margin)
{
    const size_t order = (size_t)form->order;
    double *factor = ZEROS(double, order *order);
    for (size_t j = 0; j < order; j++) {
        for (size_t i = j; i < order; i++)
            factor[i + j * order] = form->residual[i + j * order];
        factor[j + j * order] += RESIDUAL_SHARE * margin;
    }
    const bool definite = dense_cholesky(form->order, factor, form->order);
    for (size_t j = 0; definite && j < order; j++)
        draft_add_square(draft, (PetscInt)(order - j), NULL, (PetscInt)j, factor + j + j * order);
    flint_free(factor);
}

static json_t *make_identity(const Penalty *penalty, const Form *form, Grid grid)
{
    const Plant *plant = &penalty->job->plant;
    Draft draft = {.plant = plant, .mode = form->mode, .grid = grid};
    draft_squares(&draft, form, penalty->margin);
    for (PetscInt wall = 0; wall < form->order - plant->n; wall++)
        draft_add_multiplier(&draft, wall,
                             penalty->shared[form->multipliers + wall] * pow(plant_stretch(plant, plant->n + wall), 2));
    for (PetscInt b = 0; b < form->guards; b++)
        for (PetscInt a = b; a < form->guards; a++)
            draft_add_product(&draft, a, b, penalty->shared[form->weights + a + (size_t)b * form->guards]);
    return draft_finish(&draft);
}

/* A row of the remainder sums the errors of all its entries, each about the precision times a row of L or of G. */
static double find_precision(const Penalty *penalty)
{
    double load = 1;
    for (const Form *form = penalty->forms; form < penalty->forms + penalty->form_count; form++)
        for (size_t j = 0; j < (size_t)form->order; j++)
            load = fmax(load, form->order * (2 + sqrtf(fabsf(form->residual[j + j * form->order]))));
    return (1 - RESIDUAL_SHARE) * penalty->margin / load;
}

static PetscErrorCode claim(const Penalty *penalty, int attempt)
{
    const Job *job = penalty->job;
    const Grid grid = job_grid(job, ldexp(find_precision(penalty), -4 * attempt));
    const Form *form = penalty->forms;
    json_t *positive = job->anchor ? NULL : make_identity(penalty, form++, grid), *decrease = json_array();
    SparseBuilder P = {0};

    PetscFunctionBeginUser;
    for (; form < penalty->forms + penalty->form_count; form++)
        json_array_append_new(decrease, make_identity(penalty, form, grid));
    for (PetscInt j = 0; !job->candidate && j < job->plant.n; j++)
        for (PetscInt i = j; i < job->plant.n; i++)
            grid_add_entry(&P, grid, &job->plant, i, j, penalty->shared[i + (size_t)j * job->plant.n]);
    PetscCall(job_claim_quadratic(job, &P, positive, decrease));
    PetscFunctionReturn(0);
}

static PetscErrorCode attempt_proof(const Penalty *penalty, const Bfgs *bfgs, int attempt)
{
    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ROUNDING));
    PetscCall(penalty_finish(penalty, bfgs->x));
    if (penalty->job->rank == 0)
        PetscCall(claim(penalty, attempt));
    PetscCall(phase_end(PHASE_ROUNDING));
    PetscCall(job_submit(penalty->job));
    PetscFunctionReturn(0);
}

/* Descends until the norm of all residuals is below `goal`, unless it stalls or is stopped. */
static PetscErrorCode descend(Job *job, Bfgs *bfgs, double goal, bool *reached)
{
    bool moved = true, stop = false;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_STEPS));
    PetscCall(bfgs_restart(bfgs));
    double before = bfgs->value;
    for (int steps = 0, review = LEAST_STRETCH; moved && !stop && sqrt(2 * bfgs->value) >= goal; steps++) {
        if (steps == review) {
            if (bfgs->value > STALLED * before)
                break;
            before = bfgs->value;
            review += LEAST_STRETCH + (int)(STRETCH * steps);
        }
        PetscCall(bfgs_step(bfgs, &moved));
        job->outcome->iterations++;
        job->outcome->margin = goal - sqrt(2 * bfgs->value);
        PetscCall(PetscInfo(NULL, "step %d: margin %.2e\n", job->outcome->iterations, job->outcome->margin));
        job_tell(job);
        PetscCall(job_must_stop(job, &stop));
    }
    *reached = !stop && sqrt(2 * bfgs->value) < goal;
    PetscCall(phase_end(PHASE_STEPS));
    PetscFunctionReturn(0);
}

static PetscErrorCode search(Job *job, Penalty *penalty, Bfgs *bfgs)
{
    Outcome *outcome = job->outcome;
    bool reached = false;

    PetscFunctionBeginUser;
    for (int attempts = 0; attempts < MOST_ATTEMPTS && outcome->status == NODE_FAILED;) {
        PetscCall(descend(job, bfgs, ldexp(RESIDUAL_SHARE * penalty->margin, -2 * attempts), &reached));
        if (reached) {
            outcome->margin = penalty->margin - sqrt(2 * bfgs->value);
            PetscCall(attempt_proof(penalty, bfgs, attempts++));
        } else if (job->candidate && penalty->margin > LEAST_MARGIN) {
            penalty->margin /= MARGIN_CUT;
        } else if (outcome->status == NODE_FAILED) {
            job_conclude(job, NODE_INFEASIBLE, "the descent stalled, which does not rule a function out");
        }
    }
    PetscFunctionReturn(0);
}

PetscErrorCode dense_solve(Job *job)
{
    const Plant *plant = &job->plant;
    const double n = plant->n, m = plant->m, modes = job->mode_count;
    const double bytes = dense_bytes(n, m, modes, plant->by_signs, job->size);
    Penalty penalty;
    Bfgs bfgs;

    PetscFunctionBeginUser;
    if (bytes > job->group->memory_limit) {
        job_conclude(job, NODE_TOO_LARGE, "the dense matrices need %.2g GiB on a rank", bytes / (1 << 30));
        PetscFunctionReturn(0);
    }
    PetscCall(penalty_init(&penalty, job, FIRST_MARGIN));
    PetscCall(bfgs_init(&bfgs, job->group->comm, penalty.size, penalty_evaluate, &penalty));
    penalty_start(bfgs.x, &penalty);
    job->outcome->unknowns = (long long)penalty.shared_size;
    for (const Form *form = penalty.forms; form < penalty.forms + penalty.form_count; form++) {
        job->outcome->rows += (long long)form->order * (form->order + 1) / 2;
        job->outcome->unknowns += (long long)form->order * form->order;
    }
    PetscCall(search(job, &penalty, &bfgs));
    if (job->outcome->status == NODE_PROVED)
        job_conclude(job, NODE_PROVED, "its products of matrices had %.3g operations in single precision",
                     bfgs.evaluations * dense_operations(n, m, modes, plant->by_signs));
    PetscCall(bfgs_clear(&bfgs));
    PetscCall(penalty_clear(&penalty));
    PetscFunctionReturn(0);
}
