/* Assignments and functions in Python and in MATLAB. */
#ifndef CONELYAP_REPORT_SCRIPT_H
#define CONELYAP_REPORT_SCRIPT_H

#include "conic/csr.h"
#include "flow/algebra.h"
#include "report/formula.h"

typedef struct {
    FILE *stream;
    Notation notation;
    const System *system;
} Script;

/* Writes the text for the script's language. */
void script_write(const Script *script, const char *python, const char *matlab);

/* What stands before entry i of a list. */
void script_write_comma(const Script *script, slong i);

/* In these, a name that starts with _ is the script's own. In MATLAB it starts with conelyap_ instead, and is cleared
 * at the end, when the functions have captured its value. */
void script_set_text(const Script *script, const char *name, const char *text);
void script_set_number(const Script *script, const char *name, const fmpq_t value);
void script_set_float(const Script *script, const char *name, double value);
void script_set_floats(const Script *script, const char *name, const double *values, slong count);
void script_set_numbers(const Script *script, const char *name, const fmpq *values, slong count);

/* Initialises `rows` with rows `first` to `end` - 1 of the exact matrix. */
void script_round_rows(Csr *rows, const fmpq_mat_t exact, slong first, slong end);

/* Nested lists in Python. */
void script_set_dense(const Script *script, const char *name, const Csr *matrix);

/* In Python each row is a list of columns and a list of values, and _times(rows, x) multiplies by it. */
void script_set_sparse(const Script *script, const char *name, const Csr *matrix);

/* Between these stands a Python body or a MATLAB expression. In it, x is the distance from the equilibrium, followed on
 * request by that of the contacts' multipliers. */
void script_begin_function(const Script *script, const char *name, bool with_multipliers);
void script_end_function(const Script *script, const char *name, bool with_multipliers);

/* The functions that the others call, which both languages let stand at the end. */
void script_write_product(const Script *script);
void script_write_lemke(const Script *script);

#endif
