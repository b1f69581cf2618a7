/* A function that is a form on each cell of a fan, in the weights of x - x* on the cell's vertices. */
#include "report/view.h"

#include <math.h>

#include "model/json.h"
#include "model/matrix.h"
#include "proof/pieces/function.h"

typedef struct {
    Csr weights;      /* n rows for each cell, which take z to its weights */
    Csr powers;       /* a row for each monomial in the weights */
    Csr coefficients; /* a row for each cell */
} Cells;

static bool describes(const json_t *json)
{
    return json_has_text(json, "kind", "pieces");
}

static void copy_cell(fmpq_mat_t weights, fmpq_mat_t coefficients, slong cell, const Pieces *pieces,
                      const FanSimplex *simplex)
{
    const System *cone = pieces->zones.cone;
    fmpq_mat_t coordinates;
    Function piece;
    fan_coordinates(coordinates, &pieces->fan, simplex);
    matrix_put(weights, cell * cone->n, 0, coordinates);
    function_init(&piece, cone);
    pieces_get(&piece, pieces, simplex);
    for (slong t = 0; t < pieces->monomials.count; t++) {
        ulong exponents[FAN_MAX_STATES];
        for (slong j = 0; j < cone->n; j++)
            exponents[j] = monomial_at(&pieces->monomials, t)[j];
        fmpq_mpoly_get_coeff_fmpq_ui(fmpq_mat_entry(coefficients, cell, t), piece.h, exponents, cone->ctx);
    }
    function_clear(&piece, cone);
    fmpq_mat_clear(coordinates);
}

static void round_cells(Cells *cells, const Pieces *pieces)
{
    const Fan *fan = &pieces->fan;
    const slong n = fan->n, terms = pieces->monomials.count;
    fmpq_mat_t weights, powers, coefficients;
    fmpq_mat_init(weights, fan->count * n, n);
    fmpq_mat_init(powers, terms, n);
    fmpq_mat_init(coefficients, fan->count, terms);
    slong count = 0;
    for (const FanSimplex *simplex = fan->items; simplex < fan->items + fan->count; simplex++)
        if (simplex->size == n)
            copy_cell(weights, coefficients, count++, pieces, simplex);
    for (slong k = 0; k < terms * n; k++)
        fmpq_set_si(fmpq_mat_entry(powers, k / n, k % n), monomial_at(&pieces->monomials, k / n)[k % n], 1);
    script_round_rows(&cells->weights, weights, 0, count * n);
    script_round_rows(&cells->powers, powers, 0, terms);
    script_round_rows(&cells->coefficients, coefficients, 0, count);
    MATRICES_CLEAR(weights, powers, coefficients);
}

static bool load(FunctionView *view, const json_t *json, Error *error)
{
    Pieces pieces;
    view->data = ZEROS(Cells, 1);
    if (!pieces_from_json(&pieces, json, view->cone, error))
        return false;
    view->degree = pieces.degree;
    round_cells(view->data, &pieces);
    pieces_clear(&pieces);
    return true;
}

static void release(FunctionView *view)
{
    Cells *cells = view->data;
    csr_clear(&cells->weights);
    csr_clear(&cells->powers);
    csr_clear(&cells->coefficients);
    flint_free(cells);
}

/* The cell whose least weight is greatest. That holds z if any does, and rounding cannot leave z without one. */
static slong locate(const FunctionView *view, const double *z)
{
    const Cells *cells = view->data;
    const int n = cells->weights.columns;
    double best = -INFINITY;
    slong found = 0;
    for (int cell = 0; cell < cells->coefficients.rows && best < 0; cell++) {
        double least = INFINITY;
        for (int j = 0; j < n && least > best; j++)
            least = fmin(least, csr_dot(&cells->weights, cell * n + j, z));
        if (least > best) {
            best = least;
            found = cell;
        }
    }
    return found;
}

static double evaluate(const FunctionView *view, const double *z)
{
    const Cells *cells = view->data;
    const Csr *powers = &cells->powers, *coefficients = &cells->coefficients;
    const int n = cells->weights.columns, cell = (int)locate(view, z);
    double weights[FAN_MAX_STATES] = {0}, value = 0;
    for (int j = 0; j < n; j++)
        weights[j] = csr_dot(&cells->weights, cell * n + j, z);
    for (slong k = coefficients->start[cell]; k < coefficients->start[cell + 1]; k++) {
        const int t = coefficients->index[k];
        double term = coefficients->value[k];
        for (slong factor = powers->start[t]; factor < powers->start[t + 1]; factor++)
            term *= pow(weights[powers->index[factor]], powers->value[factor]);
        value += term;
    }
    return value;
}

static void typeset(Page *page, const FunctionView *view)
{
    const Cells *cells = view->data;
    const long count = cells->coefficients.rows;
    page_say(page, "$%s$ is continuous, and ", view->name);
    if (view->degree <= 2)
        page_say(page, "%s", view->degree == 1 ? "linear" : "quadratic");
    else
        page_say(page, "a form of degree %ld", (long)view->degree);
    page_say(page, " on each of %ld cone%s with %s apex at %s.\n", count, plural(count), count == 1 ? "its" : "their",
             formula_is_off_origin(view->system) ? "$x*$" : "the origin");
    page_say(page, "The result holds the pieces, and its .py and .m reports evaluate them.");
    page_end(page);
}

static void program(const Script *script, const FunctionView *view)
{
    const Cells *cells = view->data;
    script_set_sparse(script, "_weights", &cells->weights);
    script_set_dense(script, "_powers", &cells->powers);
    script_set_dense(script, "_coefficients", &cells->coefficients);
    script_write(
        script, "",
        "conelyap_form = @(y, cell) conelyap_coefficients(cell, :) * prod(y(:, cell)' .^ conelyap_powers, 2);\n"
        "conelyap_piece = @(y) conelyap_form(y, find(min(y, [], 1) == max(min(y, [], 1)), 1));\n");
    script_begin_function(script, view->name, false);
    script_write(script,
                 "    y, n = _times(_weights, [float(a) for a in x]), len(x)\n"
                 "    cell = max(range(len(_coefficients)), key=lambda k: min(y[k * n:k * n + n]))\n"
                 "    return sum(c * _math.prod(a**e for a, e in zip(y[cell * n:cell * n + n], powers))\n"
                 "               for c, powers in zip(_coefficients[cell], _powers))",
                 "conelyap_piece(reshape(full(conelyap_weights * x(:)), numel(x), []))");
    script_end_function(script, view->name, false);
}

const ViewKind pieces_view = {describes, load, release, evaluate, typeset, program, locate};
