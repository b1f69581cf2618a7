/* h / |z|^(2r), with h a polynomial in z = x - x*, or in that and lambda - lambda*. */
#include "report/view.h"

#include <math.h>

#include "flow/field.h"
#include "model/large.h"
#include "model/polynomial.h"

enum {
    MOST_TERMS_BESIDE_P = 15,
    MOST_TERMS_IN_A_SUM = 200, /* Python's compiler recurses once for each */
};

typedef struct {
    fmpq_mpoly_ctx_struct *ctx;
    fmpq_mpoly_struct *h;
    slong r;
    Field rounded;
} Quotient;

static bool describes(const json_t *json)
{
    return json_object_get(json, "numerator") || json_object_get(json, "polynomial");
}

static bool find_multipliers(FunctionView *view, const Quotient *quotient, Error *error)
{
    const System *system = view->system;
    for (slong j = system->n; j < fmpq_mpoly_ctx_nvars(quotient->ctx); j++) {
        const bool used = fmpq_mpoly_degree_si(quotient->h, j, quotient->ctx) > 0;
        if (used && j < system->n + system->walls)
            return error_set(error, ERROR_REJECTED, "the multiplier of a wall is no function of the state");
        view->uses_multipliers |= used;
    }
    return true;
}

static bool load(FunctionView *view, const json_t *json, Error *error)
{
    const System *system = view->system;
    const json_t *numerator = json_object_get(json, "numerator");
    Quotient *quotient = view->data = ZEROS(Quotient, 1);
    quotient->ctx = ZEROS(fmpq_mpoly_ctx_struct, 1);
    fmpq_mpoly_ctx_init(quotient->ctx, system->n + (numerator ? 0 : system->m), ORD_DEGLEX);
    quotient->h = polynomials_create(1, quotient->ctx);
    quotient->r = numerator ? json_integer_value(json_object_get(json, "r")) : 0;
    if (numerator && json_object_get(json, "polynomial"))
        return error_set(error, ERROR_REJECTED, "it is given in two ways");
    if (!system_refuse_large(system, "a polynomial", error) ||
        !polynomial_from_json(quotient->h, numerator ? numerator : json_object_get(json, "polynomial"), quotient->ctx,
                              error) ||
        !find_multipliers(view, quotient, error))
        return false;
    field_init_in(&quotient->rounded, quotient->h, 1, ALL_DEGREES, 0, quotient->ctx);
    const slong degree = fmpq_mpoly_total_degree_si(quotient->h, quotient->ctx);
    if (numerator && degree == polynomial_low_degree(quotient->h, quotient->ctx))
        view->degree = degree - 2 * quotient->r;
    Error too_long;
    view->is_quadratic =
        view->degree == 2 && degree == 2 && form_init_matrix(&view->P, quotient->h, 2, quotient->ctx, &too_long);
    return true;
}

static void release(FunctionView *view)
{
    Quotient *quotient = view->data;
    field_clear(&quotient->rounded);
    polynomials_destroy(quotient->h, 1, quotient->ctx);
    fmpq_mpoly_ctx_clear(quotient->ctx);
    flint_free(quotient->ctx);
    flint_free(quotient);
}

static double evaluate(const FunctionView *view, const double *z)
{
    const Quotient *quotient = view->data;
    double value;
    field_evaluate(&value, &quotient->rounded, z);
    const double squares = vector_dot(z, z, (int)view->system->n);
    return quotient->r > 0 && squares > 0 ? value / pow(squares, (double)quotient->r) : value;
}

static Polynomial numerator_of(const FunctionView *view)
{
    const Quotient *quotient = view->data;
    return (Polynomial){quotient->h, quotient->ctx, view->system, true};
}

static void typeset_terms(Page *page, const FunctionView *view, slong count)
{
    const Quotient *quotient = view->data;
    view_begin_formula(page, view);
    page_say(page, "%s", quotient->r > 0 ? "(" : "");
    const bool whole = page_polynomial(page, numerator_of(view));
    if (quotient->r > 0)
        page_say(page, ") / |x%s|^%ld", formula_is_off_origin(view->system) ? " - x*" : "", 2 * (long)quotient->r);
    page_end(page);
    if (!whole)
        page_say(page, "It has %ld terms, which the result and its .py and .m reports hold in full.", (long)count);
    page_end(page);
}

static void typeset(Page *page, const FunctionView *view)
{
    const Quotient *quotient = view->data;
    const slong count = fmpq_mpoly_length(quotient->h, quotient->ctx);
    const bool by_matrix = view->is_quadratic && !view->is_second, has_matrix = by_matrix && page_fits(page, &view->P);
    if (by_matrix && count > (has_matrix ? MOST_TERMS_BESIDE_P : page_most_terms(page))) {
        view_typeset_quadratic(page, view);
        return;
    }
    typeset_terms(page, view, count);
    if (has_matrix && page->notation != NOTATION_TEXT && view->system->n > 1)
        view_typeset_quadratic(page, view);
}

static void write_python_body(const Script *script, const FunctionView *view)
{
    const Quotient *quotient = view->data;
    const bool long_sum = fmpq_mpoly_length(quotient->h, quotient->ctx) > MOST_TERMS_IN_A_SUM;
    fprintf(script->stream, "    %s %s\n        ", quotient->r > 0 ? "h =" : "return", long_sum ? "sum([" : "(");
    formula_write_polynomial(script->stream, NOTATION_PYTHON, numerator_of(view), WORD_MAX,
                             long_sum ? ",\n        " : "\n        ");
    fprintf(script->stream, "\n    %s", long_sum ? "])" : ")");
    if (quotient->r > 0)
        fprintf(script->stream,
                "\n    squares = sum(entry**2 for entry in x)\n    return h / (squares**%ld + (squares == 0))",
                (long)quotient->r);
}

static void write_matlab_body(const Script *script, const FunctionView *view)
{
    const Quotient *quotient = view->data;
    const bool long_sum = fmpq_mpoly_length(quotient->h, quotient->ctx) > MOST_TERMS_IN_A_SUM;
    fputs(long_sum ? "sum([" : quotient->r > 0 ? "(" : "", script->stream);
    formula_write_polynomial(script->stream, NOTATION_MATLAB, numerator_of(view), WORD_MAX,
                             long_sum ? "\n    " : " ...\n    ");
    fputs(long_sum ? "])" : quotient->r > 0 ? ")" : "", script->stream);
    if (quotient->r > 0)
        fprintf(script->stream, " / (sum(x.^2)^%ld + ~any(x))", (long)quotient->r);
}

static void program(const Script *script, const FunctionView *view)
{
    if (view->is_quadratic && !view->is_second) {
        Csr P;
        csr_init_exact(&P, &view->P);
        script_set_dense(script, "P", &P);
        csr_clear(&P);
    }
    script_begin_function(script, view->name, view->uses_multipliers);
    if (script->notation == NOTATION_PYTHON)
        write_python_body(script, view);
    else
        write_matlab_body(script, view);
    script_end_function(script, view->name, view->uses_multipliers);
}

const ViewKind polynomial_view = {describes, load, release, evaluate, typeset, program, NULL};
