#include "flow/sweep.h"

#include <math.h>

enum { POWER_STEPS = 12, MOST_PASSES = 2000, STAGES = 4 };
static const double STRIDE = 0.05;   /* times the time scale 1 / |A| */
static const double GLANCE = 1e-4;   /* the part of a stride over which a velocity is measured */
static const double SETTLED = 1e-14; /* a correction, relative to the point */

/* The spectral norm, by the power method on A'A. */
static double estimate_norm(const Csr *A, double *x, double *y)
{
    const int n = A->rows;
    uint64_t seed = 1;
    double norm = 0;
    random_direction(x, n, &seed);
    for (int step = 0; step < POWER_STEPS; step++) {
        for (int i = 0; i < n; i++)
            y[i] = csr_dot(A, i, x);
        norm = vector_normalise(y, n);
        vector_zero(x, n);
        for (int i = 0; i < n; i++)
            csr_add_row(x, y[i], A, i);
        vector_normalise(x, n);
    }
    return norm;
}

static bool is_in_range(const Csr *matrix)
{
    return vector_largest(matrix->value, (int)matrix->start[matrix->rows]) < 1e150;
}

bool sweep_init(Sweep *sweep, const Linear *linear)
{
    const int n = (int)linear->n;
    *sweep = (Sweep){.linear = linear, .n = n, .stride = INFINITY};
    sweep->modes = ZEROS(Csr, linear->mode_count);
    sweep->forces = ZEROS(double, linear->m);
    sweep->scratch = ZEROS(double, 3 * n);
    csr_init_exact(&sweep->walls, &linear->F);
    bool in_range = is_in_range(&sweep->walls);
    for (slong k = 0; k < linear->mode_count; k++) {
        csr_init_exact(sweep->modes + k, linear->A + k);
        in_range = in_range && is_in_range(sweep->modes + k);
        sweep->stride =
            fmin(sweep->stride, STRIDE / estimate_norm(sweep->modes + k, sweep->scratch, sweep->scratch + n));
        sweep->work += STAGES * (double)(sparse_matrix_count(linear->A + k) + 4 * linear->n);
    }
    sweep->work += linear->orthant ? 0 : 100.0 * STAGES * (double)sparse_matrix_count(&linear->F);
    sweep->stride = isfinite(sweep->stride) ? sweep->stride : 1;
    return in_range;
}

void sweep_clear(Sweep *sweep)
{
    for (slong k = 0; k < sweep->linear->mode_count; k++)
        csr_clear(sweep->modes + k);
    csr_clear(&sweep->walls);
    flint_free(sweep->modes);
    flint_free(sweep->forces);
    flint_free(sweep->scratch);
}

/* Hildreth's method: each wall in turn takes the force that would be right if the others kept theirs. Returns the
 * longest correction. */
static double pass_over_walls(Sweep *sweep, double *x)
{
    const Csr *F = &sweep->walls;
    double longest = 0;
    for (int wall = 0; wall < F->rows; wall++) {
        const double gap = csr_dot(F, wall, x), *row = F->value + F->start[wall];
        if (gap >= 0 && sweep->forces[wall] == 0)
            continue;
        const double squares = vector_dot(row, row, (int)(F->start[wall + 1] - F->start[wall]));
        const double change = fmax(-gap / squares, -sweep->forces[wall]);
        sweep->forces[wall] += change;
        csr_add_row(x, change, F, wall);
        longest = fmax(longest, fabs(change) * sqrt(squares));
    }
    return longest;
}

void sweep_project(Sweep *sweep, double *x)
{
    if (sweep->linear->orthant) {
        for (int i = 0; i < sweep->n; i++) {
            sweep->forces[i] = x[i] < 0 ? -x[i] : 0;
            x[i] += sweep->forces[i];
        }
        return;
    }
    const double settled = SETTLED * vector_largest(x, sweep->n);
    vector_zero(sweep->forces, sweep->walls.rows);
    for (int pass = 0; pass < MOST_PASSES && pass_over_walls(sweep, x) > settled;)
        pass++;
}

static void evaluate_field(double *f, const Sweep *sweep, const double *x, const double *weights)
{
    vector_zero(f, sweep->n);
    for (slong k = 0; k < sweep->linear->mode_count; k++)
        for (int i = 0; weights[k] != 0 && i < sweep->n; i++)
            f[i] += weights[k] * csr_dot(sweep->modes + k, i, x);
}

static void advance(double *y, Sweep *sweep, const double *x, double length, const double *slope)
{
    for (int i = 0; i < sweep->n; i++)
        y[i] = x[i] + length * slope[i];
    sweep_project(sweep, y);
}

/* Runge and Kutta's method. On a face the projection is linear, so its order falls only where a wall is met or left. */
void sweep_step(Sweep *sweep, double *x, const double *weights, double length)
{
    static const double reaches[STAGES] = {0, 0.5, 0.5, 1}, shares[STAGES] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    const int n = sweep->n;
    double *slope = sweep->scratch, *mean = slope + n, *y = mean + n;
    vector_zero(mean, n);
    for (int stage = 0; stage < STAGES; stage++) {
        if (stage > 0)
            advance(y, sweep, x, reaches[stage] * length, slope);
        evaluate_field(slope, sweep, stage > 0 ? y : x, weights);
        vector_add(mean, shares[stage], slope, n);
    }
    advance(x, sweep, x, length, mean);
}

void sweep_velocity(double *velocity, double *multipliers, Sweep *sweep, const double *x, const double *weights)
{
    const double length = GLANCE * sweep->stride;
    evaluate_field(velocity, sweep, x, weights);
    advance(sweep->scratch, sweep, x, length, velocity);
    for (int wall = 0; wall < sweep->walls.rows; wall++) {
        multipliers[wall] = sweep->forces[wall] / length;
        csr_add_row(velocity, multipliers[wall], &sweep->walls, wall);
    }
}
