/* The logarithm of a coefficient is linear in those of the units, so this is a least-squares problem. Coefficients that
 * come out small count less and less, since they do no harm. */
#include "methods/shaped/units.h"

#include <math.h>

#include "conditions/frame.h"
#include "flow/algebra.h"
#include "model/polynomial.h"

static const double PULL_TO_ZERO = 1e-4, PULL_OF_PIN = 1e6;
static const double HARMLESS = 1.5; /* below minus this, the cost of a logarithm grows only linearly */

enum { REWEIGHTINGS = 6, NONE = -1 };

/* The unknowns are the units, the paces, and a factor for each guard and denominator. */
typedef struct {
    int size;
    double *logs;
    double *normal; /* the matrix of the normal equations, and then their right side */
    bool reweigh;
} Balance;

/* A term of p is divided by 2 to the power of two unknowns, of which the first may be NONE. */
static void add_terms(Balance *balance, const Stage *stage, const fmpq_mpoly_t p, int unit, int factor)
{
    const slong variables = fmpq_mpoly_ctx_nvars(stage->ctx);
    slong exponents[variables];
    int places[variables + 2];
    double slopes[variables + 2];
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong t = 0; t < fmpq_mpoly_length(p, stage->ctx); t++) {
        int count = 0;
        fmpq_mpoly_get_term_exp_si(exponents, p, t, stage->ctx);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, stage->ctx);
        for (int i = 0; i < stage->variables; i++)
            if (exponents[i] != (i == unit))
                places[count] = i, slopes[count++] = (double)(exponents[i] - (i == unit));
        places[count] = factor, slopes[count++] = -1;
        const slong whole = exact_exponent(coefficient);
        const double given = (double)whole + log2(fabs(exact_round(coefficient, -whole)));
        double now = given;
        for (int i = 0; i < count; i++)
            now += slopes[i] * balance->logs[places[i]];
        const double weight = balance->reweigh && now < -HARMLESS ? -HARMLESS / now : 1;
        for (int i = 0; i < count; i++) {
            balance->normal[(size_t)balance->size * balance->size + places[i]] -= weight * slopes[i] * given;
            for (int j = 0; j < count; j++)
                balance->normal[(size_t)places[i] * balance->size + places[j]] += weight * slopes[i] * slopes[j];
        }
    }
    fmpq_clear(coefficient);
}

static void add_stage(Balance *balance, const Stage *stage, int pace, int first_factor)
{
    const System *system = stage->system;
    for (int j = 0; j < stage->coordinates; j++)
        add_terms(balance, stage, stage->rates + j, j, pace);
    add_terms(balance, stage, stage->denominator, NONE, first_factor + 2 * (int)system->m + (int)stage->view.mode);
    for (int row = 0; row < system->m && stage->view.mode == 0; row++) {
        add_terms(balance, stage, stage->gaps + row, NONE, first_factor + 2 * row);
        add_terms(balance, stage, stage->loads + row, NONE, first_factor + 2 * row + 1);
    }
}

static void solve_balance(Balance *balance, const slong *pins, slong pin_count)
{
    const int size = balance->size;
    double *side = balance->normal + (size_t)size * size;
    PetscBLASInt *order = ZEROS(PetscBLASInt, size);
    for (int i = 0; i < size; i++) {
        balance->normal[(size_t)i * size + i] += i < pin_count ? PULL_OF_PIN : PULL_TO_ZERO;
        side[i] += i < pin_count ? PULL_OF_PIN * (double)pins[i] : 0;
    }
    if (matrix_factor(balance->normal, order, size)) {
        matrix_substitute(side, 1, balance->normal, order, size);
        vector_copy(balance->logs, side, size);
    }
    flint_free(order);
}

void units_balance(slong *units, slong *paces, const System *system, const fmpq_mat_t axes, bool near, bool pinned)
{
    const int modes = (int)system->mode_count;
    slong *ones = ZEROS(slong, system->n + system->m);
    Stage *stages = ZEROS(Stage, modes);
    for (int mode = 0; mode < modes; mode++)
        stage_init(stages + mode, system,
                   (View){.mode = mode, .near = near, .idle = true, .centred = true, .axes = axes, .units = ones});
    const int coordinates = (int)stages->coordinates, variables = (int)stages->variables;
    Balance balance = {.size = variables + 2 * modes + 2 * (int)system->m};
    balance.logs = ZEROS(double, balance.size);
    for (int pass = 0; pass <= REWEIGHTINGS; pass++, balance.reweigh = true) {
        balance.normal = ZEROS(double, (size_t)balance.size *(balance.size + 1));
        for (int mode = 0; mode < modes; mode++)
            add_stage(&balance, stages + mode, variables + mode, variables + modes);
        solve_balance(&balance, units, pinned ? coordinates : 0);
        flint_free(balance.normal);
    }
    for (int i = 0; i < variables; i++)
        units[i < coordinates ? i : i - coordinates + system->n] = lround(balance.logs[i]);
    for (int mode = 0; mode < modes; mode++) {
        paces[mode] = lround(balance.logs[variables + mode]);
        stage_clear(stages + mode);
    }
    flint_free(balance.logs);
    flint_free(stages);
    flint_free(ones);
}

/* The exponent of two at which the largest power of the coordinate in V first reaches the level. */
static double reach_along(const fmpq_mpoly_t value, const Stage *stage, slong coordinate, const fmpq_t level)
{
    ulong *exponents = ZEROS(ulong, fmpq_mpoly_ctx_nvars(stage->ctx));
    double least = INFINITY;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    while ((slong)++exponents[coordinate] <= fmpq_mpoly_degree_si(value, coordinate, stage->ctx)) {
        fmpq_mpoly_get_coeff_fmpq_ui(coefficient, value, exponents, stage->ctx);
        if (fmpq_sgn(coefficient) > 0)
            least =
                fmin(least, (double)(binary_size(level) - binary_size(coefficient)) / (double)exponents[coordinate]);
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
    return least;
}

void units_fit_level(slong *units, const Shape *function, const fmpq_mat_t axes, const fmpq_t level)
{
    const System *system = function->system;
    slong *ones = ZEROS(slong, system->n + system->m);
    Stage stage;
    fmpq_mpoly_t value;
    stage_init(&stage, system, (View){.still = true, .centred = true, .axes = axes, .units = ones});
    fmpq_mpoly_init(value, stage.ctx);
    stage_value(value, &stage, function);
    for (slong j = 0; j < stage.coordinates; j++) {
        const double reach = reach_along(value, &stage, j, level);
        units[j] = isfinite(reach) ? (slong)ceil(reach) : units[j];
    }
    fmpq_mpoly_clear(value, stage.ctx);
    stage_clear(&stage);
    flint_free(ones);
}
