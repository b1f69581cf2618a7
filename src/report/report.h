/* A checked result, as a page, a figure, or source code to paste. */
#ifndef CONELYAP_REPORT_REPORT_H
#define CONELYAP_REPORT_REPORT_H

#include <stdio.h>

#include "proof/result.h"

/* Only report_init makes one, so whatever holds a Report may call its verdict proved. */
typedef struct {
    const Result *result;
    const System *system;
    bool has_witness;
    bool has_ray;
    fmpq *weights;          /* of the modes, for the witness */
    double *direction;      /* of the ray, or of the point at which an instability function is negative */
    double rate;            /* of the ray */
    const json_t *spectrum; /* of a quadratic V, or NULL */
} Report;

/* Runs the checker, unless the verdict is unknown. Nothing is left to clear on failure. */
bool report_init(Report *report, const Result *result, Error *error);
void report_clear(Report *report);

/* "V" for a Lyapunov function, and "W" for an instability function. */
const char *report_function_name(const Report *report);

/* What follows "The origin". */
const char *report_claim(const Report *report);

/* One for each format. */
typedef bool (*ReportWriter)(FILE *stream, const Report *report, Error *error);
bool report_write_html(FILE *stream, const Report *report, Error *error);
bool report_write_svg(FILE *stream, const Report *report, Error *error);
bool report_write_tex(FILE *stream, const Report *report, Error *error);
bool report_write_matlab(FILE *stream, const Report *report, Error *error);
bool report_write_python(FILE *stream, const Report *report, Error *error);

#endif
