#include "report/view.h"

bool view_init_on_cone(FunctionView *view, const char *name, const json_t *json, const System *system,
                       const System *cone, Error *error)
{
    static const ViewKind *const kinds[] = {&polynomial_view, &matrix_view, &pieces_view};
    *view = (FunctionView){.name = name, .system = system, .cone = cone};
    const ViewKind *kind = NULL;
    for (size_t i = 0; i < sizeof kinds / sizeof(const ViewKind *); i++) {
        if (kind && kinds[i]->describes(json)) /* the checker has read only one of them */
            return error_set(error, ERROR_REJECTED, "%s is given in two ways", name);
        kind = kinds[i]->describes(json) ? kinds[i] : kind;
    }
    view->kind = kind;
    return !kind || kind->load(view, json, error) || error_locate(error, "%s", name);
}

bool view_init(FunctionView *view, const char *name, const json_t *json, const System *system, Error *error)
{
    return view_init_on_cone(view, name, json, system, system, error);
}

void view_clear(FunctionView *view)
{
    if (view->kind)
        view->kind->release(view);
    if (view->P.start)
        sparse_matrix_clear(&view->P);
}

void view_begin_formula(Page *page, const FunctionView *view)
{
    page_formula(page, "%s%s", view->name,
                 page->notation == NOTATION_TEXT ? ""
                 : view->uses_multipliers        ? "(x, lambda)"
                                                 : "(x)");
}

void view_typeset_quadratic(Page *page, const FunctionView *view)
{
    view_begin_formula(page, view);
    page_say(page, formula_is_off_origin(view->system) ? "(x - x*)^T P (x - x*)" : "x^T P x");
    page_matrix(page, "P", &view->P);
    if (!page_fits(page, &view->P))
        page_say(page, "To get $P$ as a file, report the result to a name that ends in .mtx, .py or .m.");
    page_end(page);
}
