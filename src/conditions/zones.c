#include "conditions/zones.h"

#include "model/cone.h"
#include "model/matrix.h"
#include "model/polynomial.h"
#include "model/reflection.h"

static bool is_linear_about(const System *system, const fmpq *x)
{
    fmpq *values = _fmpq_vec_init(system->m + 1);
    system_gaps(values, system, x, NULL);
    bool linear = true;
    for (slong row = 0; row < system->m; row++)
        linear = linear && fmpq_is_zero(values + row);
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++)
        for (slong i = 0; linear && i < system->n; i++) {
            polynomial_evaluate(values, mode->f + i, x, system->ctx);
            linear = !mode->q && mode->high_degree <= 1 && fmpq_is_zero(values);
        }
    _fmpq_vec_clear(values, system->m + 1);
    return linear;
}

bool zones_apply(const System *system)
{
    if (system->kind != SYSTEM_GENERAL)
        return system->kind == SYSTEM_CONIC;
    return system->contacts == CONTACTS_UNIQUE && system->m - system->walls <= ZONES_MAX_CONTACTS &&
           fmpq_mat_nrows(system->E) == 0 && fmpq_is_zero(system->equilibrium->radius) &&
           is_linear_about(system, system->equilibrium->x);
}

bool zones_drop_terms(const System *system)
{
    return system->kind == SYSTEM_CONIC && !system_is_homogeneous(system);
}

static bool copy_walls(System *cone, const System *system, Error *error)
{
    fmpq_mat_t F, B;
    matrix_init_block(F, system->F, 0, 0, system->walls, system->n);
    matrix_init_block(B, system->B, 0, 0, system->n, system->walls);
    const bool copied = cone_set_walls(cone, F, error) && (!system->oblique || reflection_set(cone, B, error));
    fmpq_mat_clear(F);
    fmpq_mat_clear(B);
    return copied;
}

/* The multipliers as linear forms: w_i = 0 for a contact of the zone, and lambda_i = 0 for any other. */
static void solve_contacts(fmpq_mat_t lambda, const fmpq_mat_t C, const fmpq_mat_t D, slong zone)
{
    fmpq_mat_t left, right;
    fmpq_mat_init_set(left, D);
    fmpq_mat_init_set(right, C);
    for (slong i = 0; i < fmpq_mat_nrows(D); i++) {
        if (zone >> i & 1)
            continue;
        for (slong j = 0; j < fmpq_mat_ncols(D); j++)
            fmpq_set_si(fmpq_mat_entry(left, i, j), i == j, 1);
        for (slong j = 0; j < fmpq_mat_ncols(C); j++)
            fmpq_zero(fmpq_mat_entry(right, i, j));
    }
    fmpq_mat_solve_fraction_free(lambda, left, right);
    fmpq_mat_neg(lambda, lambda);
    fmpq_mat_clear(left);
    fmpq_mat_clear(right);
}

/* Sets B lambda. Of lambda_i and w_i one vanishes, so their sum is the other, which must be nonnegative. */
static void find_zone(fmpq_mat_t push, Zones *zones, const System *system, slong zone)
{
    const slong n = system->n, walls = system->walls, contacts = zones->contacts;
    fmpq_mat_t B, C, D, lambda, sum;
    matrix_init_block(B, system->B, 0, walls, n, contacts);
    matrix_init_block(C, system->F, walls, 0, contacts, n);
    matrix_init_block(D, system->D, walls, walls, contacts, contacts);
    fmpq_mat_init(lambda, contacts, n);
    fmpq_mat_init(sum, contacts, n);
    solve_contacts(lambda, C, D, zone);
    fmpq_mat_mul(push, B, lambda);
    fmpq_mat_mul(sum, D, lambda);
    fmpq_mat_add(sum, sum, C);
    fmpq_mat_add(sum, sum, lambda);
    matrix_put(zones->borders, zone * contacts, 0, sum);
    MATRICES_CLEAR(B, C, D, lambda, sum);
}

static bool add_fields(Zones *zones, const System *system, slong zone, Error *error)
{
    fmpq_mat_t push;
    fmpq_mpoly_t term;
    fmpq_mat_init(push, system->n, system->n);
    fmpq_mpoly_init(term, system->ctx);
    if (zones->contacts > 0)
        find_zone(push, zones, system, zone);
    bool fits = true;
    for (slong k = 0; k < system->mode_count; k++) {
        const Mode *mode = system->modes + k;
        Mode *field = zones->cone->modes + k * zones->count + zone;
        for (slong i = 0; fits && i < system->n; i++) {
            polynomial_part(field->f + i, mode->f + i, zones->contacts > 0 ? 1 : mode->low_degree, system->ctx);
            fits = polynomial_set_linear(term, fmpq_mat_entry(push, i, 0), system->ctx, error);
            fmpq_mpoly_add(field->f + i, field->f + i, term, system->ctx);
        }
        mode_find_degrees(field, system->ctx);
    }
    fmpq_mat_clear(push);
    fmpq_mpoly_clear(term, system->ctx);
    return fits;
}

bool zones_init(Zones *zones, const System *system, Error *error)
{
    if (!zones_apply(system))
        return error_set(error, ERROR_REJECTED, "a piecewise function needs a system that is homogeneous about x*");
    zones->contacts = system->m - system->walls;
    zones->count = WORD(1) << zones->contacts;
    zones->cone = system_create(system->n, system->mode_count * zones->count);
    fmpq_mat_init(zones->borders, zones->count * zones->contacts, system->n);
    bool done = copy_walls(zones->cone, system, error);
    for (slong zone = 0; done && zone < zones->count; zone++)
        done = add_fields(zones, system, zone, error);
    if (!done)
        zones_clear(zones);
    return done;
}

void zones_clear(Zones *zones)
{
    system_destroy(zones->cone);
    fmpq_mat_clear(zones->borders);
}

slong zones_find(const Zones *zones, const fmpq_mat_t columns)
{
    fmpq_mat_t heights;
    fmpq_mat_init(heights, fmpq_mat_nrows(zones->borders), fmpq_mat_ncols(columns));
    fmpq_mat_mul(heights, zones->borders, columns);
    bool inside = false;
    slong zone = -1;
    while (!inside && ++zone < zones->count) {
        inside = true;
        for (slong i = zone * zones->contacts; i < (zone + 1) * zones->contacts; i++)
            for (slong j = 0; j < fmpq_mat_ncols(columns); j++)
                inside = inside && fmpq_sgn(fmpq_mat_entry(heights, i, j)) >= 0;
    }
    fmpq_mat_clear(heights);
    return inside ? zone : -1;
}
