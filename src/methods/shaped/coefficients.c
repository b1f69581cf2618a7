#include "methods/shaped/coefficients.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"
#include "methods/sparse.h"
#include "proof/shaped/margin.h"

typedef struct {
    Coefficients *matrix;
    const Inequalities *all;
    Sparse rows; /* numbers the keys of monomials */
    int count;
    int capacity;
    bool *is_loose; /* per inequality and variable: neither the box nor the margin bounds it */
} Writer;

static void add_entry(Writer *writer, int row, const fmpq_t value)
{
    ColumnMatrix *rounded = &writer->matrix->rounded;
    if (writer->count == writer->capacity) {
        writer->capacity = 2 * writer->capacity + 256;
        rounded->row_of = flint_realloc(rounded->row_of, writer->capacity * sizeof(int));
        rounded->values = flint_realloc(rounded->values, writer->capacity * sizeof(double));
        writer->matrix->exact = flint_realloc(writer->matrix->exact, writer->capacity * sizeof(fmpq));
    }
    rounded->row_of[writer->count] = row;
    rounded->values[writer->count] = scaled_to_double(value, 0);
    fmpq_init(writer->matrix->exact + writer->count);
    fmpq_set(writer->matrix->exact + writer->count++, value);
}

static bool *mark_loose(const Inequalities *all)
{
    const slong variables = all->items->stage->variables;
    bool *is_loose = ZEROS(bool, all->count *variables);
    for (int index = 0; index < all->count; index++)
        for (slong i = 0; i < variables && all->items[index].truncated; i++)
            is_loose[index * variables + i] =
                !box_bounds(all->items[index].stage, i) && !inequality_has_margin(all, index, i);
    return is_loose;
}

/* Adds a multiple of p to the column that is being written. */
static void add_terms(Writer *writer, int index, const fmpq_mpoly_t p, slong multiple)
{
    const Inequality *inequality = writer->all->items + index;
    const Stage *stage = inequality->stage;
    ulong exponents[fmpq_mpoly_ctx_nvars(stage->ctx)];
    fmpq_t value;
    fmpq_init(value);
    for (slong t = 0; t < fmpq_mpoly_length(p, stage->ctx); t++) {
        uint64_t key = key_of_variable(-2 - index);
        slong degree = 0;
        bool small = inequality->truncated;
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, stage->ctx);
        for (slong i = 0; i < stage->variables; i++) {
            key += exponents[i] ? exponents[i] * key_of_variable(i) : 0;
            degree += (slong)exponents[i];
            small = small && !(exponents[i] && writer->is_loose[index * stage->variables + i]);
        }
        if (small && degree > inequality->degree)
            continue;
        fmpq_mpoly_get_term_coeff_fmpq(value, p, t, stage->ctx);
        fmpq_mul_si(value, value, multiple);
        add_entry(writer, sparse_add(&writer->rows, key, 0), value);
    }
    fmpq_clear(value);
}

static void end_column(Writer *writer)
{
    ColumnMatrix *rounded = &writer->matrix->rounded;
    rounded->starts[++rounded->columns] = writer->count;
}

static void write_unknown(Writer *writer, int unknown)
{
    const Inequalities *all = writer->all;
    for (int index = 0; index < all->count && !all->dropped[unknown]; index++)
        if (unknown < all->items[index].forms.count)
            add_terms(writer, index, all->items[index].forms.items + unknown, -1);
    end_column(writer);
}

static void write_cofactor(Writer *writer, const Cofactor *cofactor)
{
    const Stage *stage = writer->all->items[cofactor->inequality].stage;
    fmpq_mpoly_t product;
    fmpq_mpoly_init(product, stage->ctx);
    if (!cofactor->dropped)
        fmpq_mpoly_mul(product, cofactor->monomial, stage->equalities + cofactor->equality, stage->ctx);
    add_terms(writer, cofactor->inequality, product, 1);
    end_column(writer);
    fmpq_mpoly_clear(product, stage->ctx);
}

static void write_square(Writer *writer, const Square *square)
{
    const fmpq_mpoly_ctx_struct *ctx = square_ctx(writer->all, square);
    fmpq_mpoly_t left, product;
    fmpq_mpoly_init(left, ctx);
    fmpq_mpoly_init(product, ctx);
    for (slong i = 0; i < square->basis.count; i++) {
        fmpq_mpoly_mul(left, square->factor, square->basis.items + i, ctx);
        for (slong j = 0; j <= i; j++) {
            fmpq_mpoly_mul(product, left, square->basis.items + j, ctx);
            add_terms(writer, square->inequality, product, i == j ? 1 : 2);
            end_column(writer);
        }
    }
    fmpq_mpoly_clear(left, ctx);
    fmpq_mpoly_clear(product, ctx);
}

void coefficients_init(Coefficients *matrix, const Inequalities *all)
{
    Writer writer = {.matrix = matrix, .all = all, .is_loose = mark_loose(all)};
    *matrix = (Coefficients){.rounded.starts = ZEROS(int, all->columns + 1)};
    for (int unknown = 0; unknown < all->unknowns; unknown++)
        write_unknown(&writer, unknown);
    for (int i = 0; i < all->cofactor_count; i++)
        write_cofactor(&writer, all->cofactors + i);
    for (int i = 0; i < all->square_count; i++)
        write_square(&writer, all->squares + i);
    matrix->rounded.rows = writer.rows.count;
    sparse_clear(&writer.rows);
    flint_free(writer.is_loose);
}

void coefficients_clear(Coefficients *matrix)
{
    _fmpq_vec_clear(matrix->exact, matrix->rounded.starts[matrix->rounded.columns]);
    column_matrix_clear(&matrix->rounded);
}
