/* A bracket on a rate of decay, as text or as a page. */
#ifndef CONELYAP_REPORT_RATE_H
#define CONELYAP_REPORT_RATE_H

#include <stdio.h>

#include "proof/result.h"

/* Each takes a result whose bounds have been checked. */
void rate_print_text(FILE *stream, const Result *result);
void rate_write_html(FILE *stream, const Result *result);

/* Simulated trajectories beneath the proved bound. */
void rate_write_svg(FILE *stream, const Result *result);

#endif
