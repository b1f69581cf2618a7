#include "input/equilibrium.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "input/equilibrium_exact.h"
#include "model/equilibrium.h"
#include "model/multipliers.h"

enum { MOST_LISTED = 8, MOST_SHOWN_ENTRIES = 40, LIST_BYTES = 800 };

/* A given point may be off by this share of its largest entry, or by this much. Other equilibria must be twice as far.
 */
static const double ROUGH_SHARE = 0.2, ROUGH_AMOUNT = 0.05, CLEARLY_NEARER = 2;

typedef struct {
    Equilibrium *rest;
    bool proved;
    double distance; /* from the given point, or else from the origin */
} Found;

typedef struct {
    slong n;
    double *near; /* the given point, or else the origin */
    int count;
    Found items[MOST_LISTED + 1];
} Findings;

static double distance_between(const double *a, const double *b, slong n)
{
    double largest = 0;
    for (slong j = 0; j < n; j++)
        largest = fmax(largest, fabs(a[j] - (b ? b[j] : 0)));
    return largest;
}

static double *doubles_of(const fmpq *x, slong n)
{
    double *values = flint_malloc(n * sizeof(double));
    for (slong j = 0; j < n; j++)
        values[j] = fmpq_get_d(x + j);
    return values;
}

/* Enclosures are too short for a double to tell the points in one apart. */
static bool is_known(const Findings *findings, const double *x)
{
    for (int k = 0; k < findings->count; k++) {
        double *known = doubles_of(findings->items[k].rest->x, findings->n);
        const bool same = distance_between(x, known, findings->n) <= 1e-14 * distance_between(x, NULL, findings->n);
        flint_free(known);
        if (same)
            return true;
    }
    return false;
}

/* Takes the equilibrium over, and keeps the nearest first. */
static void add(Findings *findings, Equilibrium *rest, bool proved)
{
    double *x = doubles_of(rest->x, findings->n);
    const Found found = {rest, proved, distance_between(x, findings->near, findings->n)};
    if (is_known(findings, x)) {
        equilibrium_destroy(rest);
    } else {
        int k = findings->count++;
        for (; k > 0 && findings->items[k - 1].distance > found.distance; k--)
            findings->items[k] = findings->items[k - 1];
        findings->items[k] = found;
    }
    flint_free(x);
}

static int compare_guesses(const void *left, const void *right, void *data)
{
    const Findings *findings = data;
    const double a = distance_between(((const Guess *)left)->point, findings->near, findings->n);
    const double b = distance_between(((const Guess *)right)->point, findings->near, findings->n);
    return (a > b) - (a < b);
}

/* A point that holds every mode holds any sum of them. Uneven weights keep the modes from cancelling. */
static System *create_blend(const System *system)
{
    const slong count = system->mode_count;
    fmpq *weights = _fmpq_vec_init(count);
    for (slong k = 0; k < count; k++)
        fmpq_set_si(weights + k, 2 * (k + 5), count * (count + 9));
    System *blend = system_blend(system, weights);
    _fmpq_vec_clear(weights, count);
    return blend;
}

/* Finds up to `most`, from the nearest on. */
static void find(Findings *findings, const System *system, int most)
{
    System *blend = create_blend(system);
    Guesses guesses;
    guesses_init(&guesses, blend, findings->near);
    qsort_r(guesses.items, guesses.count, sizeof(Guess), compare_guesses, findings);
    for (int k = 0; k < guesses.count && findings->count < most; k++) {
        bool proved;
        Equilibrium *rest = equilibrium_refine(&proved, system, blend, guesses.items + k);
        if (rest)
            add(findings, rest, proved);
    }
    guesses_clear(&guesses);
    system_destroy(blend);
}

static void print_point(FILE *out, const fmpq *x, slong n)
{
    for (slong j = 0; j < FLINT_MIN(n, MOST_SHOWN_ENTRIES); j++)
        fprintf(out, "%s%.6g", j ? ", " : "[", fmpq_get_d(x + j));
    fputs(n > MOST_SHOWN_ENTRIES ? ", ...]" : "]", out);
}

/* The error is the first `count` points between two texts. */
static bool refuse(Error *error, const char *before, const Findings *findings, int count, const char *after)
{
    char *list;
    size_t size;
    FILE *out = open_memstream(&list, &size);
    int shown = 0;
    for (; shown < FLINT_MIN(count, MOST_LISTED) && ftell(out) * (shown + 1) <= (long)LIST_BYTES * shown; shown++) {
        fputs(shown == 0 ? "" : shown + 1 == count ? " and " : ", ", out);
        print_point(out, findings->items[shown].rest->x, findings->n);
    }
    fputs(shown < count ? " and more" : "", out);
    fclose(out);
    error_set(error, ERROR_INPUT, "%s %s%s", before, list, after);
    free(list);
    return false;
}

static bool choose_only(const Findings *findings, const System *system, Error *error)
{
    if (findings->count > 1)
        return refuse(error, "there are several equilibria:", findings, findings->count,
                      "; choose one with the key equilibrium");
    return findings->count == 1 || error_set(error, ERROR_INPUT,
                                             "no equilibrium was found%s; if there is one, give it, at least "
                                             "roughly, with the key equilibrium",
                                             system->mode_count > 1 ? " that is rational and common to all modes" : "");
}

static bool choose_nearest(const Findings *findings, const System *system, Error *error)
{
    const Found *nearest = findings->items;
    if (findings->count == 0)
        return error_set(error, ERROR_INPUT, "this point is near no equilibrium%s, and none was found elsewhere",
                         system->mode_count > 1 ? " that is rational and common to all modes" : "");
    if (nearest->distance > fmax(ROUGH_AMOUNT, ROUGH_SHARE * distance_between(findings->near, NULL, findings->n)))
        return refuse(error, "this point is near no equilibrium; the search found", findings, findings->count, "");
    return findings->count == 1 || nearest[1].distance >= CLEARLY_NEARER * nearest->distance ||
           refuse(error, "this point is about as near to", findings, 2, "; give more digits");
}

static bool search(System *system, const fmpq *near, bool given, Error *error)
{
    Findings findings = {.n = system->n, .near = doubles_of(near, system->n)};
    find(&findings, system, given ? 3 : MOST_LISTED + 1);
    const bool chosen = (given ? choose_nearest : choose_only)(&findings, system, error) &&
                        (findings.items->proved ||
                         refuse(error, "the equilibrium near", &findings, 1,
                                " is irrational and degenerate, which is not supported: it must be rational, or the "
                                "Jacobian there nonsingular"));
    for (int k = chosen; k < findings.count; k++)
        equilibrium_destroy(findings.items[k].rest);
    flint_free(findings.near);
    return chosen && equilibrium_set(system, findings.items->rest, error);
}

static bool is_origin(const fmpq *x, slong n)
{
    while (n > 0 && fmpq_is_zero(x + n - 1))
        n--;
    return n == 0;
}

/* Whether a denominator vanishes at the point. */
static bool is_pole(const System *system, const fmpq *x)
{
    fmpq *field = _fmpq_vec_init(system->n);
    bool defined = true;
    for (slong k = 0; defined && k < system->mode_count; k++)
        defined = mode_evaluate(field, system->modes + k, x, system->ctx);
    _fmpq_vec_clear(field, system->n);
    return !defined;
}

static bool settle_at(System *system, const fmpq *point, bool given, Error *error)
{
    Equilibrium *rest = equilibrium_at(system, point);
    if (rest)
        return equilibrium_set(system, rest, error);
    const bool pole = is_pole(system, point);
    if (!(pole && given) && search(system, point, given, error))
        return true;
    error->kind = ERROR_INPUT;
    if (pole && given)
        return error_set(error, ERROR_INPUT, "a denominator of f vanishes at this point, so it is no equilibrium");
    return pole && error_locate(error, "a denominator of f vanishes at the origin");
}

bool equilibrium_settle(System *system, const fmpq *given, Error *error)
{
    if ((!given || is_origin(given, system->n)) && equilibrium_set_apex(system))
        return true;
    fmpq *origin = _fmpq_vec_init(system->n);
    const bool settled = settle_at(system, given ? given : origin, given, error);
    _fmpq_vec_clear(origin, system->n);
    return settled;
}
