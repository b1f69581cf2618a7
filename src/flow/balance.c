#include "flow/balance.h"

#include <math.h>

#include "flow/algebra.h"

enum { FEWEST_SWEEPS = 200, MOST_SWEEPS = 20000, IMBALANCE = 4 };
static const double SWEPT_TERMS = 2e7;

/* One term of the part that is balanced. */
typedef struct {
    slong mode;
    slong state; /* whose derivative it is part of */
    slong degree;
    slong *factors;   /* `degree` states, with repetition */
    double log2_size; /* of its coefficient */
} Term;

typedef struct {
    slong count;
    Term *items;
} Terms;

static void add_terms(Terms *terms, const System *system, slong mode, slong state, slong degree)
{
    const fmpq_mpoly_struct *f = system->modes[mode].f + state;
    ulong exponents[system->n];
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong t = 0; t < fmpq_mpoly_length(f, system->ctx); t++) {
        slong total = 0;
        fmpq_mpoly_get_term_exp_ui(exponents, f, t, system->ctx);
        for (slong i = 0; i < system->n; i++)
            total += (slong)exponents[i];
        if (total != degree)
            continue;
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, f, t, system->ctx);
        const slong size = binary_size(coefficient);
        Term term = {mode, state, 0, ZEROS(slong, degree), (double)size + log2(fabs(exact_round(coefficient, -size)))};
        for (slong i = 0; i < system->n; i++)
            for (ulong e = 0; e < exponents[i]; e++)
                term.factors[term.degree++] = i;
        terms->items[terms->count++] = term;
    }
    fmpq_clear(coefficient);
}

static Terms list_terms(const System *system, slong degree)
{
    slong most = 1;
    for (slong k = 0; k < system->mode_count; k++)
        for (slong i = 0; i < system->n; i++)
            most += fmpq_mpoly_length(system->modes[k].f + i, system->ctx);
    Terms terms = {0, flint_malloc(most * sizeof(Term))};
    for (slong k = 0; k < system->mode_count; k++)
        for (slong i = 0; i < system->n; i++)
            add_terms(&terms, system, k, i, degree < 0 ? system->modes[k].low_degree : degree);
    return terms;
}

static double log2_size_in_units(const Term *term, const Frame *frame)
{
    slong shift = -frame->units[term->state];
    for (slong j = 0; j < term->degree; j++)
        shift += frame->units[term->factors[j]];
    return term->log2_size + (double)shift;
}

/* Brings the largest coefficient of each mode near 1. */
static void set_paces(Frame *frame, const Terms *terms)
{
    for (slong t = 0; t < terms->count; t++) {
        const Term *term = terms->items + t;
        const slong size = lround(log2_size_in_units(term, frame));
        if (t == 0 || term[-1].mode != term->mode || size > frame->paces[term->mode])
            frame->paces[term->mode] = size;
    }
}

/* Osborne's balancing: a state that receives much more than it gives gets a larger unit. The diagonal counts on both
 * sides, which stops a triangular system from drifting without end. */
static bool adjust_units(Frame *frame, const Terms *terms, slong n)
{
    double *received = ZEROS(double, 2 * n), *given = received + n;
    for (const Term *term = terms->items; term < terms->items + terms->count; term++) {
        const double size = exp2(log2_size_in_units(term, frame) - (double)frame->paces[term->mode]);
        received[term->state] += size;
        for (slong j = 0; j < term->degree; j++)
            given[term->factors[j]] += size / (double)term->degree;
    }
    /* One sweep moves units one way only, lest two coupled states overshoot each other. */
    bool changed = false;
    for (slong i = 0; i < n; i++)
        if (received[i] > 0 && given[i] > IMBALANCE * received[i]) {
            frame->units[i]--;
            changed = true;
        }
    for (slong i = 0; i < n && !changed; i++)
        if (given[i] > 0 && received[i] > IMBALANCE * given[i]) {
            frame->units[i]++;
            changed = true;
        }
    flint_free(received);
    return changed;
}

void balance_part(Frame *frame, const System *system, slong degree)
{
    Terms terms = list_terms(system, degree);
    const double sweeps = fmax(FEWEST_SWEEPS, fmin(MOST_SWEEPS, SWEPT_TERMS / (double)(terms.count + 1)));
    frame_init(frame, system);
    set_paces(frame, &terms);
    for (int sweep = 0; sweep < sweeps && adjust_units(frame, &terms, system->n); sweep++)
        set_paces(frame, &terms);

    slong greatest = WORD_MIN;
    for (slong i = 0; i < system->n; i++)
        greatest = FLINT_MAX(greatest, frame->units[i]);
    for (slong i = 0; i < system->n; i++)
        frame->units[i] -= greatest;
    set_paces(frame, &terms);
    for (slong t = 0; t < terms.count; t++)
        flint_free(terms.items[t].factors);
    flint_free(terms.items);
}

void balance_frame(Frame *frame, const System *system)
{
    balance_part(frame, system, -1);
}
