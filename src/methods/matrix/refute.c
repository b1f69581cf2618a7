/* The fault at a point is -V, or V' in a mode. A projected gradient method climbs it on the unit sphere. */
#include "methods/matrix/refute.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"
#include "proof/matrix/refutation.h"

enum { LEAST_STEPS = 30, MOST_STEPS = 2000, WALL_SWEEPS = 30, FINEST_BITS = 36 };

static const double WORK_PER_START = 1e8, INWARD = 1e-5, LONGER = 1.3, SHORTER = 0.3, SHORTEST = 1e-6;

typedef struct {
    const Job *job;
    PetscInt mode; /* or POSITIVITY */
    bool on_faces; /* the walls hold their states; otherwise the point counts as just inside */
    double *x, *gradient, *trial, *trial_gradient, *image, *velocity, *lambda;
} Climb;

/* Half of it and its gradient, less the part along x. */
static double find_fault(double *gradient, const Climb *climb, const double *x)
{
    const Job *job = climb->job;
    const int n = (int)job->plant.n;
    vector_zero(climb->image, n);
    vector_zero(climb->velocity, n);
    vector_zero(gradient, n);
    csr_apply(climb->image, 1, &job->given, x);
    if (climb->mode == POSITIVITY) {
        vector_add(gradient, -1, climb->image, n);
    } else {
        const Csr *A = job->plant.A + climb->mode;
        for (PetscInt i = 0; i < n; i++) {
            const double speed = csr_dot(A, i, x);
            if (!climb->on_faces || x[i] > 0 || speed > 0) {
                climb->velocity[i] = speed;
                csr_add_row(gradient, climb->image[i], A, i);
            }
        }
        csr_apply(gradient, 1, &job->given, climb->velocity);
    }
    const double fault = vector_dot(gradient, x, n);
    vector_add(gradient, -fault, x, n);
    return fault;
}

static bool move_inside(double *x, const Climb *climb, double floor)
{
    const Plant *plant = &climb->job->plant;
    vector_zero(climb->lambda, (int)plant->m);
    plant_project(x, climb->lambda, plant, floor, WALL_SWEEPS);
    return isnormal(vector_normalise(x, (int)plant->n));
}

/* Tries ever finer roundings, so that the point is as plain as can be. */
static json_t *make_exact(const Climb *climb)
{
    const Plant *plant = &climb->job->plant;
    const double largest = vector_largest(climb->x, (int)plant->n);
    fmpq *point = _fmpq_vec_init(plant->n);
    json_t *found = NULL;
    for (int bits = 0; bits <= FINEST_BITS && !found; bits += 1 + bits / 2) {
        for (PetscInt i = 0; i < plant->n; i++) {
            const double scaled = ldexp(climb->x[i] / largest, bits);
            exact_set(point + i, (scaled > 0 && bits > 8 ? ceil(scaled) : round(scaled)) * plant->state_unit[i], 0);
        }
        found = matrix_counterexample_at(point, climb->job->candidate, plant->linear);
    }
    _fmpq_vec_clear(point, plant->n);
    return found;
}

static json_t *climb_from_x(Climb *climb, int steps)
{
    const int n = (int)climb->job->plant.n;
    if (!move_inside(climb->x, climb, 0))
        return NULL;
    double fault = find_fault(climb->gradient, climb, climb->x), length = 0.3;
    for (int step = 0; step < steps && length > SHORTEST && !group_must_stop(climb->job->group); step++) {
        vector_copy(climb->trial, climb->x, n);
        vector_add(climb->trial, length, climb->gradient, n);
        const double next =
            move_inside(climb->trial, climb, 0) ? find_fault(climb->trial_gradient, climb, climb->trial) : -INFINITY;
        length *= next > fault ? LONGER : SHORTER;
        if (next > fault) {
            fault = next;
            vector_copy(climb->x, climb->trial, n);
            vector_copy(climb->gradient, climb->trial_gradient, n);
        }
    }
    json_t *found = fault > -INWARD ? make_exact(climb) : NULL;
    return !found && fault > 0 && move_inside(climb->x, climb, INWARD * fmin(1, fault)) ? make_exact(climb) : found;
}

/* The axis with the greatest fault, where the walls of the orthant hold every state that they can. */
static PetscInt find_worst_axis(const Climb *climb)
{
    const Job *job = climb->job;
    const int n = (int)job->plant.n;
    double *faults = climb->trial, *row = climb->image;
    vector_zero(faults, n);
    vector_zero(row, n);
    for (PetscInt i = 0; i < n && climb->mode == POSITIVITY; i++)
        faults[i] = -csr_diagonal(&job->given, i);
    for (PetscInt i = 0; i < n && climb->mode != POSITIVITY; i++) {
        const Csr *A = job->plant.A + climb->mode;
        csr_add_row(row, 1, &job->given, i);
        for (PetscInt k = A->start[i]; k < A->start[i + 1]; k++)
            if (A->value[k] > 0 || A->index[k] == i || !climb->on_faces)
                faults[A->index[k]] += row[A->index[k]] * A->value[k];
        csr_add_row(row, -1, &job->given, i);
    }
    PetscInt worst = 0;
    for (PetscInt i = 0; i < n; i++)
        worst = faults[i] > faults[worst] ? i : worst;
    return worst;
}

/* Pairs of starts: the worst axis, equal states, and then random ones. Every other keeps to the faces. */
static json_t *climb_from_start(Climb *climb, int start, int steps)
{
    const int n = (int)climb->job->plant.n;
    uint64_t seed = (uint64_t)start;
    climb->on_faces = start % 2 == 0 && climb->job->plant.linear->orthant && climb->mode != POSITIVITY;
    const PetscInt axis = start < 2 ? find_worst_axis(climb) : -1;
    for (int i = 0; i < n; i++)
        climb->x[i] = start < 2 ? i == axis : start < 4 ? 1 : pow(2 * random_uniform(&seed) - 1, 1 + start / 2 % 4 * 6);
    return climb_from_x(climb, steps);
}

json_t *refute_candidate(const Job *job, int first_start, int starts)
{
    const Plant *plant = &job->plant;
    const size_t n = (size_t)plant->n;
    const double walls = plant->clamps ? 0 : 3.0 * WALL_SWEEPS * csr_count(&plant->F);
    const double work = 2.0 * (csr_count(plant->A) + csr_count(&job->given)) + walls + 12.0 * plant->n;
    const int steps = (int)PetscClipInterval(WORK_PER_START / work / plant->mode_count, LEAST_STEPS, MOST_STEPS);
    double *x = ZEROS(double, 6 * n + plant->m);
    Climb climb = {job, POSITIVITY, false, x, x + n, x + 2 * n, x + 3 * n, x + 4 * n, x + 5 * n, x + 6 * n};
    json_t *found = NULL;
    for (int start = first_start; start < first_start + starts && !found; start++)
        for (climb.mode = POSITIVITY; climb.mode < plant->mode_count && !found; climb.mode++)
            found = group_must_stop(job->group) ? NULL : climb_from_start(&climb, start, steps);
    flint_free(x);
    return found;
}
