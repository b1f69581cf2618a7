#include "methods/maps/radii.h"

#include <math.h>

#include "flow/algebra.h"
#include "model/polynomial.h"

enum { MOST_ROUNDS = 60, RADIUS_BITS = 6 };

static const double SPARE = 1.001, LARGEST_RADIUS = 64;

/* The sum of the sizes of the terms, at the radii. */
static double bound(const fmpq_mpoly_t step, const double *radii, ulong *exponents, const System *system)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    double sum = 0;
    for (slong t = 0; t < fmpq_mpoly_length(step, system->ctx); t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, step, t, system->ctx);
        fmpq_mpoly_get_term_exp_ui(exponents, step, t, system->ctx);
        double size = fabs(exact_round(coefficient, 0));
        for (slong j = 0; j < system->n; j++)
            for (ulong power = 0; power < exponents[j]; power++)
                size *= radii[j];
        sum += size;
    }
    fmpq_clear(coefficient);
    return sum;
}

static double round_up(double radius)
{
    int exponent;
    const double fraction = frexp(radius, &exponent);
    return ldexp(ceil(ldexp(fraction, RADIUS_BITS)), exponent - RADIUS_BITS);
}

/* The bounds grow with the radii, so rising from below finds the least radii that serve. */
static bool settle(double *radii, const fmpq_mpoly_struct *steps, slong step_count, slong count, const System *system)
{
    ulong *exponents = flint_malloc(system->n * sizeof *exponents);
    bool settled = false, bounded = true;
    for (int round = 0; round < MOST_ROUNDS && bounded && !settled; round++) {
        settled = true;
        for (slong i = 0; i < step_count && bounded; i++) {
            const double needed = SPARE * bound(steps + i, radii, exponents, system);
            bounded = needed < LARGEST_RADIUS;
            if (needed > radii[i % count]) {
                radii[i % count] = round_up(needed);
                settled = false;
            }
        }
    }
    flint_free(exponents);
    return settled && bounded;
}

bool radii_find(double *radii, const Block *block, const System *system)
{
    const slong sides = 1 + block->bent, step_count = sides * system->mode_count * block->count;
    fmpq_mpoly_struct *steps = polynomials_create(step_count, system->ctx);
    for (slong piece = 0; piece < sides * system->mode_count; piece++) {
        fmpq_mpoly_struct *residual = block_residual(block, piece % sides ? -1 : 1, system, piece / sides);
        for (slong j = 0; j < block->count; j++)
            block_step(steps + piece * block->count + j, block, j, residual, system);
        polynomials_destroy(residual, system->n, system->ctx);
    }
    const bool found = settle(radii, steps, step_count, block->count, system);
    polynomials_destroy(steps, step_count, system->ctx);
    return found;
}

static void copy_row(fmpq_mat_t to, slong row, const fmpq_mat_t from, slong source, const fmpq_t factor)
{
    for (slong i = 0; i < fmpq_mat_ncols(to); i++)
        fmpq_mul(fmpq_mat_entry(to, row, i), fmpq_mat_entry(from, source, i), factor);
}

void radii_apply(Block *block, const double *radii, const System *system)
{
    slong count = 0;
    for (slong j = 0; j < block->count; j++)
        count += radii[j] > 0;
    Block stretched;
    fmpq_t factor;
    block_init(&stretched, system, count, block->bent);
    fmpq_init(factor);
    fmpq_one(factor);
    copy_row(stretched.rows, 0, block->rows, 0, factor);
    for (slong j = 0, kept = 0; j < block->count; j++) {
        if (radii[j] == 0)
            continue;
        exact_set(factor, radii[j], 0);
        copy_row(stretched.rows, 1 + kept, block->rows, 1 + j, factor);
        if (j == 0 && block->bent)
            copy_row(stretched.rows, 1 + count, block->rows, 1 + block->count, factor);
        fmpq_inv(factor, factor);
        copy_row(stretched.inverse, kept++, block->inverse, j, factor);
    }
    fmpq_clear(factor);
    block_clear(block);
    *block = stretched;
}
