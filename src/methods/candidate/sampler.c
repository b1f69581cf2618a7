#include "methods/candidate/sampler.h"

#include <flint/fmpq_vec.h>

#include "flow/field.h"
#include "flow/walls.h"
#include "methods/sparse.h"
#include "model/cone.h"
#include "proof/counterexample.h"

enum { CLIMBS = 24, MOVES_PER_GENERATOR = 60, HEAVIEST = 1024 };

/* A point is a sum of generators with whole weights, so that it lies on its face exactly. */
typedef struct {
    const System *system;
    const Function *function;
    fmpq_mat_t generators; /* rows: the rays, the lines, and the lines reversed */
    int count;
    double *directions; /* the same in floating point */
    int *weights;
    Field h;
    Field f;
    Walls walls;
    uint64_t draws;
} Sampler;

static int draw(Sampler *sampler, int bound)
{
    return (int)(key_mix(++sampler->draws) % (uint64_t)bound);
}

static void list_generators(Sampler *sampler, const ConeGenerators *cone)
{
    const slong n = sampler->system->n, rays = fmpq_mat_nrows(cone->rays), lines = fmpq_mat_nrows(cone->lines);
    sampler->count = (int)(rays + 2 * lines);
    sampler->directions = flint_malloc(sampler->count * n * sizeof(double));
    sampler->weights = flint_malloc(sampler->count * sizeof(int));
    fmpq_mat_init(sampler->generators, sampler->count, n);
    for (slong g = 0; g < sampler->count; g++)
        for (slong i = 0; i < n; i++) {
            fmpq *entry = fmpq_mat_entry(sampler->generators, g, i);
            fmpq_set(entry,
                     g < rays ? fmpq_mat_entry(cone->rays, g, i) : fmpq_mat_entry(cone->lines, (g - rays) / 2, i));
            fmpq_mul_si(entry, entry, g >= rays && (g - rays) % 2 ? -1 : 1);
            sampler->directions[g * n + i] = fmpq_get_d(entry);
        }
}

/* At the unit vector of the weights: the greater of -V and the slope of V per unit of speed. */
static double badness(Sampler *sampler)
{
    const int n = (int)sampler->system->n;
    double x[n], v[n], gradient[n], value;
    bool touching[sampler->walls.m + 1];
    memset(x, 0, sizeof x);
    for (int g = 0; g < sampler->count; g++)
        for (slong i = 0; i < n && sampler->weights[g]; i++)
            x[i] += sampler->weights[g] * sampler->directions[g * n + i];
    const double length = sqrt(vector_dot(x, x, n));
    if (!(length > 0))
        return -INFINITY;
    for (slong i = 0; i < n; i++)
        x[i] /= length;
    for (int wall = 0; wall < sampler->walls.m; wall++)
        touching[wall] = walls_gap(&sampler->walls, wall, x) < 1e-12;
    field_evaluate(v, &sampler->f, x);
    walls_release_all(&sampler->walls);
    walls_project(&sampler->walls, v, touching);
    field_evaluate(&value, &sampler->h, x);
    field_jacobian(gradient, &sampler->h, x);
    const double slope = vector_dot(gradient, v, n) - 2 * (double)sampler->function->r * value * vector_dot(x, v, n);
    return fmax(-value, slope / fmax(sqrt(vector_dot(v, v, n)), 1e-300));
}

static json_t *judge_exactly(const Sampler *sampler)
{
    const slong n = sampler->system->n;
    fmpq *point = _fmpq_vec_init(n);
    fmpq_t weight;
    fmpq_init(weight);
    for (int g = 0; g < sampler->count; g++) {
        fmpq_set_si(weight, sampler->weights[g], 1);
        for (slong i = 0; i < n; i++)
            fmpq_addmul(point + i, weight, fmpq_mat_entry(sampler->generators, g, i));
    }
    json_t *found = counterexample_at(point, sampler->function, sampler->system);
    fmpq_clear(weight);
    _fmpq_vec_clear(point, n);
    return found;
}

/* Changes one weight at a time, and keeps each change that makes the point worse for V. */
static double climb(Sampler *sampler)
{
    double worst = badness(sampler);
    for (int move = 0; move < MOVES_PER_GENERATOR * sampler->count && worst <= 0; move++) {
        int *weight = sampler->weights + draw(sampler, sampler->count);
        const int before = *weight, stride = HEAVIEST >> draw(sampler, 11);
        *weight = draw(sampler, 2) ? before + stride : FLINT_MAX(before - stride, 0);
        const double now = badness(sampler);
        *weight = now > worst ? *weight : before;
        worst = fmax(worst, now);
    }
    return worst;
}

/* Each generator alone, and then climbs from random faces. */
static json_t *sample_mode(Sampler *sampler, const Group *group)
{
    json_t *found = NULL;
    for (int start = 0; start < sampler->count + CLIMBS && !found && !group_must_stop(group); start++) {
        const bool alone = start < sampler->count;
        const int sparsity = 1 + draw(sampler, 4);
        for (int g = 0; g < sampler->count; g++)
            sampler->weights[g] = alone ? g == start : draw(sampler, sparsity) ? 0 : draw(sampler, HEAVIEST);
        if ((alone ? badness(sampler) : climb(sampler)) > -1e-12)
            found = judge_exactly(sampler);
    }
    return found;
}

json_t *sampler_refute(const Function *function, const Group *group)
{
    const System *system = group->system;
    Sampler sampler = {.system = system, .function = function};
    ConeGenerators cone;
    Error error;
    if (!cone_generators_init(&cone, system, &error))
        return NULL;
    list_generators(&sampler, &cone);
    cone_generators_clear(&cone);
    walls_init(&sampler.walls, system, NULL);
    field_init(&sampler.h, function->h, 1, ALL_DEGREES, -shift_to_unit_size(function->h, system->ctx), system);
    json_t *found = NULL;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count && !found; mode++) {
        field_init(&sampler.f, mode->f, (int)system->n, mode->low_degree,
                   -field_exponent(mode, mode->low_degree, system), system);
        found = sample_mode(&sampler, group);
        field_clear(&sampler.f);
    }
    field_clear(&sampler.h);
    walls_clear(&sampler.walls);
    fmpq_mat_clear(sampler.generators);
    flint_free(sampler.directions);
    flint_free(sampler.weights);
    return found;
}
