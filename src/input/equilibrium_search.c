/* Levenberg and Marquardt's method from many starts. Fischer and Burmeister's function  a + b - |(a, b)|  vanishes just
 * where a and b are complementary, which turns each row into an equation. For a monotone system its squares have no
 * false minima. Others may have equilibria that few starts lead to, so each set of active rows is tried too. */
#include "input/equilibrium_search.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "input/equilibrium_terms.h"

enum { MOST_STEPS = 300, PATIENCE = 12, AFFINE_STARTS = 48, CURVED_STARTS = 400, MOST_LISTED_ROWS = 10 };

static const double SOLVED = 1e-13, NEARLY_SOLVED = 1e-8, DISTINCT = 1e-5; /* relative */
static const double USUAL_WORK = 4e7, MOST_WORK = 4e9; /* multiplications; the latter for a first point */

typedef struct {
    double *u, *values, *sizes, *gradients;
    double squares; /* the sum of those of the equations' values */
    double error;   /* the largest value, relative to the sizes of its terms */
} Iterate;

typedef struct {
    const System *system;
    Terms terms;
    Iterate now, next;
    double *normal, *factor, *step; /* J'J with J' values as a last row, and its Cholesky factor */
    const bool *piece;              /* per row: w is to be 0, and else lambda; or NULL for either */
    double work;
    uint64_t seed;
    Guesses *guesses;
} Search;

static double *doubles(size_t count)
{
    return flint_calloc(count + 1, sizeof(double));
}

static void iterate_init(Iterate *iterate, size_t order)
{
    double *all = doubles((order + 1) * (order + 3));
    *iterate = (Iterate){all, all + order + 1, all + 2 * (order + 1), all + 3 * (order + 1), 0, 0};
}

static double uniform(Search *search)
{
    search->seed = search->seed * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(search->seed >> 11), -53);
}

/* Replaces the value w of a row by the equation that stands for it. An implied wall never pushes. */
static void join_row(Iterate *at, const Search *search, slong row)
{
    const size_t order = search->terms.order, i = search->system->n + row;
    const double w = at->values[i], lambda = at->u[i], length = hypot(w, lambda);
    double by_w = length > 0 ? 1 - w / length : 1, by_lambda = length > 0 ? 1 - lambda / length : 1;
    if (search->piece || !search->system->is_facet[row]) {
        by_w = search->system->is_facet[row] && search->piece[row];
        by_lambda = 1 - by_w;
    }
    at->values[i] = by_w * w + by_lambda * lambda;
    at->sizes[i] = by_w * at->sizes[i] + by_lambda;
    for (size_t j = 0; j < order; j++)
        at->gradients[i * order + j] *= by_w;
    at->gradients[i * order + i] += by_lambda;
}

static void evaluate(Iterate *at, Search *search)
{
    const int order = search->terms.order;
    terms_evaluate(at->values, at->sizes, at->gradients, &search->terms, at->u);
    for (slong row = 0; row < search->system->m; row++)
        join_row(at, search, row);
    at->squares = at->error = 0;
    for (int i = 0; i < order; i++) {
        at->squares += at->values[i] * at->values[i];
        at->error = fmax(at->error, fabs(at->values[i]) / (at->sizes[i] + 1e-3));
    }
    if (!isfinite(at->squares))
        at->error = INFINITY;
    search->work += 4 * (double)(search->terms.factor_count + search->terms.count) + order * order;
}

static void form_normal_equations(Search *search)
{
    const size_t order = search->terms.order;
    memset(search->normal, 0, (order + 1) * order * sizeof(double));
    for (size_t i = 0; i < order; i++) {
        const double *gradient = search->now.gradients + i * order;
        for (size_t j = 0; j < order; j++) {
            for (size_t k = 0; gradient[j] != 0 && k <= j; k++)
                search->normal[j * order + k] += gradient[j] * gradient[k];
            search->normal[order * order + j] += gradient[j] * search->now.values[i];
            search->work += gradient[j] != 0 ? (double)j : 0;
        }
    }
}

/* Solves (J'J + damping diag(J'J)) step = J' values. The last row of the factor is the forward substitution. */
static void find_step(Search *search, double damping)
{
    const size_t order = search->terms.order;
    double *L = search->factor;
    for (size_t i = 0; i <= order; i++)
        for (size_t j = 0; j <= i && j < order; j++) {
            double sum = search->normal[i * order + j];
            const double least = damping * sum + 1e-30;
            for (size_t k = 0; k < j; k++)
                sum -= L[i * order + k] * L[j * order + k];
            L[i * order + j] = i == j ? sqrt(fmax(sum, 0) + least) : sum / L[j * order + j];
        }
    memcpy(search->step, L + order * order, order * sizeof(double));
    for (size_t j = order; j-- > 0;) {
        search->step[j] /= L[j * order + j];
        for (size_t k = 0; k < j; k++)
            search->step[k] -= L[j * order + k] * search->step[j];
    }
    search->work += pow((double)order, 3) / 6;
}

/* Moves on if that lowers the squares. */
static bool try_step(Search *search, double damping)
{
    find_step(search, damping);
    for (int j = 0; j < search->terms.order; j++)
        search->next.u[j] = search->now.u[j] - search->step[j];
    evaluate(&search->next, search);
    if (!(search->next.squares < search->now.squares))
        return false;
    const Iterate old = search->now;
    search->now = search->next;
    search->next = old;
    return true;
}

static void descend(Search *search, const bool *piece)
{
    search->piece = piece;
    evaluate(&search->now, search);
    double damping = piece ? 1e-9 : 1e-4, record = search->now.squares;
    bool moved = true;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle < PATIENCE && search->now.error > SOLVED; step++) {
        if (moved)
            form_normal_equations(search);
        moved = try_step(search, damping);
        damping = moved ? fmax(damping / 10, 1e-15) : fmax(damping * 10, 1e-6);
        idle = search->now.squares < 0.95 * record ? 0 : idle + 1;
        record = idle ? record : search->now.squares;
    }
}

static bool is_known(const Search *search)
{
    for (const Guess *guess = search->guesses->items; guess < search->guesses->items + search->guesses->count;
         guess++) {
        bool same = true;
        for (slong j = 0; same && j < search->system->n; j++) {
            const double known = guess->point[j] / exp2(search->terms.units[j]);
            same = fabs(known - search->now.u[j]) <= DISTINCT * (fabs(known) + 1e-3);
        }
        if (same)
            return true;
    }
    return false;
}

/* Keeps the point if it solves all relations, and q does not vanish there. */
static void consider(Search *search)
{
    const slong n = search->system->n, m = search->system->m, order = search->terms.order;
    Iterate *at = &search->now;
    search->piece = NULL;
    evaluate(at, search);
    if (at->error > NEARLY_SOLVED || fabs(at->values[order]) <= DISTINCT * at->sizes[order] || is_known(search))
        return;
    const Guess guess = {doubles(n + m), flint_calloc(m + 1, sizeof(bool))};
    terms_evaluate(at->values, at->sizes, at->gradients, &search->terms, at->u);
    for (slong j = 0; j < n + m; j++)
        guess.point[j] = at->u[j] * exp2(search->terms.units[j]);
    for (slong row = 0; row < m; row++)
        guess.active[row] = search->system->is_facet[row] && at->values[n + row] < at->u[n + row];
    search->guesses->items[search->guesses->count++] = guess;
}

static bool may_go_on(const Search *search)
{
    return search->guesses->count < MOST_GUESSES && search->work < (search->guesses->count ? USUAL_WORK : MOST_WORK);
}

/* The states are all positive in half of the starts, as those of many models are. */
static void start_at_random(Search *search)
{
    const double spread = 12 * uniform(search), scale = exp2(spread * (2 * uniform(search) - 1));
    const bool positive = uniform(search) < 0.5;
    for (int j = 0; j < search->terms.order; j++) {
        const double size = scale * exp2(spread / 2 * (uniform(search) - 0.5)) * 2 * uniform(search);
        search->now.u[j] = positive || j >= search->system->n || uniform(search) < 0.5 ? size : -size;
    }
}

static void start_at(Search *search, const double *x)
{
    for (int j = 0; j < search->terms.order; j++)
        search->now.u[j] = j < search->system->n && x ? x[j] / exp2(search->terms.units[j]) : 0;
}

/* Every other start first solves the equations of some set of active rows. */
static void try_starts(Search *search, bool *piece, int count)
{
    for (int start = 0; start < count && may_go_on(search); start++) {
        const double share = uniform(search);
        start_at_random(search);
        for (slong row = 0; row < search->system->m; row++)
            piece[row] = uniform(search) < share;
        if (start % 2 && search->system->m > 0)
            descend(search, piece);
        descend(search, NULL);
        consider(search);
    }
}

static void try_pieces(Search *search, bool *piece)
{
    for (ulong set = 0; set >> search->system->m == 0 && may_go_on(search); set++) {
        for (slong row = 0; row < search->system->m; row++)
            piece[row] = set >> row & 1;
        start_at_random(search);
        descend(search, piece);
        consider(search);
    }
}

void guesses_init(Guesses *guesses, const System *system, const double *start)
{
    Search search = {.system = system, .seed = 1, .guesses = guesses};
    terms_init(&search.terms, system);
    const size_t order = search.terms.order;
    iterate_init(&search.now, order);
    iterate_init(&search.next, order);
    search.normal = doubles((order + 1) * order);
    search.factor = doubles((order + 1) * order);
    search.step = doubles(order);
    bool *piece = flint_calloc(system->m + 1, sizeof(bool));
    guesses->count = 0;
    start_at(&search, start);
    descend(&search, NULL);
    consider(&search);
    if (system->m <= MOST_LISTED_ROWS)
        try_pieces(&search, piece);
    try_starts(&search, piece, system->modes->high_degree == 1 && !system->modes->q ? AFFINE_STARTS : CURVED_STARTS);
    flint_free(piece);
    flint_free(search.step);
    flint_free(search.factor);
    flint_free(search.normal);
    flint_free(search.next.u);
    flint_free(search.now.u);
    terms_clear(&search.terms);
}

void guesses_clear(Guesses *guesses)
{
    for (int k = 0; k < guesses->count; k++) {
        flint_free(guesses->items[k].point);
        flint_free(guesses->items[k].active);
    }
}
