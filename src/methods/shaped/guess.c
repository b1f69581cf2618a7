#include "methods/shaped/guess.h"

#include <math.h>

#include "methods/sparse.h"

/* A fraction p / q explains a number when they differ by less than both NEAR and STRIKING / q^2. */
static const double NEAR = 2e-3, STRIKING = 0.02;
enum { GREATEST_DENOMINATOR = 100000, SHORT_DENOMINATOR = 30, MOST_TERMS = 30 };

static const double NEAR_A_RATIO = 1e-5;

/* The first convergent of the continued fraction that explains x. */
static void guess_fraction(fmpq *fraction, double x)
{
    double p = 1, q = 0, earlier_p = 0, earlier_q = 1, rest = fabs(x);
    do {
        const double whole = floor(rest), next_p = whole * p + earlier_p, next_q = whole * q + earlier_q;
        if (next_q > GREATEST_DENOMINATOR)
            break;
        earlier_p = p, earlier_q = q, p = next_p, q = next_q;
        rest = 1 / (rest - whole);
    } while (fabs(fabs(x) - p / q) > fmin(NEAR, STRIKING / (q * q)));
    fmpq_set_si(fraction, (slong)copysign(p, x), (ulong)q);
}

/* Takes a ratio of two coefficients of one polynomial, of either sign, if it is nearer to x than `distance`. */
static void guess_ratio(fmpq *number, double *distance, double x, const fmpq_mpoly_struct *list, slong count)
{
    fmpq_t ratio;
    fmpq_init(ratio);
    for (const fmpq_mpoly_struct *p = list; p < list + count; p++) {
        const slong terms = FLINT_MIN(p->zpoly->length, MOST_TERMS);
        for (slong pair = 0; pair < terms * terms; pair++) {
            fmpq_set_fmpz_frac(ratio, p->zpoly->coeffs + pair / terms, p->zpoly->coeffs + pair % terms);
            fmpq_mul_si(ratio, ratio, (x < 0) == (fmpq_sgn(ratio) < 0) ? 1 : -1);
            const double error = fabs(scaled_to_double(ratio, 0) - x);
            if (error < *distance) {
                *distance = error;
                fmpq_set(number, ratio);
            }
        }
    }
    fmpq_clear(ratio);
}

bool guess_number(fmpq *number, double x, const Stage *stage)
{
    double distance = NEAR_A_RATIO;
    guess_fraction(number, x);
    if (fmpz_cmp_ui(fmpq_denref(number), SHORT_DENOMINATOR) <= 0)
        return true;
    guess_ratio(number, &distance, x, stage->rates, stage->variables);
    guess_ratio(number, &distance, x, stage->gaps, stage->system->m);
    return false;
}
