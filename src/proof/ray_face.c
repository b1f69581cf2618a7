#include "proof/ray_face.h"

#include "conditions/reaction.h"
#include "model/polynomial.h"

static bool read_walls(RayFace *face, const json_t *walls, Error *error)
{
    for (slong i = 0; i < face->count; i++) {
        const json_t *entry = json_array_get(walls, (size_t)i);
        const json_int_t number = json_integer_value(entry);
        if (number < 1 || number > face->system->m || (i > 0 && number - 1 <= face->walls[i - 1]))
            return error_set(error, ERROR_REJECTED, "'walls' must be rising row numbers of F, counted from 1");
        face->walls[i] = (slong)number - 1;
    }
    return true;
}

/* The rows are independent, and are overwritten. */
static void find_basis(RayFace *face, fmpq_mat_t rows)
{
    slong *pivots = flint_malloc((size_t)(face->count + 1) * sizeof *pivots);
    fmpq_mat_rref(rows, rows);
    for (slong column = 0, rank = 0; column < rows->c; column++) {
        if (rank < rows->r && !fmpq_is_zero(fmpq_mat_entry(rows, rank, column))) {
            pivots[rank++] = column;
            continue;
        }
        const slong j = column - rank;
        face->free[j] = column;
        fmpq_one(fmpq_mat_entry(face->basis, j, column));
        for (slong i = 0; i < rank; i++)
            fmpq_neg(fmpq_mat_entry(face->basis, j, pivots[i]), fmpq_mat_entry(rows, i, column));
    }
    flint_free(pivots);
}

static bool eliminate(RayFace *face, Error *error)
{
    fmpq_mat_t rows, columns;
    reaction_walls(rows, columns, face->system, face->walls, face->count);
    const bool done = reaction_gain(face->gain, rows, columns) ||
                      error_set(error, ERROR_REJECTED, "the ray's walls are not independent");
    if (done)
        find_basis(face, rows);
    fmpq_mat_clear(rows);
    fmpq_mat_clear(columns);
    return done;
}

bool ray_face_init(RayFace *face, const json_t *walls, const System *system, Error *error)
{
    if (!json_is_array(walls) || json_array_size(walls) >= (size_t)system->n)
        return error_set(error, ERROR_REJECTED, "'walls' must be a list of fewer walls than there are states");
    face->system = system;
    face->count = (slong)json_array_size(walls);
    face->dimension = system->n - face->count;
    face->walls = flint_malloc((size_t)system->n * sizeof *face->walls);
    face->free = flint_malloc((size_t)system->n * sizeof *face->free);
    fmpq_mat_init(face->basis, face->dimension, system->n);
    fmpq_mat_init(face->gain, face->count, system->n);
    if (read_walls(face, walls, error) && eliminate(face, error))
        return true;
    ray_face_clear(face);
    return false;
}

void ray_face_clear(RayFace *face)
{
    flint_free(face->walls);
    flint_free(face->free);
    fmpq_mat_clear(face->basis);
    fmpq_mat_clear(face->gain);
}

void ray_point_init(RayPoint *point, const RayFace *face, slong k)
{
    const Mode *mode = face->system->modes;
    *point = (RayPoint){.face = face, .part_count = mode->high_degree - mode->low_degree + 1};
    box_init(&point->box, k);
    point->x = polynomials_create(face->system->n, point->box.ctx);
    point->parts = flint_malloc((size_t)point->part_count * sizeof *point->parts);
    for (RayMotion *part = point->parts; part < point->parts + point->part_count; part++) {
        part->push = polynomials_create(face->system->n, point->box.ctx);
        part->velocity = polynomials_create(face->dimension, point->box.ctx);
        part->turn = polynomials_create(face->dimension, point->box.ctx);
    }
}

void ray_point_clear(RayPoint *point)
{
    const RayFace *face = point->face;
    for (RayMotion *part = point->parts; part < point->parts + point->part_count; part++) {
        polynomials_destroy(part->push, face->system->n, point->box.ctx);
        polynomials_destroy(part->velocity, face->dimension, point->box.ctx);
        polynomials_destroy(part->turn, face->dimension, point->box.ctx);
    }
    flint_free(point->parts);
    polynomials_destroy(point->x, face->system->n, point->box.ctx);
    box_clear(&point->box);
}

slong ray_face_pivot(const RayFace *face, const fmpq *x)
{
    fmpq_t size, greatest;
    fmpq_init(size);
    fmpq_init(greatest);
    slong pivot = 0;
    for (slong j = 0; j < face->dimension; j++) {
        fmpq_abs(size, x + face->free[j]);
        if (fmpq_cmp(size, greatest) > 0) {
            fmpq_set(greatest, size);
            pivot = j;
        }
    }
    fmpq_clear(size);
    fmpq_clear(greatest);
    return pivot;
}

void ray_polynomial_add(fmpq_mpoly_t sum, const fmpq_t scale, const fmpq_mpoly_t term, const Box *box)
{
    if (fmpq_is_zero(scale))
        return;
    fmpq_mpoly_t scaled;
    fmpq_mpoly_init(scaled, box->ctx);
    fmpq_mpoly_scalar_mul_fmpq(scaled, term, scale, box->ctx);
    fmpq_mpoly_add(sum, sum, scaled, box->ctx);
    fmpq_mpoly_clear(scaled, box->ctx);
}

void ray_point_centre(fmpq *x, const RayPoint *point)
{
    for (slong i = 0; i < point->face->system->n; i++)
        box_evaluate(x + i, point->x + i, point->box.centre, &point->box);
}

void ray_point_chart(RayPoint *point, const fmpq *centre)
{
    const RayFace *face = point->face;
    Box *box = &point->box;
    point->pivot = ray_face_pivot(face, centre);
    for (slong i = 0; i < face->system->n; i++)
        fmpq_mpoly_set_fmpq(point->x + i, centre + i, box->ctx);
    fmpq_mpoly_t offset;
    fmpq_mpoly_init(offset, box->ctx);
    for (slong parameter = 0; parameter < box->k; parameter++) {
        const slong j = parameter + (parameter >= point->pivot);
        fmpq_set(box->centre + parameter, centre + face->free[j]);
        fmpq_mpoly_gen(offset, parameter, box->ctx);
        fmpq_mpoly_sub_fmpq(offset, offset, box->centre + parameter, box->ctx);
        for (slong i = 0; i < face->system->n; i++)
            ray_polynomial_add(point->x + i, fmpq_mat_entry(face->basis, j, i), offset, box);
    }
    fmpq_mpoly_clear(offset, box->ctx);
}

/* The monomial with these exponents at x. Returns its degree. */
static slong substitute_monomial(fmpq_mpoly_t value, const ulong *exponents, RayPoint *point)
{
    slong degree = 0;
    fmpq_mpoly_one(value, point->box.ctx);
    for (slong j = 0; j < point->face->system->n; j++)
        for (ulong power = 0; power < exponents[j]; power++, degree++)
            fmpq_mpoly_mul(value, value, point->x + j, point->box.ctx);
    return degree;
}

/* Entry d * n + i of `field` gets component i of part d of f, at x. */
static void substitute(fmpq_mpoly_struct *field, RayPoint *point)
{
    const System *system = point->face->system;
    ulong *exponents = flint_malloc((size_t)system->n * sizeof *exponents);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    fmpq_mpoly_t monomial;
    fmpq_mpoly_init(monomial, point->box.ctx);
    for (slong i = 0; i < system->n; i++) {
        const fmpq_mpoly_struct *f = system->modes->f + i;
        for (slong t = 0; t < fmpq_mpoly_length(f, system->ctx); t++) {
            fmpq_mpoly_get_term_exp_ui(exponents, f, t, system->ctx);
            fmpq_mpoly_get_term_coeff_fmpq(coefficient, f, t, system->ctx);
            const slong part = substitute_monomial(monomial, exponents, point) - system->modes->low_degree;
            ray_polynomial_add(field + part * system->n + i, coefficient, monomial, &point->box);
        }
    }
    fmpq_mpoly_clear(monomial, point->box.ctx);
    fmpq_clear(coefficient);
    flint_free(exponents);
}

static void react(RayMotion *part, const fmpq_mpoly_struct *field, RayPoint *point)
{
    const RayFace *face = point->face;
    for (slong i = 0; i < face->count; i++)
        for (slong j = 0; j < face->system->n; j++)
            ray_polynomial_add(part->push + i, fmpq_mat_entry(face->gain, i, j), field + j, &point->box);
    for (slong j = 0; j < face->dimension; j++) {
        fmpq_mpoly_set(part->velocity + j, field + face->free[j], point->box.ctx);
        for (slong i = 0; i < face->count; i++)
            ray_polynomial_add(part->velocity + j, fmpq_mat_entry(face->system->B, face->free[j], face->walls[i]),
                               part->push + i, &point->box);
    }
}

static void find_turn(RayMotion *part, RayPoint *point)
{
    const RayFace *face = point->face;
    Box *box = &point->box;
    fmpq_mpoly_t along;
    fmpq_mpoly_init(along, box->ctx);
    for (slong e = 0; e < face->dimension - 1; e++) {
        const slong j = e + (e >= point->pivot);
        fmpq_mpoly_mul(part->turn + e, part->velocity + j, point->x + face->free[point->pivot], box->ctx);
        fmpq_mpoly_mul(along, part->velocity + point->pivot, point->x + face->free[j], box->ctx);
        fmpq_mpoly_sub(part->turn + e, part->turn + e, along, box->ctx);
    }
    fmpq_mpoly_clear(along, box->ctx);
}

void ray_point_move(RayPoint *point)
{
    const slong n = point->face->system->n;
    fmpq_mpoly_struct *field = polynomials_create(point->part_count * n, point->box.ctx);
    substitute(field, point);
    for (slong d = 0; d < point->part_count; d++) {
        react(point->parts + d, field + d * n, point);
        find_turn(point->parts + d, point);
    }
    polynomials_destroy(field, point->part_count * n, point->box.ctx);
}

const fmpq_mpoly_struct *ray_point_equations(const RayPoint *point)
{
    for (slong d = 0; d < point->part_count; d++)
        for (slong e = 0; e < point->face->dimension - 1; e++)
            if (!fmpq_mpoly_is_zero(point->parts[d].turn + e, point->box.ctx))
                return point->parts[d].turn;
    return point->parts->turn;
}
