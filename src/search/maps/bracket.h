/* Which rate to try next, and by which rung. It runs nothing.
 *
 * Side 0 raises the lower bound and side 1 lowers the upper one. Each counts in a `reach` that it wants large: the rate
 * for side 0, and minus the rate for side 1. A rung that fails at some reach fails beyond it. */
#ifndef CONELYAP_SEARCH_MAPS_BRACKET_H
#define CONELYAP_SEARCH_MAPS_BRACKET_H

#include "search/maps/ladder.h"

typedef struct Trial {
    int side;
    int rung;
    double reach;
    struct Trial *next;
} Trial;

typedef struct {
    Ladder ladder;
    double proved;             /* minus infinity at first */
    double failed[MOST_RUNGS]; /* the least reach at which each rung failed */
    int trials[MOST_RUNGS];
    int successes[MOST_RUNGS];
} BracketSide;

typedef struct {
    BracketSide sides[2];
    double guess; /* of the rate */
    double speed; /* of the flow */
    double tolerance;
    int decimals; /* trials lie on a grid of 10^-decimals */
    Trial *running;
} Bracket;

/* The ladders are filled in separately. A tolerance of 0 asks for about three digits. */
void bracket_init(Bracket *bracket);
void bracket_aim(Bracket *bracket, double guess, double speed, double tolerance);
void bracket_clear(Bracket *bracket);

/* Starts the most promising trial. NULL when there is none for now. */
Trial *bracket_take(Bracket *bracket);

bool bracket_wants(const Bracket *bracket, const Trial *trial);

/* Heeds an outcome, of this run or of an earlier one. Returns whether it improves a bound. */
bool bracket_settle(Bracket *bracket, const Trial *trial, NodeStatus status);

/* Frees a trial that was taken. */
void bracket_release(Bracket *bracket, Trial *trial);

bool bracket_is_tight(const Bracket *bracket);
bool bracket_is_complete(const Bracket *bracket);

/* The trial's exact rate. */
void bracket_rate(fmpq_t rate, const Bracket *bracket, const Trial *trial);

#endif
