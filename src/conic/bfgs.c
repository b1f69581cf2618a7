#include "conic/bfgs.h"

#include <cblas.h>

enum { MOST_BACKTRACKS = 12 };

static const double FIRST_SCALE = 0.05, SUFFICIENT_DECREASE = 1e-4, BACKTRACK = 0.4;

PetscErrorCode bfgs_init(Bfgs *bfgs, MPI_Comm comm, int size, Objective *objective, void *data)
{
    PetscFunctionBeginUser;
    *bfgs = (Bfgs){.comm = comm, .size = size, .objective = objective, .data = data};
    PetscCall(PetscCalloc1((size_t)BFGS_VECTORS * size + 1, &bfgs->storage));
    bfgs->x = bfgs->storage;
    bfgs->gradient = bfgs->x + size;
    for (size_t k = 0; k <= BFGS_MEMORY; k++)
        bfgs->pairs[k] = (BfgsPair){.step = bfgs->x + (2 * k + 2) * size, .change = bfgs->x + (2 * k + 3) * size};
    PetscFunctionReturn(0);
}

PetscErrorCode bfgs_clear(Bfgs *bfgs)
{
    return PetscFree(bfgs->storage);
}

static PetscErrorCode dot(const Bfgs *bfgs, const float *a, const float *b, double *product)
{
    PetscFunctionBeginUser;
    *product = cblas_sdot(bfgs->size, a, 1, b, 1);
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, product, 1, MPI_DOUBLE, MPI_SUM, bfgs->comm));
    PetscFunctionReturn(0);
}

static void add(const Bfgs *bfgs, float *y, double weight, const float *x)
{
    cblas_saxpy(bfgs->size, (float)weight, x, 1, y, 1);
}

static PetscErrorCode evaluate(Bfgs *bfgs, float *gradient, double *value)
{
    PetscFunctionBeginUser;
    bfgs->evaluations++;
    PetscCall(bfgs->objective(bfgs->data, bfgs->x, gradient, value));
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, value, 1, MPI_DOUBLE, MPI_SUM, bfgs->comm));
    PetscFunctionReturn(0);
}

PetscErrorCode bfgs_restart(Bfgs *bfgs)
{
    bfgs->pair_count = 0;
    bfgs->scale = FIRST_SCALE;
    return evaluate(bfgs, bfgs->gradient, &bfgs->value);
}

/* direction = -H gradient, by the two-loop recursion. */
static PetscErrorCode find_direction(const Bfgs *bfgs, float *direction)
{
    const BfgsPair *pairs = bfgs->pairs;
    double weights[BFGS_MEMORY], product;

    PetscFunctionBeginUser;
    cblas_scopy(bfgs->size, bfgs->gradient, 1, direction, 1);
    for (int k = 0; k < bfgs->pair_count; k++) {
        PetscCall(dot(bfgs, pairs[k].step, direction, weights + k));
        add(bfgs, direction, -weights[k] / pairs[k].curvature, pairs[k].change);
    }
    cblas_sscal(bfgs->size, (float)-bfgs->scale, direction, 1);
    for (int k = bfgs->pair_count; k-- > 0;) {
        PetscCall(dot(bfgs, pairs[k].change, direction, &product));
        add(bfgs, direction, -(weights[k] + product) / pairs[k].curvature, pairs[k].step);
    }
    PetscFunctionReturn(0);
}

/* Moves x along the pair's step, which it shortens until the value falls, and leaves the new gradient in its change. */
static PetscErrorCode search_line(Bfgs *bfgs, const BfgsPair *pair, bool *moved)
{
    double slope, value;

    PetscFunctionBeginUser;
    PetscCall(dot(bfgs, bfgs->gradient, pair->step, &slope));
    *moved = false;
    for (int tries = 0; slope < 0 && tries < MOST_BACKTRACKS; tries++) {
        add(bfgs, bfgs->x, 1, pair->step);
        PetscCall(evaluate(bfgs, pair->change, &value));
        *moved = value <= bfgs->value + SUFFICIENT_DECREASE * slope;
        if (*moved) {
            bfgs->value = value;
            break;
        }
        add(bfgs, bfgs->x, -1, pair->step);
        cblas_sscal(bfgs->size, (float)BACKTRACK, pair->step, 1);
        slope *= BACKTRACK;
    }
    PetscFunctionReturn(0);
}

static void take_difference(float *restrict old, const float *restrict new, int size)
{
    for (int k = 0; k < size; k++)
        old[k] = new[k] - old[k];
}

/* The spare pair becomes the newest, unless the function curves the wrong way along it. */
static PetscErrorCode learn(Bfgs *bfgs)
{
    BfgsPair *spare = bfgs->pairs + BFGS_MEMORY;
    float *gradient = spare->change;
    double square;

    PetscFunctionBeginUser;
    take_difference(bfgs->gradient, gradient, bfgs->size);
    spare->change = bfgs->gradient;
    bfgs->gradient = gradient;
    PetscCall(dot(bfgs, spare->step, spare->change, &spare->curvature));
    PetscCall(dot(bfgs, spare->change, spare->change, &square));
    if (spare->curvature > 0 && square > 0) {
        const BfgsPair newest = *spare;
        memmove(bfgs->pairs + 1, bfgs->pairs, BFGS_MEMORY * sizeof newest);
        bfgs->pairs[0] = newest;
        bfgs->pair_count = PetscMin(bfgs->pair_count + 1, BFGS_MEMORY);
        bfgs->scale = newest.curvature / square;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode bfgs_step(Bfgs *bfgs, bool *moved)
{
    const BfgsPair *spare = bfgs->pairs + BFGS_MEMORY;

    PetscFunctionBeginUser;
    PetscCall(find_direction(bfgs, spare->step));
    PetscCall(search_line(bfgs, spare, moved));
    if (*moved)
        PetscCall(learn(bfgs));
    PetscFunctionReturn(0);
}
