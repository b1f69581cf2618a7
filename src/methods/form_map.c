#include "methods/form_map.h"

/* With xi the state in the frame's units, the form of the monomial xi^alpha is
 *
 *   sum_i alpha_i xi^(alpha - e_i) along_i  +  xi^alpha beside
 *
 * where, for decrease, along = -M |x|^2 xi' and beside = 2 r M <x, v>; for positivity, along = 0 and beside = M. */
typedef struct {
    slong n;
    Sparse *xi;
    Sparse *along;
    Sparse beside;
    Sparse power;
    Sparse scratch;
} Parts;

static void set_decrease_parts(Parts *parts, const Condition *condition, const Basis *basis, fmpq_mpoly_t multiplier)
{
    fmpq_mpoly_t p;
    fmpq_mpoly_init(p, condition->ctx);
    if (basis->r > 0) {
        condition_dot(p, condition, condition->x, condition->v);
        fmpq_mpoly_mul(p, p, multiplier, condition->ctx);
        fmpq_mpoly_scalar_mul_si(p, p, 2 * basis->r, condition->ctx);
        sparse_set_exact(&parts->beside, p, 0, condition->ctx);
        condition_dot(p, condition, condition->x, condition->x);
        fmpq_mpoly_mul(multiplier, multiplier, p, condition->ctx);
    }
    fmpq_mpoly_neg(multiplier, multiplier, condition->ctx);
    for (slong i = 0; i < parts->n; i++) {
        fmpq_mpoly_mul(p, condition->v + i, multiplier, condition->ctx);
        sparse_set_exact(parts->along + i, p, basis->frame->units[i], condition->ctx);
    }
    fmpq_mpoly_clear(p, condition->ctx);
}

static void parts_init(Parts *parts, const Condition *condition, const Basis *basis, slong depth)
{
    const slong n = condition->system->n;
    *parts = (Parts){.n = n, .xi = flint_calloc(n, sizeof(Sparse)), .along = flint_calloc(n, sizeof(Sparse))};
    for (slong i = 0; i < n; i++)
        sparse_set_exact(parts->xi + i, condition->x + i, basis->frame->units[i], condition->ctx);
    fmpq_mpoly_t multiplier;
    fmpq_mpoly_init(multiplier, condition->ctx);
    condition_multiplier(multiplier, condition, depth);
    if (condition->v)
        set_decrease_parts(parts, condition, basis, multiplier);
    else
        sparse_set_exact(&parts->beside, multiplier, 0, condition->ctx);
    fmpq_mpoly_clear(multiplier, condition->ctx);
}

static void parts_clear(Parts *parts)
{
    for (slong i = 0; i < parts->n; i++) {
        sparse_clear(parts->xi + i);
        sparse_clear(parts->along + i);
    }
    flint_free(parts->xi);
    flint_free(parts->along);
    sparse_clear(&parts->beside);
    sparse_clear(&parts->power);
    sparse_clear(&parts->scratch);
}

/* form += scale factor xi^exponents, less one power of state `lowered` unless that is -1. */
static void add_multiple(Sparse *form, Parts *parts, const Sparse *factor, double scale, const unsigned char *exponents,
                         slong lowered)
{
    if (factor->count == 0)
        return;
    sparse_zero(&parts->power);
    sparse_add(&parts->power, 0, scale);
    for (slong i = 0; i < parts->n && parts->power.count > 0; i++)
        for (int e = i == lowered; e < exponents[i]; e++)
            sparse_multiply(&parts->power, parts->xi + i, &parts->scratch);
    sparse_add_product(form, &parts->power, factor, 1);
}

static void append_column(FormMap *map, slong *capacity, const Sparse *monomials, const Sparse *form, slong unknown)
{
    if (map->count + form->count > *capacity) {
        *capacity = 2 * (map->count + form->count);
        map->entries = flint_realloc(map->entries, *capacity * sizeof(MapEntry));
    }
    for (int t = 0; t < form->count; t++) {
        const int monomial = sparse_find(monomials, form->keys[t]);
        if (monomial >= 0 && form->values[t] != 0)
            map->entries[map->count++] = (MapEntry){monomial, (int)unknown, form->values[t]};
    }
}

void form_map_init(FormMap *map, const Sparse *monomials, const Condition *condition, const Basis *basis, slong depth)
{
    Parts parts;
    Sparse form = {0};
    slong capacity = 0;
    parts_init(&parts, condition, basis, depth);
    *map = (FormMap){0};
    for (slong j = 0; j < basis->monomials.count; j++) {
        const unsigned char *exponents = monomial_at(&basis->monomials, j);
        sparse_zero(&form);
        add_multiple(&form, &parts, &parts.beside, basis->weights[j], exponents, -1);
        for (slong i = 0; i < parts.n; i++)
            if (exponents[i])
                add_multiple(&form, &parts, parts.along + i, exponents[i] * basis->weights[j], exponents, i);
        append_column(map, &capacity, monomials, &form, basis_unknown(basis, j));
    }
    sparse_clear(&form);
    parts_clear(&parts);
}

void form_map_clear(FormMap *map)
{
    flint_free(map->entries);
}
