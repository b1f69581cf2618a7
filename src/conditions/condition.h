/* One condition: a form that is linear in h must be positive wherever the guards are positive and the equalities hold.
 * It is written in variables y of its own, in which its cone is an orthant, times a space in the lifted case. */
#ifndef CONELYAP_CONDITIONS_CONDITION_H
#define CONELYAP_CONDITIONS_CONDITION_H

#include "model/function.h"

typedef struct {
    const System *system;
    fmpq_mpoly_ctx_t ctx;
    slong variables;
    slong states;   /* the first variables give x; any others are the multipliers lambda */
    slong free;     /* the first variables take either sign; the others are nonnegative */
    slong finite;   /* the first variables span the points where the form must be strict; see region.h */
    slong *weights; /* the degree of each variable: 1, but that of f for lambda */
    slong field_degree;
    fmpq_mpoly_struct *x; /* n linear forms */
    fmpq_mpoly_struct *v; /* the velocity; NULL when the form is h itself */
    slong guard_count;
    fmpq_mpoly_struct *guards;
    slong equality_count;
    fmpq_mpoly_struct *equalities;
} Condition;

/* x = generators y, with nonnegative y and no velocity. Any further variables are not part of x. */
void condition_init(Condition *condition, const System *system, const fmpq_mat_t generators, slong variables);
void condition_clear(Condition *condition);

/* The weighted degree of the form. */
slong condition_degree(const Condition *condition, slong r, slong degree);

/* The weighted degree of a guard or an equality, by its lowest term; 0 for zero. */
slong condition_degree_of(const Condition *condition, const fmpq_mpoly_t p);

/* h, or else  s = -|x|^2 <grad h, v> + 2 r h <x, v>,  which for r = 0 is just  -<grad h, v>. */
void condition_form(fmpq_mpoly_t form, const Condition *condition, const Function *function);

/* A form that is positive wherever x is not 0: the sum of the states to the given power, or the sum of their squares
 * when some are free. */
void condition_multiplier(fmpq_mpoly_t multiplier, const Condition *condition, slong depth);

/* Whether a guard has no positive coefficient, so that the condition asks nothing. */
bool condition_is_void(const Condition *condition);

/* p(x(y)), for p in the system's variables. */
void condition_substitute(fmpq_mpoly_t result, const Condition *condition, const fmpq_mpoly_t p);

/* <a, b> for two vectors of n polynomials in y. */
void condition_dot(fmpq_mpoly_t result, const Condition *condition, const fmpq_mpoly_struct *a,
                   const fmpq_mpoly_struct *b);

/* New polynomials: the matrix times a vector of polynomials in y. */
fmpq_mpoly_struct *condition_combine(const Condition *condition, const fmpq_mat_t matrix,
                                     const fmpq_mpoly_struct *vector);

/* New polynomials: the matrix times the variables from `first` on. */
fmpq_mpoly_struct *condition_linear_forms(const Condition *condition, const fmpq_mat_t matrix, slong first);

/* New polynomials: f(x(y)). */
fmpq_mpoly_struct *condition_field(const Condition *condition, const fmpq_mpoly_struct *f);

#endif
