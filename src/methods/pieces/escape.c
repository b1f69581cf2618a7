#include "methods/pieces/escape.h"

#include <flint/fmpq_vec.h>
#include <math.h>

#include "flow/simulation.h"
#include "methods/anchor.h"
#include "methods/basis.h"
#include "model/number.h"

enum { STARTS = 12, LEGS = 60, STEPS_PER_LEG = 8, FACE_SHARE = 1000 };

/* Sets z to x - x*, scaled to length 1 in the frame's units, and returns the length that it had. */
static double recentre(double *z, const Simulation *simulation, const Frame *frame)
{
    double length = 0;
    for (int i = 0; i < simulation->n; i++) {
        z[i] = simulation->x[i] - simulation->dynamics.equilibrium[i];
        length = hypot(length, scalbln(z[i], -frame->units[i]));
    }
    for (int i = 0; i < simulation->n; i++)
        z[i] /= length;
    return length;
}

/* Moves z along its trajectory, and returns the rate of growth over the later part of it. */
static double follow(double *z, Simulation *simulation, const Frame *frame, slong pace)
{
    double x[FAN_MAX_STATES], growth = 0, time = 0;
    for (int leg = 0; leg < LEGS; leg++) {
        for (int i = 0; i < simulation->n; i++)
            x[i] = simulation->dynamics.equilibrium[i] + z[i];
        simulation_start(simulation, x);
        const double until = scalbln(2, -pace);
        for (int step = 0; step < STEPS_PER_LEG && simulation->time < until; step++)
            if (simulation_step(simulation, until) > SIMULATION_TURNED)
                break;
        const double length = recentre(z, simulation, frame), weight = fmax(0, (3.0 * leg - LEGS) * (LEGS - leg));
        if (!isnormal(length))
            return -INFINITY;
        growth += weight * log(length);
        time += weight * simulation->time;
    }
    return growth / time;
}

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
    double z[FAN_MAX_STATES], best[FAN_MAX_STATES], fastest = 0;
    Simulation simulation;
    Error error;
    uint64_t seed = 1;
    *escape = (Escape){.n = fan->n};
    if (!simulation_init(&simulation, zones->contacts > 0 ? group->system : zones->cone, 1e-4, &error))
        return false;
    for (int mode = 0; mode < group->system->mode_count; mode++) {
        simulation_switch(&simulation, mode);
        for (int start = 0; start < STARTS && !group_must_stop(group); start++) {
            choose_start(z, fan, fan->items + start % fan->roots.full_count, &seed);
            const double rate = follow(z, &simulation, &mesh->frame, mesh->frame.paces[mode * zones->count]);
            if (rate > fastest) {
                fastest = rate;
                escape->mode = mode;
                vector_copy(best, z, (int)fan->n);
            }
        }
    }
    simulation_clear(&simulation);
    if (fastest > 0)
        escape->anchor = anchor_create(best, zones->cone, &mesh->frame);
    escape->switches = !escape->anchor && group->system->mode_count > 1;
    return escape->anchor || escape->switches;
}

void escape_clear(Escape *escape)
{
    if (escape->anchor)
        _fmpq_vec_clear(escape->anchor, escape->n);
    flint_free(escape->weights);
    flint_free(escape->modes);
}

/* The middle of the simplex that is most to blame, which lies on the way that grows fastest. */
static void anchor_at_blame(Escape *escape, const Fan *fan, const double *blame)
{
    slong worst = 0;
    for (slong s = 1; s < fan->count; s++)
        worst = blame[s] > blame[worst] ? s : worst;
    if (escape->anchor)
        _fmpq_vec_clear(escape->anchor, escape->n);
    escape->anchor = _fmpq_vec_init(escape->n);
    for (int j = 0; j < fan->items[worst].size; j++)
        for (slong i = 0; i < fan->n; i++)
            fmpq_add(escape->anchor + i, escape->anchor + i, fan->vertices[fan->items[worst].vertices[j]] + i);
}

/* Each vertex takes the mode in which the function falls least. Where walls push, their face outweighs the cells. */
static void choose_modes(Escape *escape, const Mesh *mesh, const Program *failed)
{
    const Fan *fan = &mesh->pieces.fan;
    const slong count = mesh->pieces.zones.cone->mode_count / mesh->pieces.zones.count;
    double *falls = ZEROS(double, fan->vertex_count *count), *shares = ZEROS(double, fan->vertex_count *count);
    for (const TableRow *row = failed->table.rows; row < failed->table.rows + failed->table.count; row++)
        if (row->vertex >= 0) {
            const double share = pow(FACE_SHARE, (double)(fan->n - fan->items[row->simplex].size));
            const slong at = row->vertex * count + row->mode;
            falls[at] += share * row->length * table_value(&failed->table, row, failed->unknowns, failed->coefficients);
            shares[at] += share;
        }
    for (slong v = 0; v < fan->vertex_count; v++) {
        const double *fall = falls + v * count, *share = shares + v * count;
        for (int mode = 0; mode < count; mode++)
            if (fall[mode] * share[escape->modes[v]] < fall[escape->modes[v]] * share[mode])
                escape->modes[v] = mode;
    }
    flint_free(falls);
    flint_free(shares);
}

static void weigh_coefficients(Escape *escape, const Pieces *pieces)
{
    flint_free(escape->weights);
    escape->weights = ZEROS(double, pieces->count);
    fmpq *y = _fmpq_vec_init(escape->n);
    const FanSimplex *cell = fan_locate(y, &pieces->fan, escape->anchor);
    for (slong t = 0; t < pieces->monomials.count; t++) {
        const unsigned char *exponents = monomial_at(&pieces->monomials, t);
        double weight = multinomial(exponents, escape->n);
        for (slong j = 0; j < escape->n; j++)
            weight *= pow(exact_round(y + j, 0), exponents[j]);
        escape->weights[pieces_index(pieces, cell, t)] = weight;
    }
    _fmpq_vec_clear(y, escape->n);
}

void escape_follow_mesh(Escape *escape, const Mesh *mesh, const Program *failed)
{
    const Fan *fan = &mesh->pieces.fan;
    escape->modes = flint_realloc(escape->modes, (size_t)fan->vertex_count * sizeof *escape->modes);
    for (slong v = 0; v < fan->vertex_count; v++)
        escape->modes[v] = escape->mode;
    if (escape->switches) {
        anchor_at_blame(escape, fan, failed->blame);
        choose_modes(escape, mesh, failed);
    }
    weigh_coefficients(escape, &mesh->pieces);
}

void escape_to_json(json_t *witness, const Escape *escape, const Mesh *mesh)
{
    const Zones *zones = &mesh->pieces.zones;
    json_t *direction = json_array();
    for (slong i = 0; i < escape->n; i++)
        json_array_append_new(direction, json_real(clamp_finite(exact_round(escape->anchor + i, 0))));
    json_object_set_new(witness, "point", numbers_to_json(escape->anchor, escape->n));
    json_object_set_new(witness, "direction", direction);
    if (zones->cone->mode_count == zones->count)
        return;
    json_t *modes = json_array();
    for (slong v = 0; v < mesh->pieces.fan.vertex_count; v++)
        json_array_append_new(modes, json_integer(escape->modes[v] + 1));
    json_object_set_new(witness, "modes", modes);
}
