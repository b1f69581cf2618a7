#include "methods/regions/fit.h"

#include <math.h>

#include "conic/solver.h"
#include "flow/algebra.h"
#include "methods/task.h"

enum { MOST_STEPS = 60 };
static const double FEASIBLE = 1e-7;

/* The monomials of degree 1 up to half that of V. */
static PetscInt gram_order(const RegionTerms *terms)
{
    return (PetscInt)monomials_count(terms->n + 1, NULL, terms->degree / 2) - 1;
}

static int term_of_product(const RegionTerms *terms, PetscInt i, PetscInt j)
{
    const unsigned char *a = monomial_at(&terms->monomials, i + 1), *b = monomial_at(&terms->monomials, j + 1);
    unsigned char product[REGION_MOST_STATES + 1];
    for (int k = 0; k <= terms->n; k++)
        product[k] = (unsigned char)(a[k] + b[k] - (k == 0 ? terms->degree : 0));
    return region_term_of(terms, monomials_find(&terms->monomials, product));
}

/* The unknown adds that much of its monomial, by the entry (i, j) of the Gram matrix. */
static PetscErrorCode add_to_gram(Fit *fit, PetscInt unknown, PetscInt i, PetscInt j, double amount)
{
    return conic_add_block_entry(fit->problem, unknown, 0, i, j, i == j ? -amount : -amount / 2);
}

/* A coefficient lies in the first entry that gives its monomial. Each later entry takes an unknown part of it. */
static PetscErrorCode add_gram_matrix(Fit *fit, double floor)
{
    const RegionTerms *terms = fit->terms;
    const PetscInt order = gram_order(terms);
    PetscInt block, next = terms->count + 1, *homes;

    PetscFunctionBeginUser;
    PetscCall(PetscCalloc1(terms->count, &homes));
    PetscCall(conic_add_block(fit->problem, order, &block));
    for (PetscInt i = 0; i < order; i++) {
        PetscCall(conic_add_block_entry(fit->problem, CONIC_COST, block, i, i, -floor));
        for (PetscInt j = 0; j <= i; j++) {
            const int term = term_of_product(terms, i, j);
            const PetscInt home = homes[term] - 1;
            PetscCall(add_to_gram(fit, home < 0 ? term : next, i, j, 1));
            if (home < 0)
                homes[term] = i * order + j + 1;
            else
                PetscCall(add_to_gram(fit, next++, home / order, home % order, -1));
        }
    }
    PetscCall(PetscFree(homes));
    PetscFunctionReturn(0);
}

PetscErrorCode fit_init(Fit *fit, const RegionTerms *terms, const double *costs, double floor)
{
    const PetscInt order = gram_order(terms), margin = terms->count;
    const double one = 1, minus_one = -1;

    PetscFunctionBeginUser;
    *fit = (Fit){.terms = terms};
    PetscCall(PetscMalloc2(margin + 1, &fit->indices, margin + 1, &fit->values));
    PetscCall(conic_problem_create(PETSC_COMM_SELF, terms->pushing + 1 + order * (order + 1) / 2, 0, &fit->problem));
    for (PetscInt j = 0; j <= margin; j++) {
        fit->indices[j] = j;
        PetscCall(conic_add_rhs(fit->problem, j, j < margin ? -costs[j] : 1));
    }
    PetscCall(conic_add_scalar(fit->problem, 1, 1, &margin, &one, NULL));
    for (PetscInt j = 0; j < terms->pushing; j++)
        PetscCall(conic_add_scalar(fit->problem, -floor, 1, &j, &minus_one, NULL));
    PetscCall(add_gram_matrix(fit, floor));
    PetscFunctionReturn(0);
}

PetscErrorCode fit_clear(Fit *fit)
{
    PetscFunctionBeginUser;
    PetscCall(PetscFree2(fit->indices, fit->values));
    PetscCall(conic_problem_destroy(&fit->problem));
    PetscFunctionReturn(0);
}

PetscErrorCode fit_require(Fit *fit, const double *row, double bound, double per_margin)
{
    const int count = fit->terms->count;
    const double length = hypot(vector_norm(row, count), per_margin);

    PetscFunctionBeginUser;
    if (length == 0)
        PetscFunctionReturn(0);
    for (int j = 0; j <= count; j++)
        fit->values[j] = (j < count ? -row[j] : per_margin) / length;
    PetscCall(
        conic_add_scalar(fit->problem, -bound / length, count + (per_margin != 0), fit->indices, fit->values, NULL));
    fit->rows++;
    PetscFunctionReturn(0);
}

PetscErrorCode fit_solve(Fit *fit, double gap, const Group *group, double *coefficients, double *margin,
                         Outcome *outcome)
{
    ConicSolver *solver;
    ConicProgress progress = {0};
    bool enough = false;

    PetscFunctionBeginUser;
    PetscCall(conic_problem_assemble(fit->problem));
    PetscCall(conic_solver_create(fit->problem, &(ConicOptions){0}, &solver));
    while (!enough && progress.status == CONIC_RUNNING && progress.iterations < MOST_STEPS && !group_must_stop(group)) {
        PetscCall(conic_solver_step(solver, &progress));
        enough = progress.dual_residual < FEASIBLE &&
                 fabs(progress.primal_objective - progress.dual_objective) < gap * fabs(progress.dual_objective);
    }
    for (int j = 0; j < fit->terms->count; j++)
        coefficients[j] = conic_solver_dual(solver, j);
    const bool feasible = progress.iterations > 0 && progress.dual_residual < 100 * FEASIBLE;
    *margin = feasible ? conic_solver_dual(solver, fit->terms->count) : NAN;
    outcome->rows = fit->rows;
    outcome->unknowns = fit->terms->count;
    outcome_count_solve(outcome, &progress);
    PetscCall(conic_solver_destroy(&solver));
    PetscFunctionReturn(0);
}
