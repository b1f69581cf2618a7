/* A block is laid round a growing ray of the mean of the modes. Its edges are the coordinates of the ray's face, less
 * the largest, the multipliers of the walls that hold it, and the rate; each about one unit of the balanced flow. */
#include "methods/maps/blocks.h"

#include <flint/fmpq_vec.h>

#include "conditions/frame.h"
#include "conditions/hull.h"
#include "conditions/shift.h"
#include "methods/maps/radii.h"
#include "methods/rays/scan.h"
#include "model/matrix.h"
#include "model/polynomial.h"

enum { MOST_RAYS = 4, NEWTON_STEPS = 2, CENTRE_BITS = 22, INVERSE_BITS = 14, NO_WALL = -1 };

typedef struct {
    const System *system;
    const System *mean;
    const Flow *flow;
    const RayGuess *ray;
    int bend; /* the flow's wall at which the block bends, or NO_WALL */
    Block block;
    fmpq *fixed;    /* the centre's part along the largest coordinate */
    double *centre; /* and along each edge */
} Draft;

static fmpq *edge_of(const Draft *draft, slong j)
{
    return fmpq_mat_entry(draft->block.rows, 1 + j, 0);
}

static double on_grid(double value, int bits)
{
    return ldexp(round(ldexp(value, bits)), -bits);
}

/* row += coefficient edge, with a short coefficient */
static void add_edge(fmpq *row, const Draft *draft, double coefficient, slong j)
{
    fmpq_t factor;
    fmpq_init(factor);
    exact_set(factor, on_grid(coefficient, CENTRE_BITS), 0);
    for (slong i = 0; i < fmpq_mat_ncols(draft->block.rows); i++)
        fmpq_addmul(row + i, factor, edge_of(draft, j) + i);
    fmpq_clear(factor);
}

/* Initialises a basis of the face of the held walls, as columns, each one unit long in its own coordinate. */
static void span_face(fmpq_mat_t basis, slong *coordinates, const Draft *draft, bool on_bend)
{
    const Walls *walls = &draft->flow->walls;
    bool *held = ZEROS(bool, draft->system->m);
    for (int wall = 0; wall < walls->m; wall++)
        held[walls->rows[wall]] = wall == draft->bend ? on_bend : draft->ray->is_held[wall];
    fmpq_mat_t normals;
    matrix_init_chosen(normals, draft->system->F, held, NULL);
    matrix_init_kernel(basis, normals);
    for (slong j = 0; j < fmpq_mat_ncols(basis); j++) {
        for (coordinates[j] = draft->system->n - 1; fmpq_is_zero(fmpq_mat_entry(basis, coordinates[j], j));)
            coordinates[j]--;
        for (slong i = 0; i < draft->system->n; i++)
            scale_by_power_of_two(fmpq_mat_entry(basis, i, j), fmpq_mat_entry(basis, i, j),
                                  draft->flow->shifts[coordinates[j]]);
    }
    fmpq_mat_clear(normals);
    flint_free(held);
}

/* The first edge leaves the bend's wall, and keeps to the others. */
static bool lay_first_edge(Draft *draft, slong *coordinates)
{
    fmpq_mat_t basis, gaps;
    span_face(basis, coordinates, draft, false);
    matrix_init_product(gaps, draft->system->F, basis);
    int sign = 0;
    for (slong j = 0; !sign && j < fmpq_mat_ncols(basis); j++) {
        sign = fmpq_sgn(fmpq_mat_entry(gaps, draft->flow->walls.rows[draft->bend], j));
        for (slong i = 0; i < draft->system->n; i++)
            fmpq_mul_si(edge_of(draft, 0) + i, fmpq_mat_entry(basis, i, j), sign);
    }
    MATRICES_CLEAR(basis, gaps);
    return sign != 0;
}

/* Returns the number of edges so far, or -1 if the face is the origin. */
static slong lay_face(Draft *draft, slong *coordinates, slong count)
{
    const double *x = draft->ray->x;
    fmpq_mat_t basis;
    span_face(basis, coordinates, draft, true);
    const slong dimension = fmpq_mat_ncols(basis);
    slong largest = 0;
    for (slong j = 1; j < dimension; j++)
        largest = fabs(x[coordinates[j]]) > fabs(x[coordinates[largest]]) ? j : largest;
    for (slong j = 0; j < dimension; j++) {
        fmpq *row = j == largest ? draft->fixed : edge_of(draft, count);
        for (slong i = 0; i < draft->system->n; i++)
            fmpq_mul_si(row + i, fmpq_mat_entry(basis, i, j), j == largest && x[coordinates[j]] < 0 ? -1 : 1);
        if (j != largest)
            draft->centre[count++] = x[coordinates[j]] / fabs(x[coordinates[largest]]);
    }
    if (dimension > 0)
        draft->centre[draft->system->n - 1] =
            draft->ray->rate * pow(fabs(x[coordinates[largest]]), 1 - draft->flow->degree);
    fmpq_mat_clear(basis);
    return dimension > 0 ? count : -1;
}

static void lay_multiplier(fmpq *row, const Draft *draft, int wall)
{
    const Walls *walls = &draft->flow->walls;
    exact_set(row + draft->system->n + walls->rows[wall], 1, draft->flow->time + ilogb(walls->units[wall]));
}

static bool lay_edges(Draft *draft)
{
    const slong n = draft->system->n;
    slong *coordinates = ZEROS(slong, n);
    slong count =
        draft->block.bent && !lay_first_edge(draft, coordinates) ? -1 : lay_face(draft, coordinates, draft->block.bent);
    flint_free(coordinates);
    for (int wall = 0; count >= 0 && count < n && wall < draft->flow->walls.m; wall++)
        if (draft->ray->is_held[wall] && wall != draft->bend)
            lay_multiplier(edge_of(draft, count++), draft, wall);
    exact_set(edge_of(draft, n - 1) + n + draft->system->m, 1, draft->flow->time);
    return count == n - 1;
}

static void place_centre(Draft *draft)
{
    fmpq *centre = fmpq_mat_entry(draft->block.rows, 0, 0);
    for (slong i = 0; i < fmpq_mat_ncols(draft->block.rows); i++)
        fmpq_set(centre + i, draft->fixed + i);
    for (slong j = draft->block.bent; j < draft->block.count; j++)
        add_edge(centre, draft, draft->centre[j], j);
}

/* The exponent of the unit of an entry of the residual. */
static slong unit_of(const Draft *draft, slong i)
{
    return draft->flow->time + draft->flow->shifts[i];
}

/* The coefficients of u_j in the mean's residual, in its units; for j = n the constants. */
static void take_column(double *column, const Draft *draft, const fmpq_mpoly_struct *residual, slong j)
{
    ulong *exponents = ZEROS(ulong, draft->system->n);
    fmpq_t value;
    fmpq_init(value);
    exponents[j] = 1;
    for (slong i = 0; i < draft->system->n; i++) {
        fmpq_mpoly_get_coeff_fmpq_ui(value, residual + i, exponents, draft->mean->ctx);
        column[i] = exact_round(value, -unit_of(draft, i));
    }
    fmpq_clear(value);
    flint_free(exponents);
}

/* Moves the centre by a step of Newton's method, and leaves the inverse of the Jacobian that it used. */
static bool improve_centre(Draft *draft, double *inverse)
{
    const int n = (int)draft->system->n;
    double *columns = ZEROS(double, (n + 2) * n), *constants = columns + (size_t)n * n, *step = constants + n;
    place_centre(draft);
    fmpq_mpoly_struct *residual = block_residual(&draft->block, 1, draft->mean, 0);
    for (int j = 0; j <= n; j++)
        take_column(columns + (size_t)j * n, draft, residual, j);
    polynomials_destroy(residual, n, draft->mean->ctx);
    for (int i = 0; i < n * n; i++)
        inverse[i] = i % (n + 1) == 0;
    const bool solved = matrix_solve(inverse, n, columns, n) && vector_largest(inverse, n * n) > 0;
    matrix_apply(step, inverse, constants, n, n);
    vector_add(draft->centre, -1, step, n);
    flint_free(columns);
    return solved;
}

static void round_inverse(Draft *draft, const double *inverse)
{
    const slong n = draft->system->n;
    for (slong j = 0; j < n; j++) {
        double largest = 1;
        for (slong i = 0; i < n; i++)
            largest = fmax(largest, fabs(inverse[i * n + j]));
        for (slong i = 0; i < n; i++)
            exact_set(fmpq_mat_entry(draft->block.inverse, j, i),
                      on_grid(inverse[i * n + j], INVERSE_BITS + ilogb(largest)), -unit_of(draft, i));
    }
}

/* The bend raises the wall's multiplier, and moves along the other edges so that the residual changes as it does along
 * the first. Where that would take a negative multiplier, the ray does not pass the wall but vanishes there. */
static bool lay_bend(Draft *draft, const double *inverse)
{
    const int n = (int)draft->system->n;
    double *push = ZEROS(double, 2 * n), *parts = push + n;
    fmpq *bend = edge_of(draft, n);
    lay_multiplier(bend, draft, draft->bend);
    fmpq_mpoly_struct *residual = block_residual(&draft->block, -1, draft->mean, 0);
    take_column(push, draft, residual, 0);
    polynomials_destroy(residual, n, draft->mean->ctx);
    matrix_apply(parts, inverse, push, n, n);
    const bool passes = parts[0] < 0;
    fmpq_t factor;
    fmpq_init(factor);
    exact_set(factor, on_grid(1 / parts[0], CENTRE_BITS), 0);
    fmpq *multiplier = bend + n + draft->flow->walls.rows[draft->bend];
    fmpq_mul(multiplier, multiplier, factor);
    for (int j = 1; passes && j < n; j++)
        add_edge(bend, draft, -parts[j] / parts[0], j);
    fmpq_clear(factor);
    flint_free(push);
    return passes;
}

static bool lay_block(Draft *draft)
{
    const slong n = draft->system->n;
    double *inverse = ZEROS(double, n *n), *radii = ZEROS(double, n);
    bool laid = lay_edges(draft);
    for (int step = 0; laid && step < NEWTON_STEPS; step++)
        laid = improve_centre(draft, inverse);
    if (laid) {
        place_centre(draft);
        round_inverse(draft, inverse);
    }
    /* A coordinate that is 0 for every mode must stay so, or it would have no sign. */
    for (slong j = 0; j < n; j++)
        radii[j] = on_grid(draft->centre[j], CENTRE_BITS) == 0 && j >= draft->block.bent ? 0 : ldexp(1, -CENTRE_BITS);
    laid = laid && (!draft->block.bent || lay_bend(draft, inverse)) && radii_find(radii, &draft->block, draft->system);
    if (laid)
        radii_apply(&draft->block, radii, draft->system);
    flint_free(radii);
    flint_free(inverse);
    return laid;
}

/* The wall whose gap or multiplier the block overreaches the most. */
static int find_crossed_wall(const Draft *draft)
{
    const System *system = draft->system;
    const Walls *walls = &draft->flow->walls;
    fmpq *gaps = _fmpq_vec_init(system->m + 1);
    double *room = ZEROS(double, walls->m), *reach = ZEROS(double, walls->m), least = 1;
    for (slong row = 0; row <= draft->block.count; row++) {
        const fmpq *z = fmpq_mat_entry(draft->block.rows, row, 0);
        system_gaps(gaps, system, z, NULL);
        for (int wall = 0; wall < walls->m; wall++) {
            const double value = exact_round((draft->ray->is_held[wall] ? z + system->n : gaps) + walls->rows[wall], 0);
            (row ? reach : room)[wall] += row ? fabs(value) : value;
        }
    }
    int crossed = NO_WALL;
    for (int wall = 0; wall < walls->m; wall++)
        if (room[wall] < least * reach[wall]) {
            least = room[wall] / reach[wall];
            crossed = wall;
        }
    flint_free(reach);
    flint_free(room);
    _fmpq_vec_clear(gaps, system->m + 1);
    return crossed;
}

/* On a failure, the draft's bend becomes the wall at which to bend next, or NO_WALL. */
static json_t *try_draft(Draft *draft)
{
    const slong n = draft->system->n, size = n + draft->system->m + 1;
    json_t *witness = NULL;
    Error error;
    block_init(&draft->block, draft->system, n, draft->bend != NO_WALL);
    draft->fixed = _fmpq_vec_init(size);
    draft->centre = ZEROS(double, n);
    const bool laid = lay_block(draft);
    draft->bend = laid && !draft->block.bent ? find_crossed_wall(draft) : NO_WALL;
    if (laid && draft->bend == NO_WALL) {
        witness = json_pack("{ss}", "kind", "block");
        json_object_update_new(witness, block_to_json(&draft->block));
    }
    if (witness && !block_check(witness, draft->system, &error)) {
        json_decref(witness);
        witness = NULL;
    }
    flint_free(draft->centre);
    _fmpq_vec_clear(draft->fixed, size);
    block_clear(&draft->block);
    return witness;
}

json_t *blocks_search(const System *system, const Group *group)
{
    const bool whole = block_takes_whole_fields(system);
    System *average = hull_mean(system), *mean = whole ? average : shift_linear_part(average, &(const fmpq){0, 1});
    Flow flow;
    RayGuesses rays;
    flow_init(&flow, mean, mean->modes->low_degree);
    ray_guesses_init(&rays, &flow, group);
    Survey survey;
    survey_init(&survey, &flow, SURVEY_BLEND_EFFORT, group);
    ray_guesses_find(&rays, &survey, 1);
    survey_clear(&survey);
    json_t *witness = NULL;
    for (int i = 0; !witness && i < FLINT_MIN(rays.count, MOST_RAYS) && !group_must_stop(group); i++) {
        Draft draft = {.system = system, .mean = mean, .flow = &flow, .ray = rays.guesses + i, .bend = NO_WALL};
        witness = try_draft(&draft);
        if (!witness && whole && draft.bend != NO_WALL)
            witness = try_draft(&draft);
    }
    ray_guesses_clear(&rays);
    flow_clear(&flow);
    if (!whole)
        system_destroy(mean);
    system_destroy(average);
    return witness ? json_pack("{ss so s{ss}}", "verdict", "unstable", "witness", witness, "proof", "kind", "robust")
                   : NULL;
}
