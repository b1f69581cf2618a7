/* Seeks W, and a weight for each mode, with -W' + weight (-V') positive definite. */
#include "methods/shaped/second.h"

#include "conditions/frame.h"
#include "methods/certify.h"
#include "methods/shaped/exact.h"
#include "methods/shaped/interior.h"
#include "methods/shaped/shrink.h"
#include "methods/shaped/template.h"
#include "methods/sparse.h"
#include "model/polynomial.h"

/* How far the degree of W is above that of V, and the degree of the weights. All but the first must be cheap: by
 * their degree, or at depth 0 by the rows that signs leave. */
static const struct {
    slong above, weight;
} TRIES[] = {{0, 0}, {0, 2}, {2, 2}, {2, 4}};
static const double CHEAP_ROWS = 400, ROWS_TO_SHRINK = 2500;
enum { CHEAP_WHEN_SHRUNK = 500 };

typedef struct {
    Sketch *sketch;
    Stage *stages;
    Polynomials terms; /* of W */
    Polynomials *weights;
    Inequalities all;
} Finish;

static int first_weight(const Finish *finish, slong mode)
{
    return (int)(finish->terms.count + mode * finish->weights->count);
}

/* Also scales the mode's terms of the weight, so that their products with -V' are of unit size. */
static void add_mode(Finish *finish, slong mode)
{
    const Stage *stage = finish->stages + mode;
    Polynomials *forms = &inequalities_add(&finish->all, stage, DEMAND_DEFINITE)->forms;
    fmpq_mpoly_t fall;
    fmpq_mpoly_init(fall, stage->ctx);
    stage_fall(fall, stage, &finish->sketch->function);
    const slong shift = shift_to_unit_size(fall, stage->ctx);
    sketch_add_falls(&finish->all, &finish->terms);
    while (forms->count < first_weight(finish, mode))
        polynomials_append(forms, stage->ctx);
    for (slong j = 0; j < finish->weights[mode].count; j++) {
        fmpq_mpoly_struct *term = finish->weights[mode].items + j;
        polynomial_double(term, -shift, stage->ctx);
        fmpq_mpoly_mul(polynomials_append(forms, stage->ctx), term, fall, stage->ctx);
    }
    template_complete(&finish->all, NULL, sketch_least_degree(finish->sketch), 2L * finish->sketch->depth);
    fmpq_mpoly_clear(fall, stage->ctx);
}

static void record_mode(Finish *finish, slong mode)
{
    const System *system = finish->sketch->system;
    Shape shape;
    Function weight;
    shape_init(&shape, system);
    function_init(&weight, system);
    sketch_get_shape(&shape, &finish->all, first_weight(finish, mode), finish->weights + mode);
    shape_get_function(&weight, &shape);
    sketch_put(finish->sketch, mode, "weight", polynomial_to_json(weight.h, system->ctx));
    sketch_put(finish->sketch, mode, "second", exact_identity(&finish->all, (int)mode));
    function_clear(&weight, system);
    shape_clear(&shape);
}

static bool shrinks_to_cheap(Inequalities *all)
{
    Coefficients matrix;
    shrink_by_signs(all);
    coefficients_init(&matrix, all);
    const bool cheap = matrix.rounded.rows <= CHEAP_WHEN_SHRUNK;
    coefficients_clear(&matrix);
    return cheap;
}

static PetscErrorCode try_degrees(Sketch *sketch, Stage *stages, const Stage *space, slong degree, slong of_weight,
                                  bool cheap)
{
    const slong modes = sketch->system->mode_count;
    Finish finish = {sketch, stages, sketch_terms(sketch, space, degree), flint_calloc(modes, sizeof(Polynomials))};

    PetscFunctionBeginUser;
    for (slong mode = 0; mode < modes; mode++)
        template_monomials(finish.weights + mode, space, space->coordinates, (Degrees){0, of_weight, 0});
    inequalities_init(&finish.all, first_weight(&finish, modes));
    for (slong mode = 0; mode < modes; mode++)
        add_mode(&finish, mode);
    if (cheap || shrinks_to_cheap(&finish.all))
        PetscCall(interior_solve(&finish.all, sketch->group, sketch->outcome));
    if (finish.all.values) {
        sketch_get_whole_shape(&sketch->second, &finish.all, &finish.terms);
        for (slong mode = 0; mode < modes; mode++)
            record_mode(&finish, mode);
        sketch->weak = false;
    }
    inequalities_clear(&finish.all);
    for (slong mode = 0; mode < modes; mode++)
        polynomials_clear(finish.weights + mode, space->ctx);
    polynomials_clear(&finish.terms, space->ctx);
    flint_free(finish.weights);
    PetscFunctionReturn(0);
}

static double count_rows(const Stage *stage, slong degree)
{
    const slong identity = degree + stage->system->modes[stage->view.mode].high_degree;
    return template_rows(stage->coordinates, stage->variables - stage->coordinates, identity);
}

static PetscErrorCode find_second(Sketch *sketch)
{
    const slong degree = FLINT_MAX(2, fmpq_mpoly_total_degree_si(sketch->function.p, sketch->function.ctx));
    Stage space;

    PetscFunctionBeginUser;
    Stage *stages = sketch_open_modes(sketch);
    sketch_open_space(&space, sketch);
    for (size_t i = 0; i < sizeof TRIES / sizeof *TRIES && sketch->weak && !group_must_stop(sketch->group); i++) {
        const double rows = i == 0 ? 0 : count_rows(stages, degree + TRIES[i].weight);
        if (rows <= (sketch->depth == 0 ? ROWS_TO_SHRINK : CHEAP_ROWS))
            PetscCall(
                try_degrees(sketch, stages, &space, degree + TRIES[i].above, TRIES[i].weight, rows <= CHEAP_ROWS));
    }
    stage_clear(&space);
    sketch_close_modes(stages, sketch);
    if (sketch->weak && sketch->outcome->status != NODE_STOPPED)
        outcome_conclude(sketch->outcome, NODE_INFEASIBLE,
                         "a V never grows, but no second function finishes the proof");
    PetscFunctionReturn(0);
}

PetscErrorCode second_finish(Sketch *sketch)
{
    PetscFunctionBeginUser;
    if (sketch->weak)
        PetscCall(find_second(sketch));
    if (!sketch->weak) {
        PetscCall(sketch_claim_stable(sketch));
        PetscCall(submit_to_checker(sketch->outcome, sketch->system));
    }
    PetscFunctionReturn(0);
}
