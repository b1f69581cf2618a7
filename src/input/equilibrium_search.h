/* The search for equilibria in floating point. It proposes only, and may miss some. */
#ifndef CONELYAP_INPUT_EQUILIBRIUM_SEARCH_H
#define CONELYAP_INPUT_EQUILIBRIUM_SEARCH_H

#include "model/system.h"

typedef struct {
    double *point; /* x, then lambda */
    bool *active;  /* per row: w is nearer to 0 than lambda is */
} Guess;

enum { MOST_GUESSES = 64 };

typedef struct {
    int count;
    Guess items[MOST_GUESSES];
} Guesses;

/* Different points at which the first mode seems to rest. The search begins at `start`, if that is not NULL. */
void guesses_init(Guesses *guesses, const System *system, const double *start);
void guesses_clear(Guesses *guesses);

#endif
