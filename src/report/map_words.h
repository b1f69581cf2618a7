/* What maps and rates say alike, in the terminal and on a page. */
#ifndef CONELYAP_REPORT_MAP_WORDS_H
#define CONELYAP_REPORT_MAP_WORDS_H

#include "proof/result.h"
#include "report/page.h"

/* Within mathematics. The end of a range is easier to compare as 0.984375 than as 63/64. It is exact either way. */
void page_decimal(Page *page, const fmpq_t value);

/* The last line in the terminal: how long the search took, and whether it was cut short. */
void study_print_time(FILE *stream, const Result *result);

#endif
