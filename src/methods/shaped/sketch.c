#include "methods/shaped/sketch.h"

#include "conditions/frame.h"
#include "conditions/idle.h"
#include "flow/algebra.h"
#include "methods/shaped/axes.h"
#include "methods/shaped/exact.h"
#include "methods/shaped/template.h"
#include "methods/shaped/units.h"
#include "methods/spectrum.h"
#include "model/matrix.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/shaped/shaped.h"

static bool has_idle_wall(const System *system)
{
    for (slong mode = 0; mode < system->mode_count; mode++)
        for (slong wall = 0; wall < system->walls; wall++)
            if (wall_is_idle(system, mode, wall))
                return true;
    return false;
}

static void start_proof(Sketch *sketch)
{
    const System *system = sketch->system;
    json_decref(sketch->proof);
    sketch->proof =
        json_pack("{ss so so s[]}", "kind", "shaped", "units", exponents_to_json(sketch->units, system->n + system->m),
                  "paces", exponents_to_json(sketch->paces, system->mode_count), "modes");
    if (fmpq_mat_nrows(sketch->axes) > 0)
        json_object_set_new(sketch->proof, "axes", matrix_to_json(sketch->axes));
    if (has_idle_wall(system))
        json_object_set_new(sketch->proof, "idle", json_true());
    sketch->weak = false;
    fmpq_mpoly_zero(sketch->second.p, sketch->second.ctx);
}

void sketch_init(Sketch *sketch, const Group *group, Outcome *outcome, int depth, bool near, bool lambda)
{
    const System *system = group->system;
    *sketch = (Sketch){.group = group,
                       .system = system,
                       .outcome = outcome,
                       .depth = depth,
                       .near = near,
                       .lambda = lambda,
                       .units = ZEROS(slong, system->n + system->m),
                       .paces = ZEROS(slong, system->mode_count)};
    shape_init(&sketch->function, system);
    shape_init(&sketch->second, system);
    fmpq_init(sketch->level);
    axes_init(sketch->axes, system);
    units_balance(sketch->units, sketch->paces, system, sketch->axes, near, false);
    start_proof(sketch);
}

void sketch_clear(Sketch *sketch)
{
    json_decref(sketch->proof);
    fmpq_mat_clear(sketch->axes);
    fmpq_clear(sketch->level);
    shape_clear(&sketch->function);
    shape_clear(&sketch->second);
    flint_free(sketch->units);
    flint_free(sketch->paces);
}

void sketch_set_level(Sketch *sketch, const fmpq_t level)
{
    fmpq_set(sketch->level, level);
    units_fit_level(sketch->units, &sketch->function, sketch->axes, level);
    units_balance(sketch->units, sketch->paces, sketch->system, sketch->axes, sketch->near, true);
    start_proof(sketch);
}

static bool is_confined(const Sketch *sketch)
{
    return !sketch->near && !fmpq_is_zero(sketch->level);
}

static void open_stage(Stage *stage, const Sketch *sketch, slong mode, bool still)
{
    stage_init(stage, sketch->system,
               (View){.mode = mode,
                      .still = still,
                      .near = sketch->near,
                      .lambda = sketch->lambda,
                      .idle = true,
                      .centred = true,
                      .axes = sketch->axes,
                      .units = sketch->units,
                      .pace = sketch->paces[mode]});
}

void sketch_open_space(Stage *stage, const Sketch *sketch)
{
    open_stage(stage, sketch, 0, true);
}

void sketch_open_mode(Stage *stage, const Sketch *sketch, slong mode, bool still)
{
    open_stage(stage, sketch, mode, still);
    if (!is_confined(sketch))
        return;
    fmpq_t reach;
    fmpq_init(reach);
    shaped_reach(reach, sketch->level);
    stage_confine(stage, &sketch->function, reach);
    fmpq_clear(reach);
}

Stage *sketch_open_modes(const Sketch *sketch)
{
    Stage *stages = ZEROS(Stage, sketch->system->mode_count);
    for (slong mode = 0; mode < sketch->system->mode_count; mode++)
        sketch_open_mode(stages + mode, sketch, mode, false);
    return stages;
}

void sketch_close_modes(Stage *stages, const Sketch *sketch)
{
    for (slong mode = 0; mode < sketch->system->mode_count; mode++)
        stage_clear(stages + mode);
    flint_free(stages);
}

slong sketch_least_degree(const Sketch *sketch)
{
    return 2 + (is_confined(sketch) ? fmpq_mpoly_total_degree_si(sketch->function.p, sketch->function.ctx) : 0);
}

Polynomials sketch_terms(const Sketch *sketch, const Stage *space, slong degree)
{
    Polynomials terms = {0};
    template_monomials(&terms, space, space->variables, (Degrees){1, degree, sketch->lambda ? 2 : 0});
    return terms;
}

void sketch_add_falls(Inequalities *all, const Polynomials *terms)
{
    Inequality *inequality = all->items + all->count - 1;
    const Stage *stage = inequality->stage;
    for (slong j = 0; j < terms->count; j++) {
        fmpq_mpoly_struct *fall = polynomials_append(&inequality->forms, stage->ctx);
        stage_slope(fall, stage, terms->items + j);
        fmpq_mpoly_neg(fall, fall, stage->ctx);
    }
}

/* A variable of the stage in those of the shape. Only coordinates and the forces of contacts have an image. */
static void set_image(fmpq_mpoly_t image, const Shape *shape, const Stage *stage, slong variable)
{
    const System *system = shape->system;
    const slong row = variable - stage->coordinates;
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, shape->ctx);
    for (slong i = 0; i < system->n && row < 0; i++) {
        fmpq_mpoly_gen(term, i, shape->ctx);
        fmpq_mpoly_scalar_mul_fmpq(term, term, fmpq_mat_entry(stage->chart, variable, i), shape->ctx);
        fmpq_mpoly_add(image, image, term, shape->ctx);
    }
    if (row >= system->walls && row < system->m && stage->is_used[variable]) {
        fmpq_mpoly_gen(image, system->n + row, shape->ctx);
        fmpq_mpoly_scalar_div_fmpq(image, image, stage->point[system->n + row].content, shape->ctx);
    }
    fmpq_mpoly_clear(term, shape->ctx);
}

void sketch_get_shape(Shape *shape, const Inequalities *all, int first, const Polynomials *terms)
{
    const Stage *stage = all->items->stage;
    const slong count = fmpq_mpoly_ctx_nvars(stage->ctx);
    fmpq_mpoly_struct *images = polynomials_create(count, shape->ctx), *pointers[count];
    fmpq_mpoly_t value;
    fmpq_mpoly_init(value, stage->ctx);
    for (slong i = 0; i < count; i++)
        set_image(pointers[i] = images + i, shape, stage, i);
    exact_combination(value, all, first, terms, stage->ctx);
    fmpq_mpoly_compose_fmpq_mpoly(shape->p, value, pointers, stage->ctx, shape->ctx);
    fmpq_mpoly_clear(value, stage->ctx);
    polynomials_destroy(images, count, shape->ctx);
}

void sketch_get_whole_shape(Shape *shape, Inequalities *all, const Polynomials *terms)
{
    fmpq_t factor;
    fmpq_init(factor);
    sketch_get_shape(shape, all, 0, terms);
    fmpq_mpoly_content(factor, shape->p, shape->ctx);
    if (!fmpq_is_zero(factor)) {
        fmpq_inv(factor, factor);
        inequalities_rescale(all, factor);
        sketch_get_shape(shape, all, 0, terms);
    }
    fmpq_clear(factor);
}

void sketch_put(Sketch *sketch, slong mode, const char *key, json_t *value)
{
    json_t *entries = json_object_get(sketch->proof, "modes");
    while ((slong)json_array_size(entries) <= mode)
        json_array_append_new(entries, json_object());
    json_object_set_new(json_array_get(entries, mode), key, value);
}

static PetscErrorCode add_spectrum(json_t *lyapunov, const Shape *shape)
{
    Function function;
    json_t *spectrum;

    PetscFunctionBeginUser;
    if (!shape_is_quadratic_form(shape))
        PetscFunctionReturn(0);
    function_init(&function, shape->system);
    shape_get_function(&function, shape);
    PetscCall(spectrum_describe(&spectrum, &function, shape->system));
    json_object_set_new(lyapunov, "spectrum", spectrum);
    function_clear(&function, shape->system);
    PetscFunctionReturn(0);
}

PetscErrorCode sketch_claim_stable(Sketch *sketch)
{
    const bool local = !fmpq_is_zero(sketch->level);
    json_t *lyapunov = shape_to_json(&sketch->function);

    PetscFunctionBeginUser;
    if (!fmpq_mpoly_is_zero(sketch->second.p, sketch->second.ctx))
        json_object_set_new(lyapunov, "second", shape_to_json(&sketch->second));
    if (local)
        json_object_set_new(lyapunov, "level", number_to_json(sketch->level));
    PetscCall(add_spectrum(lyapunov, &sketch->function));
    json_decref(sketch->outcome->certificate);
    sketch->outcome->certificate = json_pack("{ss ss so sO}", "verdict", "stable", "scope", local ? "local" : "global",
                                             "lyapunov", lyapunov, "proof", sketch->proof);
    PetscFunctionReturn(0);
}
