#include "proof/maps/block.h"

#include <flint/fmpq_vec.h>
#include <flint/fmpz_mpoly.h>

#include "model/matrix.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/bounds.h"

void block_init(Block *block, const System *system, slong count, bool bent)
{
    *block = (Block){.count = count, .bent = bent};
    fmpq_mat_init(block->rows, 1 + count + bent, system->n + system->m + 1);
    fmpq_mat_init(block->inverse, count, system->n);
}

void block_clear(Block *block)
{
    MATRICES_CLEAR(block->rows, block->inverse);
}

json_t *block_to_json(const Block *block)
{
    json_t *edges = matrix_to_json(block->rows);
    json_t *json = json_pack("{sO so sO* so}", "centre", json_array_get(edges, 0), "edges", edges, "bend",
                             json_array_get(edges, 1 + block->count), "inverse", matrix_to_json(block->inverse));
    json_array_remove(edges, 1 + block->count);
    json_array_remove(edges, 0);
    return json;
}

static bool read_row(fmpq_mat_t matrix, slong row, const json_t *json, Error *error)
{
    return numbers_from_json(fmpq_mat_entry(matrix, row, 0), fmpq_mat_ncols(matrix), json, error);
}

static bool read_rows(Block *block, const json_t *witness, Error *error)
{
    bool ok = read_row(block->rows, 0, json_object_get(witness, "centre"), error) &&
              (!block->bent || read_row(block->rows, 1 + block->count, json_object_get(witness, "bend"), error));
    for (slong j = 0; ok && j < block->count; j++)
        ok = read_row(block->rows, 1 + j, json_array_get(json_object_get(witness, "edges"), j), error) &&
             read_row(block->inverse, j, json_array_get(json_object_get(witness, "inverse"), j), error);
    return ok;
}

bool block_takes_whole_fields(const System *system)
{
    for (slong k = 0; k < system->mode_count; k++)
        if (system->modes[k].high_degree != system->modes->low_degree ||
            system->modes[k].low_degree != system->modes->low_degree)
            return false;
    return true;
}

/* The entries of z as polynomials in u. */
static fmpq_mpoly_struct *create_candidate(const Block *block, int side, const System *system)
{
    fmpq_mpoly_struct *z = polynomials_create(fmpq_mat_ncols(block->rows), system->ctx);
    ulong *exponents = flint_calloc(system->n, sizeof *exponents);
    for (slong j = 0; j <= block->count; j++) {
        const slong row = j == block->count ? 0 : j == 0 && side < 0 && block->bent ? 1 + block->count : 1 + j;
        if (row)
            exponents[j] = 1;
        for (slong i = 0; i < fmpq_mat_ncols(block->rows); i++)
            if (!fmpq_is_zero(fmpq_mat_entry(block->rows, row, i)))
                fmpq_mpoly_set_coeff_fmpq_ui(z + i, fmpq_mat_entry(block->rows, row, i), exponents, system->ctx);
        if (row)
            exponents[j] = 0;
    }
    flint_free(exponents);
    return z;
}

static void add_product(fmpq_mpoly_t sum, const fmpq_t factor, const fmpq_mpoly_t p, const fmpq_mpoly_ctx_t ctx)
{
    if (fmpq_is_zero(factor))
        return;
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, ctx);
    fmpq_mpoly_scalar_mul_fmpq(term, p, factor, ctx);
    fmpq_mpoly_add(sum, sum, term, ctx);
    fmpq_mpoly_clear(term, ctx);
}

fmpq_mpoly_struct *block_residual(const Block *block, int side, const System *system, slong mode)
{
    const slong n = system->n, degree = block_takes_whole_fields(system) ? system->modes->low_degree : 1;
    fmpq_mpoly_struct *z = create_candidate(block, side, system), *residual = polynomials_create(n, system->ctx);
    fmpq_mpoly_struct **x = flint_malloc(n * sizeof(fmpq_mpoly_struct *));
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, system->ctx);
    for (slong i = 0; i < n; i++)
        x[i] = z + i;
    for (slong i = 0; i < n; i++) {
        polynomial_part(term, system->modes[mode].f + i, degree, system->ctx);
        fmpq_mpoly_compose_fmpq_mpoly(residual + i, term, x, system->ctx, system->ctx);
        for (slong wall = 0; wall < system->m; wall++)
            add_product(residual + i, fmpq_mat_entry(system->B, i, wall), z + n + wall, system->ctx);
        fmpq_mpoly_mul(term, z + n + system->m, z + i, system->ctx);
        fmpq_mpoly_sub(residual + i, residual + i, term, system->ctx);
    }
    fmpq_mpoly_clear(term, system->ctx);
    flint_free(x);
    polynomials_destroy(z, fmpq_mat_ncols(block->rows), system->ctx);
    return residual;
}

void block_step(fmpq_mpoly_t step, const Block *block, slong j, const fmpq_mpoly_struct *residual, const System *system)
{
    fmpq_mpoly_gen(step, j, system->ctx);
    fmpq_mpoly_neg(step, step, system->ctx);
    for (slong i = 0; i < system->n; i++)
        add_product(step, fmpq_mat_entry(block->inverse, j, i), residual + i, system->ctx);
    fmpq_mpoly_neg(step, step, system->ctx);
}

typedef enum { SIGN_ANY, SIGN_ZERO, SIGN_NONNEGATIVE, SIGN_POSITIVE } Sign;

/* Of an affine function on the block, given by a column with an entry for each of the block's rows. */
static Sign sign_on_side(const fmpq_mat_t values, slong column, const Block *block, int side)
{
    fmpq_t least, size;
    fmpq_init(least);
    fmpq_init(size);
    fmpq_set(least, fmpq_mat_entry(values, 0, column));
    bool zero = fmpq_is_zero(least);
    for (slong j = 0; j < block->count; j++) {
        const fmpq *slope =
            fmpq_mat_entry(values, j == 0 && side < 0 && block->bent ? 1 + block->count : 1 + j, column);
        zero = zero && fmpq_is_zero(slope);
        fmpq_abs(size, slope);
        if (j > 0 || fmpq_sgn(slope) != side)
            fmpq_sub(least, least, size);
    }
    const int sign = fmpq_sgn(least);
    fmpq_clear(size);
    fmpq_clear(least);
    return zero ? SIGN_ZERO : sign > 0 ? SIGN_POSITIVE : sign == 0 ? SIGN_NONNEGATIVE : SIGN_ANY;
}

/* Where higher terms perturb the ray, each facet must push or stand clear. */
static bool check_walls(const Block *block, int side, const System *system, Error *error)
{
    fmpq_mat_t x, normals, gaps;
    matrix_init_block(x, block->rows, 0, 0, fmpq_mat_nrows(block->rows), system->n);
    matrix_init_transpose(normals, system->F);
    matrix_init_product(gaps, x, normals);
    const bool whole = block_takes_whole_fields(system);
    bool holds = true;
    for (slong wall = 0; holds && wall < system->m; wall++) {
        const Sign gap = sign_on_side(gaps, wall, block, side);
        const Sign push = sign_on_side(block->rows, system->n + wall, block, side);
        const Sign least = whole || !system->is_facet[wall] ? SIGN_ZERO : SIGN_POSITIVE;
        holds = (gap == SIGN_ZERO && push >= least) || (push == SIGN_ZERO && gap >= least) ||
                error_set(error, ERROR_REJECTED, "the block does not keep to wall %ld", wall + 1);
    }
    MATRICES_CLEAR(x, normals, gaps);
    return holds;
}

static bool check_growth(const Block *block, int side, const System *system, Error *error)
{
    fmpq_mat_t negated;
    fmpq_mat_init(negated, fmpq_mat_nrows(block->rows), fmpq_mat_ncols(block->rows));
    fmpq_mat_neg(negated, block->rows);
    bool apart = false;
    for (slong i = 0; i < system->n && !apart; i++)
        apart = sign_on_side(block->rows, i, block, side) == SIGN_POSITIVE ||
                sign_on_side(negated, i, block, side) == SIGN_POSITIVE;
    fmpq_mat_clear(negated);
    if (!apart)
        return error_set(error, ERROR_REJECTED, "the block is not proved to miss x = 0");
    return sign_on_side(block->rows, system->n + system->m, block, side) == SIGN_POSITIVE ||
           error_set(error, ERROR_REJECTED, "the rate is not positive on the whole block");
}

/* The sum of the sizes of the coefficients bounds a polynomial on the cube. */
static bool stays_in_cube(fmpq_mpoly_t step, const fmpq_mpoly_ctx_t ctx)
{
    fmpz_t largest, sum;
    fmpz_init(largest);
    fmpz_init(sum);
    fmpz_mpoly_heights(largest, sum, fmpq_mpoly_zpoly_ref(step, ctx), ctx->zctx);
    fmpz_mul(sum, sum, fmpq_numref(fmpq_mpoly_content_ref(step, ctx)));
    const bool stays = fmpz_cmpabs(sum, fmpq_denref(fmpq_mpoly_content_ref(step, ctx))) <= 0;
    fmpz_clear(sum);
    fmpz_clear(largest);
    return stays;
}

/* Also marks the entries of the residual that are not identically zero. */
static bool check_steps(bool *live, const Block *block, int side, const System *system, Error *error)
{
    fmpq_mpoly_t step;
    fmpq_mpoly_init(step, system->ctx);
    bool holds = true;
    for (slong k = 0; holds && k < system->mode_count; k++) {
        fmpq_mpoly_struct *residual = block_residual(block, side, system, k);
        for (slong i = 0; i < system->n; i++)
            live[i] = live[i] || !fmpq_mpoly_is_zero(residual + i, system->ctx);
        for (slong j = 0; holds && j < block->count; j++) {
            block_step(step, block, j, residual, system);
            holds = stays_in_cube(step, system->ctx) ||
                    error_set(error, ERROR_REJECTED, "in mode %ld, Newton's step may leave the block along edge %ld",
                              k + 1, j + 1);
        }
        polynomials_destroy(residual, system->n, system->ctx);
    }
    fmpq_mpoly_clear(step, system->ctx);
    return holds;
}

static bool check_inverse(const Block *block, const bool *live, Error *error)
{
    fmpq_mat_t columns;
    matrix_init_chosen(columns, block->inverse, NULL, live);
    const bool injective = fmpq_mat_rref(columns, columns) == fmpq_mat_ncols(columns);
    fmpq_mat_clear(columns);
    return injective || error_set(error, ERROR_REJECTED, "the block's inverse is singular");
}

/* The step is affine in the field, so for any combination of the modes it maps the cube into itself. By Brouwer's
 * theorem it has a fixed point, where Y times the residual, and so the residual, is 0. */
bool block_check(const json_t *witness, const System *system, Error *error)
{
    const slong count = (slong)json_array_size(json_object_get(witness, "edges"));
    const bool whole = block_takes_whole_fields(system), bent = json_object_get(witness, "bend");
    if (count < 1 || count > system->n || (bent && !whole))
        return error_set(error, ERROR_REJECTED, "a block has 1 to %ld edges, and bends for a homogeneous field only",
                         system->n);
    if (!bounds_allow_form(count + 1, NULL, whole ? system->modes->low_degree : 1, error))
        return false;
    bool *live = flint_calloc(system->n, sizeof *live);
    Block block;
    block_init(&block, system, count, bent);
    bool holds = read_rows(&block, witness, error);
    for (int side = 1; holds && side >= -1; side -= 2)
        holds = check_walls(&block, side, system, error) && check_growth(&block, side, system, error) &&
                ((side < 0 && !bent) || check_steps(live, &block, side, system, error));
    holds = holds && check_inverse(&block, live, error);
    block_clear(&block);
    flint_free(live);
    return holds;
}
