#include "methods/rays/guesses.h"

#include <math.h>
#include <string.h>

const double RAY_AT_REST = 1e-10;

static const double OUTSIDE = 1e-7; /* a gap or a force this negative is no rounding error */

void ray_guesses_init(RayGuesses *list, Flow *flow, const Group *group)
{
    *list = (RayGuesses){.flow = flow, .group = group};
}

static void guess_clear(RayGuess *guess)
{
    flint_free(guess->x);
    flint_free(guess->is_held);
}

void ray_guesses_clear(RayGuesses *list)
{
    while (list->count > 0)
        guess_clear(list->guesses + --list->count);
}

static bool is_feasible(Flow *flow, const double *x)
{
    Walls *walls = &flow->walls;
    field_evaluate(flow->scratch, &flow->field, x);
    walls_react(walls, flow->scratch);
    for (int wall = 0; wall < walls->m; wall++)
        if (walls->forces[wall] < -OUTSIDE || walls_gap(walls, wall, x) < -OUTSIDE)
            return false;
    return true;
}

static bool is_listed(const RayGuesses *list, const double *x)
{
    const Flow *flow = list->flow;
    for (const RayGuess *guess = list->guesses; guess < list->guesses + list->count; guess++)
        if (vector_distance(guess->x, x, flow->n) < 1e-9 &&
            memcmp(guess->is_held, flow->walls.is_held, (size_t)flow->walls.m * sizeof(bool)) == 0)
            return true;
    return false;
}

void ray_guesses_offer(RayGuesses *list, const double *x, double rate)
{
    Flow *flow = list->flow;
    if (!(rate > -RAY_AT_REST) || !is_feasible(flow, x) || is_listed(list, x))
        return;
    const RayGuess guess = {rate, ZEROS(double, flow->n), ZEROS(bool, flow->walls.m)};
    vector_copy(guess.x, x, flow->n);
    memcpy(guess.is_held, flow->walls.is_held, (size_t)flow->walls.m * sizeof(bool));
    /* Among rates that differ by rounding alone the first stays ahead, as the smaller faces come first. */
    int place = list->count++;
    for (; place > 0 && list->guesses[place - 1].rate < rate - 1e-13; place--)
        list->guesses[place] = list->guesses[place - 1];
    list->guesses[place] = guess;
    if (list->count > MAX_GUESSES)
        guess_clear(list->guesses + --list->count);
}
