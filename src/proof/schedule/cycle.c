#include "proof/schedule/cycle.h"

#include "conditions/frame.h"
#include "model/number.h"
#include "model/polynomial.h"

static bool refuse_size(Error *error)
{
    return error_set(error, ERROR_INPUT, "the flow passes the limit of 2^%d", BALL_BITS);
}

/* A t, in the cycle's units. */
static void set_exponent(fmpq_mat_t exponent, const Cycle *cycle, const Mode *mode, const fmpq *time,
                         const System *system)
{
    fmpq *row = _fmpq_vec_init(system->n + 1);
    for (slong i = 0; i < system->n; i++) {
        polynomial_get_affine(row, mode->f + i, system->ctx);
        for (slong j = 0; j < system->n; j++) {
            fmpq_mul(row + j, row + j, time);
            scale_by_power_of_two(fmpq_mat_entry(exponent, i, j), row + j, cycle->units[j] - cycle->units[i]);
        }
    }
    _fmpq_vec_clear(row, system->n + 1);
}

/* Taylor's series for the shortest time, and squares for the others. It overwrites the exponent. */
static bool enclose_flows(Spell *spell, fmpq_mat_t exponent, Error *error)
{
    const slong n = fmpq_mat_nrows(exponent);
    fmpq_t norm;
    fmpq_init(norm);
    greatest_row_sum(norm, exponent);
    spell->halvings = FLINT_MAX(0, binary_size(norm) + 2);
    bool fits = spell->halvings <= SPELL_MAX_HALVINGS ||
                error_set(error, ERROR_INPUT, "its time passes the limit of 2^%d of the mode's own time scales",
                          SPELL_MAX_HALVINGS - 2);
    if (fits) {
        spell->count = spell->halvings + SPELL_FINE_HALVINGS + 1;
        spell->flows = flint_malloc((size_t)spell->count * sizeof *spell->flows);
        for (slong k = 0; k < spell->count; k++)
            ball_init(spell->flows + k, n, n);
        fmpq_one(norm);
        fmpq_div_2exp(norm, norm, (ulong)spell->count - 1);
        fmpq_mat_scalar_mul_fmpq(exponent, exponent, norm);
        ball_exponential(spell->flows + spell->count - 1, exponent);
    }
    for (slong k = spell->count - 1; fits && k > 0; k--)
        fits = ball_multiply(spell->flows + k - 1, spell->flows + k, spell->flows + k) || refuse_size(error);
    fmpq_clear(norm);
    return fits;
}

/* {"mode": 2, "time": "51/50"} */
static bool add_spell(Cycle *cycle, const json_t *json, const System *system, Error *error)
{
    const json_int_t mode = json_integer_value(json_object_get(json, "mode"));
    if (mode < 1 || mode > system->mode_count)
        return error_set(error, ERROR_REJECTED, "its mode must be from 1 to %ld", system->mode_count);
    Spell *spell = cycle->spells + cycle->count++;
    fmpq_t time;
    fmpq_mat_t exponent;
    fmpq_init(time);
    fmpq_mat_init(exponent, system->n, system->n);
    bool added = number_from_json(time, json_object_get(json, "time"), error) &&
                 (fmpq_sgn(time) > 0 || error_set(error, ERROR_REJECTED, "its time must be positive"));
    if (added) {
        set_exponent(exponent, cycle, system->modes + mode - 1, time, system);
        added = enclose_flows(spell, exponent, error) &&
                (ball_multiply(&cycle->flow, spell->flows, &cycle->flow) || refuse_size(error));
    }
    fmpq_clear(time);
    fmpq_mat_clear(exponent);
    return added;
}

bool cycle_init(Cycle *cycle, const json_t *certificate, const System *system, Error *error)
{
    const json_t *spells = json_object_get(json_object_get(certificate, "witness"), "cycle");
    *cycle = (Cycle){0};
    if (json_array_size(spells) == 0)
        return error_set(error, ERROR_REJECTED, "the witness has no 'cycle'");
    if (system->n > CYCLE_MAX_STATES || json_array_size(spells) > CYCLE_MAX_SPELLS)
        return error_set(error, ERROR_INPUT, "the schedule passes the limit of %d states or %d spells",
                         CYCLE_MAX_STATES, CYCLE_MAX_SPELLS);
    ball_init(&cycle->flow, system->n, system->n);
    fmpq_mat_one(cycle->flow.centre);
    bool read = exponents_from_json(cycle->units, system->n, json_object_get(certificate, "proof"), "units", error);
    for (size_t k = 0; read && k < json_array_size(spells); k++)
        read = add_spell(cycle, json_array_get(spells, k), system, error) || error_locate(error, "spell %zu", k + 1);
    if (!read)
        cycle_clear(cycle);
    return read;
}

void cycle_clear(Cycle *cycle)
{
    for (Spell *spell = cycle->spells; spell < cycle->spells + cycle->count; spell++) {
        for (slong k = 0; k < spell->count; k++)
            ball_clear(spell->flows + k);
        flint_free(spell->flows);
    }
    ball_clear(&cycle->flow);
}
