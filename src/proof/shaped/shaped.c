#include "proof/shaped/shaped.h"

#include "conditions/frame.h"
#include "model/json.h"
#include "model/matrix.h"
#include "model/polynomial.h"
#include "proof/bounds.h"
#include "proof/claims.h"
#include "proof/shaped/curve.h"
#include "proof/shaped/identity.h"
#include "proof/verdict.h"

enum { REACH_BITS = 10 };

/* One proof, while it is checked. */
typedef struct {
    const System *system;
    const json_t *proof;
    const Shape *function;
    const Shape *second; /* or NULL */
    bool strict;         /* V must fall, or else the second function must finish the proof */
    const fmpq *reach;   /* NULL for the whole state space */
    const Box *box;      /* NULL unless the proof holds near x* only */
    Box box_given;
    fmpq_mat_t axes;
    slong *units;
    slong *paces;
    Error *error;
} Reading;

typedef enum { AT_LEAST_ZERO, DEFINITE, ABOVE_ZERO } Strength;

void shaped_reach(fmpq_t reach, const fmpq_t level)
{
    fmpq_mul_si(reach, level, (1 << REACH_BITS) + 1);
    fmpq_div_2exp(reach, reach, REACH_BITS);
}

/* Clear it even after a failure. */
static bool reading_init(Reading *reading, const json_t *proof, const Shape *function, Error *error)
{
    const System *system = function->system;
    const json_t *depth = json_object_get(proof, "box"), *axes = json_object_get(proof, "axes");
    *reading = (Reading){.system = system,
                         .proof = proof,
                         .function = function,
                         .strict = true,
                         .box = depth ? &reading->box_given : NULL,
                         .box_given = {json_integer_value(depth)},
                         .units = flint_calloc(system->n + system->m, sizeof(slong)),
                         .paces = flint_calloc(system->mode_count, sizeof(slong)),
                         .error = error};
    fmpq_mat_init(reading->axes, FLINT_MIN((slong)json_array_size(axes), system->n), system->n);
    if (axes && !matrix_from_json(reading->axes, axes, error))
        return error_locate(error, "axes");
    if (depth && (!json_is_integer(depth) || reading->box->depth < 0 || reading->box->depth > BOX_MAX_DEPTH))
        return error_set(error, ERROR_REJECTED, "\"box\" must be a whole number from 0 to %d", BOX_MAX_DEPTH);
    return exponents_from_json(reading->units, system->n + system->m, proof, "units", error) &&
           exponents_from_json(reading->paces, system->mode_count, proof, "paces", error);
}

static void reading_clear(Reading *reading)
{
    fmpq_mat_clear(reading->axes);
    flint_free(reading->units);
    flint_free(reading->paces);
}

static bool fits(const Reading *reading, const Shape *function)
{
    const System *system = reading->system;
    const slong degree = fmpq_mpoly_total_degree_si(function->p, function->ctx);
    const slong variables = system->n + (shape_uses_lambda(function) ? system->m - system->walls : 0);
    return bounds_allow_form(variables + 1, NULL, degree, reading->error);
}

static void open_stage(Stage *stage, const Reading *reading, slong mode, bool still)
{
    stage_init(stage, reading->system,
               (View){.mode = mode,
                      .still = still,
                      .near = reading->box,
                      .lambda = shape_uses_lambda(reading->function),
                      .idle = json_is_true(json_object_get(reading->proof, "idle")),
                      .axes = reading->axes,
                      .units = reading->units,
                      .pace = reading->paces[mode]});
}

static void open_region(Stage *stage, const Reading *reading, slong mode, bool still)
{
    open_stage(stage, reading, mode, still);
    if (reading->reach && !reading->box)
        stage_confine(stage, reading->function, reading->reach);
}

/* Uses up the form. */
static bool check_sign(const Reading *reading, fmpq_mpoly_t form, const Stage *stage, const json_t *identity,
                       Strength strength, const char *claim)
{
    Margin margin;
    margin_init(&margin, stage);
    bool holds = identity_check(form, &margin, identity, reading->box, reading->error);
    if (holds && strength != AT_LEAST_ZERO &&
        !(strength == DEFINITE ? margin_is_definite(&margin) : margin.has_constant))
        holds = error_set(reading->error, ERROR_REJECTED, "its margin is not positive in every state");
    margin_clear(&margin);
    return holds || error_locate(reading->error, "that %s in mode %ld", claim, stage->view.mode + 1);
}

/* {V <= level} must lie strictly inside the box, and there each fixed row must stay as it is at x*. */
static bool check_box(const Reading *reading, const Margin *margin)
{
    const Stage *stage = margin->stage;
    fmpq_t floor;
    fmpq_init(floor);
    margin_floor(floor, margin, reading->box);
    const bool inside = reading->reach && fmpq_cmp(reading->reach, floor) <= 0;
    fmpq_clear(floor);
    if (!inside)
        return error_set(reading->error, ERROR_REJECTED, "the region is not shown to lie in the box of the proof");
    for (slong row = 0; row < reading->system->m; row++)
        if (stage_fixes(stage, row) &&
            !box_keeps_positive(reading->box, stage, (stage_pushes(stage, row) ? stage->loads : stage->gaps) + row))
            return error_set(reading->error, ERROR_REJECTED, "the region may cross row %ld, which the proof drops",
                             row + 1);
    return true;
}

/* On the whole state space, whatever the scope: so every level set is bounded. */
static bool check_positive(const Reading *reading)
{
    Stage stage;
    Margin margin;
    fmpq_mpoly_t form;
    open_stage(&stage, reading, 0, true);
    margin_init(&margin, &stage);
    fmpq_mpoly_init(form, stage.ctx);
    stage_value(form, &stage, reading->function);
    bool holds = identity_check(form, &margin, json_object_get(reading->proof, "positive"), NULL, reading->error) &&
                 (margin_is_definite(&margin) ||
                  error_set(reading->error, ERROR_REJECTED, "its margin does not grow with every state"));
    if (!holds)
        error_locate(reading->error, "that V is positive and radially unbounded");
    holds = holds && (!reading->box || check_box(reading, &margin));
    fmpq_mpoly_clear(form, stage.ctx);
    margin_clear(&margin);
    stage_clear(&stage);
    return holds;
}

/* -W' + weight (-V') is positive definite. The weight is in x alone, and so is bounded on each level set. */
static bool check_second(const Reading *reading, const Stage *stage, const json_t *entry)
{
    const System *system = reading->system;
    Shape weight;
    fmpq_mpoly_t given, form, term;
    shape_init(&weight, system);
    fmpq_mpoly_init(given, system->ctx);
    fmpq_mpoly_init(form, stage->ctx);
    fmpq_mpoly_init(term, stage->ctx);
    bool holds = polynomial_from_json(given, json_object_get(entry, "weight"), system->ctx, reading->error);
    shape_set_states(&weight, given);
    holds = holds && fits(reading, &weight);
    if (holds) {
        stage_value(form, stage, &weight);
        stage_fall(term, stage, reading->function);
        fmpq_mpoly_mul(form, form, term, stage->ctx);
        stage_fall(term, stage, reading->second);
        fmpq_mpoly_add(form, form, term, stage->ctx);
        holds =
            check_sign(reading, form, stage, json_object_get(entry, "second"), DEFINITE, "W falls where V does not");
    }
    fmpq_mpoly_clear(form, stage->ctx);
    fmpq_mpoly_clear(term, stage->ctx);
    fmpq_mpoly_clear(given, system->ctx);
    shape_clear(&weight);
    return holds;
}

static bool check_denominator(const Reading *reading, slong mode, const json_t *identity)
{
    if (!reading->system->modes[mode].q)
        return true;
    Stage stage;
    open_region(&stage, reading, mode, true);
    const bool holds =
        reading->box
            ? box_keeps_positive(reading->box, &stage, stage.denominator) ||
                  error_set(reading->error, ERROR_REJECTED, "the denominator may vanish in the box of the proof")
            : check_sign(reading, stage.denominator, &stage, identity, ABOVE_ZERO, "the denominator is positive");
    stage_clear(&stage);
    return holds;
}

static bool check_mode(const Reading *reading, slong mode, const json_t *entry)
{
    const bool weak = reading->second || !reading->strict;
    Stage stage;
    fmpq_mpoly_t form;
    open_region(&stage, reading, mode, false);
    fmpq_mpoly_init(form, stage.ctx);
    stage_fall(form, &stage, reading->function);
    const bool holds = check_denominator(reading, mode, json_object_get(entry, "denominator")) &&
                       check_sign(reading, form, &stage, json_object_get(entry, "falls"),
                                  weak ? AT_LEAST_ZERO : DEFINITE, weak ? "V never grows" : "the function falls") &&
                       (!reading->second || check_second(reading, &stage, entry));
    fmpq_mpoly_clear(form, stage.ctx);
    stage_clear(&stage);
    return holds;
}

static bool check_lyapunov(const Reading *reading)
{
    const json_t *entries = json_object_get(reading->proof, "modes");
    bool holds = fits(reading, reading->function) && check_positive(reading);
    for (slong mode = 0; mode < reading->system->mode_count && holds; mode++)
        holds = check_mode(reading, mode, json_array_get(entries, mode));
    return holds;
}

static bool read_second(Reading *reading, Shape *second, const json_t *json)
{
    if (!json)
        return true;
    reading->second = second;
    if (!shape_from_json(second, json, reading->error))
        return error_locate(reading->error, "second");
    if (shape_uses_lambda(second) && !shape_uses_lambda(reading->function))
        return error_set(reading->error, ERROR_REJECTED, "the second function may use lambda only if V does");
    return fits(reading, second);
}

static bool check_spectrum(const json_t *spectrum, const Shape *shape, Error *error)
{
    Function function;
    function_init(&function, shape->system);
    shape_get_function(&function, shape);
    const bool holds =
        claims_check_spectrum(spectrum, shape_is_quadratic_form(shape) ? &function : NULL, shape->system, error);
    function_clear(&function, shape->system);
    return holds;
}

static bool check_stable(Reading *reading, const json_t *certificate)
{
    const json_t *lyapunov = json_object_get(certificate, "lyapunov");
    Shape second;
    fmpq_t reach;
    bool local;
    shape_init(&second, reading->system);
    fmpq_init(reach);
    bool holds = scope_from_json(&local, reach, certificate, reading->error) &&
                 read_second(reading, &second, json_object_get(lyapunov, "second"));
    shaped_reach(reach, reach);
    reading->reach = holds && local ? reach : NULL;
    holds = holds && check_lyapunov(reading) &&
            check_spectrum(json_object_get(lyapunov, "spectrum"), reading->function, reading->error);
    reading->reach = NULL;
    reading->second = NULL;
    fmpq_clear(reach);
    shape_clear(&second);
    return holds;
}

/* The one mode that has all the weight, or -1. */
static slong chosen_mode(const json_t *weights, const System *system)
{
    if (!weights)
        return system->mode_count == 1 ? 0 : -1;
    slong chosen = -1, zeros = 0;
    for (slong mode = 0; mode < system->mode_count; mode++) {
        const json_t *weight = json_array_get(weights, mode);
        chosen = json_is_text(weight, "1") ? mode : chosen;
        zeros += json_is_text(weight, "0");
    }
    return zeros == system->mode_count - 1 ? chosen : -1;
}

/* W falls near x*, and is negative arbitrarily near it. A solution from there cannot stay close. */
static bool check_unstable(const Reading *reading, const json_t *witness)
{
    const bool every_mode = json_is_true(json_object_get(witness, "every_mode"));
    const slong mode = every_mode ? 0 : chosen_mode(json_object_get(witness, "weights"), reading->system);
    if (!json_has_text(witness, "kind", "function") || mode < 0 || !reading->box)
        return error_set(reading->error, ERROR_REJECTED, "the witness must be a function for one mode, with a box");
    if (every_mode && json_object_get(witness, "weights"))
        return error_set(reading->error, ERROR_REJECTED, "a witness for every mode has no weights");
    if (reading->system->contacts == CONTACTS_SEMIDEFINITE || shape_uses_lambda(reading->function))
        return error_set(reading->error, ERROR_REJECTED,
                         "an instability function is in x alone, and needs contacts whose solutions exist");
    bool holds = fits(reading, reading->function) &&
                 curve_check(json_object_get(witness, "curve"), reading->function, reading->error);
    for (slong k = 0; holds && k < (every_mode ? reading->system->mode_count : 1); k++)
        holds = check_mode(reading, mode + k, json_array_get(json_object_get(reading->proof, "modes"), k));
    return holds;
}

bool shaped_check(const json_t *certificate, const System *system, Error *error)
{
    const bool stable = json_has_text(certificate, "verdict", "stable");
    if (!stage_applies(system) || !(stable || json_has_text(certificate, "verdict", "unstable")))
        return error_set(error, ERROR_REJECTED, "a shaped proof cannot show this verdict for this system");
    const char *key = stable ? "lyapunov" : "witness";
    Shape function;
    Reading reading;
    shape_init(&function, system);
    const bool holds =
        reading_init(&reading, json_object_get(certificate, "proof"), &function, error) &&
        (shape_from_json(&function, json_object_get(certificate, key), error) || error_locate(error, "%s", key)) &&
        (stable ? check_stable(&reading, certificate) : check_unstable(&reading, json_object_get(certificate, key)));
    reading_clear(&reading);
    shape_clear(&function);
    return holds;
}

bool shaped_check_weak(const json_t *proof, const Shape *function, Error *error)
{
    if (!stage_applies(function->system))
        return error_set(error, ERROR_REJECTED, "a shaped proof cannot be about this system");
    Reading reading;
    bool holds = reading_init(&reading, proof, function, error);
    reading.strict = false;
    holds = holds && check_lyapunov(&reading);
    reading_clear(&reading);
    return holds;
}
