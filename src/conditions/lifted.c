#include "conditions/lifted.h"

#include "conditions/chart.h"
#include "model/polynomial.h"

/* The facets, and a basis in which as many of them as possible are coordinates. */
typedef struct {
    fmpq_mat_t F;
    fmpq_mat_t B;
    bool *is_coordinate; /* per facet */
    slong free;
    fmpq_mat_t basis; /* columns: first the lines, then one direction off each coordinate facet */
} Chart;

slong facet_count(const System *system)
{
    slong count = 0;
    for (slong wall = 0; wall < system->m; wall++)
        count += system->is_facet[wall];
    return count;
}

static void copy_facets(Chart *chart, const System *system)
{
    const slong count = facet_count(system);
    fmpq_mat_init(chart->F, count, system->n);
    fmpq_mat_init(chart->B, system->n, count);
    for (slong wall = 0, facet = 0; wall < system->m; facet += system->is_facet[wall++])
        for (slong i = 0; i < system->n && system->is_facet[wall]; i++) {
            fmpq_set(fmpq_mat_entry(chart->F, facet, i), fmpq_mat_entry(system->F, wall, i));
            fmpq_set(fmpq_mat_entry(chart->B, i, facet), fmpq_mat_entry(system->B, i, wall));
        }
}

static void choose_basis(Chart *chart, slong n)
{
    fmpq_mat_t basis;
    fmpq_mat_init(basis, n, n);
    fmpq_mat_init(chart->basis, n, n);
    chart->is_coordinate = flint_calloc(fmpq_mat_nrows(chart->F) + 1, sizeof(bool));
    chart->free = n - chart_choose(basis, chart->is_coordinate, chart->F);
    for (slong j = 0; j < n; j++)
        for (slong i = 0; i < n; i++)
            fmpq_swap(fmpq_mat_entry(chart->basis, i, (j + chart->free) % n), fmpq_mat_entry(basis, i, j));
    fmpq_mat_clear(basis);
}

static void add_guards(Condition *condition, const Chart *chart, const fmpq_mpoly_struct *heights)
{
    const slong facets = fmpq_mat_nrows(chart->F);
    condition->guard_count = facets - (condition->states - chart->free);
    condition->guards = polynomials_create(condition->guard_count, condition->ctx);
    for (slong facet = 0, guard = 0; facet < facets; facet++)
        if (!chart->is_coordinate[facet])
            fmpq_mpoly_set(condition->guards + guard++, heights + facet, condition->ctx);
}

/* v = f + B lambda, with  lambda_i (F x)_i = 0  and  lambda_i (F v)_i = 0. */
static void add_flow(Condition *condition, const Chart *chart, const fmpq_mpoly_struct *heights, const Mode *field)
{
    const slong n = condition->states, facets = fmpq_mat_nrows(chart->F);
    fmpq_mpoly_struct *push = condition_linear_forms(condition, chart->B, n);
    condition->field_degree = field->low_degree;
    condition->v = condition_field(condition, field->f);
    for (slong i = 0; i < n; i++)
        fmpq_mpoly_add(condition->v + i, condition->v + i, push + i, condition->ctx);
    polynomials_destroy(push, n, condition->ctx);

    fmpq_mpoly_struct *rates = condition_combine(condition, chart->F, condition->v);
    condition->equality_count = 2 * facets;
    condition->equalities = polynomials_create(2 * facets, condition->ctx);
    for (slong facet = 0; facet < facets; facet++) {
        fmpq_mpoly_struct *pair = condition->equalities + 2 * facet;
        condition->weights[n + facet] = field->low_degree;
        fmpq_mpoly_gen(pair, n + facet, condition->ctx);
        fmpq_mpoly_mul(pair + 1, pair, rates + facet, condition->ctx);
        fmpq_mpoly_mul(pair, pair, heights + facet, condition->ctx);
    }
    polynomials_destroy(rates, facets, condition->ctx);
}

void lifted_condition_init(Condition *condition, const System *system, const Mode *field, const Frame *frame)
{
    Chart chart;
    copy_facets(&chart, system);
    choose_basis(&chart, system->n);
    frame_normalise(chart.basis, frame);
    frame_normalise(chart.B, frame);

    const slong facets = fmpq_mat_nrows(chart.F);
    condition_init(condition, system, chart.basis, system->n + (field ? facets : 0));
    condition->free = chart.free;
    fmpq_mpoly_struct *heights = condition_combine(condition, chart.F, condition->x);
    add_guards(condition, &chart, heights);
    if (field)
        add_flow(condition, &chart, heights, field);
    polynomials_destroy(heights, facets, condition->ctx);

    fmpq_mat_clear(chart.F);
    fmpq_mat_clear(chart.B);
    fmpq_mat_clear(chart.basis);
    flint_free(chart.is_coordinate);
}
