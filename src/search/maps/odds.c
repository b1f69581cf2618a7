#include "search/maps/odds.h"

#include <math.h>

/* Each cell that passes a rung saves up the time of so many first rungs for it. The price of a try is the time of
 * the ladder up to the rung, and rises with each failure. */
static const double SAVING = 4, RISE = 3;

/* A rung of at most this price has its first try for free, so that a map of few cells climbs too. */
static const double FREE_SECONDS = 0.25;

bool odds_insist(const GridCell *cell)
{
    return cell->rung == 0 || cell->rung == cell->favourites[cell->goal];
}

bool odds_favour(Odds *odds, const Ladder *ladder, const GridCell *cell)
{
    RungOdds *rung = &odds->rungs[cell->doubtful][cell->goal][cell->rung];
    double price = 0;
    for (int i = 0; i <= cell->rung; i++)
        price += ladder->rungs[i].seconds;
    const bool due = ++rung->passed * SAVING * ladder->rungs[0].seconds >= price * pow(RISE, rung->failures) ||
                     (rung->failures == 0 && price <= FREE_SECONDS);
    rung->passed = due ? 0 : rung->passed;
    return due;
}

void odds_heed(Odds *odds, const GridCell *cell, bool proved)
{
    RungOdds *rung = &odds->rungs[cell->doubtful][cell->goal][cell->rung];
    rung->failures = proved ? 0 : rung->failures + !odds_insist(cell);
}
