#include "methods/schedule/plan.h"

#include <math.h>

#include "flow/algebra.h"
#include "flow/balance.h"
#include "model/polynomial.h"

/* A spell is sampled 2^SAMPLE_HALVINGS times for its distance from the walls. */
enum { SAMPLE_HALVINGS = 4, TAYLOR_TERMS = 12, SCRATCH_MATRICES = PLAN_MAX_SPELLS + 4 };

/* A unit vector should keep this far from the walls, which leaves the checker room. */
static const double CLEARANCE = 2e-3;

static void read_mode(double *matrix, const Planner *planner, slong mode)
{
    const System *system = planner->system;
    const slong n = system->n, *units = planner->frame.units;
    fmpq *row = _fmpq_vec_init(n + 1);
    for (slong i = 0; i < n; i++) {
        polynomial_get_affine(row, system->modes[mode].f + i, system->ctx);
        for (slong j = 0; j < n; j++)
            matrix[i + n * j] = exact_round(row + j, units[j] - units[i] - planner->frame.paces[mode]);
    }
    _fmpq_vec_clear(row, n + 1);
}

void planner_init(Planner *planner, const System *system)
{
    const int n = (int)system->n;
    *planner = (Planner){.system = system,
                         .n = n,
                         .matrices = ZEROS(double, system->mode_count *n *n),
                         .walls = ZEROS(double, system->m *n),
                         .scratch = ZEROS(double, SCRATCH_MATRICES *n *n)};
    balance_part(&planner->frame, system, 1);
    for (slong mode = 0; mode < system->mode_count; mode++)
        read_mode(planner->matrices + mode * n * n, planner, mode);
    for (slong row = 0; row < system->m; row++) {
        double *normal = planner->walls + (slong)planner->wall_count * n;
        for (int j = 0; j < n; j++)
            normal[j] = exact_round(fmpq_mat_entry(system->F, row, j), planner->frame.units[j]);
        vector_normalise(normal, n);
        planner->wall_count += system->is_facet[row];
    }
}

void planner_clear(Planner *planner)
{
    frame_clear(&planner->frame);
    flint_free(planner->matrices);
    flint_free(planner->walls);
    flint_free(planner->scratch);
}

static double *scratch_matrix(const Planner *planner, int index)
{
    return planner->scratch + (slong)index * planner->n * planner->n;
}

/* b = a b, where a may be b. */
static void multiply(double *b, const double *a, const Planner *planner)
{
    const int n = planner->n;
    double *product = scratch_matrix(planner, SCRATCH_MATRICES - 1);
    vector_zero(product, n * n);
    for (slong j = 0; j < n; j++)
        for (slong k = 0; k < n; k++)
            vector_add(product + j * n, b[k + j * n], a + k * n, n);
    vector_copy(b, product, n * n);
}

static void add_identity(double *a, int n)
{
    for (int i = 0; i < n; i++)
        a[i + n * i] += 1;
}

/* exp(A time), by Taylor's series for a short time and squaring. */
static void exponentiate(double *flow, const double *A, double time, const Planner *planner)
{
    const int n = planner->n, halvings = FLINT_MAX(0, ilogb(time * vector_norm(A, n * n) + 1e-9) + 3);
    vector_zero(flow, n * n);
    add_identity(flow, n);
    for (int term = TAYLOR_TERMS; term > 0; term--) {
        const double factor = ldexp(time, -halvings) / term;
        multiply(flow, A, planner);
        for (int i = 0; i < n * n; i++)
            flow[i] *= factor;
        add_identity(flow, n);
    }
    for (int k = 0; k < halvings; k++)
        multiply(flow, flow, planner);
}

/* Leaves the flow from one sample of spell k to the next in scratch matrix k. */
static void find_flow(double *flow, const Plan *plan, const Planner *planner)
{
    const int n = planner->n;
    double *whole = scratch_matrix(planner, PLAN_MAX_SPELLS + 1);
    vector_zero(flow, n * n);
    add_identity(flow, n);
    for (int k = 0; k < plan->count; k++) {
        exponentiate(scratch_matrix(planner, k), planner->matrices + (slong)plan->modes[k] * n * n,
                     ldexp(plan->times[k], -SAMPLE_HALVINGS), planner);
        vector_copy(whole, scratch_matrix(planner, k), n * n);
        for (int halving = 0; halving < SAMPLE_HALVINGS; halving++)
            multiply(whole, whole, planner);
        multiply(flow, whole, planner);
    }
}

/* The least distance from a wall, over the cycle, of the unit vector along sign times the start. */
static double least_gap(const double *start, double sign, const Plan *plan, const Planner *planner)
{
    const int n = planner->n;
    double x[CYCLE_MAX_STATES], next[CYCLE_MAX_STATES], least = 1;
    vector_copy(x, start, n);
    for (int sample = 0; sample < plan->count << SAMPLE_HALVINGS; sample++) {
        matrix_apply(next, scratch_matrix(planner, sample >> SAMPLE_HALVINGS), x, n, n);
        vector_normalise(next, n);
        vector_copy(x, next, n);
        for (slong wall = 0; wall < planner->wall_count; wall++)
            least = fmin(least, sign * vector_dot(planner->walls + wall * n, x, n));
    }
    return least;
}

static void consider(Plan *plan, double growth, const double *point, double sign, const Planner *planner)
{
    double period = 0;
    for (int k = 0; k < plan->count; k++)
        period += plan->times[k];
    double score = log(growth) / period;
    if (planner->wall_count > 0 && score > plan->score)
        score = fmin(score, least_gap(point, sign, plan, planner) - CLEARANCE);
    if (!(score > plan->score))
        return;
    plan->score = score;
    plan->growth = growth;
    for (int i = 0; i < planner->n; i++)
        plan->point[i] = sign * point[i];
}

void plan_assess(Plan *plan, Planner *planner)
{
    const int n = planner->n;
    double *flow = scratch_matrix(planner, PLAN_MAX_SPELLS), *vectors = scratch_matrix(planner, PLAN_MAX_SPELLS + 2);
    double real[CYCLE_MAX_STATES], imaginary[CYCLE_MAX_STATES];
    plan->score = -INFINITY;
    find_flow(flow, plan, planner);
    if (!(vector_norm(flow, n * n) < 1e30) || !matrix_eigenvalues(real, imaginary, vectors, flow, n))
        return;
    for (slong j = 0; j < n; j++)
        if (planner->wall_count == 0)
            consider(plan, hypot(real[j], imaginary[j]), vectors + j * n, 1, planner);
        else if (imaginary[j] == 0 && real[j] > 0)
            consider(plan, real[j], vectors + j * n, copysign(1, vector_dot(planner->walls, vectors + j * n, n)),
                     planner);
}
