#include "model/shape.h"

#include "model/polynomial.h"

void shape_init(Shape *shape, const System *system)
{
    shape->system = system;
    fmpq_mpoly_ctx_init(shape->ctx, system->n + system->m, ORD_DEGLEX);
    fmpq_mpoly_init(shape->p, shape->ctx);
}

void shape_clear(Shape *shape)
{
    fmpq_mpoly_clear(shape->p, shape->ctx);
    fmpq_mpoly_ctx_clear(shape->ctx);
}

/* Keeps the variables that both rings have, and sets any others to zero. */
static void change_ring(fmpq_mpoly_t to, const fmpq_mpoly_ctx_t to_ctx, const fmpq_mpoly_t from,
                        const fmpq_mpoly_ctx_t from_ctx)
{
    const slong count = fmpq_mpoly_ctx_nvars(from_ctx);
    slong *images = flint_malloc(count * sizeof *images);
    for (slong i = 0; i < count; i++)
        images[i] = i < fmpq_mpoly_ctx_nvars(to_ctx) ? i : -1;
    fmpq_mpoly_compose_fmpq_mpoly_gen(to, from, images, from_ctx, to_ctx);
    flint_free(images);
}

void shape_set_states(Shape *shape, const fmpq_mpoly_t p)
{
    change_ring(shape->p, shape->ctx, p, shape->system->ctx);
}

static bool uses_rows(const Shape *shape, slong end)
{
    for (slong row = 0; row < end; row++)
        if (fmpq_mpoly_degree_si(shape->p, shape->system->n + row, shape->ctx) > 0)
            return true;
    return false;
}

bool shape_uses_lambda(const Shape *shape)
{
    return uses_rows(shape, shape->system->m);
}

bool shape_is_quadratic_form(const Shape *shape)
{
    return !shape_uses_lambda(shape) && polynomial_low_degree(shape->p, shape->ctx) == 2 &&
           fmpq_mpoly_total_degree_si(shape->p, shape->ctx) == 2;
}

void shape_get_function(Function *function, const Shape *shape)
{
    function->r = 0;
    function->degree = fmpq_mpoly_total_degree_si(shape->p, shape->ctx);
    change_ring(function->h, shape->system->ctx, shape->p, shape->ctx);
}

json_t *shape_to_json(const Shape *shape)
{
    if (shape_uses_lambda(shape))
        return json_pack("{sIso}", "degree", (json_int_t)fmpq_mpoly_total_degree_si(shape->p, shape->ctx), "polynomial",
                         polynomial_to_json(shape->p, shape->ctx));
    Function function;
    function_init(&function, shape->system);
    shape_get_function(&function, shape);
    json_t *json = function_to_json(&function, shape->system);
    function_clear(&function, shape->system);
    return json;
}

static bool read_numerator(Shape *shape, const json_t *json, Error *error)
{
    const json_t *r = json_object_get(json, "r");
    if (!json_is_integer(r) || json_integer_value(r) != 0)
        return error_set(error, ERROR_REJECTED, "a function of mixed degree has r = 0");
    fmpq_mpoly_t h;
    fmpq_mpoly_init(h, shape->system->ctx);
    const bool read = polynomial_from_json(h, json_object_get(json, "numerator"), shape->system->ctx, error);
    shape_set_states(shape, h);
    fmpq_mpoly_clear(h, shape->system->ctx);
    return read;
}

static bool read_with_lambda(Shape *shape, const json_t *json, Error *error)
{
    const System *system = shape->system;
    if (json_object_get(json, "numerator"))
        return error_set(error, ERROR_REJECTED, "the function has both a \"numerator\" and a \"polynomial\"");
    if (!polynomial_from_json(shape->p, json_object_get(json, "polynomial"), shape->ctx, error))
        return false;
    return !uses_rows(shape, system->contacts == CONTACTS_UNIQUE ? system->walls : system->m) ||
           error_set(error, ERROR_REJECTED, "the function uses a multiplier that the state does not determine");
}

bool shape_from_json(Shape *shape, const json_t *json, Error *error)
{
    if (!(json_object_get(json, "polynomial") ? read_with_lambda : read_numerator)(shape, json, error))
        return false;
    if (polynomial_low_degree(shape->p, shape->ctx) < 1)
        return error_set(error, ERROR_REJECTED, "the function is zero, or does not vanish at the equilibrium");
    const slong degree = fmpq_mpoly_total_degree_si(shape->p, shape->ctx);
    return json_integer_value(json_object_get(json, "degree")) == degree ||
           error_set(error, ERROR_REJECTED, "the function has degree %ld, not the stated one", degree);
}
