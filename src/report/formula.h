/* Exact numbers, polynomials and users' text, written in the languages of the reports. */
#ifndef CONELYAP_REPORT_FORMULA_H
#define CONELYAP_REPORT_FORMULA_H

#include <stdio.h>

#include "model/system.h"

typedef enum { NOTATION_HTML, NOTATION_TEX, NOTATION_MATLAB, NOTATION_PYTHON, NOTATION_TEXT, NOTATIONS } Notation;

/* The part of a name before its subscript: "x" of "x12". */
int formula_stem_length(const char *name);

/* Text that stays text: as it is to be read, or in a programming language as a string literal. */
void formula_write_text(FILE *stream, Notation notation, const char *text);

/* As a decimal if that is exact and about as short, and else as a fraction. For a reader, a number of very many digits
 * is cut short with dots. The width is in characters, roughly. */
void formula_write_number(FILE *stream, Notation notation, const fmpq_t value);
int formula_number_width(Notation notation, const fmpq_t value);

/* Six digits for a reader, and for a program all that it takes to read the value back. */
void formula_write_float(FILE *stream, Notation notation, double value);

/* The states come first, and then the multipliers of the rows. The programming languages index a vector x, since a
 * user's name could be one of their keywords. */
void formula_write_variable(FILE *stream, Notation notation, slong index, const System *system);

/* Whether the equilibrium is another point than the origin. */
bool formula_is_off_origin(const System *system);

/* Whether a reader gets it to six digits, because it is irrational or has long fractions. */
bool formula_rounds_equilibrium(const System *system);

typedef struct {
    const fmpq_mpoly_struct *p;
    const fmpq_mpoly_ctx_struct *ctx; /* of the states, or of the states and the multipliers */
    const System *system;
    bool shifted; /* each variable stands for its distance from the equilibrium, which a reader gets written out */
} Polynomial;

/* The first `most` terms, with `line_break` put in wherever a line would grow too long. */
void formula_write_polynomial(FILE *stream, Notation notation, Polynomial polynomial, slong most,
                              const char *line_break);

#endif
