#include "methods/matrix/march.h"

#include "flow/algebra.h"
#include "parallel/ranks.h"

enum { STRETCH = 32, MOST_STRETCHES = 256, POWER_STEPS = 8, PERRON_STEPS = 30, WALL_SWEEPS = 4, FIRST_SWEEPS = 50 };

/* Multiplications for one start, the part of the fastest motion that one step takes, and the effort of a glance. */
static const double MOST_WORK = 6e8, STEP = 0.7, GLANCE = 0.1;

/* A march ends when it is this steady, or has decayed so far; and a glance when it has decayed at about one rate, its
 * largest state too, for so many stretches. */
static const double STEADY = 1e-4, DECAYED = 1e-6, SAME_RATE = 0.3;
enum { DECAYING_STRETCHES = 2 };

static const double INWARD = 1e-5, INWARD_SWEEPS = 1e5;

/* Smaller states are taken for 0, before they slow the arithmetic down. */
static const double NEGLIGIBLE = 1e-100;

/* About the spectral radius, from above. */
static double find_speed(const Csr *A, double *x, double *y)
{
    const int n = (int)A->rows;
    uint64_t seed = 1;
    double speed = 0;
    random_direction(x, n, &seed);
    for (int step = 0; step < POWER_STEPS; step++) {
        vector_zero(y, n);
        csr_apply(y, 1, A, x);
        speed = fmax(speed, vector_normalise(y, n));
        vector_copy(x, y, n);
    }
    return speed > 0 ? speed : 1;
}

/* The states that would grow fastest if none held another down. */
static void find_perron_vector(double *x, double *y, const Csr *A, double step)
{
    for (int steps = 0; steps < PERRON_STEPS; steps++) {
        for (PetscInt i = 0; i < A->rows; i++) {
            double gain = 0, diagonal = 0;
            for (PetscInt k = A->start[i]; k < A->start[i + 1]; k++)
                if (A->index[k] == i)
                    diagonal = A->value[k];
                else
                    gain += A->value[k] > 0 ? A->value[k] * x[A->index[k]] : 0;
            y[i] = x[i] * fmax(0, 1 + step * diagonal) + step * gain;
        }
        vector_normalise(y, (int)A->rows);
        vector_copy(x, y, (int)A->rows);
    }
}

/* Twice equal states and those that feed each other most; then random ones, at last with few large ones. */
static void choose_start(double *x, double *y, const Csr *A, double step, int start)
{
    const int random = start - 2 * MARCH_GLANCES;
    uint64_t seed = (uint64_t)start;
    for (PetscInt i = 0; i < A->rows; i++)
        x[i] = random < 0 ? 1 : pow(2 * random_uniform(&seed) - 1, random < 2 ? 1 : 9);
    if (random < 0 && start % 2)
        find_perron_vector(x, y, A, step);
}

/* The midpoint rule. `y` has room for n + m. */
static void advance(double *x, double *y, const Plant *plant, const Csr *A, double step)
{
    vector_copy(y, x, (int)plant->n);
    csr_apply(y, step / 2, A, x);
    plant_project(y, y + plant->n, plant, 0, WALL_SWEEPS);
    csr_apply(x, step, A, y);
    plant_project(x, x + plant->n, plant, 0, WALL_SWEEPS);
}

static double normalise(double *x, const Plant *plant)
{
    const double length = vector_normalise(x, (int)plant->n);
    for (PetscInt k = plant->n; length > 0 && k < plant->n + plant->m; k++)
        x[k] /= length;
    for (PetscInt k = 0; k < plant->n + plant->m; k++)
        x[k] = fabs(x[k]) > NEGLIGIBLE ? x[k] : 0;
    return length;
}

/* Returns whether the direction has come to rest. */
static bool run_stretch(March *march, double *y, double *before, const Plant *plant, const Csr *A, double step)
{
    double growth = 0;
    for (int k = 0; k < STRETCH; k++) {
        if (k == STRETCH - 1) {
            growth = log(normalise(march->x, plant));
            vector_copy(before, march->x, (int)plant->n);
        }
        advance(march->x, y, plant, A, step);
    }
    const double last_rate = log(normalise(march->x, plant)) / step;
    vector_add(before, -1, march->x, (int)plant->n);
    march->wobble = vector_norm(before, (int)plant->n);
    const bool steady = march->wobble < STEADY * fabs(last_rate);
    march->rate = steady ? last_rate : (growth / step + last_rate) / STRETCH;
    return steady;
}

/* The modes share one allowance. */
static int count_stretches(const Plant *plant, const Csr *A, double effort)
{
    const double walls = plant->clamps ? 0 : 3.0 * WALL_SWEEPS * csr_count(&plant->F);
    const double work = 2.0 * STRETCH * (csr_count(A) + walls + 2.0 * (plant->n + plant->m)) * plant->mode_count;
    return (int)fmax(2, effort * fmin(MOST_WORK / work, MOST_STRETCHES));
}

static void follow(March *march, const Job *job, const Csr *A, int start)
{
    const Plant *plant = &job->plant;
    const PetscInt order = plant->n + plant->m;
    const bool glance = start < MARCH_GLANCES;
    const int stretches = count_stretches(plant, A, glance ? GLANCE : 1);
    double *y = ZEROS(double, order + plant->n);
    const double step = STEP / find_speed(A, march->x, y);
    vector_zero(march->x, (int)order);
    choose_start(march->x, y, A, step, start);
    plant_project(march->x, march->x + plant->n, plant, 0, FIRST_SWEEPS);
    vector_zero(march->x + plant->n, (int)plant->m);
    normalise(march->x, plant);
    march->rate = 0;
    double left = sqrt((double)plant->n); /* of the length of the start, if its states were about 1 */
    for (int done = 0, decaying = 0; done < stretches && left > DECAYED && decaying < DECAYING_STRETCHES; done++) {
        const double before = march->rate, peak = vector_largest(march->x, (int)plant->n);
        const bool steady = run_stretch(march, y, y + order, plant, A, step);
        const double factor = exp(march->rate * step * STRETCH);
        const bool peak_falls = factor * vector_largest(march->x, (int)plant->n) < peak;
        left *= factor;
        decaying = glance && peak_falls && fabs(march->rate - before) < -SAME_RATE * march->rate ? decaying + 1 : 0;
        if (steady || !isfinite(march->rate) || group_must_stop(job->group))
            break;
    }
    for (PetscInt k = plant->n; k < order; k++)
        march->x[k] /= step;
    flint_free(y);
}

/* The same equilibria with all states at one speed: a ray that grows slowly here is near one of the system. */
static void follow_at_one_speed(March *march, const Job *job, int start)
{
    const Plant *plant = &job->plant;
    double *slowness = ZEROS(double, plant->n), mean = 0;
    Csr even;
    for (PetscInt i = 0; i < plant->n; i++)
        slowness[i] = pow(plant->tempo[i], -2);
    csr_init_sum(&even, plant->A + job->first_mode, NULL, 0, NULL);
    csr_scale(&even, slowness, NULL);
    follow(march, job, &even, start);
    for (PetscInt i = 0; i < plant->n; i++)
        mean += slowness[i] * march->x[i] * march->x[i];
    march->rate /= mean > 0 ? mean : 1;
    csr_clear(&even);
    flint_free(slowness);
}

void march_run(March *march, const Job *job, int start)
{
    if (job->plant.stiff && (start < MARCH_GLANCES || start % 2 == 0))
        follow_at_one_speed(march, job, start);
    else
        follow(march, job, job->plant.A + job->first_mode, start);
}

void march_settle(March *march, const Job *job)
{
    const Plant *plant = &job->plant;
    const Csr *A = plant->A + job->first_mode;
    const PetscInt order = plant->n + plant->m;
    double *y = ZEROS(double, order + plant->n);
    const double step = STEP / find_speed(A, y, y + order);
    const int stretches = count_stretches(plant, A, 1);
    vector_zero(march->x + plant->n, (int)plant->m);
    for (int done = 0; done < stretches && !group_must_stop(job->group); done++)
        run_stretch(march, y, y + order, plant, A, step);
    for (PetscInt k = plant->n; k < order; k++)
        march->x[k] /= step;
    flint_free(y);
}

/* Rounding keeps signs, but any other wall needs some room. */
static void move_inside(double *x, const Plant *plant)
{
    double *lambda = ZEROS(double, plant->m);
    for (PetscInt i = 0; i < plant->n; i++)
        x[i] = fabs(x[i]) > INWARD ? x[i] : 0;
    const int sweeps = (int)fmin(GLANCE * MOST_WORK / (csr_count(&plant->F) + 1.0), INWARD_SWEEPS);
    plant_project(x, lambda, plant, plant->clamps ? 0 : INWARD, sweeps);
    vector_normalise(x, (int)plant->n);
    flint_free(lambda);
}

static void find_fastest(Job *job, PetscInt *best_mode)
{
    March march = {ZEROS(double, job->plant.n + job->plant.m)};
    double best = -INFINITY;
    for (job->first_mode = 0; job->first_mode < job->plant.mode_count; job->first_mode++)
        for (int start = MARCH_GLANCES; start < 2 * MARCH_GLANCES; start++) {
            march_run(&march, job, start);
            if (march.rate > best) {
                best = march.rate;
                *best_mode = job->first_mode;
                vector_copy(job->anchor, march.x, (int)job->plant.n);
            }
        }
    flint_free(march.x);
    move_inside(job->anchor, &job->plant);
}

PetscErrorCode march_find_anchor(Job *job)
{
    PetscInt mode = 0;

    PetscFunctionBeginUser;
    job->anchor = ZEROS(double, job->plant.n);
    if (job->rank == 0)
        find_fastest(job, &mode);
    PetscCall(ranks_meet(job->group->comm));
    PetscCallMPI(MPI_Bcast(&mode, 1, MPIU_INT, 0, job->group->comm));
    PetscCallMPI(MPI_Bcast(job->anchor, (int)job->plant.n, MPI_DOUBLE, 0, job->group->comm));
    job->first_mode = mode;
    job->mode_count = 1;
    PetscFunctionReturn(0);
}
