#include "search/maps/bracket.h"

#include "model/number.h"

enum { MOST_TRIALS = 80 }; /* of one rung */

/* A rung is done once it could gain no more than this part of the tolerance, or of the bracket. */
static const double TOLERANCE_PART = 0.25, BRACKET_PART = 1.0 / 16;
static const double FARTHEST_SPEEDS = 1000, FINEST_TOLERANCE = 1e-12;

void bracket_init(Bracket *bracket)
{
    *bracket = (Bracket){0};
    for (BracketSide *side = bracket->sides; side < bracket->sides + 2; side++) {
        side->proved = -INFINITY;
        for (int rung = 0; rung < MOST_RUNGS; rung++)
            side->failed[rung] = INFINITY;
    }
}

void bracket_aim(Bracket *bracket, double guess, double speed, double tolerance)
{
    bracket->guess = guess;
    bracket->speed = fmax(speed, fabs(guess));
    bracket->tolerance = tolerance > 0 ? tolerance : pow(10, floor(log10(fmax(1.01e-3 * fabs(guess), 1e-6 * speed))));
    bracket->decimals = 1 - (int)floor(log10(fmax(bracket->tolerance, FINEST_TOLERANCE * bracket->speed)) + 1e-9);
}

void bracket_clear(Bracket *bracket)
{
    while (bracket->running)
        bracket_release(bracket, bracket->running);
}

static double grid_step(const Bracket *bracket)
{
    return pow(10, -bracket->decimals);
}

static double width(const Bracket *bracket)
{
    return -bracket->sides[1].proved - bracket->sides[0].proved;
}

bool bracket_is_tight(const Bracket *bracket)
{
    return width(bracket) <= bracket->tolerance + 1e-3 * grid_step(bracket);
}

static double ceiling_of(const Bracket *bracket, int side, int rung)
{
    return fmin(bracket->sides[side].failed[rung], -bracket->sides[!side].proved);
}

/* The widest gap that the rung's running trials leave between the two. Returns how many they are. */
static int find_gap(double *low, double *high, const Bracket *bracket, int side, int rung)
{
    const double floor = *low, ceiling = *high;
    int count = 0;
    for (const Trial *trial = bracket->running; trial; trial = trial->next)
        if (trial->side == side && trial->rung == rung && floor < trial->reach && trial->reach < ceiling) {
            *high = fmin(*high, trial->reach);
            count++;
        }
    for (const Trial *trial = bracket->running; trial; trial = trial->next) {
        if (trial->side != side || trial->rung != rung || trial->reach <= floor || trial->reach >= ceiling)
            continue;
        double end = ceiling;
        for (const Trial *other = bracket->running; other; other = other->next)
            if (other->side == side && other->rung == rung && other->reach > trial->reach)
                end = fmin(end, other->reach);
        if (end - trial->reach > *high - *low) {
            *low = trial->reach;
            *high = end;
        }
    }
    return count;
}

/* The first trial of a rung aims to end the search. A ray is proved at its very rate. */
static double first_aim(const Bracket *bracket, int side, int rung)
{
    const double guess = side ? -bracket->guess : bracket->guess, opposite = -bracket->sides[!side].proved;
    if (bracket->sides[side].ladder.rungs[rung].node.method == METHOD_RAYS)
        return guess - 0.499 * grid_step(bracket);
    if (opposite < guess + bracket->tolerance)
        return opposite - bracket->tolerance + 0.499 * grid_step(bracket);
    return guess - bracket->tolerance / 2;
}

/* NAN when the rung has nothing to try now. Without a bound on one side it strides out from the guess. */
static double propose(const Bracket *bracket, int index, int rung)
{
    const BracketSide *side = &bracket->sides[index];
    const double guess = index ? -bracket->guess : bracket->guess, step = grid_step(bracket);
    double low = side->proved, high = ceiling_of(bracket, index, rung);
    const int running = find_gap(&low, &high, bracket, index, rung);
    const double gain = fmax(fmax(TOLERANCE_PART * bracket->tolerance, 1.5 * step),
                             isfinite(width(bracket)) ? BRACKET_PART * width(bracket) : 0);
    if (side->trials[rung] >= MOST_TRIALS || high - low <= gain || (running && !isfinite(high - low)))
        return NAN;
    double reach = first_aim(bracket, index, rung);
    if (side->trials[rung] > 0 || reach < low + step || reach > high - step) {
        if (!isfinite(low))
            reach = high - fmax(4 * bracket->tolerance, 8 * fabs(high - guess));
        else if (!isfinite(high))
            reach = low + fmax(bracket->tolerance, 4 * fabs(low - guess));
        else if (rung > 0 && side->trials[rung] <= 1 && !side->successes[rung])
            reach = fmax(low + gain - step / 2, low + step); /* most rungs gain nothing, and this shows it at once */
        else
            reach = (low + high) / 2;
    }
    reach = round(reach / step) * step;
    const bool inside = low + step / 2 < reach && reach < high - step / 2;
    return inside && fabs(reach) <= FARTHEST_SPEEDS * fmax(bracket->speed, bracket->tolerance) ? reach : NAN;
}

/* The cheapest rung goes first, and counts as dearer with each trial that it has had. */
static bool choose(Trial *best, const Bracket *bracket)
{
    double least = INFINITY;
    for (int index = 0; index < 2 && !bracket_is_tight(bracket); index++) {
        const BracketSide *side = &bracket->sides[index];
        double cost = 0;
        for (int rung = 0; rung < side->ladder.count; rung++) {
            cost += side->ladder.rungs[rung].seconds;
            const double price = cost * (1 + side->trials[rung] / 8.0);
            const double reach = price < least ? propose(bracket, index, rung) : NAN;
            if (!isnan(reach)) {
                *best = (Trial){index, rung, reach, bracket->running};
                least = price;
            }
        }
    }
    return isfinite(least);
}

Trial *bracket_take(Bracket *bracket)
{
    Trial best = {0};
    if (!choose(&best, bracket))
        return NULL;
    bracket->sides[best.side].trials[best.rung]++;
    bracket->running = flint_malloc(sizeof(Trial));
    *bracket->running = best;
    return bracket->running;
}

bool bracket_wants(const Bracket *bracket, const Trial *trial)
{
    return !bracket_is_tight(bracket) && trial->reach > bracket->sides[trial->side].proved &&
           trial->reach < ceiling_of(bracket, trial->side, trial->rung);
}

bool bracket_settle(Bracket *bracket, const Trial *trial, NodeStatus status)
{
    BracketSide *side = &bracket->sides[trial->side];
    if (status == NODE_PROVED) {
        const bool better = trial->reach > side->proved;
        side->successes[trial->rung]++;
        side->proved = fmax(side->proved, trial->reach);
        return better;
    }
    const uint64_t settled = ladder_settled(&side->ladder, trial->rung, status);
    for (int rung = 0; rung < side->ladder.count; rung++)
        if (settled >> rung & 1)
            side->failed[rung] = fmin(side->failed[rung], trial->reach);
    if (status == NODE_TOO_LARGE)
        side->trials[trial->rung] = MOST_TRIALS;
    return false;
}

void bracket_release(Bracket *bracket, Trial *trial)
{
    Trial **link = &bracket->running;
    while (*link != trial)
        link = &(*link)->next;
    *link = trial->next;
    flint_free(trial);
}

bool bracket_is_complete(const Bracket *bracket)
{
    Trial unused;
    return bracket_is_tight(bracket) || (!bracket->running && !choose(&unused, bracket));
}

void bracket_rate(fmpq_t rate, const Bracket *bracket, const Trial *trial)
{
    fmpq_set_si(rate, 10, 1);
    fmpq_pow_si(rate, rate, -bracket->decimals);
    fmpq_mul_si(rate, rate, lround((trial->side ? -trial->reach : trial->reach) / grid_step(bracket)));
}
