#include "methods/shaped/inequalities.h"

#include <flint/fmpq_vec.h>

#include "conditions/frame.h"
#include "flow/algebra.h"
#include "methods/sparse.h"

/* An array that was grown by this alone has room for the next power of two. */
static void *with_room_for_one_more(void *items, slong count, size_t size)
{
    return count & (count - 1) ? items : flint_realloc(items, FLINT_MAX(1, 2 * count) * size);
}

fmpq_mpoly_struct *polynomials_append(Polynomials *list, const fmpq_mpoly_ctx_t ctx)
{
    list->items = with_room_for_one_more(list->items, list->count, sizeof *list->items);
    fmpq_mpoly_init(list->items + list->count, ctx);
    return list->items + list->count++;
}

void polynomials_clear(Polynomials *list, const fmpq_mpoly_ctx_t ctx)
{
    for (slong i = 0; i < list->count; i++)
        fmpq_mpoly_clear(list->items + i, ctx);
    flint_free(list->items);
    *list = (Polynomials){0};
}

void inequalities_init(Inequalities *all, int unknowns)
{
    *all = (Inequalities){.unknowns = unknowns, .dropped = ZEROS(bool, unknowns)};
}

static void clear_square(Square *square, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_clear(square->factor, ctx);
    polynomials_clear(&square->basis, ctx);
}

void inequalities_clear(Inequalities *all)
{
    for (Square *square = all->squares; square < all->squares + all->square_count; square++)
        clear_square(square, square_ctx(all, square));
    for (Cofactor *cofactor = all->cofactors; cofactor < all->cofactors + all->cofactor_count; cofactor++)
        fmpq_mpoly_clear(cofactor->monomial, all->items[cofactor->inequality].stage->ctx);
    for (Inequality *inequality = all->items; inequality < all->items + all->count; inequality++)
        polynomials_clear(&inequality->forms, inequality->stage->ctx);
    if (all->values)
        _fmpq_vec_clear(all->values, all->columns);
    flint_free(all->squares);
    flint_free(all->cofactors);
    flint_free(all->items);
    flint_free(all->dropped);
}

Inequality *inequalities_add(Inequalities *all, const Stage *stage, Demand demand)
{
    all->items = with_room_for_one_more(all->items, all->count, sizeof *all->items);
    all->items[all->count] =
        (Inequality){.stage = stage, .demand = demand, .truncated = stage->view.near && !stage->view.still};
    return all->items + all->count++;
}

Square *inequalities_add_square(Inequalities *all, SquareRole role, const fmpq_mpoly_t factor)
{
    all->squares = with_room_for_one_more(all->squares, all->square_count, sizeof *all->squares);
    Square *square = all->squares + all->square_count++;
    *square = (Square){.inequality = all->count - 1, .role = role, .variable = NO_VARIABLE};
    const fmpq_mpoly_ctx_struct *ctx = square_ctx(all, square);
    square->shift = shift_to_unit_size(factor, ctx);
    fmpq_mpoly_init(square->factor, ctx);
    fmpq_mpoly_set(square->factor, factor, ctx);
    polynomial_double(square->factor, -square->shift, ctx);
    return square;
}

Cofactor *inequalities_add_cofactor(Inequalities *all, slong equality)
{
    all->cofactors = with_room_for_one_more(all->cofactors, all->cofactor_count, sizeof *all->cofactors);
    Cofactor *cofactor = all->cofactors + all->cofactor_count++;
    *cofactor = (Cofactor){.inequality = all->count - 1, .equality = equality};
    fmpq_mpoly_init(cofactor->monomial, all->items[cofactor->inequality].stage->ctx);
    return cofactor;
}

static Polynomials copy_polynomials(const Polynomials *list, const fmpq_mpoly_ctx_t ctx)
{
    Polynomials copy = {0};
    for (slong i = 0; i < list->count; i++)
        fmpq_mpoly_set(polynomials_append(&copy, ctx), list->items + i, ctx);
    return copy;
}

static void append_square(Inequalities *all, const Square *square)
{
    const fmpq_mpoly_ctx_struct *ctx = square_ctx(all, square);
    all->squares = with_room_for_one_more(all->squares, all->square_count, sizeof *all->squares);
    Square *copy = all->squares + all->square_count++;
    *copy = *square;
    copy->basis = copy_polynomials(&square->basis, ctx);
    fmpq_mpoly_init(copy->factor, ctx);
    fmpq_mpoly_set(copy->factor, square->factor, ctx);
}

static void append_cofactor(Inequalities *all, const Cofactor *cofactor)
{
    const fmpq_mpoly_ctx_struct *ctx = all->items[cofactor->inequality].stage->ctx;
    all->cofactors = with_room_for_one_more(all->cofactors, all->cofactor_count, sizeof *all->cofactors);
    Cofactor *copy = all->cofactors + all->cofactor_count++;
    *copy = *cofactor;
    fmpq_mpoly_init(copy->monomial, ctx);
    fmpq_mpoly_set(copy->monomial, cofactor->monomial, ctx);
}

void inequalities_init_copy(Inequalities *copy, const Inequalities *all)
{
    inequalities_init(copy, all->unknowns);
    copy->columns = all->columns;
    for (int unknown = 0; unknown < all->unknowns; unknown++)
        copy->dropped[unknown] = all->dropped[unknown];
    for (const Inequality *inequality = all->items; inequality < all->items + all->count; inequality++) {
        Inequality *item = inequalities_add(copy, inequality->stage, inequality->demand);
        *item = *inequality;
        item->forms = copy_polynomials(&inequality->forms, inequality->stage->ctx);
    }
    for (int i = 0; i < all->square_count; i++)
        append_square(copy, all->squares + i);
    for (int i = 0; i < all->cofactor_count; i++)
        append_cofactor(copy, all->cofactors + i);
}

static void remove_zeros(Polynomials *list, const fmpq_mpoly_ctx_t ctx)
{
    slong kept = 0;
    for (slong i = 0; i < list->count; i++)
        if (fmpq_mpoly_is_zero(list->items + i, ctx))
            fmpq_mpoly_clear(list->items + i, ctx);
        else
            list->items[kept++] = list->items[i];
    list->count = kept;
}

void inequalities_tidy(Inequalities *all)
{
    int kept = 0;
    all->columns = inequalities_free_columns(all);
    for (Square *square = all->squares; square < all->squares + all->square_count; square++) {
        remove_zeros(&square->basis, square_ctx(all, square));
        square->column = all->columns;
        all->columns = square_column(square, square->basis.count, 0);
        if (square->basis.count == 0)
            clear_square(square, square_ctx(all, square));
        else
            all->squares[kept++] = *square;
    }
    all->square_count = kept;
}

static bool has_square(const Inequalities *all, int index, SquareRole role, slong variable)
{
    for (const Square *square = all->squares; square < all->squares + all->square_count; square++)
        if (square->inequality == index && square->role == role && square->variable == variable)
            return true;
    return false;
}

bool inequality_has_margin(const Inequalities *all, int index, slong variable)
{
    return has_square(all, index, SQUARE_MARGIN, variable);
}

bool inequality_can_meet(const Inequalities *all, int index, Demand demand)
{
    const Inequality *inequality = all->items + index;
    for (slong j = 0; demand == DEMAND_DEFINITE && j < inequality->stage->coordinates; j++)
        if (!inequality_has_margin(all, index, j))
            return false;
    return (demand != DEMAND_CONSTANT || has_square(all, index, SQUARE_MARGIN, NO_VARIABLE)) &&
           (inequality->forms.count > 0 || has_square(all, index, SQUARE_GIVEN, NO_VARIABLE));
}

void inequalities_rescale(Inequalities *all, const fmpq_t factor)
{
    for (int column = 0; column < all->columns; column++)
        fmpq_mul(all->values + column, all->values + column, factor);
}
