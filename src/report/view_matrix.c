/* x'P x or p'x, in more states than a polynomial suits. */
#include "report/view.h"

#include "proof/matrix/function.h"

enum { MOST_DENSE_ORDER = 2000 };

static bool load(FunctionView *view, const json_t *json, Error *error)
{
    MatrixFunction function = {0};
    Csr *rounded = view->data = ZEROS(Csr, 1);
    if (!matrix_function_from_json(&function, json, view->system, error)) {
        matrix_function_clear(&function);
        return false;
    }
    view->P = function.coefficients;
    view->degree = function.degree;
    view->is_quadratic = function.degree == 2;
    csr_init_exact(rounded, &view->P);
    return true;
}

static void release(FunctionView *view)
{
    csr_clear(view->data);
    flint_free(view->data);
}

static double evaluate(const FunctionView *view, const double *z)
{
    const Csr *rounded = view->data;
    double value = 0;
    for (int i = 0; i < rounded->rows; i++)
        value += (view->is_quadratic ? z[i] : 1) * csr_dot(rounded, i, z);
    return value;
}

static void typeset(Page *page, const FunctionView *view)
{
    if (view->is_quadratic) {
        view_typeset_quadratic(page, view);
        return;
    }
    const Csr *rounded = view->data;
    double *p = ZEROS(double, rounded->columns);
    for (slong k = 0; k < rounded->start[1]; k++)
        p[rounded->index[k]] = rounded->value[k];
    view_begin_formula(page, view);
    page_say(page, "p^T x");
    page_end(page);
    page_say(page, "Here $p ~ ");
    page_floats(page, p, rounded->columns);
    page_say(page, "$.\nTo get $p$ as a file, report the result to a name that ends in .mtx, .py or .m.");
    page_end(page);
    flint_free(p);
}

static void program(const Script *script, const FunctionView *view)
{
    const bool python = script->notation == NOTATION_PYTHON;
    script_set_sparse(script, view->is_quadratic ? (python ? "P_rows" : "P") : (python ? "p_rows" : "p"), view->data);
    if (view->is_quadratic && view->system->n <= MOST_DENSE_ORDER)
        script_write(
            script,
            "P = [[row.get(j, 0.0) for j in range(len(P_rows))] for row in (dict(zip(*row)) for row in P_rows)]\n", "");
    script_begin_function(script, view->name, false);
    if (view->is_quadratic)
        script_write(
            script, "    x = [float(a) for a in x]\n    return _math.fsum(a * b for a, b in zip(x, _times(P_rows, x)))",
            "full(x(:)' * P * x(:))");
    else
        script_write(script, "    return _times(p_rows, x)[0]", "full(p * x(:))");
    script_end_function(script, view->name, false);
}

const ViewKind matrix_view = {json_is_matrix_function, load, release, evaluate, typeset, program, NULL};
