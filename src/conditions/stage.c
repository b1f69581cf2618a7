#include "conditions/stage.h"

#include "conditions/chart.h"
#include "conditions/frame.h"
#include "conditions/idle.h"
#include "model/matrix.h"
#include "model/polynomial.h"

/* x* and lambda* themselves, as polynomials in the offsets. */
typedef struct {
    fmpq_mpoly_struct *x;
    fmpq_mpoly_struct *lambda;
} Centre;

bool stage_applies(const System *system)
{
    return system->kind == SYSTEM_CONIC || system->kind == SYSTEM_GENERAL;
}

static bool is_enclosed(const System *system)
{
    return system->equilibrium && !fmpq_is_zero(system->equilibrium->radius);
}

static bool is_slack(const System *system, slong row)
{
    return system->equilibrium && system->equilibrium->slack[row];
}

static const fmpq *resting_load(const Stage *stage, slong row)
{
    return stage->system->equilibrium->lambda + stage->view.mode * stage->system->m + row;
}

bool stage_pushes(const Stage *stage, slong row)
{
    const System *system = stage->system;
    if (is_enclosed(system))
        return system->equilibrium->pushes[row];
    return system->equilibrium && fmpq_sgn(resting_load(stage, row)) > 0;
}

bool stage_fixes(const Stage *stage, slong row)
{
    const System *system = stage->system;
    if (row < system->walls)
        return stage->view.near && is_slack(system, row);
    return stage->view.near && !stage->view.lambda && system->contacts == CONTACTS_UNIQUE &&
           (is_slack(system, row) || stage_pushes(stage, row));
}

/* The push of an implied wall is a sum of pushes of the facets. */
static bool is_left_out(const Stage *stage, slong row)
{
    return (stage_fixes(stage, row) && is_slack(stage->system, row)) ||
           (row < stage->system->walls && !stage->system->is_facet[row] && !stage_pushes(stage, row));
}

/* sum += row `row` of the matrix, in its columns from `first` to `end`, times the vector */
static void add_row_times(fmpq_mpoly_t sum, const Stage *stage, const fmpq_mat_t matrix, slong row, slong first,
                          slong end, const fmpq_mpoly_struct *vector)
{
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, stage->ctx);
    for (slong j = first; j < end; j++)
        if (!fmpq_is_zero(fmpq_mat_entry(matrix, row, j))) {
            fmpq_mpoly_scalar_mul_fmpq(term, vector + j, fmpq_mat_entry(matrix, row, j), stage->ctx);
            fmpq_mpoly_add(sum, sum, term, stage->ctx);
        }
    fmpq_mpoly_clear(term, stage->ctx);
}

static void substitute(fmpq_mpoly_struct *result, const Stage *stage, const fmpq_mpoly_struct *p,
                       const fmpq_mpoly_ctx_struct *ctx, fmpq_mpoly_struct *values)
{
    const slong count = fmpq_mpoly_ctx_nvars(ctx);
    fmpq_mpoly_struct **pointers = flint_malloc(count * sizeof(fmpq_mpoly_struct *));
    for (slong i = 0; i < count; i++)
        pointers[i] = values + i;
    if (!fmpq_mpoly_compose_fmpq_mpoly(result, p, pointers, ctx, stage->ctx))
        flint_abort(); /* only for exponents that no limit lets through */
    flint_free(pointers);
}

/* For a polynomial that vanishes at the true equilibrium: takes off its value at y = 0, whatever the offsets. */
static void subtract_rest(fmpq_mpoly_t p, const Stage *stage)
{
    const slong count = fmpq_mpoly_ctx_nvars(stage->ctx);
    slong *images = flint_malloc(count * sizeof *images);
    fmpq_mpoly_t rest;
    fmpq_mpoly_init(rest, stage->ctx);
    for (slong i = 0; i < count; i++)
        images[i] = i < stage->variables ? -1 : i;
    fmpq_mpoly_compose_fmpq_mpoly_gen(rest, p, images, stage->ctx, stage->ctx);
    fmpq_mpoly_sub(p, p, rest, stage->ctx);
    fmpq_mpoly_clear(rest, stage->ctx);
    flint_free(images);
}

/* The equalities, and then the facets through x*. */
static void init_vanishing_forms(fmpq_mat_t forms, const System *system)
{
    const slong equalities = fmpq_mat_nrows(system->E);
    fmpq_mat_init(forms, equalities + system->walls, system->n);
    for (slong i = 0; i < system->n; i++) {
        for (slong e = 0; e < equalities; e++)
            fmpq_set(fmpq_mat_entry(forms, e, i), fmpq_mat_entry(system->E, e, i));
        for (slong wall = 0; wall < system->walls; wall++)
            if (system->is_facet[wall] && !is_slack(system, wall))
                fmpq_set(fmpq_mat_entry(forms, equalities + wall, i), fmpq_mat_entry(system->F, wall, i));
    }
}

static void set_coordinates(Stage *stage)
{
    const System *system = stage->system;
    const slong n = system->n, equalities = n - stage->coordinates;
    fmpq_mpoly_struct *y = polynomials_create(n, stage->ctx);
    fmpq_mat_t forms, basis, inverse;
    init_vanishing_forms(forms, system);
    if (stage->view.axes)
        matrix_append(forms, stage->view.axes);
    bool *chosen = flint_calloc(fmpq_mat_nrows(forms) + 1, sizeof *chosen);
    fmpq_mat_init(basis, n, n);
    fmpq_mat_init(inverse, n, n);
    chart_choose(basis, chosen, forms);
    slong on_walls = 0;
    for (slong wall = 0; wall < system->walls; wall++)
        on_walls += chosen[equalities + wall];
    fmpq_mat_inv(inverse, basis);
    for (slong j = 0; j < stage->coordinates; j++) {
        stage->is_used[j] = true;
        stage->is_nonnegative[j] = j < on_walls;
        fmpq_mpoly_gen(y + equalities + j, j, stage->ctx);
        polynomial_double(y + equalities + j, stage->view.units[j], stage->ctx);
        for (slong i = 0; i < n; i++)
            scale_by_power_of_two(fmpq_mat_entry(stage->chart, j, i), fmpq_mat_entry(inverse, equalities + j, i),
                                  -stage->view.units[j]);
    }
    for (slong i = 0; i < n; i++)
        add_row_times(stage->point + i, stage, basis, i, equalities, n, y);
    fmpq_mat_clear(forms);
    fmpq_mat_clear(basis);
    fmpq_mat_clear(inverse);
    polynomials_destroy(y, n, stage->ctx);
    flint_free(chosen);
}

/* middle + radius offset */
static void set_enclosed(fmpq_mpoly_t p, const Stage *stage, const fmpq_t middle, slong offset)
{
    if (is_enclosed(stage->system) && !stage->view.centred) {
        fmpq_mpoly_gen(p, stage->variables + offset, stage->ctx);
        fmpq_mpoly_scalar_mul_fmpq(p, p, stage->system->equilibrium->radius, stage->ctx);
    }
    fmpq_mpoly_add_fmpq(p, p, middle, stage->ctx);
}

static Centre centre_create(const Stage *stage)
{
    const System *system = stage->system;
    const Centre centre = {polynomials_create(system->n, stage->ctx), polynomials_create(system->m, stage->ctx)};
    for (slong i = 0; i < system->n && system->equilibrium; i++)
        set_enclosed(centre.x + i, stage, system->equilibrium->x + i, i);
    for (slong row = 0; row < system->m; row++)
        if (stage_pushes(stage, row))
            set_enclosed(centre.lambda + row, stage, resting_load(stage, row), system->n + row);
    return centre;
}

/* Sets `lambda` to the multipliers. */
static void set_forces(fmpq_mpoly_struct *lambda, Stage *stage, const Centre *centre)
{
    const System *system = stage->system;
    for (slong row = stage->view.still ? system->walls : 0; row < system->m; row++) {
        const slong variable = stage->coordinates + row;
        fmpq_mpoly_struct *change = stage->point + system->n + row, *load = stage->loads + row;
        if (is_left_out(stage, row) || (stage->view.idle && wall_is_idle(system, stage->view.mode, row)))
            continue;
        stage->is_used[variable] = true;
        stage->is_nonnegative[variable] = !stage_pushes(stage, row);
        fmpq_mpoly_gen(change, variable, stage->ctx);
        fmpq_mpoly_set(load, change, stage->ctx);
        polynomial_double(change, stage->view.units[system->n + row], stage->ctx);
        if (stage_pushes(stage, row)) {
            fmpq_mpoly_add_ui(load, change, 1, stage->ctx);
            fmpq_mpoly_mul(change, change, centre->lambda + row, stage->ctx);
        }
        fmpq_mpoly_add(lambda + row, centre->lambda + row, change, stage->ctx);
    }
}

/* w = F x + D lambda + c */
static void set_gaps(Stage *stage, const fmpq_mpoly_struct *x, const fmpq_mpoly_struct *lambda)
{
    const System *system = stage->system;
    for (slong row = 0; row < system->m; row++) {
        fmpq_mpoly_struct *gap = stage->gaps + row;
        fmpq_mpoly_set_fmpq(gap, fmpq_mat_entry(system->c, row, 0), stage->ctx);
        add_row_times(gap, stage, system->F, row, 0, system->n, x);
        add_row_times(gap, stage, system->D, row, system->walls, system->m, lambda);
        if (!is_slack(system, row))
            subtract_rest(gap, stage);
    }
}

/* The chart after the projection I - E' (E E')^-1 E, by which the equalities push back. */
static void init_chart_of_velocity(fmpq_mat_t chart, const Stage *stage)
{
    const fmpq_mat_struct *E = stage->system->E;
    const slong count = fmpq_mat_nrows(E), n = stage->system->n;
    fmpq_mat_init_set(chart, stage->chart);
    if (count == 0)
        return;
    fmpq_mat_t normals, gram, gain, projection;
    fmpq_mat_init(normals, n, count);
    fmpq_mat_init(gram, count, count);
    fmpq_mat_init(gain, count, n);
    fmpq_mat_init(projection, n, n);
    fmpq_mat_transpose(normals, E);
    fmpq_mat_mul(gram, E, normals);
    fmpq_mat_solve(gain, gram, E);
    fmpq_mat_mul(projection, normals, gain);
    fmpq_mat_mul(chart, stage->chart, projection);
    fmpq_mat_sub(chart, stage->chart, chart);
    fmpq_mat_clear(normals);
    fmpq_mat_clear(gram);
    fmpq_mat_clear(gain);
    fmpq_mat_clear(projection);
}

/* q x' = f + q B lambda. A wall's multiplier takes up q(x), over q(x*) if it pushes there, which changes none of its
 * relations. */
static void set_rates(Stage *stage, const Centre *centre, fmpq_mpoly_struct *x, fmpq_mpoly_struct *lambda)
{
    const System *system = stage->system;
    const Mode *mode = system->modes + stage->view.mode;
    fmpq_mpoly_struct *v = polynomials_create(system->n, stage->ctx);
    fmpq_mpoly_t at_rest;
    fmpq_mpoly_init(at_rest, stage->ctx);
    fmpq_mpoly_one(at_rest, stage->ctx);
    if (mode->q)
        substitute(at_rest, stage, mode->q, system->ctx, centre->x);
    for (slong row = 0; row < system->m; row++)
        if (row >= system->walls || stage_pushes(stage, row))
            fmpq_mpoly_mul(lambda + row, lambda + row, row < system->walls ? at_rest : stage->denominator, stage->ctx);
    for (slong i = 0; i < system->n; i++) {
        substitute(v + i, stage, mode->f + i, system->ctx, x);
        add_row_times(v + i, stage, system->B, i, 0, system->m, lambda);
    }
    fmpq_mat_t chart;
    init_chart_of_velocity(chart, stage);
    for (slong j = 0; j < stage->coordinates; j++) {
        add_row_times(stage->rates + j, stage, chart, j, 0, system->n, v);
        subtract_rest(stage->rates + j, stage);
        polynomial_double(stage->rates + j, -stage->view.pace, stage->ctx);
    }
    for (slong row = system->walls; row < system->m && stage->view.lambda; row++) {
        const slong variable = stage->coordinates + system->m + row - system->walls;
        stage->is_used[variable] = true;
        fmpq_mpoly_gen(stage->rates + stage->coordinates + row, variable, stage->ctx);
    }
    fmpq_mat_clear(chart);
    fmpq_mpoly_clear(at_rest, stage->ctx);
    polynomials_destroy(v, system->n, stage->ctx);
}

static void add_guard(Stage *stage, const fmpq_mpoly_t guard)
{
    if (!fmpq_mpoly_is_zero(guard, stage->ctx))
        fmpq_mpoly_set(stage->guards + stage->guard_count++, guard, stage->ctx);
}

static void add_equality(Stage *stage, const fmpq_mpoly_t a, const fmpq_mpoly_t b)
{
    fmpq_mpoly_mul(stage->equalities + stage->equality_count++, a, b, stage->ctx);
}

/* One of lambda and w is zero, and where a function is zero its derivative is too, at almost all times. */
static void add_relations(Stage *stage, slong row)
{
    const fmpq_mpoly_struct *gap = stage->gaps + row, *load = stage->loads + row;
    const fmpq_mpoly_struct *load_rate = stage->rates + stage->coordinates + row;
    const bool is_wall = row < stage->system->walls;
    if (stage_fixes(stage, row)) {
        fmpq_mpoly_set(stage->equalities + stage->equality_count++, gap, stage->ctx);
        return;
    }
    add_guard(stage, gap);
    if (fmpq_mpoly_is_zero(load, stage->ctx))
        return;
    add_guard(stage, load);
    add_equality(stage, load, gap);
    if (stage->view.still || !(is_wall || stage->view.lambda))
        return;
    fmpq_mpoly_t gap_rate;
    fmpq_mpoly_init(gap_rate, stage->ctx);
    stage_slope(gap_rate, stage, gap);
    add_equality(stage, load, gap_rate);
    if (!is_wall) {
        add_equality(stage, load_rate, gap);
        add_equality(stage, load_rate, gap_rate);
    }
    fmpq_mpoly_clear(gap_rate, stage->ctx);
}

static slong most_relations(const System *system)
{
    return 4 * system->m + 1;
}

static void allocate(Stage *stage)
{
    const System *system = stage->system;
    const slong n = system->n, m = system->m;
    stage->coordinates = n - fmpq_mat_nrows(system->E);
    stage->variables = stage->coordinates + m + (stage->view.lambda ? m - system->walls : 0);
    fmpq_mpoly_ctx_init(stage->ctx, FLINT_MAX(1, stage->variables + (is_enclosed(system) ? n + m : 0)), ORD_DEGLEX);
    stage->is_used = flint_calloc(stage->variables + 1, sizeof(bool));
    stage->is_nonnegative = flint_calloc(stage->variables + 1, sizeof(bool));
    fmpq_mat_init(stage->chart, stage->coordinates, n);
    stage->point = polynomials_create(n + m, stage->ctx);
    stage->gaps = polynomials_create(m, stage->ctx);
    stage->loads = polynomials_create(m, stage->ctx);
    stage->rates = polynomials_create(stage->variables, stage->ctx);
    stage->guards = polynomials_create(most_relations(system), stage->ctx);
    stage->equalities = polynomials_create(most_relations(system), stage->ctx);
    fmpq_mpoly_init(stage->denominator, stage->ctx);
    fmpq_mpoly_one(stage->denominator, stage->ctx);
}

void stage_init(Stage *stage, const System *system, View view)
{
    *stage = (Stage){.system = system, .view = view};
    allocate(stage);
    set_coordinates(stage);
    const Centre centre = centre_create(stage);
    fmpq_mpoly_struct *x = polynomials_create(system->n, stage->ctx);
    fmpq_mpoly_struct *lambda = polynomials_create(system->m, stage->ctx);
    for (slong i = 0; i < system->n; i++)
        fmpq_mpoly_add(x + i, centre.x + i, stage->point + i, stage->ctx);
    set_forces(lambda, stage, &centre);
    set_gaps(stage, x, lambda);
    if (system->modes[view.mode].q)
        substitute(stage->denominator, stage, system->modes[view.mode].q, system->ctx, x);
    if (!view.still)
        set_rates(stage, &centre, x, lambda);
    for (slong row = 0; row < system->m; row++)
        if (!is_left_out(stage, row))
            add_relations(stage, row);
    polynomials_destroy(x, system->n, stage->ctx);
    polynomials_destroy(lambda, system->m, stage->ctx);
    polynomials_destroy(centre.x, system->n, stage->ctx);
    polynomials_destroy(centre.lambda, system->m, stage->ctx);
}

void stage_clear(Stage *stage)
{
    const System *system = stage->system;
    fmpq_mpoly_clear(stage->denominator, stage->ctx);
    polynomials_destroy(stage->equalities, most_relations(system), stage->ctx);
    polynomials_destroy(stage->guards, most_relations(system), stage->ctx);
    polynomials_destroy(stage->rates, stage->variables, stage->ctx);
    polynomials_destroy(stage->loads, system->m, stage->ctx);
    polynomials_destroy(stage->gaps, system->m, stage->ctx);
    polynomials_destroy(stage->point, system->n + system->m, stage->ctx);
    fmpq_mat_clear(stage->chart);
    flint_free(stage->is_nonnegative);
    flint_free(stage->is_used);
    fmpq_mpoly_ctx_clear(stage->ctx);
}

void stage_confine(Stage *stage, const Shape *function, const fmpq_t level)
{
    fmpq_mpoly_struct *guard = stage->guards + stage->guard_count++;
    stage_value(guard, stage, function);
    fmpq_mpoly_neg(guard, guard, stage->ctx);
    fmpq_mpoly_add_fmpq(guard, guard, level, stage->ctx);
}

void stage_value(fmpq_mpoly_t value, const Stage *stage, const Shape *function)
{
    substitute(value, stage, function->p, function->ctx, stage->point);
}

void stage_slope(fmpq_mpoly_t slope, const Stage *stage, const fmpq_mpoly_t value)
{
    fmpq_mpoly_t sum, term;
    fmpq_mpoly_init(sum, stage->ctx);
    fmpq_mpoly_init(term, stage->ctx);
    for (slong j = 0; j < stage->variables; j++) {
        fmpq_mpoly_derivative(term, value, j, stage->ctx);
        fmpq_mpoly_mul(term, term, stage->rates + j, stage->ctx);
        fmpq_mpoly_add(sum, sum, term, stage->ctx);
    }
    fmpq_mpoly_swap(slope, sum, stage->ctx);
    fmpq_mpoly_clear(sum, stage->ctx);
    fmpq_mpoly_clear(term, stage->ctx);
}

void stage_fall(fmpq_mpoly_t fall, const Stage *stage, const Shape *function)
{
    stage_value(fall, stage, function);
    stage_slope(fall, stage, fall);
    fmpq_mpoly_neg(fall, fall, stage->ctx);
}
