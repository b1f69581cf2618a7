#include "methods/shaped/template.h"

#include "conditions/frame.h"
#include "conditions/monomials.h"
#include "flow/algebra.h"
#include "methods/sparse.h"
#include "model/polynomial.h"

/* Forces enter the field linearly, and their relations are quadratic, so higher powers of them seldom help. */
enum { LEAST_IN_FORCES = 2 };

/* The last inequality, while it is completed. */
typedef struct {
    Inequalities *all;
    Inequality *inequality;
    const Stage *stage;
    slong in_forces;
} Template;

/* Appends each product of the monomial so far with variables from `first` on. */
static void extend(Polynomials *list, const Stage *stage, ulong *exponents, slong first, slong end, Degrees left)
{
    if (left.low <= 0)
        fmpq_mpoly_push_term_ui_ui(polynomials_append(list, stage->ctx), 1, exponents, stage->ctx);
    for (slong i = first; i < end && left.high > 0; i++) {
        const bool is_force = i >= stage->coordinates;
        if (!stage->is_used[i] || left.in_forces < is_force)
            continue;
        exponents[i]++;
        extend(list, stage, exponents, i, end, (Degrees){left.low - 1, left.high - 1, left.in_forces - is_force});
        exponents[i]--;
    }
}

void template_monomials(Polynomials *list, const Stage *stage, slong end, Degrees degrees)
{
    ulong *exponents = ZEROS(ulong, fmpq_mpoly_ctx_nvars(stage->ctx));
    if (degrees.high >= 0 && degrees.in_forces >= 0)
        extend(list, stage, exponents, 0, end, degrees);
    flint_free(exponents);
}

static slong degree_in_forces(const fmpq_mpoly_t p, const Stage *stage)
{
    slong *exponents = ZEROS(slong, fmpq_mpoly_ctx_nvars(stage->ctx)), most = 0;
    for (slong t = 0; t < fmpq_mpoly_length(p, stage->ctx); t++) {
        slong degree = 0;
        fmpq_mpoly_get_term_exp_si(exponents, p, t, stage->ctx);
        for (slong i = stage->coordinates; i < stage->variables; i++)
            degree += exponents[i];
        most = FLINT_MAX(most, degree);
    }
    flint_free(exponents);
    return most;
}

/* The monomials whose product with the factor fits. Where the form vanishes, so must every term. */
static Degrees room_beside(const Template *template, const fmpq_mpoly_t factor)
{
    const Inequality *inequality = template->inequality;
    const slong low = polynomial_low_degree(factor, template->stage->ctx);
    const slong taken = inequality->truncated ? low : fmpq_mpoly_total_degree_si(factor, template->stage->ctx);
    return (Degrees){low == 0 && inequality->demand != DEMAND_CONSTANT, inequality->degree - taken,
                     template->in_forces - degree_in_forces(factor, template->stage)};
}

static bool is_equality(const Stage *stage, const fmpq_mpoly_t p)
{
    for (slong e = 0; e < stage->equality_count; e++)
        if (fmpq_mpoly_equal(p, stage->equalities + e, stage->ctx))
            return true;
    return false;
}

static void add_square(const Template *template, const slong *guards, int count)
{
    const Stage *stage = template->stage;
    fmpq_mpoly_t product;
    fmpq_mpoly_init(product, stage->ctx);
    fmpq_mpoly_one(product, stage->ctx);
    for (int i = 0; i < count; i++)
        fmpq_mpoly_mul(product, product, stage->guards + guards[i], stage->ctx);
    const Degrees room = room_beside(template, product);
    if (room.high >= 2 * room.low && room.in_forces >= 0 && !is_equality(stage, product)) {
        Square *square = inequalities_add_square(template->all, SQUARE_PLAIN, product);
        square->guard_count = count;
        for (int i = 0; i < count; i++)
            square->guards[i] = guards[i];
        template_monomials(&square->basis, stage, stage->variables,
                           (Degrees){room.low, room.high / 2, room.in_forces / 2});
    }
    fmpq_mpoly_clear(product, stage->ctx);
}

static void add_squares(const Template *template)
{
    add_square(template, NULL, 0);
    for (slong a = 0; a < template->stage->guard_count; a++) {
        add_square(template, &a, 1);
        for (slong b = 0; b < a; b++)
            add_square(template, (const slong[]){b, a}, 2);
    }
}

static Square *add_scalar(const Template *template, SquareRole role, const fmpq_mpoly_t factor)
{
    Square *square = inequalities_add_square(template->all, role, factor);
    fmpq_mpoly_one(polynomials_append(&square->basis, template->stage->ctx), template->stage->ctx);
    return square;
}

/* They place an irrational x*, and leave a residual for the margin to cover. */
static bool has_offsets(const Template *template)
{
    return fmpq_mpoly_ctx_nvars(template->stage->ctx) > template->stage->variables && !template->inequality->truncated;
}

static void add_margins(const Template *template)
{
    const Stage *stage = template->stage;
    fmpq_mpoly_t power;
    fmpq_mpoly_init(power, stage->ctx);
    fmpq_mpoly_one(power, stage->ctx);
    if (template->inequality->demand == DEMAND_CONSTANT)
        add_scalar(template, SQUARE_MARGIN, power);
    for (slong i = 0; i < stage->variables; i++) {
        const bool is_force = i >= stage->coordinates;
        const slong step = stage->is_nonnegative[i] && (!is_force || has_offsets(template)) ? 1 : 2;
        for (slong k = step; stage->is_used[i] && k <= (is_force ? 2 : template->inequality->degree); k += step) {
            fmpq_mpoly_gen(power, i, stage->ctx);
            fmpq_mpoly_pow_ui(power, power, k, stage->ctx);
            add_scalar(template, SQUARE_MARGIN, power)->variable = i;
        }
    }
    fmpq_mpoly_clear(power, stage->ctx);
}

static bool is_nonnegative_product(const fmpq_mpoly_t monomial, const Stage *stage)
{
    int factors = 0;
    for (slong i = 0; i < stage->variables; i++) {
        const slong power = fmpq_mpoly_degree_si(monomial, i, stage->ctx);
        if (power % 2 && !stage->is_nonnegative[i])
            return false;
        factors += power > 0;
    }
    return factors > 1;
}

/* For terms of that residual that no powers of single variables cover. */
static void add_mixed_margins(const Template *template)
{
    const Stage *stage = template->stage;
    Polynomials monomials = {0};
    template_monomials(&monomials, stage, stage->variables,
                       (Degrees){2, template->inequality->degree, template->in_forces});
    for (slong j = 0; j < monomials.count; j++)
        if (is_nonnegative_product(monomials.items + j, stage))
            add_scalar(template, SQUARE_MARGIN, monomials.items + j)->variable = MANY_VARIABLES;
    polynomials_clear(&monomials, stage->ctx);
}

static void add_cofactors(const Template *template, slong equality)
{
    const Stage *stage = template->stage;
    const slong shift = shift_to_unit_size(stage->equalities + equality, stage->ctx);
    Polynomials monomials = {0};
    template_monomials(&monomials, stage, stage->variables, room_beside(template, stage->equalities + equality));
    for (fmpq_mpoly_struct *monomial = monomials.items; monomial < monomials.items + monomials.count; monomial++) {
        polynomial_double(monomial, -shift, stage->ctx);
        fmpq_mpoly_swap(inequalities_add_cofactor(template->all, equality)->monomial, monomial, stage->ctx);
    }
    polynomials_clear(&monomials, stage->ctx);
}

static void make_room_for(Template *template, const fmpq_mpoly_t form)
{
    Inequality *inequality = template->inequality;
    const slong in_forces = degree_in_forces(form, template->stage);
    template->in_forces = FLINT_MAX(template->in_forces, in_forces + in_forces % 2);
    if (!inequality->truncated)
        inequality->degree = FLINT_MAX(inequality->degree, fmpq_mpoly_total_degree_si(form, template->stage->ctx));
}

void template_complete(Inequalities *all, const fmpq_mpoly_struct *given, slong least, slong extra)
{
    Inequality *inequality = all->items + all->count - 1;
    const Stage *stage = inequality->stage;
    Template template = {all, inequality, stage, LEAST_IN_FORCES};
    inequality->degree = least;
    for (slong j = 0; j < inequality->forms.count; j++)
        make_room_for(&template, inequality->forms.items + j);
    if (given) {
        make_room_for(&template, given);
        fmpq_mpoly_struct *factor = add_scalar(&template, SQUARE_GIVEN, given)->factor;
        fmpq_mpoly_neg(factor, factor, stage->ctx);
    }
    inequality->degree += inequality->degree % 2 + extra;
    add_squares(&template);
    add_margins(&template);
    if (has_offsets(&template))
        add_mixed_margins(&template);
    for (slong e = 0; e < stage->equality_count; e++)
        if (!fmpq_mpoly_is_zero(stage->equalities + e, stage->ctx))
            add_cofactors(&template, e);
}

double template_rows(slong coordinates, slong forces, slong degree)
{
    double rows = 0;
    for (slong k = 0; k <= FLINT_MIN(degree, forces ? LEAST_IN_FORCES : 0); k++)
        rows += (k ? monomials_count(forces, NULL, k) : 1) * monomials_count(coordinates + 1, NULL, degree - k);
    return rows;
}
