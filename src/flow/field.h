/* Polynomials in floating point: a vector field, or a single function. */
#ifndef CONELYAP_FLOW_FIELD_H
#define CONELYAP_FLOW_FIELD_H

#include "flow/algebra.h"
#include "model/system.h"

typedef struct {
    int row;
    int degree;
    int first; /* its variables, with repetition, start here in Field.factors */
    double coefficient;
} FieldTerm;

typedef struct {
    int rows;
    int n;
    double *linear; /* rows by n, column after column; NULL when there is no linear term */
    int term_count;
    FieldTerm *terms; /* of any other degree */
    int *factors;
} Field;

enum { ALL_DEGREES = -1 };

/* The terms of one degree, or of all, times 2^exponent. */
void field_init(Field *field, const fmpq_mpoly_struct *polynomials, int rows, slong degree, slong exponent,
                const System *system);
void field_init_in(Field *field, const fmpq_mpoly_struct *polynomials, int rows, slong degree, slong exponent,
                   const fmpq_mpoly_ctx_t ctx);
void field_clear(Field *field);

/* About log2 of the largest coefficient of that degree, or 0 if there is none. */
slong field_exponent(const Mode *mode, slong degree, const System *system);

bool field_is_zero(const Field *field);

/* The size of the largest term when every state has this size. */
double field_largest(const Field *field, double size);

/* The same at x, where only the linear terms count every state as large as the largest. */
double field_largest_at(const Field *field, const double *x);

void field_evaluate(double *value, const Field *field, const double *x);
void field_jacobian(double *jacobian, const Field *field, const double *x);

#endif
