#include "conditions/frame.h"

void frame_init(Frame *frame, const System *system)
{
    frame->units = flint_calloc(system->n, sizeof(slong));
    frame->paces = flint_calloc(system->mode_count, sizeof(slong));
}

void frame_clear(Frame *frame)
{
    flint_free(frame->units);
    flint_free(frame->paces);
}

json_t *exponents_to_json(const slong *exponents, slong count)
{
    json_t *array = json_array();
    for (slong i = 0; i < count; i++)
        json_array_append_new(array, json_integer(exponents[i]));
    return array;
}

void frame_to_json(json_t *proof, const Frame *frame, const System *system)
{
    json_object_set_new(proof, "units", exponents_to_json(frame->units, system->n));
    json_object_set_new(proof, "paces", exponents_to_json(frame->paces, system->mode_count));
}

bool exponents_from_json(slong *exponents, slong count, const json_t *proof, const char *key, Error *error)
{
    const json_t *array = json_object_get(proof, key);
    if ((slong)json_array_size(array) != count)
        return error_set(error, ERROR_REJECTED, "the proof has %zu %s, but the system needs %ld",
                         json_array_size(array), key, count);
    for (slong i = 0; i < count; i++) {
        const json_t *entry = json_array_get(array, i);
        exponents[i] = json_integer_value(entry);
        if (!json_is_integer(entry) || exponents[i] < -FRAME_MAX_EXPONENT || exponents[i] > FRAME_MAX_EXPONENT)
            return error_set(error, ERROR_INPUT, "the proof's %s must be integers of size at most %d", key,
                             FRAME_MAX_EXPONENT);
    }
    return true;
}

bool frame_from_json(Frame *frame, const json_t *proof, const System *system, Error *error)
{
    return exponents_from_json(frame->units, system->n, proof, "units", error) &&
           exponents_from_json(frame->paces, system->mode_count, proof, "paces", error);
}

void scale_by_power_of_two(fmpq_t result, const fmpq_t value, slong exponent)
{
    if (exponent >= 0)
        fmpq_mul_2exp(result, value, exponent);
    else
        fmpq_div_2exp(result, value, -exponent);
}

slong binary_size(const fmpq_t value)
{
    return (slong)fmpz_bits(fmpq_numref(value)) - (slong)fmpz_bits(fmpq_denref(value));
}

void frame_normalise(fmpq_mat_t directions, const Frame *frame)
{
    for (slong j = 0; j < fmpq_mat_ncols(directions); j++) {
        slong size = WORD_MIN;
        for (slong i = 0; i < fmpq_mat_nrows(directions); i++)
            if (!fmpq_is_zero(fmpq_mat_entry(directions, i, j)))
                size = FLINT_MAX(size, binary_size(fmpq_mat_entry(directions, i, j)) - frame->units[i]);
        for (slong i = 0; i < fmpq_mat_nrows(directions) && size != WORD_MIN; i++)
            scale_by_power_of_two(fmpq_mat_entry(directions, i, j), fmpq_mat_entry(directions, i, j), -size);
    }
}

void polynomial_double(fmpq_mpoly_t p, slong times, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_one(factor);
    scale_by_power_of_two(factor, factor, times);
    fmpq_mpoly_scalar_mul_fmpq(p, p, factor, ctx);
    fmpq_clear(factor);
}
