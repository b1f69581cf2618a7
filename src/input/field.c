#include "input/field.h"

#include "input/expression.h"
#include "model/limits.h"
#include "model/matrix.h"

typedef struct {
    Reader *reader;
    const TypedField *field;
    Scope *scope;
    Quotient *rows;
    double *bytes;
} Expansion;

static bool hold(const Expansion *expansion, const fmpq_mpoly_t p)
{
    const fmpq_mpoly_ctx_struct *ctx = expansion->scope->arithmetic.ctx;
    *expansion->bytes += (double)(fmpq_mpoly_length(p, ctx) * polynomial_term_words(p, ctx) * sizeof(ulong));
    return *expansion->bytes <= LIMIT_EXACT_BYTES ||
           error_set(expansion->reader->error, ERROR_INPUT, "the fields pass the limit of %d MiB",
                     LIMIT_EXACT_BYTES >> 20);
}

/* Adds the entries that depend on a varied parameter. */
static bool add_formulas(const Expansion *expansion, const Grid *grid, bool times_state)
{
    Arithmetic *arithmetic = &expansion->scope->arithmetic;
    bool ok = true;
    for (slong k = 0; ok && k < grid->formula_count; k++) {
        const Formula *formula = grid->formulas + k;
        Place place = {0};
        Quotient term, state;
        quotient_init(&term, arithmetic);
        quotient_init(&state, arithmetic);
        fmpq_mpoly_gen(state.p, formula->column, arithmetic->ctx);
        ok = (expression_parse(&term, formula->text, expansion->scope, &place) &&
              (!times_state || quotient_multiply(&term, &state, arithmetic)) &&
              quotient_add(expansion->rows + formula->row, &term, arithmetic)) ||
             reader_refuse(expansion->reader, expansion->field->place, "row %ld of %s: %s", formula->row + 1,
                           grid->shape.name, arithmetic->error->message);
        quotient_clear(&state, arithmetic);
        quotient_clear(&term, arithmetic);
    }
    return ok;
}

static bool expand_matrix(const Expansion *expansion)
{
    const TypedField *field = expansion->field;
    const fmpq_mpoly_ctx_struct *ctx = expansion->scope->arithmetic.ctx;
    Error *error = expansion->reader->error;
    const slong n = field->A.rows, width = fmpq_mpoly_ctx_nvars(ctx);
    fmpq *row = _fmpq_vec_init(width);
    bool ok = true;
    for (slong i = 0; ok && i < n; i++) {
        fmpq_mpoly_struct *p = expansion->rows[i].p;
        for (slong j = 0; j < n; j++)
            fmpq_set(row + j, fmpq_mat_entry(field->A.dense, i, j));
        ok = polynomial_set_linear(p, row, ctx, error);
        if (field->b.rows)
            fmpq_mpoly_add_fmpq(p, p, fmpq_mat_entry(field->b.dense, i, 0), ctx);
        ok = (ok && polynomial_digits_fit(p, error) && hold(expansion, p)) ||
             reader_refuse(expansion->reader, field->place, "row %ld of A: %s", i + 1, error->message);
    }
    _fmpq_vec_clear(row, width);
    return ok && add_formulas(expansion, &field->A, true) && add_formulas(expansion, &field->b, false);
}

static bool expand_equations(const Expansion *expansion)
{
    const Equations *equations = &expansion->field->equations;
    for (slong i = 0; i < equations->count; i++) {
        Place place = equations->items[i].place;
        if (!expression_parse(expansion->rows + i, equations->items[i].text, expansion->scope, &place) ||
            !hold(expansion, expansion->rows[i].p))
            return place_locate(expansion->reader->error, place);
    }
    return true;
}

/* Gives the field as f / q, where q is 1 or the lcm of all that divides anywhere in it. */
static bool take_quotient(fmpq_mpoly_struct *f, fmpq_mpoly_t q, const Expansion *expansion)
{
    Arithmetic *arithmetic = &expansion->scope->arithmetic;
    const slong n = expansion->scope->n;
    fmpq_mpoly_set(q, arithmetic->divisors, arithmetic->ctx);
    bool ok = true;
    for (slong i = 0; ok && i < n; i++)
        ok = arithmetic_include(arithmetic, q, expansion->rows[i].q);
    const bool divides = !fmpq_mpoly_is_zero(q, arithmetic->ctx);
    for (slong i = 0; ok && i < n; i++) {
        ok = !divides || (quotient_extend(expansion->rows + i, q, arithmetic) && hold(expansion, expansion->rows[i].p));
        fmpq_mpoly_swap(f + i, expansion->rows[i].p, arithmetic->ctx);
    }
    if (!divides)
        fmpq_mpoly_one(q, arithmetic->ctx);
    return ok || reader_refuse(expansion->reader, expansion->field->place, "over the common denominator, %s",
                               arithmetic->error->message);
}

/* The model has one B for all modes, so the kinks must push alike in each. */
static bool take_pushes(const Expansion *expansion, slong mode)
{
    Reader *reader = expansion->reader;
    const Scope *scope = expansion->scope;
    fmpq_mat_t pushes;
    fmpq_t factor;
    fmpq_mat_init(pushes, scope->n, scope->kinks.count);
    fmpq_init(factor);
    for (slong i = 0; i < scope->n; i++)
        for (slong t = 0; t < expansion->rows[i].kinks->zpoly->length; t++) {
            const slong k = kinks_term(factor, expansion->rows + i, t, &scope->arithmetic);
            fmpq_set(fmpq_mat_entry(pushes, i, k), factor);
        }
    bool same = true;
    for (slong i = 0; mode > 0 && i < scope->n; i++)
        for (slong k = 0; k < scope->kinks.count; k++)
            same &= k < fmpq_mat_ncols(reader->pushes)
                        ? fmpq_equal(fmpq_mat_entry(pushes, i, k), fmpq_mat_entry(reader->pushes, i, k))
                        : fmpq_is_zero(fmpq_mat_entry(pushes, i, k));
    fmpq_mat_swap(reader->pushes, pushes);
    fmpq_clear(factor);
    fmpq_mat_clear(pushes);
    return same || reader_refuse(reader, expansion->field->place,
                                 "modes 1 and %ld differ in their terms with min, max, abs or sat; such terms are "
                                 "supported when every mode has the same",
                                 mode + 1);
}

static bool expand(fmpq_mpoly_struct *f, fmpq_mpoly_t q, Expansion expansion, slong mode)
{
    Arithmetic *arithmetic = &expansion.scope->arithmetic;
    const slong n = expansion.scope->n;
    expansion.rows = flint_malloc(n * sizeof(Quotient));
    for (slong i = 0; i < n; i++)
        quotient_init(expansion.rows + i, arithmetic);
    fmpq_mpoly_zero(arithmetic->divisors, arithmetic->ctx);
    const bool ok = (expansion.field->A.rows ? expand_matrix(&expansion) : expand_equations(&expansion)) &&
                    take_quotient(f, q, &expansion) && (arithmetic->symbols || take_pushes(&expansion, mode));
    for (slong i = 0; i < n; i++)
        quotient_clear(expansion.rows + i, arithmetic);
    flint_free(expansion.rows);
    return ok;
}

bool field_expand(Reader *reader, const TypedField *field, slong k, double *bytes)
{
    Mode *mode = reader->system->modes + k;
    const fmpq_mpoly_ctx_struct *ctx = reader->system->ctx;
    fmpq_mpoly_t q;
    fmpq_mpoly_init(q, ctx);
    const bool ok = expand(mode->f, q, (Expansion){reader, field, &reader->states, NULL, bytes}, k);
    if (ok && !fmpq_mpoly_is_one(q, ctx))
        mode_set_denominator(mode, q, ctx);
    fmpq_mpoly_clear(q, ctx);
    mode_find_degrees(mode, ctx);
    FamilyMode *symbolic = reader->family ? reader->family->modes + k : NULL;
    return ok && (!symbolic ||
                  expand(symbolic->f, symbolic->q, (Expansion){reader, field, &reader->symbols, NULL, bytes}, k));
}
