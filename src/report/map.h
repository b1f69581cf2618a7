/* A map whose cells have been checked, as text, a page, a figure or a table. */
#ifndef CONELYAP_REPORT_MAP_H
#define CONELYAP_REPORT_MAP_H

#include <stdio.h>

#include "report/map_sheet.h"

void map_print_text(FILE *stream, const Sheet *sheet);
void map_write_html(FILE *stream, const Sheet *sheet);
void map_write_svg(FILE *stream, const Sheet *sheet);
void map_write_csv(FILE *stream, const Sheet *sheet);

#endif
