/* The parts of the page that have files of their own. */
#ifndef CONELYAP_REPORT_HTML_H
#define CONELYAP_REPORT_HTML_H

#include "report/report.h"

extern const char html_style[];

/* All up to the title, which is the system's name, and all from the footer on. */
void html_begin(FILE *stream, const System *system);
void html_end(FILE *stream);

void html_write_figures(FILE *stream, const Report *report);

/* The nodes of the search as a map. They are a record, which no checker has looked at. */
void html_write_lattice(FILE *stream, const json_t *nodes);

#endif
