#include "proof/pieces/function.h"

#include <stdlib.h>

#include "model/box.h"
#include "model/number.h"

bool pieces_init(Pieces *pieces, const System *system, slong degree, Error *error)
{
    *pieces = (Pieces){.degree = degree};
    if (degree < 1 || degree > PIECES_MAX_DEGREE)
        return error_set(error, ERROR_INPUT, "the degree of a piecewise function must be from 1 to %d",
                         PIECES_MAX_DEGREE);
    if (!zones_init(&pieces->zones, system, error))
        return false;
    const Mode *fields = zones_drop_terms(system) ? system->modes : pieces->zones.cone->modes;
    if (!fan_init(&pieces->fan, pieces->zones.cone, fields, error)) {
        zones_clear(&pieces->zones);
        return false;
    }
    monomials_init(&pieces->monomials, system->n, NULL, degree);
    return true;
}

static void forget_coefficients(Pieces *pieces)
{
    if (pieces->coefficients)
        _fmpq_vec_clear(pieces->coefficients, pieces->count);
    flint_free(pieces->tuples);
    pieces->count = 0;
}

void pieces_clear(Pieces *pieces)
{
    forget_coefficients(pieces);
    monomials_clear(&pieces->monomials);
    fan_clear(&pieces->fan);
    zones_clear(&pieces->zones);
}

static bool find_tuple(Tuple *tuple, const Pieces *pieces, const FanSimplex *simplex, slong monomial)
{
    const unsigned char *exponents = monomial_at(&pieces->monomials, monomial);
    slong used = 0;
    *tuple = (Tuple){{0}};
    for (int j = 0; j < simplex->size; j++)
        for (int e = 0; e < exponents[j]; e++)
            tuple->vertices[used++] = simplex->vertices[j];
    return used == pieces->degree;
}

static int compare_tuples(const void *one, const void *other)
{
    const int *a = ((const Tuple *)one)->vertices, *b = ((const Tuple *)other)->vertices;
    int j = 0;
    while (j + 1 < PIECES_MAX_DEGREE && a[j] == b[j])
        j++;
    return a[j] - b[j];
}

bool pieces_number(Pieces *pieces, Error *error)
{
    const Fan *fan = &pieces->fan;
    if (fan->count * pieces->monomials.count > PIECES_MAX_TERMS)
        return error_set(error, ERROR_INPUT, "the pieces pass the limit of %d terms", PIECES_MAX_TERMS);
    forget_coefficients(pieces);
    Tuple *tuples = flint_malloc((size_t)(fan->count * pieces->monomials.count) * sizeof *tuples);
    size_t found = 0;
    for (const FanSimplex *simplex = fan->items; simplex < fan->items + fan->count; simplex++)
        for (slong monomial = 0; monomial < pieces->monomials.count; monomial++)
            found += find_tuple(tuples + found, pieces, simplex, monomial);
    qsort(tuples, found, sizeof *tuples, compare_tuples);
    for (size_t t = 0; t < found; t++)
        if (t == 0 || compare_tuples(tuples + t, tuples + pieces->count - 1) != 0)
            tuples[pieces->count++] = tuples[t];
    pieces->tuples = tuples;
    pieces->coefficients = _fmpq_vec_init(pieces->count);
    return true;
}

static bool is_short(const fmpq *numbers, slong count, Error *error)
{
    return numbers_words(numbers, count) <= PIECES_MAX_WORDS ||
           error_set(error, ERROR_INPUT, "the numbers pass the limit of %d bits", PIECES_MAX_WORDS * FLINT_BITS);
}

static bool read_positive(fmpq *value, const json_t *json, Error *error)
{
    return number_from_json(value, json, error) &&
           (fmpq_sgn(value) > 0 || error_set(error, ERROR_REJECTED, "a factor is not positive"));
}

static bool read_scales(Fan *fan, const json_t *scales, Error *error)
{
    if ((slong)json_array_size(scales) != fan->vertex_count)
        return error_set(error, ERROR_REJECTED, "there must be %ld", fan->vertex_count);
    fmpq_t scale;
    fmpq_init(scale);
    bool read = true;
    for (slong v = 0; read && v < fan->vertex_count; v++) {
        read = read_positive(scale, json_array_get(scales, (size_t)v), error);
        for (slong i = 0; read && i < fan->n; i++)
            fmpq_mul(fan->vertices[v] + i, fan->vertices[v] + i, scale);
        read = read && is_short(fan->vertices[v], fan->n, error);
    }
    fmpq_clear(scale);
    return read;
}

/* [a, b, weight of a, weight of b] */
static bool read_split(Fan *fan, const json_t *split, Error *error)
{
    json_int_t a, b;
    json_t *first, *second;
    if (json_unpack((json_t *)split, "[IIoo!]", &a, &b, &first, &second) != 0 || a < 0 || a >= b ||
        b >= fan->vertex_count)
        return error_set(error, ERROR_REJECTED, "each must be two vertices in rising order, and their weights");
    fmpq *weights = _fmpq_vec_init(2);
    const bool read = read_positive(weights, first, error) && read_positive(weights + 1, second, error) &&
                      (fan_split(fan, (int)a, (int)b, weights) ||
                       error_set(error, ERROR_INPUT, "they pass the limit of %d vertices or %d simplices",
                                 FAN_MAX_VERTICES, FAN_MAX_SIMPLICES)) &&
                      is_short(fan->vertices[fan->vertex_count - 1], fan->n, error);
    _fmpq_vec_clear(weights, 2);
    return read;
}

bool pieces_from_json(Pieces *pieces, const json_t *json, const System *system, Error *error)
{
    const json_t *splits = json_object_get(json, "splits");
    if (!pieces_init(pieces, system, json_integer_value(json_object_get(json, "degree")), error))
        return false;
    bool read = read_scales(&pieces->fan, json_object_get(json, "scales"), error) || error_locate(error, "scales");
    for (size_t i = 0; read && i < json_array_size(splits); i++)
        read = read_split(&pieces->fan, json_array_get(splits, i), error) || error_locate(error, "splits");
    read = read && pieces_number(pieces, error) &&
           ((numbers_from_json(pieces->coefficients, pieces->count, json_object_get(json, "coefficients"), error) &&
             is_short(pieces->coefficients, pieces->count, error)) ||
            error_locate(error, "coefficients"));
    if (!read)
        pieces_clear(pieces);
    return read;
}

slong pieces_index(const Pieces *pieces, const FanSimplex *simplex, slong monomial)
{
    Tuple tuple;
    if (!find_tuple(&tuple, pieces, simplex, monomial))
        return -1;
    return (const Tuple *)bsearch(&tuple, pieces->tuples, (size_t)pieces->count, sizeof tuple, compare_tuples) -
           pieces->tuples;
}

/* A monomial stands for as many tuples as its factors have orders. */
void pieces_get(Function *function, const Pieces *pieces, const FanSimplex *simplex)
{
    const fmpq_mpoly_ctx_struct *ctx = pieces->zones.cone->ctx;
    ulong exponents[FAN_MAX_STATES];
    fmpq_t coefficient;
    fmpq_init(coefficient);
    function->r = 0;
    function->degree = pieces->degree;
    fmpq_mpoly_zero(function->h, ctx);
    for (slong monomial = 0; monomial < pieces->monomials.count; monomial++) {
        const slong index = pieces_index(pieces, simplex, monomial);
        if (index < 0)
            continue;
        ulong orders = 1, placed = 0;
        for (slong j = 0; j < pieces->fan.n; j++) {
            exponents[j] = monomial_at(&pieces->monomials, monomial)[j];
            for (ulong e = 1; e <= exponents[j]; e++)
                orders = orders * ++placed / e;
        }
        fmpq_mul_ui(coefficient, pieces->coefficients + index, orders);
        fmpq_mpoly_push_term_fmpq_ui(function->h, coefficient, exponents, ctx);
    }
    fmpq_mpoly_sort_terms(function->h, ctx);
    fmpq_mpoly_combine_like_terms(function->h, ctx);
    fmpq_clear(coefficient);
}

const Mode *pieces_field(const Pieces *pieces, const FanSimplex *simplex, slong mode)
{
    const Zones *zones = &pieces->zones;
    fmpq_mat_t generators;
    fan_generators(generators, &pieces->fan, simplex);
    const slong zone = zones->contacts > 0 ? zones_find(zones, generators) : 0;
    fmpq_mat_clear(generators);
    return zone < 0 ? NULL : zones->cone->modes + mode * zones->count + zone;
}

bool pieces_evaluate(fmpq_t value, const Pieces *pieces, const fmpq *z)
{
    const Fan *fan = &pieces->fan;
    fmpq *weights = _fmpq_vec_init(fan->n);
    const FanSimplex *cell = fan_locate(weights, fan, z);
    if (cell) {
        Function piece;
        function_init(&piece, pieces->zones.cone);
        pieces_get(&piece, pieces, cell);
        function_evaluate(value, &piece, weights, pieces->zones.cone);
        function_clear(&piece, pieces->zones.cone);
    }
    _fmpq_vec_clear(weights, fan->n);
    return cell;
}
