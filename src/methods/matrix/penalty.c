#include "methods/matrix/penalty.h"

#include <cblas.h>

#include "flow/algebra.h"

enum { TILE = 32 };

static const float FIRST_FACTOR = 1, FIRST_ROOT = 0.7F, FIRST_MULTIPLIER = 0.5F;

static Slab slab_of(const Penalty *penalty, int columns)
{
    const long long rank = penalty->job->rank, size = penalty->job->size;
    const int first = (int)(columns * rank / size);
    return (Slab){first, (int)(columns * (rank + 1) / size) - first};
}

double penalty_floats(double n, double m, double modes, bool by_signs, int ranks, int copies)
{
    const double order = n + m, squares = n * n + modes * order * order;
    const double shared = n * n + (by_signs ? 0 : (1 + 4 * modes) * m * m);
    return copies * (shared + squares) / ranks + 2 * shared + 2 * squares + (by_signs ? 0 : 4 * modes * m * order);
}

/* Writes the rows into a dense matrix with that stride. */
static void scatter(float *dense, size_t stride, const Csr *matrix)
{
    for (PetscInt i = 0; i < matrix->rows; i++)
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            dense[i + matrix->index[k] * stride] = (float)matrix->value[k];
}

static PetscErrorCode form_init(Form *form, const Plant *plant, PetscInt mode)
{
    const size_t n = (size_t)plant->n, m = (size_t)plant->m, multipliers = mode == POSITIVITY ? 0 : m;
    const size_t order = n + multipliers, guards = plant->by_signs ? 0 : m + multipliers;
    const size_t velocities = mode == POSITIVITY ? 0 : n;

    PetscFunctionBeginUser;
    *form = (Form){.mode = mode, .order = (int)order, .guards = (int)guards};
    PetscCall(PetscCalloc4(velocities * order, &form->G, multipliers * order, &form->FG, guards * order, &form->H,
                           order * order, &form->residual));
    if (guards)
        scatter(form->H, guards, &plant->F);
    for (size_t i = 0; guards && i < multipliers; i++)
        form->H[m + i + (n + i) * guards] = 1;
    if (mode == POSITIVITY)
        PetscFunctionReturn(0);
    scatter(form->G, n, plant->A + mode);
    scatter(form->G + n * n, n, &plant->B);
    for (size_t j = 0; j < order; j++)
        for (size_t i = 0; i < m; i++)
            for (PetscInt k = plant->F.start[i]; k < plant->F.start[i + 1]; k++)
                form->FG[i + j * m] += (float)plant->F.value[k] * form->G[plant->F.index[k] + j * n];
    PetscFunctionReturn(0);
}

static void place_variables(Penalty *penalty)
{
    const Job *job = penalty->job;
    size_t size = (size_t)job->plant.n * (size_t)job->plant.n;
    for (Form *form = penalty->forms; form < penalty->forms + penalty->form_count; form++) {
        form->multipliers = size;
        form->weights = size + (size_t)(form->order - job->plant.n);
        size = form->weights + (size_t)form->guards * (size_t)form->guards;
    }
    penalty->shared_size = size;
    for (size_t rank = 0; rank < (size_t)job->size; rank++) {
        penalty->starts[rank] = (int)(size * rank / job->size);
        penalty->counts[rank] = (int)(size * (rank + 1) / job->size) - penalty->starts[rank];
    }
    penalty->size = penalty->counts[job->rank];
    for (Form *form = penalty->forms; form < penalty->forms + penalty->form_count; form++) {
        form->factor = (size_t)penalty->size;
        penalty->size += form->order * slab_of(penalty, form->order).count;
    }
}

PetscErrorCode penalty_init(Penalty *penalty, const Job *job, double margin)
{
    PetscFunctionBeginUser;
    *penalty = (Penalty){.job = job, .margin = margin};
    PetscCall(
        PetscCalloc3(job->mode_count + 1, &penalty->forms, job->size, &penalty->counts, job->size, &penalty->starts));
    if (!job->anchor)
        PetscCall(form_init(penalty->forms + penalty->form_count++, &job->plant, POSITIVITY));
    for (PetscInt k = 0; k < job->mode_count; k++)
        PetscCall(form_init(penalty->forms + penalty->form_count++, &job->plant, job->first_mode + k));
    place_variables(penalty);
    const Form *last = penalty->forms + penalty->form_count - 1;
    const size_t order = (size_t)last->order, work = order * PetscMax((size_t)job->plant.n, (size_t)last->guards);
    PetscCall(PetscCalloc3(penalty->shared_size, &penalty->shared, penalty->shared_size, &penalty->slopes,
                           PetscMax(work, order * (order + 1) / 2), &penalty->work));
    PetscFunctionReturn(0);
}

PetscErrorCode penalty_clear(Penalty *penalty)
{
    PetscFunctionBeginUser;
    for (Form *form = penalty->forms; form < penalty->forms + penalty->form_count; form++)
        PetscCall(PetscFree4(form->G, form->FG, form->H, form->residual));
    PetscCall(PetscFree3(penalty->forms, penalty->counts, penalty->starts));
    PetscCall(PetscFree3(penalty->shared, penalty->slopes, penalty->work));
    PetscFunctionReturn(0);
}

void penalty_start(float *x, const Penalty *penalty)
{
    const Job *job = penalty->job;
    const size_t n = (size_t)job->plant.n;
    if (job->candidate)
        scatter(penalty->shared, n, &job->given);
    for (size_t i = 0; !job->candidate && i < n; i++)
        penalty->shared[i + i * n] = 1;
    for (const Form *form = penalty->forms; form < penalty->forms + penalty->form_count; form++) {
        const Slab slab = slab_of(penalty, form->order);
        for (size_t k = form->multipliers; k < form->weights; k++)
            penalty->shared[k] = FIRST_MULTIPLIER;
        for (size_t j = 0; j < (size_t)slab.count; j++)
            x[form->factor + slab.first + j + j * form->order] = form->mode == POSITIVITY ? FIRST_ROOT : FIRST_FACTOR;
    }
    memcpy(x, penalty->shared + penalty->starts[job->rank], penalty->counts[job->rank] * sizeof *x);
}

/* c += weight op(a) op(b), of that shape. */
typedef struct {
    const float *entries;
    int stride;
    bool transposed;
} Operand;

static void add_product(float *c, int stride, int rows, int columns, int inner, float weight, Operand a, Operand b)
{
    if (rows > 0 && columns > 0 && inner > 0)
        cblas_sgemm(CblasColMajor, a.transposed ? CblasTrans : CblasNoTrans, b.transposed ? CblasTrans : CblasNoTrans,
                    rows, columns, inner, weight, a.entries, a.stride, b.entries, b.stride, 1, c, stride);
}

/* The functions that follow add this rank's terms to the lower triangle of the residual. */

static void add_function(const Penalty *penalty, const Form *form)
{
    const Slab slab = slab_of(penalty, form->order);
    const size_t first = (size_t)slab.first * form->order;
    cblas_saxpy(slab.count * form->order, 1, penalty->shared + first, 1, form->residual + first, 1);
}

/* -(P A + A'P) for two states, and -B'P for a multiplier and a state. */
static void add_slope(const Penalty *penalty, const Form *form)
{
    const Plant *plant = &penalty->job->plant;
    const int n = (int)plant->n, m = (int)plant->m;
    const Slab slab = slab_of(penalty, n);
    const float *P = penalty->shared + (size_t)slab.first * n;
    float *below = form->residual + n + (size_t)slab.first * form->order;
    cblas_ssyr2k(CblasColMajor, CblasLower, CblasTrans, n, slab.count, -1, penalty->shared + slab.first, n,
                 form->G + slab.first, n, 1, form->residual, form->order);
    if (!plant->clamps)
        add_product(below, form->order, m, slab.count, n, -1, (Operand){form->G + (size_t)n * n, n, true},
                    (Operand){P, n});
    for (size_t j = 0; plant->clamps && j < (size_t)slab.count; j++)
        for (int i = 0; i < m; i++)
            below[i + j * form->order] -= P[plant->pushes.index[i] + j * n];
}

/* Row i of F G, times b_i, goes to the row and the column of multiplier i. */
static void add_multipliers(const Penalty *penalty, const Form *form)
{
    const size_t n = (size_t)penalty->job->plant.n, m = (size_t)penalty->job->plant.m;
    const float *b = penalty->shared + form->multipliers;
    for (size_t j = (size_t)penalty->job->rank; j < n + m; j += (size_t)penalty->job->size) {
        float *restrict column = form->residual + n + j * (n + m);
        for (size_t i = 0; i < m; i++)
            column[i] += b[i] * form->FG[i + j * m];
        for (size_t i = j - n; j >= n && i < (penalty->job->plant.linear->orthant ? j - n + 1 : m); i++)
            column[i] += b[j - n] * form->FG[j - n + (n + i) * m];
    }
}

/* Takes the terms so far to the form's own units; and the residual back from them, for the gradient. */
static void stretch_residual(const Penalty *penalty, const Form *form)
{
    const size_t order = penalty->job->plant.stiff ? (size_t)form->order : 0;
    float *restrict stretches = penalty->work;
    for (size_t i = 0; i < order; i++)
        stretches[i] = (float)plant_stretch(&penalty->job->plant, (PetscInt)i);
    for (size_t j = 0; j < order; j++)
        for (size_t i = 0; i < order; i++)
            form->residual[i + j * order] *= stretches[i] * stretches[j];
}

static void add_guards(const Penalty *penalty, const Form *form)
{
    const int order = form->order, guards = form->guards;
    const Slab slab = slab_of(penalty, guards);
    const Operand N = {penalty->shared + form->weights + (size_t)slab.first * guards, guards};
    memset(penalty->work, 0, (size_t)order * slab.count * sizeof(float));
    add_product(penalty->work, order, order, slab.count, guards, 1, (Operand){form->H, guards, true}, N);
    add_product(form->residual, order, order, order, slab.count, -1, (Operand){penalty->work, order},
                (Operand){form->H + slab.first, guards});
}

static void add_squares(const Penalty *penalty, const Form *form, const float *x, float weight, float keep)
{
    cblas_ssyrk(CblasColMajor, CblasLower, CblasNoTrans, form->order, slab_of(penalty, form->order).count, weight,
                x + form->factor, form->order, keep, form->residual, form->order);
}

/* Sums the lower triangles over the ranks. */
static PetscErrorCode sum_residuals(const Penalty *penalty, const Form *form)
{
    const size_t order = (size_t)form->order;
    float *packed = penalty->work;

    PetscFunctionBeginUser;
    if (penalty->job->size == 1)
        PetscFunctionReturn(0);
    for (size_t j = 0; j < order; j++)
        packed = mempcpy(packed, form->residual + j * (order + 1), (order - j) * sizeof *packed);
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, penalty->work, (int)(packed - penalty->work), MPI_FLOAT, MPI_SUM,
                               penalty->job->group->comm));
    for (size_t j = order; j-- > 0;)
        memcpy(form->residual + j * (order + 1), packed -= order - j, (order - j) * sizeof *packed);
    PetscFunctionReturn(0);
}

/* Sets both triangles to the lower one times `lower`, plus the upper one times `upper`. */
static void make_symmetric(float *matrix, size_t order, float lower, float upper)
{
    for (size_t left = 0; left < order; left += TILE)
        for (size_t top = left; top < order; top += TILE)
            for (size_t j = left; j < PetscMin(left + TILE, order); j++)
                for (size_t i = PetscMax(top, j); i < PetscMin(top + TILE, order); i++) {
                    float *below = matrix + i + j * order, *above = matrix + j + i * order;
                    *below = *above = lower * *below + (upper != 0 ? upper * *above : 0);
                }
}

/* Takes the margin off, and drops the terms that cannot be negative. */
static void keep_harm(const Penalty *penalty, const Form *form)
{
    const Signs *signs = &penalty->job->plant.signs;
    const size_t order = (size_t)form->order;
    float *restrict ceiling = penalty->work;
    for (size_t i = 0; i < order; i++)
        ceiling[i] = signs->nonnegative[i] ? 0 : INFINITY;
    for (size_t j = 0; j < order; j++) {
        float *restrict column = form->residual + j * order;
        column[j] = fminf(column[j] - (float)penalty->margin, 0);
        for (size_t i = signs->nonnegative[j] ? j + 1 : order; i < order; i++)
            column[i] = column[i] < ceiling[i] ? column[i] : ceiling[i];
        if (signs->partner[j] >= 0)
            form->residual[j + signs->partner[j] * order] = 0;
    }
    make_symmetric(form->residual, order, 1, 0);
}

static PetscErrorCode find_residual(const Penalty *penalty, const Form *form, const float *x)
{
    PetscFunctionBeginUser;
    memset(form->residual, 0, (size_t)form->order * form->order * sizeof(float));
    if (form->mode == POSITIVITY) {
        add_function(penalty, form);
    } else {
        add_slope(penalty, form);
        add_multipliers(penalty, form);
        stretch_residual(penalty, form);
    }
    add_squares(penalty, form, x, -1, 1);
    add_guards(penalty, form);
    PetscCall(sum_residuals(penalty, form));
    keep_harm(penalty, form);
    PetscFunctionReturn(0);
}

/* The functions that follow add this rank's terms to the gradient, from the residual R. */

/* By P it is -2 G R, on the columns of the states; by b_i twice the product of row i of F G with that of R. */
static void add_mode_gradient(const Penalty *penalty, const Form *form)
{
    const Plant *plant = &penalty->job->plant;
    const size_t n = (size_t)plant->n, m = (size_t)plant->m, order = n + m;
    const Slab slab = slab_of(penalty, (int)n);
    const float *R = form->residual + slab.first * order;
    float *by_P = penalty->slopes + slab.first * n, *restrict by_b = penalty->slopes + form->multipliers;
    add_product(by_P, (int)n, (int)n, slab.count, (int)(plant->clamps ? n : order), -2, (Operand){form->G, (int)n},
                (Operand){R, (int)order});
    for (size_t j = 0; plant->clamps && j < (size_t)slab.count; j++)
        for (size_t i = 0; i < m; i++)
            by_P[plant->pushes.index[i] + j * n] -= 2 * R[n + i + j * order];
    for (size_t j = (size_t)penalty->job->rank; j < order; j += (size_t)penalty->job->size)
        for (size_t i = 0; i < m; i++)
            by_b[i] += 2 * form->FG[i + j * m] * form->residual[n + i + j * order];
}

/* A negative weight is a fault of its own, but for a wall and its multiplier. */
static float fault_of(const Penalty *penalty, const Form *form, int i, int j)
{
    const float weight = penalty->shared[form->weights + i + (size_t)j * form->guards];
    return weight < 0 && abs(j - i) != penalty->job->plant.m ? weight : 0;
}

/* By N it is -H R H', and its faults. Returns the penalty for those. */
static double add_guard_gradient(const Penalty *penalty, const Form *form)
{
    const int order = form->order, guards = form->guards;
    const Slab slab = slab_of(penalty, guards);
    const size_t first = form->weights + (size_t)slab.first * guards;
    double value = 0;
    memset(penalty->work, 0, (size_t)order * slab.count * sizeof(float));
    add_product(penalty->work, order, order, slab.count, order, 1, (Operand){form->residual, order},
                (Operand){form->H + slab.first, guards, true});
    add_product(penalty->slopes + first, guards, guards, slab.count, order, -1, (Operand){form->H, guards},
                (Operand){penalty->work, order});
    for (int j = 0; j < slab.count; j++)
        for (int i = 0; i < guards; i++) {
            const float fault = fault_of(penalty, form, i, slab.first + j);
            penalty->slopes[first + i + (size_t)j * guards] += fault;
            value += fault * fault / 2;
        }
    make_symmetric(penalty->slopes + form->weights, (size_t)guards, 0.5F, 0.5F);
    return value;
}

/* By L it is -2 R L. Returns this rank's part of the form's penalty. */
static double add_gradient(const Penalty *penalty, const Form *form, const float *x, float *gradient)
{
    const int order = form->order;
    const Slab slab = slab_of(penalty, order);
    const size_t first = (size_t)slab.first * order;
    const float *R = form->residual + first;
    cblas_sgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, order, slab.count, order, -2, form->residual, order,
                x + form->factor, order, 0, gradient + form->factor, order);
    const double value = cblas_sdot(slab.count * order, R, 1, R, 1) / 2 + add_guard_gradient(penalty, form);
    if (form->mode == POSITIVITY) {
        cblas_saxpy(slab.count * order, 1, R, 1, penalty->slopes + first, 1);
    } else {
        stretch_residual(penalty, form);
        add_mode_gradient(penalty, form);
    }
    return value;
}

/* An instability function is to be below minus the margin at its anchor, which has length 1. */
static double add_anchor(const Penalty *penalty)
{
    const size_t n = (size_t)penalty->job->plant.n;
    const double *anchor = penalty->job->anchor;
    double excess = penalty->margin;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            excess += anchor[i] * anchor[j] * penalty->shared[i + j * n];
    for (size_t j = 0; excess > 0 && j < n; j++)
        for (size_t i = 0; i < n; i++)
            penalty->slopes[i + j * n] += (float)(excess * anchor[i] * anchor[j]);
    return excess > 0 ? excess * excess / 2 : 0;
}

/* The variables are P and b relative to their likely sizes. This multiplies by those: the variables on their way in,
 * and the gradient on its way out. */
static void apply_sizes(float *shared, const Penalty *penalty)
{
    const Plant *plant = &penalty->job->plant;
    for (PetscInt j = 0; plant->stiff && !penalty->job->candidate && j < plant->n; j++)
        for (PetscInt i = 0; i < plant->n; i++)
            shared[i + (size_t)j * plant->n] *= (float)plant_entry_size(plant, i, j);
    for (const Form *form = penalty->forms; plant->stiff && form < penalty->forms + penalty->form_count; form++)
        for (PetscInt k = plant->n; k < form->order; k++)
            shared[form->multipliers + k - plant->n] /= (float)pow(plant_stretch(plant, k), 2);
}

PetscErrorCode penalty_evaluate(void *data, const float *x, float *gradient, double *value)
{
    const Penalty *penalty = data;
    const Job *job = penalty->job;
    const size_t n = (size_t)job->plant.n;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Allgatherv(x, penalty->counts[job->rank], MPI_FLOAT, penalty->shared, penalty->counts,
                                penalty->starts, MPI_FLOAT, job->group->comm));
    apply_sizes(penalty->shared, penalty);
    memset(penalty->slopes, 0, penalty->shared_size * sizeof(float));
    *value = job->anchor && job->rank == 0 ? add_anchor(penalty) : 0;
    for (const Form *form = penalty->forms; form < penalty->forms + penalty->form_count; form++) {
        PetscCall(find_residual(penalty, form, x));
        *value += add_gradient(penalty, form, x, gradient);
    }
    const float half = job->candidate ? 0 : 0.5F;
    make_symmetric(penalty->slopes, n, half, half);
    apply_sizes(penalty->slopes, penalty);
    PetscCallMPI(MPI_Reduce_scatter(penalty->slopes, gradient, penalty->counts, MPI_FLOAT, MPI_SUM, job->group->comm));
    PetscFunctionReturn(0);
}

PetscErrorCode penalty_finish(const Penalty *penalty, const float *x)
{
    PetscFunctionBeginUser;
    for (const Form *form = penalty->forms; form < penalty->forms + penalty->form_count; form++) {
        for (int j = 0; j < form->guards; j++)
            for (int i = 0; i < form->guards; i++)
                penalty->shared[form->weights + i + (size_t)j * form->guards] -= fault_of(penalty, form, i, j);
        if (form->guards || penalty->job->plant.stiff)
            PetscCall(find_residual(penalty, form, x));
        add_squares(penalty, form, x, 1, penalty->job->rank == 0 ? 1 : 0);
        PetscCall(sum_residuals(penalty, form));
    }
    PetscFunctionReturn(0);
}
