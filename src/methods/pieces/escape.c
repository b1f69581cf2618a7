#include "methods/pieces/escape.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "methods/anchor.h"
#include "methods/basis.h"
#include "model/number.h"
#include "proof/pieces/check.h"

enum { STARTS = 8, SETTLING_STEPS = 300, MEASURED_STEPS = 600 };

/* The logarithm of the growth over the measured steps. They may end in the falling part of a turn. */
static const double LEAST_GROWTH = -0.3;

/* A random point of the cell. */
static void choose_start(double *z, const Fan *fan, const FanSimplex *cell, uint64_t *seed)
{
    vector_zero(z, (int)fan->n);
    for (int j = 0; j < cell->size; j++) {
        const double weight = pow(random_uniform(seed), 3) + 1e-3;
        for (slong i = 0; i < fan->n; i++)
            z[i] += weight * exact_round(fan->vertices[cell->vertices[j]] + i, 0);
    }
}

bool escape_init(Escape *escape, const Mesh *mesh, const Group *group)
{
    const Zones *zones = &mesh->pieces.zones;
    const Fan *fan = &mesh->pieces.fan;
    double z[FAN_MAX_STATES], best[FAN_MAX_STATES], most = LEAST_GROWTH;
    Error error;
    uint64_t seed = 1;
    *escape = (Escape){0};
    if (!switching_init(&escape->switching, zones->contacts > 0 ? group->system : zones->cone, mesh->frame.units,
                        mesh->frame.paces, zones->count, &error))
        return false;
    for (int start = 0; start < STARTS && !group_must_stop(group); start++) {
        choose_start(z, fan, fan->items + (slong)(random_uniform(&seed) * (double)fan->roots.full_count), &seed);
        switching_follow(&escape->switching, z, SETTLING_STEPS, -1);
        const double growth = switching_follow(&escape->switching, z, MEASURED_STEPS, -1);
        if (growth > most) {
            most = growth;
            vector_copy(best, z, (int)fan->n);
        }
    }
    if (most > LEAST_GROWTH)
        escape->anchor = anchor_create(best, zones->cone, &mesh->frame);
    return escape->anchor;
}

void escape_clear(Escape *escape)
{
    if (escape->anchor)
        _fmpq_vec_clear(escape->anchor, escape->switching.dynamics.n);
    if (escape->switching.paths)
        switching_clear(&escape->switching);
    flint_free(escape->weights);
    flint_free(escape->modes);
}

static void weigh_coefficients(Escape *escape, const Pieces *pieces)
{
    flint_free(escape->weights);
    escape->weights = ZEROS(double, pieces->count);
    fmpq *y = _fmpq_vec_init(pieces->fan.n);
    const FanSimplex *cell = fan_locate(y, &pieces->fan, escape->anchor);
    for (slong t = 0; t < pieces->monomials.count; t++) {
        const unsigned char *exponents = monomial_at(&pieces->monomials, t);
        double weight = multinomial(exponents, pieces->fan.n);
        for (slong j = 0; j < pieces->fan.n; j++)
            weight *= pow(exact_round(y + j, 0), exponents[j]);
        escape->weights[pieces_index(pieces, cell, t)] = weight;
    }
    _fmpq_vec_clear(y, pieces->fan.n);
}

void escape_follow_mesh(Escape *escape, const Mesh *mesh, const Group *group)
{
    const Fan *fan = &mesh->pieces.fan;
    double z[FAN_MAX_STATES];
    escape->modes = flint_realloc(escape->modes, (size_t)fan->vertex_count * sizeof *escape->modes);
    for (; escape->vertex_count < fan->vertex_count; escape->vertex_count++) {
        for (slong i = 0; i < fan->n; i++)
            z[i] = exact_round(fan->vertices[escape->vertex_count] + i, 0);
        const int mode = group_must_stop(group) ? 0 : switching_choose(&escape->switching, z);
        escape->modes[escape->vertex_count] = mesh->pieces.groups ? mesh->pieces.groups[mode] : mode;
    }
    weigh_coefficients(escape, &mesh->pieces);
}

void escape_to_json(json_t *witness, const Escape *escape, const Mesh *mesh)
{
    const Zones *zones = &mesh->pieces.zones;
    json_t *direction = json_array();
    for (slong i = 0; i < mesh->pieces.fan.n; i++)
        json_array_append_new(direction, json_real(clamp_finite(exact_round(escape->anchor + i, 0))));
    json_object_set_new(witness, "point", numbers_to_json(escape->anchor, mesh->pieces.fan.n));
    json_object_set_new(witness, "direction", direction);
    if (mesh->pieces.groups)
        json_object_set_new(witness, "groups",
                            pieces_groups_to_json(mesh->pieces.groups, zones->cone->mode_count / zones->count));
    if (zones->cone->mode_count == zones->count)
        return;
    json_t *modes = json_array();
    for (slong v = 0; v < mesh->pieces.fan.vertex_count; v++)
        json_array_append_new(modes, json_integer(escape->modes[v] + 1));
    json_object_set_new(witness, "modes", modes);
}
