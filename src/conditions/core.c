#include "conditions/core.h"

#include <flint/fmpq_vec.h>

#include "conditions/frame.h"
#include "model/box.h"
#include "model/cone.h"
#include "model/limits.h"
#include "model/matrix.h"
#include "model/polynomial.h"
#include "model/reflection.h"

enum { WIDEST_BOX = 32, NARROWEST_BOX = -256 }; /* exponents of two, for the box in which q is positive */

/* What is known while a core is built. The held rows N are the equalities, and the pinned walls that do not depend on
 * those before them. They push along the columns of M, with N M = I, and so leave  (I - M N) v  of a velocity v. */
typedef struct {
    const System *system;
    const Equilibrium *rest;
    Core *core;
    fmpq_mat_t push;       /* n by n + 1: the contacts' B lambda, as a function of (z, 1) */
    bool drifts;           /* the field does not vanish at x*, and no wall is pinned */
    bool *is_held;         /* per equality, and then per wall */
    fmpq_mat_t normals;    /* N */
    fmpq_mat_t directions; /* M */
    fmpq_mat_t projector;  /* I - M N */
} Plan;

/* Keeps the affine function [a | b] of z positive, for b > 0. */
static void add_guard(Core *core, const fmpq *function)
{
    const slong n = fmpq_mat_ncols(core->guards);
    fmpq_mat_t row;
    fmpq_mat_init(row, 1, n);
    for (slong j = 0; j < n; j++)
        fmpq_div(fmpq_mat_entry(row, 0, j), function + j, function + n);
    fmpq_mat_neg(row, row);
    if (!fmpq_mat_is_zero(row))
        matrix_append(core->guards, row);
    fmpq_mat_clear(row);
}

/* Sets the rows of the contacts that push to their lambda, as functions of (z, 1): their w stays 0. */
static bool solve_contacts(fmpq_mat_t lambda, const Plan *plan)
{
    const System *system = plan->system;
    const slong n = system->n, m = system->m;
    bool *pushes = flint_calloc(m + 1, sizeof(bool)), solved = true;
    for (slong row = system->walls; row < m; row++) {
        pushes[row] = plan->rest->pushes[row];
        solved = solved && (pushes[row] || plan->rest->slack[row]);
    }
    fmpq_mat_t C, D, slopes;
    matrix_init_chosen(C, system->F, pushes, NULL);
    matrix_init_chosen(D, system->D, pushes, pushes);
    fmpq_mat_init(slopes, fmpq_mat_nrows(C), n);
    solved = solved && (fmpq_mat_is_empty(D) || fmpq_mat_solve(slopes, D, C));
    for (slong row = system->walls, k = 0; solved && row < m; k += pushes[row++]) {
        for (slong j = 0; j < n && pushes[row]; j++)
            fmpq_neg(fmpq_mat_entry(lambda, row, j), fmpq_mat_entry(slopes, k, j));
        fmpq_set(fmpq_mat_entry(lambda, row, n), plan->rest->lambda + row);
    }
    MATRICES_CLEAR(C, D, slopes);
    flint_free(pushes);
    return solved;
}

/* Near x*, a slack row stays slack and a contact that pushes goes on pushing. */
static bool fix_rows(Plan *plan)
{
    const System *system = plan->system;
    const slong n = system->n, m = system->m;
    fmpq *resting = _fmpq_vec_init(m + 1);
    fmpq_mat_t lambda, gaps, offsets;
    fmpq_mat_init(lambda, m, n + 1);
    const bool fixed = solve_contacts(lambda, plan);
    fmpq_mat_mul(plan->push, system->B, lambda);
    system_gaps(resting, system, plan->rest->x, NULL);
    fmpq_mat_init(gaps, m, n + 1);
    matrix_put(gaps, 0, 0, system->F);
    for (slong row = 0; row < m; row++)
        fmpq_set(fmpq_mat_entry(gaps, row, n), resting + row);
    matrix_init_product(offsets, system->D, lambda);
    fmpq_mat_add(gaps, gaps, offsets);
    for (slong row = 0; fixed && row < m; row++)
        if (row >= system->walls || (plan->rest->slack[row] && system->is_facet[row]))
            add_guard(plan->core, fmpq_mat_entry(plan->rest->slack[row] ? gaps : lambda, row, 0));
    MATRICES_CLEAR(lambda, gaps, offsets);
    _fmpq_vec_clear(resting, m + 1);
    return fixed;
}

/* Marks the held rows, and gives their number. */
static slong mark_held(Plan *plan, bool pinning)
{
    const System *system = plan->system;
    const slong equalities = fmpq_mat_nrows(system->E);
    fmpq_mat_t rows;
    fmpq_mat_init(rows, equalities + system->walls, system->n);
    matrix_put(rows, 0, 0, system->E);
    for (slong wall = 0; pinning && wall < system->walls; wall++)
        for (slong j = 0; j < system->n && plan->rest->pushes[wall]; j++)
            fmpq_set(fmpq_mat_entry(rows, equalities + wall, j), fmpq_mat_entry(system->F, wall, j));
    const slong count = matrix_mark_independent(plan->is_held, rows);
    fmpq_mat_clear(rows);
    return count;
}

static bool is_constant(const Plan *plan)
{
    const System *system = plan->system;
    bool constant = system->m == system->walls;
    for (const Mode *mode = system->modes; mode < system->modes + system->mode_count; mode++)
        for (slong i = 0; constant && i < system->n; i++)
            constant = !mode->q && fmpq_mpoly_is_fmpq(mode->f + i, system->ctx);
    return constant;
}

/* Walls that push are pinned, unless that would lose the whole question, or the modes disagree on which they are. */
static void choose_held(Plan *plan)
{
    const System *system = plan->system;
    bool pushed = false, agreed = true;
    for (slong i = 0; i < system->mode_count * system->m; i++)
        if (i % system->m < system->walls && !fmpq_is_zero(plan->rest->lambda + i)) {
            pushed = true;
            agreed = agreed && plan->rest->pushes[i % system->m];
        }
    plan->drifts = system->kind == SYSTEM_DRIFT ||
                   (pushed && (!agreed || is_constant(plan) || mark_held(plan, true) == system->n));
    mark_held(plan, !plan->drifts);
    plan->core->retimed = plan->drifts;
    plan->core->proves_stable = (plan->drifts || !pushed) && system->contacts != CONTACTS_SEMIDEFINITE;
}

static bool set_projector(Plan *plan)
{
    const System *system = plan->system;
    const slong n = system->n, equalities = fmpq_mat_nrows(system->E);
    fmpq_mat_t rows, normals, columns, pushes, coupling, inverse;
    fmpq_mat_init_set(rows, system->E);
    matrix_append(rows, system->F);
    matrix_init_transpose(normals, system->E);
    matrix_init_joined(columns, normals, system->B);
    MATRICES_CLEAR(plan->normals, plan->directions);
    matrix_init_chosen(plan->normals, rows, plan->is_held, NULL);
    matrix_init_chosen(pushes, columns, NULL, plan->is_held);
    matrix_init_product(coupling, plan->normals, pushes);
    fmpq_mat_init_set(inverse, coupling);
    const bool regular = fmpq_mat_is_empty(coupling) || fmpq_mat_inv(inverse, coupling);
    matrix_init_product(plan->directions, pushes, inverse);
    fmpq_mat_mul(plan->projector, plan->directions, plan->normals);
    fmpq_mat_neg(plan->projector, plan->projector);
    for (slong i = 0; i < n; i++)
        fmpq_add_si(fmpq_mat_entry(plan->projector, i, i), fmpq_mat_entry(plan->projector, i, i), 1);
    MATRICES_CLEAR(rows, normals, columns, pushes, coupling, inverse);
    return regular && equalities + system->walls <= LIMIT_WALLS;
}

/* The walls through x* act within the held rows, and each held row becomes a wall, in the place that it had. */
static bool set_walls(const Plan *plan)
{
    const System *system = plan->system;
    const slong n = system->n, equalities = fmpq_mat_nrows(system->E);
    bool *is_kept = flint_calloc(equalities + system->m + 1, sizeof(bool));
    fmpq_mat_t rows, columns, F, B;
    fmpq_mat_init(rows, equalities + system->m, n);
    fmpq_mat_init(columns, n, equalities + system->m);
    matrix_init_product(F, system->F, plan->projector);
    matrix_init_product(B, plan->projector, system->B);
    matrix_put(rows, equalities, 0, F);
    matrix_put(columns, 0, equalities, B);
    for (slong i = 0, k = 0; i < equalities + system->walls; k += plan->is_held[i++]) {
        for (slong j = 0; j < n && plan->is_held[i]; j++) {
            fmpq_set(fmpq_mat_entry(rows, i, j), fmpq_mat_entry(plan->normals, k, j));
            fmpq_set(fmpq_mat_entry(columns, j, i), fmpq_mat_entry(plan->directions, j, k));
        }
        is_kept[i] = plan->is_held[i] || (!plan->rest->slack[i - equalities] && !matrix_row_is_zero(rows, i));
    }
    MATRICES_CLEAR(F, B);
    matrix_init_chosen(F, rows, is_kept, NULL);
    matrix_init_chosen(B, columns, NULL, is_kept);
    System *cone = plan->core->cone;
    Error ignored;
    const bool valid =
        cone_set_walls(cone, F, &ignored) && (!system->oblique || cone->m == 0 || reflection_set(cone, B, &ignored));
    MATRICES_CLEAR(rows, columns, F, B);
    flint_free(is_kept);
    return valid;
}

/* New polynomials: the matrix times z. */
static fmpq_mpoly_struct *linear_forms(const fmpq_mat_t matrix, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mat_t rows;
    fmpq_mat_init(rows, fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix) + 1);
    matrix_put(rows, 0, 0, matrix);
    fmpq_mpoly_struct *forms = polynomials_from_rows(rows, ctx);
    fmpq_mat_clear(rows);
    return forms;
}

/* Guards the widest cube about z = 0 on which q is seen to be positive. */
static bool guard_denominator(Core *core, const fmpq_mpoly_t q)
{
    const slong n = core->cone->n;
    Box box;
    box_init(&box, n);
    Sign sign = SIGN_UNKNOWN;
    for (slong exponent = WIDEST_BOX; sign != SIGN_POSITIVE && exponent >= NARROWEST_BOX; exponent--) {
        for (slong j = 0; j < n; j++) {
            fmpq_one(box.radius + j);
            scale_by_power_of_two(box.radius + j, box.radius + j, exponent);
        }
        sign = box_sign(q, &box);
    }
    fmpq *side = _fmpq_vec_init(n + 1);
    fmpq_set(side + n, box.radius);
    for (slong k = 0; k < 2 * n; k++) {
        fmpq_set_si(side + k / 2, (k % 2 ? -1 : 1) * (fmpq_mpoly_degree_si(q, k / 2, box.ctx) > 0), 1);
        add_guard(core, side);
        fmpq_zero(side + k / 2);
    }
    _fmpq_vec_clear(side, n + 1);
    box_clear(&box);
    return sign == SIGN_POSITIVE;
}

/* Sets the field to (I - M N) (f + q push), all taken at x* + within, where within is (I - M N) z. */
static bool set_field(Mode *field, const Plan *plan, const Mode *mode, const fmpq_mpoly_struct *within)
{
    const slong n = plan->system->n;
    const fmpq_mpoly_ctx_struct *ctx = plan->system->ctx;
    fmpq_mpoly_struct *x = polynomials_create(2 * n + 2, ctx), *velocity = x + n, *q = velocity + n, *push = q + 1;
    for (slong j = 0; j < n; j++)
        fmpq_mpoly_add_fmpq(x + j, within + j, plan->rest->x + j, ctx);
    fmpq_mpoly_one(q, ctx);
    Error ignored;
    bool fits = !mode->q || (polynomial_compose(q, mode->q, x, ctx, ctx, &ignored) && guard_denominator(plan->core, q));
    plan->core->retimed = plan->core->retimed || mode->q;
    for (slong i = 0; fits && i < n; i++) {
        fits = polynomial_compose(velocity + i, mode->f + i, x, ctx, ctx, &ignored);
        fmpq_mpoly_zero(push, ctx);
        polynomial_add_product(push, plan->push, i, within, ctx);
        fmpq_mpoly_mul(push, push, q, ctx);
        fmpq_mpoly_add(velocity + i, velocity + i, push, ctx);
    }
    for (slong i = 0; fits && i < n; i++)
        polynomial_add_product(field->f + i, plan->projector, i, velocity, ctx);
    polynomials_destroy(x, 2 * n + 2, ctx);
    return fits;
}

/* Multiplies a drift by a form that is positive on the cone: the sum of its walls, or |z|^2 if it holds a line. */
static void slow_down(Mode *field, const System *cone, const fmpq_mpoly_struct *within)
{
    fmpq_mpoly_t pace, square;
    fmpq_mpoly_init(pace, cone->ctx);
    fmpq_mpoly_init(square, cone->ctx);
    for (slong wall = 0; cone->rank == cone->n && wall < cone->m; wall++)
        polynomial_add_product(pace, cone->F, wall, within, cone->ctx);
    for (slong j = 0; cone->rank < cone->n && j < cone->n; j++) {
        fmpq_mpoly_mul(square, within + j, within + j, cone->ctx);
        fmpq_mpoly_add(pace, pace, square, cone->ctx);
    }
    for (slong i = 0; i < cone->n; i++)
        fmpq_mpoly_mul(field->f + i, field->f + i, pace, cone->ctx);
    fmpq_mpoly_clear(square, cone->ctx);
    fmpq_mpoly_clear(pace, cone->ctx);
}

/* About log2 of the largest coefficient of the lowest degree, or 0 without any. */
static slong field_size(const Mode *field, const System *cone)
{
    slong size = WORD_MIN;
    fmpq_mpoly_t part;
    fmpq_mpoly_init(part, cone->ctx);
    for (slong i = 0; i < cone->n; i++) {
        polynomial_part(part, field->f + i, field->low_degree, cone->ctx);
        if (!fmpq_mpoly_is_zero(part, cone->ctx))
            size = FLINT_MAX(size, binary_size(part->content) + FLINT_ABS(fmpz_mpoly_max_bits(part->zpoly)));
    }
    fmpq_mpoly_clear(part, cone->ctx);
    return size == WORD_MIN ? 0 : size;
}

/* Each s = N z decays on its own, by s' = -rate s^d with the degree and the size of the field. */
static bool add_decay(Mode *field, const Plan *plan)
{
    const System *cone = plan->core->cone;
    const slong count = fmpq_mat_nrows(plan->normals), degree = field->low_degree;
    fmpq_mpoly_struct *decay = linear_forms(plan->normals, cone->ctx);
    fmpq_t rate;
    fmpq_init(rate);
    fmpq_set_si(rate, -1, 1);
    scale_by_power_of_two(rate, rate, field_size(field, cone));
    Error ignored;
    bool fits = true;
    for (slong k = 0; fits && k < count; k++) {
        const double terms = binomial(fmpq_mpoly_length(decay + k, cone->ctx) + degree - 1, degree);
        fits = polynomial_size_fits(terms * (double)cone->n, polynomial_term_words(decay + k, cone->ctx), &ignored) &&
               fmpq_mpoly_pow_ui(decay + k, decay + k, degree, cone->ctx);
        fmpq_mpoly_scalar_mul_fmpq(decay + k, decay + k, rate, cone->ctx);
    }
    for (slong i = 0; fits && i < cone->n; i++)
        polynomial_add_product(field->f + i, plan->directions, i, decay, cone->ctx);
    fmpq_clear(rate);
    polynomials_destroy(decay, count, cone->ctx);
    return fits;
}

static bool set_fields(const Plan *plan)
{
    System *cone = plan->core->cone;
    const slong n = cone->n;
    fmpq_mat_t rows; /* of (I - M N) z, and then 1 */
    fmpq_mat_init(rows, n + 1, n + 1);
    fmpq_mat_one(rows);
    matrix_put(rows, 0, 0, plan->projector);
    fmpq_mpoly_struct *within = polynomials_from_rows(rows, cone->ctx);
    bool valid = true;
    for (slong k = 0; valid && k < cone->mode_count; k++) {
        Mode *field = cone->modes + k;
        valid = set_field(field, plan, plan->system->modes + k, within);
        if (plan->drifts)
            slow_down(field, cone, within);
        mode_find_degrees(field, cone->ctx);
        valid = valid && field->low_degree > 0 && add_decay(field, plan);
        mode_find_degrees(field, cone->ctx);
    }
    polynomials_destroy(within, n + 1, cone->ctx);
    fmpq_mat_clear(rows);
    return valid;
}

static bool build(Plan *plan)
{
    choose_held(plan);
    return fix_rows(plan) && set_projector(plan) && set_walls(plan) && set_fields(plan);
}

Core *core_create(const System *system)
{
    if (system->kind != SYSTEM_DRIFT && (!system->equilibrium || !fmpq_is_zero(system->equilibrium->radius)))
        return NULL;
    const slong n = system->n;
    Equilibrium *origin = equilibrium_create(system);
    Core *core = flint_calloc(1, sizeof *core);
    core->cone = system_create_named(system, system->mode_count);
    fmpq_mat_init(core->guards, 0, n);
    Plan plan = {.system = system, .rest = system->equilibrium ? system->equilibrium : origin, .core = core};
    plan.is_held = flint_calloc(fmpq_mat_nrows(system->E) + system->m + 1, sizeof(bool));
    fmpq_mat_init(plan.push, n, n + 1);
    fmpq_mat_init(plan.normals, 0, n);
    fmpq_mat_init(plan.directions, n, 0);
    fmpq_mat_init(plan.projector, n, n);
    const bool built = build(&plan);
    MATRICES_CLEAR(plan.push, plan.normals, plan.directions, plan.projector);
    flint_free(plan.is_held);
    equilibrium_destroy(origin);
    if (built)
        return core;
    core_destroy(core);
    return NULL;
}

void core_destroy(Core *core)
{
    if (!core)
        return;
    system_destroy(core->cone);
    fmpq_mat_clear(core->guards);
    flint_free(core);
}
