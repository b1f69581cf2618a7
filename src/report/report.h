/* A result, as text, a page, a figure, or source code. */
#ifndef CONELYAP_REPORT_REPORT_H
#define CONELYAP_REPORT_REPORT_H

#include "conditions/core.h"
#include "proof/result.h"
#include "report/view.h"
#include "report/witness.h"

typedef struct {
    const Result *result;
    const System *system;
    Core *core;            /* from which the proof was carried over, or NULL */
    FunctionView function; /* V, or the instability function W; either view may have no kind */
    FunctionView second;   /* what finishes the proof of a V that only never grows */
    Witness witness;
    const json_t *spectrum; /* of a quadratic V, or NULL */
} Report;

/* For a result from a file. It runs the checker, unless the verdict is unknown. Nothing is left to clear on failure. */
bool report_init(Report *report, const Result *result, Error *error);

/* For a result that this run has just proved, whose every key is therefore believed. */
bool report_init_fresh(Report *report, const Result *result, Error *error);
void report_clear(Report *report);

static inline bool report_has_witness(const Report *report)
{
    return report->witness.kind != WITNESS_NONE;
}

static inline bool report_has_ray(const Report *report)
{
    return report->witness.kind == WITNESS_RAY;
}

/* One for each format. */
typedef bool (*ReportWriter)(FILE *stream, const Report *report, Error *error);
bool report_write_html(FILE *stream, const Report *report, Error *error);
bool report_write_svg(FILE *stream, const Report *report, Error *error);
bool report_write_tex(FILE *stream, const Report *report, Error *error);
bool report_write_matlab(FILE *stream, const Report *report, Error *error);
bool report_write_python(FILE *stream, const Report *report, Error *error);
bool report_write_market(FILE *stream, const Report *report, Error *error);

#endif
