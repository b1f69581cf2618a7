/* The Matrix Market exchange format. */
#ifndef CONELYAP_INPUT_MARKET_H
#define CONELYAP_INPUT_MARKET_H

#include "input/grid.h"

/* Whether the banner is among the comments that start the text, with however many percent signs. */
bool market_detect(const char *text);

/* Entries that are given twice add up. */
bool market_read(Grid *grid, const char *text, const char *origin);

#endif
