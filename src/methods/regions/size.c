/* The volume is the mean over random rays from the equilibrium of the power of the distance at which they leave. */
#include "methods/regions/size.h"

#include "methods/regions/mirror.h"
#include "model/polynomial.h"
#include "proof/verdict.h"

enum { SCOUTING_RAYS = 60, SCOUTINGS = 3, RAYS = 1000, MOST_DOUBLINGS = 300, BISECTIONS = 10 };
static const double NEAR = 1e-3; /* in scales: there the state space is taken for a cone */

typedef struct {
    int n;
    Dynamics dynamics;
    Field numerator; /* in x - x*, and perhaps lambda - lambda* */
    slong r;
    double level;
    double *scales;
    double *ray;
    double *x;
    double *velocity;
    double *z; /* n + m */
    uint64_t seed;
} Gauge;

static bool read_function(Gauge *gauge, const json_t *certificate, const System *system)
{
    const json_t *lyapunov = json_object_get(certificate, "lyapunov");
    const json_t *in_states = json_object_get(lyapunov, "numerator");
    fmpq_mpoly_ctx_t ctx;
    fmpq_mpoly_t p;
    fmpq_t level;
    Error error;
    bool local;
    fmpq_mpoly_ctx_init(ctx, system->n + (in_states ? 0 : system->m), ORD_DEGLEX);
    fmpq_mpoly_init(p, ctx);
    fmpq_init(level);
    const bool read =
        scope_from_json(&local, level, certificate, &error) && local &&
        polynomial_from_json(p, in_states ? in_states : json_object_get(lyapunov, "polynomial"), ctx, &error);
    if (read)
        field_init_in(&gauge->numerator, p, 1, ALL_DEGREES, 0, ctx);
    gauge->r = json_integer_value(json_object_get(lyapunov, "r"));
    gauge->level = exact_round(level, 0);
    fmpq_clear(level);
    fmpq_mpoly_clear(p, ctx);
    fmpq_mpoly_ctx_clear(ctx);
    return read;
}

static bool covers(Gauge *gauge, double distance)
{
    const System *system = gauge->dynamics.system;
    const int n = gauge->n;
    double value;
    for (int i = 0; i < n; i++) {
        gauge->z[i] = distance * gauge->ray[i];
        gauge->x[i] = gauge->dynamics.equilibrium[i] + gauge->z[i];
    }
    if (!dynamics_contains(&gauge->dynamics, gauge->x))
        return false;
    if (gauge->numerator.n > n) {
        dynamics_velocity(gauge->velocity, gauge->z + n, &gauge->dynamics, gauge->x);
        for (slong row = 0; system->equilibrium && row < system->m; row++)
            gauge->z[n + row] -= exact_round(system->equilibrium->lambda + row, 0);
    }
    field_evaluate(&value, &gauge->numerator, gauge->z);
    return value <= gauge->level * pow(vector_dot(gauge->z, gauge->z, n), (double)gauge->r);
}

/* Takes a ray of length 1 in the scales. One that points beyond a wall is mirrored in it. */
static void choose_ray(Gauge *gauge)
{
    const int n = gauge->n;
    const double *home = gauge->dynamics.equilibrium;
    random_direction(gauge->ray, n, &gauge->seed);
    for (int i = 0; i < n; i++)
        gauge->x[i] = home[i] + NEAR * gauge->scales[i] * gauge->ray[i];
    mirror_inwards(gauge->x, gauge->velocity, &gauge->dynamics);
    for (int i = 0; i < n; i++)
        gauge->ray[i] = (gauge->x[i] - home[i]) / gauge->scales[i];
    vector_normalise(gauge->ray, n);
    for (int i = 0; i < n; i++)
        gauge->ray[i] *= gauge->scales[i];
}

static double exit_distance(Gauge *gauge)
{
    const bool inside = covers(gauge, 1);
    double distance = 1;
    for (int i = 0; covers(gauge, distance *= inside ? 2 : 0.5) == inside; i++)
        if (i == MOST_DOUBLINGS || vector_largest(gauge->ray, gauge->n) == 0)
            return 0;
    double low = inside ? distance / 2 : distance, step = low;
    for (int i = 0; i < BISECTIONS; i++)
        low += covers(gauge, low + (step /= 2)) ? step : 0;
    return low;
}

/* Sets the scales to powers of two near the extents of the region, so that like regions are measured by the same rays.
 */
static void scout(Gauge *gauge)
{
    double *extents = ZEROS(double, gauge->n);
    for (int k = 0; k < SCOUTING_RAYS; k++) {
        choose_ray(gauge);
        const double distance = exit_distance(gauge);
        for (int i = 0; i < gauge->n; i++)
            extents[i] = fmax(extents[i], distance * fabs(gauge->ray[i]));
    }
    for (int i = 0; i < gauge->n; i++)
        gauge->scales[i] = extents[i] > 0 ? exp2(round(log2(extents[i]))) : gauge->scales[i];
    flint_free(extents);
}

/* The volume that the ray stands for, in scales. */
static double sweep(Gauge *gauge, const StateBox *box, int dimension)
{
    double from = 0, to = exit_distance(gauge);
    for (int i = 0; i < gauge->n && box->count; i++) {
        const double low = (box->low[i % box->count] - gauge->dynamics.equilibrium[i]) / gauge->ray[i];
        const double high = (box->high[i % box->count] - gauge->dynamics.equilibrium[i]) / gauge->ray[i];
        from = fmax(from, fmin(low, high));
        to = fmin(to, fmax(low, high));
    }
    return to > from ? pow(to, dimension) - pow(from, dimension) : 0;
}

static double measure(Gauge *gauge, const StateBox *box)
{
    const int n = gauge->n, dimension = n - (int)fmpq_mat_nrows(gauge->dynamics.system->E);
    double volume = 0, log_unit = 0;
    for (int i = 0; i < n; i++)
        gauge->scales[i] = box->count ? box_reach(box, i, gauge->dynamics.equilibrium[i]) : 1;
    for (int i = 0; i < SCOUTINGS && !box->count; i++)
        scout(gauge);
    for (int i = 0; i < n; i++)
        log_unit += log(gauge->scales[i]) * dimension / n;
    for (int k = 0; k < RAYS; k++) {
        choose_ray(gauge);
        volume += sweep(gauge, box, dimension);
    }
    return log_unit + log(volume / RAYS);
}

double region_log_volume(const json_t *certificate, const System *system, const StateBox *box)
{
    const int n = (int)system->n;
    Gauge gauge = {.n = n, .seed = 1};
    Error error;
    double log_volume = -INFINITY;
    if (!read_function(&gauge, certificate, system))
        return log_volume;
    if (dynamics_init(&gauge.dynamics, system, &error)) {
        gauge.scales = ZEROS(double, 5 * system->n + system->m);
        gauge.ray = gauge.scales + n;
        gauge.x = gauge.ray + n;
        gauge.velocity = gauge.x + n;
        gauge.z = gauge.velocity + n;
        log_volume = measure(&gauge, box);
        flint_free(gauge.scales);
        dynamics_clear(&gauge.dynamics);
    }
    field_clear(&gauge.numerator);
    return log_volume;
}
