#include "conditions/region.h"

#include "conditions/frame.h"
#include "model/polynomial.h"

/* The variables of step j are the floor's corners 0..j and then the roof's corners j..k-1. With sigma their sum,
 * the face's own variables are  y = (outward / inward) u,  where outward = 2^scale a and inward = b sigma. */
typedef struct {
    const Condition *face;
    Condition *step;
    fmpq_mpoly_struct *u;
    fmpq_mpoly_t outward;
    fmpq_mpoly_t inward;
} Prism;

static void prism_init(Prism *prism, Condition *condition, const Condition *face, slong step, slong scale)
{
    const slong k = face->variables;
    fmpq_mat_t parts;
    fmpq_mat_init(parts, k + 3, k + 1);
    for (slong j = 0; j <= k; j++) {
        fmpq *height = fmpq_mat_entry(parts, j <= step ? k : k + 1, j);
        fmpq_one(fmpq_mat_entry(parts, j <= step ? j : j - 1, j));
        fmpq_one(height);
        scale_by_power_of_two(height, height, j <= step ? 0 : scale);
        fmpq_one(fmpq_mat_entry(parts, k + 2, j));
    }
    *prism = (Prism){.face = face, .step = condition, .u = condition_linear_forms(condition, parts, 0)};
    fmpq_mpoly_init(prism->outward, condition->ctx);
    fmpq_mpoly_init(prism->inward, condition->ctx);
    fmpq_mpoly_set(prism->outward, prism->u + k + 1, condition->ctx);
    fmpq_mpoly_mul(prism->inward, prism->u + k, prism->u + k + 2, condition->ctx);
    fmpq_mat_clear(parts);
}

static void prism_clear(Prism *prism)
{
    polynomials_destroy(prism->u, prism->face->variables + 3, prism->step->ctx);
    fmpq_mpoly_clear(prism->outward, prism->step->ctx);
    fmpq_mpoly_clear(prism->inward, prism->step->ctx);
}

static void multiply_by_power(fmpq_mpoly_t p, const fmpq_mpoly_t base, slong exponent, const fmpq_mpoly_ctx_t ctx)
{
    for (slong e = 0; e < exponent; e++)
        fmpq_mpoly_mul(p, p, base, ctx);
}

/* The sum over d from low to high of  p_d(u) outward^(d - low) inward^(high - d):  p(y) times a positive factor that
 * depends on low and high alone. */
static void homogenise(fmpq_mpoly_t result, const Prism *prism, const fmpq_mpoly_t p, slong low, slong high)
{
    const Condition *face = prism->face, *step = prism->step;
    fmpq_mpoly_struct **u = flint_malloc(face->variables * sizeof(fmpq_mpoly_struct *));
    fmpq_mpoly_t part, term;
    fmpq_mpoly_init(part, face->ctx);
    fmpq_mpoly_init(term, step->ctx);
    for (slong i = 0; i < face->variables; i++)
        u[i] = prism->u + i;
    fmpq_mpoly_zero(result, step->ctx);
    for (slong degree = low; degree <= high; degree++) {
        polynomial_part(part, p, degree, face->ctx);
        fmpq_mpoly_compose_fmpq_mpoly(term, part, u, face->ctx, step->ctx);
        multiply_by_power(term, prism->outward, degree - low, step->ctx);
        multiply_by_power(term, prism->inward, high - degree, step->ctx);
        fmpq_mpoly_add(result, result, term, step->ctx);
    }
    fmpq_mpoly_clear(part, face->ctx);
    fmpq_mpoly_clear(term, step->ctx);
    flint_free(u);
}

/* level |x|^(2r) - h */
static void level_guard(fmpq_mpoly_t guard, const Prism *prism, const Region *region)
{
    const Condition *face = prism->face;
    const Function *function = region->function;
    fmpq_mpoly_t room, h;
    fmpq_mpoly_init(room, face->ctx);
    fmpq_mpoly_init(h, face->ctx);
    condition_dot(room, face, face->x, face->x);
    fmpq_mpoly_pow_ui(room, room, function->r, face->ctx);
    fmpq_mpoly_scalar_mul_fmpq(room, room, region->level, face->ctx);
    condition_substitute(h, face, function->h);
    fmpq_mpoly_sub(room, room, h, face->ctx);
    homogenise(guard, prism, room, 2 * function->r, function->degree);
    fmpq_mpoly_clear(room, face->ctx);
    fmpq_mpoly_clear(h, face->ctx);
}

static slong homogenised_degree(slong low, slong high)
{
    return low + 2 * (high - low);
}

slong region_degree(const Region *region, const Mode *field)
{
    const slong r = region->function->r, degree = region->function->degree;
    const slong form = degree - 1 + (r > 0 ? 2 : 0) + homogenised_degree(field->low_degree, field->high_degree);
    return region->level ? FLINT_MAX(form, homogenised_degree(2 * r, degree)) : form;
}

void region_condition_init(Condition *condition, const Region *region, const Condition *face, const Mode *field,
                           slong step)
{
    const slong n = face->system->n, low = field->low_degree, high = field->high_degree;
    fmpq_mat_t none;
    fmpq_mat_init(none, n, face->variables + 1);
    condition_init(condition, face->system, none, face->variables + 1);
    fmpq_mat_clear(none);
    condition->finite = step + 1;
    condition->field_degree = homogenised_degree(low, high);
    condition->v = polynomials_create(n, condition->ctx);
    condition->guard_count = face->guard_count + (region->level != NULL);
    condition->guards = polynomials_create(condition->guard_count, condition->ctx);

    /* V is homogeneous, so the sign of its slope along v is the same at u as at x. */
    Prism prism;
    prism_init(&prism, condition, face, step, region->scale);
    for (slong i = 0; i < n; i++) {
        homogenise(condition->x + i, &prism, face->x + i, 1, 1);
        homogenise(condition->v + i, &prism, face->v + i, low, high);
    }
    for (slong g = 0; g < face->guard_count; g++)
        homogenise(condition->guards + g, &prism, face->guards + g, low, high);
    if (region->level)
        level_guard(condition->guards + face->guard_count, &prism, region);
    prism_clear(&prism);
}
