/* Exact numbers, polynomials and users' text, written in the languages of the reports. */
#ifndef CONELYAP_REPORT_FORMULA_H
#define CONELYAP_REPORT_FORMULA_H

#include <stdio.h>

#include "model/system.h"

typedef enum { NOTATION_HTML, NOTATION_TEX, NOTATION_MATLAB, NOTATION_PYTHON } Notation;

/* The part of a name before its subscript: "x" of "x12". */
int formula_stem_length(const char *name);

/* Text that stays text: in HTML and TeX as it is to be read, and in the others as a string literal. */
void formula_write_text(FILE *stream, Notation notation, const char *text);

void formula_write_number(FILE *stream, Notation notation, const fmpq_t value);

/* The programming languages index a vector x, since a user's name could be one of their keywords. */
void formula_write_variable(FILE *stream, Notation notation, slong index, const System *system);

/* The first `most` terms, with `line_break` put in wherever a line has grown long enough. */
void formula_write_polynomial(FILE *stream, Notation notation, const fmpq_mpoly_t p, const System *system, slong most,
                              const char *line_break);

#endif
