/* The parts of the page that have files of their own. */
#ifndef CONELYAP_REPORT_HTML_H
#define CONELYAP_REPORT_HTML_H

#include "report/report.h"

extern const char html_style[];

void html_write_figures(FILE *stream, const Report *report);

/* The nodes of the search as a map. They are a record, which no checker has looked at. */
void html_write_lattice(FILE *stream, const json_t *nodes);

#endif
