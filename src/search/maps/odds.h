/* Which rungs a cell of a map tries. The dearer a rung and the more often it has failed, the more cells pass it over.
 * So a border or an area that nothing can decide costs a small multiple of its first rungs. */
#ifndef CONELYAP_SEARCH_MAPS_ODDS_H
#define CONELYAP_SEARCH_MAPS_ODDS_H

#include "search/maps/grid.h"
#include "search/maps/ladder.h"

typedef struct {
    int failures; /* in a row */
    int passed;   /* cells, since the last try */
} RungOdds;

/* By whether the cell is doubtful, by goal and by rung. All zeros are a fresh start. */
typedef struct {
    RungOdds rungs[2][2][MOST_RUNGS];
} Odds;

/* The first rung is always worth a try, and so is one that proved a neighbour. */
bool odds_insist(const GridCell *cell);

/* Whether it is the turn of the cell to try its present rung, on which they do not insist. */
bool odds_favour(Odds *odds, const Ladder *ladder, const GridCell *cell);

void odds_heed(Odds *odds, const GridCell *cell, bool proved);

#endif
