#include "flow/blends.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <string.h>

#include "flow/field.h"
#include "proof/checker.h"

enum { WHOLE = 768, MAX_PAIRS = 60, MAX_CLIMB = 80, TOLERATED_BITS = 4 };

/* Mode k gets the weight shares[k] * scales[k], up to a common factor. The scales even out the speeds of the modes. */
typedef struct {
    const System *system;
    BlendScore score;
    void *data;
    int count;
    fmpq *scales;
    int *shares;
    int *best_shares;
    double best; /* among proper blends */
    bool done;
} Explorer;

static void choose_scales(Explorer *explorer)
{
    const System *system = explorer->system;
    const slong first = field_exponent(system->modes, system->modes->low_degree, system);
    for (int k = 0; k < explorer->count; k++) {
        const slong excess = field_exponent(system->modes + k, system->modes[k].low_degree, system) - first;
        exact_set(explorer->scales + k, 1, FLINT_ABS(excess) > TOLERATED_BITS ? -excess : 0);
    }
}

/* Returns whether the shares are the best so far. */
static bool try_shares(Explorer *explorer)
{
    if (explorer->done)
        return false;
    const int count = explorer->count;
    fmpq *weights = _fmpq_vec_init(count + 1), *sum = weights + count;
    int used = 0, total = 0;
    for (int k = 0; k < count; k++) {
        fmpq_mul_si(weights + k, explorer->scales + k, explorer->shares[k]);
        fmpq_add(sum, sum, weights + k);
        used += explorer->shares[k] > 0;
        total += explorer->shares[k];
    }
    for (int k = 0; k < count; k++)
        fmpq_div(weights + k, weights + k, sum);
    System *blend = system_blend(explorer->system, weights);
    const double rate = explorer->score(blend, weights, used > 1, explorer->data);
    const double score = rate * exact_round(sum, 0) / total;
    system_destroy(blend);
    _fmpq_vec_clear(weights, count + 1);

    explorer->done = rate == INFINITY;
    if (used == 1 || !(score > explorer->best))
        return false;
    explorer->best = score;
    memcpy(explorer->best_shares, explorer->shares, (size_t)count * sizeof(int));
    return true;
}

static void try_pair(Explorer *explorer, int a, int b, int share_of_a)
{
    memset(explorer->shares, 0, (size_t)explorer->count * sizeof(int));
    explorer->shares[a] += share_of_a;
    explorer->shares[b] += WHOLE - share_of_a;
    try_shares(explorer);
}

static void try_grid(Explorer *explorer)
{
    static const int sixths[] = {3, 2, 4, 1, 5};
    const int count = explorer->count;
    for (int k = 0; k < count; k++)
        explorer->shares[k] = WHOLE / count + 1 - (WHOLE % count == 0);
    if (count > 2)
        try_shares(explorer);
    for (int i = 0, tried = 0; i < 5; i++)
        for (int a = 0; a < count; a++)
            for (int b = a + 1; b < count && tried++ < MAX_PAIRS; b++)
                try_pair(explorer, a, b, WHOLE / 6 * sixths[i]);
}

/* A pattern search, which moves a share from one mode to another. */
static void climb(Explorer *explorer)
{
    const int count = explorer->count;
    int tried = 0;
    for (int step = WHOLE / 12; step > 0; step /= 2)
        for (int move = 0; move < count * count && tried < MAX_CLIMB; move++) {
            const int from = move / count, to = move % count;
            for (bool better = from != to; better && explorer->best_shares[from] > step && tried++ < MAX_CLIMB;) {
                memcpy(explorer->shares, explorer->best_shares, (size_t)count * sizeof(int));
                explorer->shares[from] -= step;
                explorer->shares[to] += step;
                better = try_shares(explorer) && count > 2;
            }
        }
}

void blends_explore(const System *system, BlendScore score, void *data)
{
    const int count = (int)system->mode_count;
    Explorer explorer = {system,    score, data, count, _fmpq_vec_init(count), ZEROS(int, count), ZEROS(int, count),
                         -INFINITY, false};
    choose_scales(&explorer);
    if (count == 1)
        score(system, explorer.scales, false, data);
    for (int k = 0; count > 1 && k < count; k++)
        try_pair(&explorer, k, k, WHOLE);
    if (count > 1 && !explorer.done && checker_allows_blend(system)) {
        try_grid(&explorer);
        climb(&explorer);
    }
    _fmpq_vec_clear(explorer.scales, count);
    flint_free(explorer.shares);
    flint_free(explorer.best_shares);
}
