/* A function of a result, of whatever kind, as text, pages, scripts and figures use it. */
#ifndef CONELYAP_REPORT_VIEW_H
#define CONELYAP_REPORT_VIEW_H

#include "report/page.h"
#include "report/script.h"

typedef struct FunctionView FunctionView;

/* Each kind has a file view_KIND.c. `release` follows `load` even after a failure. */
typedef struct {
    bool (*describes)(const json_t *json);
    bool (*load)(FunctionView *view, const json_t *json, Error *error);
    void (*release)(FunctionView *view);
    /* z is x - x*, followed by lambda - lambda* if the function uses that. */
    double (*evaluate)(const FunctionView *view, const double *z);
    void (*typeset)(Page *page, const FunctionView *view);
    void (*program)(const Script *script, const FunctionView *view);
    /* For a function in pieces, the one that holds z. Others leave it NULL. */
    slong (*piece)(const FunctionView *view, const double *z);
} ViewKind;

extern const ViewKind polynomial_view, matrix_view, pieces_view;

struct FunctionView {
    const ViewKind *kind; /* NULL when there is no function */
    const char *name;
    const System *system;
    const System *cone; /* for which it was proved: the system, or its core */
    slong degree;       /* with which it scales along rays from the equilibrium, or 0 if it does not */
    bool uses_multipliers;
    bool is_second;    /* the name P is taken */
    bool is_quadratic; /* it is z'P z, with P symmetric */
    SparseMatrix P;
    void *data;
};

/* Reads a "lyapunov", its "second" or a "witness". JSON that holds no function gives a view without a kind. The view is
 * to be cleared even after a failure. */
bool view_init(FunctionView *view, const char *name, const json_t *json, const System *system, Error *error);
bool view_init_on_cone(FunctionView *view, const char *name, const json_t *json, const System *system,
                       const System *cone, Error *error);
void view_clear(FunctionView *view);

/* For the kinds: opens the formula "V(x) =". */
void view_begin_formula(Page *page, const FunctionView *view);

/* For the kinds: V as a quadratic form, with P, or with the way to get it. */
void view_typeset_quadratic(Page *page, const FunctionView *view);

#endif
