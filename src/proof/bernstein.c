#include "proof/bernstein.h"

#include <flint/fmpz_vec.h>
#include <string.h>

Layout *layouts_get(Layout **layouts, slong vertices, slong degree)
{
    for (Layout *layout = *layouts; layout; layout = layout->next)
        if (layout->monomials.variables == vertices && layout->degree == degree)
            return layout;
    Layout *layout = flint_malloc(sizeof *layout);
    *layout = (Layout){.degree = degree,
                       .corners = flint_malloc(vertices * sizeof(slong)),
                       .lines = flint_calloc(vertices * vertices, sizeof(int *)),
                       .next = *layouts};
    monomials_init(&layout->monomials, vertices, NULL, degree);
    unsigned char *exponents = flint_calloc(vertices, 1);
    for (slong i = 0; i < vertices; i++) {
        exponents[i] = (unsigned char)degree;
        layout->corners[i] = monomials_find(&layout->monomials, exponents);
        exponents[i] = 0;
    }
    flint_free(exponents);
    return *layouts = layout;
}

void layouts_destroy(Layout *layouts)
{
    while (layouts) {
        Layout *next = layouts->next;
        for (slong edge = 0; edge < layouts->monomials.variables * layouts->monomials.variables; edge++)
            flint_free(layouts->lines[edge]);
        flint_free(layouts->lines);
        flint_free(layouts->corners);
        monomials_clear(&layouts->monomials);
        flint_free(layouts);
        layouts = next;
    }
}

static int *find_lines(const Monomials *monomials, slong kept, slong moved)
{
    int *lines = flint_malloc((2 * monomials->count + 1) * sizeof *lines);
    unsigned char *exponents = flint_malloc(monomials->variables);
    slong used = 0;
    for (slong start = 0; start < monomials->count; start++) {
        const int steps = monomial_at(monomials, start)[kept];
        if (steps == 0 || monomial_at(monomials, start)[moved] > 0)
            continue;
        memcpy(exponents, monomial_at(monomials, start), monomials->variables);
        lines[used++] = steps + 1;
        for (int step = 0; step <= steps; step++) {
            exponents[kept] = (unsigned char)(steps - step);
            exponents[moved] = (unsigned char)step;
            lines[used++] = (int)monomials_find(monomials, exponents);
        }
    }
    lines[used++] = 0;
    flint_free(exponents);
    return flint_realloc(lines, used * sizeof *lines);
}

const int *layout_lines(Layout *layout, slong kept, slong moved)
{
    int **lines = layout->lines + kept * layout->monomials.variables + moved;
    if (!*lines)
        *lines = find_lines(&layout->monomials, kept, moved);
    return *lines;
}

slong bernstein_degree(const Condition *condition, slong r, slong degree)
{
    slong greatest = condition_degree(condition, r, degree);
    for (slong g = 0; g < condition->guard_count; g++)
        greatest = FLINT_MAX(greatest, fmpq_mpoly_total_degree_si(condition->guards + g, condition->ctx));
    return greatest;
}

/* The coefficient of y^alpha over its multinomial is, up to one common factor, that coefficient times alpha!. */
void bernstein_coefficients(fmpz *coefficients, const Layout *layout, const Condition *condition, const fmpq_mpoly_t p)
{
    _fmpz_vec_zero(coefficients, layout->monomials.count);
    if (fmpq_mpoly_is_zero(p, condition->ctx))
        return;
    fmpq_mpoly_t raised;
    fmpq_mpoly_init(raised, condition->ctx);
    condition_multiplier(raised, condition, layout->degree - fmpq_mpoly_total_degree_si(p, condition->ctx));
    fmpq_mpoly_mul(raised, raised, p, condition->ctx);

    ulong *exponents = flint_malloc(condition->variables * sizeof *exponents);
    unsigned char *monomial = flint_malloc(condition->variables);
    for (slong t = 0; t < fmpq_mpoly_length(raised, condition->ctx); t++) {
        fmpq_mpoly_get_term_exp_ui(exponents, raised, t, condition->ctx);
        for (slong i = 0; i < condition->variables; i++)
            monomial[i] = (unsigned char)exponents[i];
        fmpz *coefficient = coefficients + monomials_find(&layout->monomials, monomial);
        fmpz_mul_si(coefficient, fmpq_mpoly_zpoly_term_coeff_ref(raised, t, condition->ctx),
                    fmpq_sgn(fmpq_mpoly_content_ref(raised, condition->ctx)));
        for (slong i = 0; i < condition->variables; i++)
            for (ulong factor = 2; factor <= exponents[i]; factor++)
                fmpz_mul_ui(coefficient, coefficient, factor);
    }
    flint_free(monomial);
    flint_free(exponents);
    fmpq_mpoly_clear(raised, condition->ctx);
}
