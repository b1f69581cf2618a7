#include "methods/matrix/draft.h"

#include "flow/algebra.h"

enum { WORD_BITS = 60, MANTISSA_BITS = 53 };

void builder_add_rounded(SparseBuilder *builder, slong row, slong column, double value, double tolerance)
{
    if (!isnormal(value) || !isnormal(tolerance))
        return;
    int exponent = ilogb(tolerance);
    if (fabs(value) > tolerance * 0x1p52)
        exponent = ilogb(value) - MANTISSA_BITS;
    const slong mantissa = llround(scalbn(value, -exponent));
    if (exponent <= 0 && exponent > -WORD_BITS) {
        sparse_builder_add_si(builder, row, column, mantissa, WORD(1) << -exponent);
        return;
    }
    fmpz_t numerator, denominator;
    fmpz_init_set_si(numerator, mantissa);
    fmpz_init_set_ui(denominator, 1);
    fmpz_mul_2exp(numerator, numerator, FLINT_MAX(exponent, 0));
    fmpz_mul_2exp(denominator, denominator, FLINT_MAX(-exponent, 0));
    sparse_builder_add_fmpz(builder, row, column, numerator, denominator);
    fmpz_clear(numerator);
    fmpz_clear(denominator);
}

json_t *builder_to_json(SparseBuilder *builder, slong rows, slong columns)
{
    SparseMatrix matrix;
    Error ignored;
    json_t *json =
        sparse_builder_finish(&matrix, builder, rows, columns, &ignored) ? sparse_matrix_to_json(&matrix) : NULL;
    sparse_matrix_clear(&matrix);
    return json;
}

json_t *row_to_json(const double *values, slong count, double precision)
{
    SparseBuilder builder = {0};
    for (slong j = 0; j < count; j++)
        builder_add_rounded(&builder, 0, j, values[j], precision * fabs(values[j]));
    return builder_to_json(&builder, 1, count);
}

Grid grid_of_precision(double precision)
{
    return (Grid){ldexp(1, -ilogb(precision)), precision};
}

static void add_symmetric(SparseBuilder *builder, slong i, slong j, double value, double unit, Grid grid)
{
    builder_add_rounded(builder, i, j, value * unit, grid.precision * unit);
    if (i != j)
        builder_add_rounded(builder, j, i, value * unit, grid.precision * unit);
}

void grid_add_entry(SparseBuilder *P, Grid grid, const Plant *plant, PetscInt i, PetscInt j, double value)
{
    grid.precision *= plant_entry_size(plant, i, j);
    add_symmetric(P, i, j, value, grid.gain / plant->state_unit[i] / plant->state_unit[j], grid);
}

/* The user's form is this multiple of the plant's. */
static double unit_of_form(const Draft *draft)
{
    return draft->grid.gain * (draft->mode == POSITIVITY ? 1 : draft->plant->pace[draft->mode]);
}

static double unit_of_variable(const Draft *draft, PetscInt variable)
{
    const double stretch = draft->mode == POSITIVITY ? 1 : plant_stretch(draft->plant, variable);
    return plant_unit(draft->plant, draft->mode, variable) * stretch;
}

void draft_add_square(Draft *draft, PetscInt count, const PetscInt *variables, PetscInt first, const double *values)
{
    const double root = sqrt(unit_of_form(draft));
    for (PetscInt k = 0; k < count; k++) {
        const PetscInt variable = variables ? variables[k] : first + k;
        const double unit = root / unit_of_variable(draft, variable);
        builder_add_rounded(&draft->squares, draft->square_count, variable, values[k] * unit,
                            draft->grid.precision * unit);
    }
    draft->square_count++;
}

static double unit_of_guard(const Draft *draft, PetscInt guard)
{
    const Plant *plant = draft->plant;
    return guard < plant->m ? plant->wall_unit[guard] : unit_of_variable(draft, plant->n + guard - plant->m);
}

void draft_add_product(Draft *draft, PetscInt a, PetscInt b, double value)
{
    add_symmetric(&draft->products, a, b, value,
                  unit_of_form(draft) / unit_of_guard(draft, a) / unit_of_guard(draft, b), draft->grid);
}

void draft_add_multiplier(Draft *draft, PetscInt wall, double value)
{
    const Plant *plant = draft->plant;
    const double speed = unit_of_guard(draft, wall) * plant_stretch(plant, plant->n + wall);
    const double unit = draft->grid.gain / speed / unit_of_guard(draft, plant->m + wall);
    builder_add_rounded(&draft->multipliers, 0, wall, value * unit, draft->grid.precision * unit);
}

json_t *draft_finish(Draft *draft)
{
    const Plant *plant = draft->plant;
    const PetscInt multipliers = draft->mode == POSITIVITY ? 0 : plant->m, order = plant->n + multipliers;
    double *units = ZEROS(double, order);
    for (PetscInt j = 0; j < order; j++)
        units[j] = unit_of_variable(draft, j);
    json_t *identity = json_pack("{so*so*}", "squares", builder_to_json(&draft->squares, draft->square_count, order),
                                 "units", row_to_json(units, order, 0.25));
    if (draft->multipliers.count)
        json_object_set_new(identity, "multipliers", builder_to_json(&draft->multipliers, 1, plant->m));
    if (draft->products.count)
        json_object_set_new(identity, "products",
                            builder_to_json(&draft->products, plant->m + multipliers, plant->m + multipliers));
    flint_free(units);
    draft_clear(draft);
    return identity;
}

void draft_clear(Draft *draft)
{
    sparse_builder_clear(&draft->squares);
    sparse_builder_clear(&draft->products);
    sparse_builder_clear(&draft->multipliers);
    draft->square_count = 0;
}
