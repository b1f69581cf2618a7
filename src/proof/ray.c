/* Each kind of witness gives x as polynomials in some parameters, and proves that some equations have a common zero
 * in a box of them. At that zero a polynomial vanishes if it is a multiple of an equation, and has a sign if it has
 * that sign on the whole box. The conditions for a ray are then the same for every kind. */
#include "proof/ray.h"

#include <flint/fmpq_vec.h>
#include <string.h>

#include "model/number.h"
#include "model/polynomial.h"

enum { MAX_ALGEBRAIC_DEGREE = 1000 };

static bool reject(Error *error, const char *reason)
{
    return error_set(error, ERROR_REJECTED, "%s", reason);
}

static bool read_numbers(fmpq *values, slong count, const json_t *json, const char *key, Error *error)
{
    if (!json_is_array(json) || json_array_size(json) != (size_t)count)
        return error_set(error, ERROR_REJECTED, "the ray's '%s' must be a list of %ld numbers", key, (long)count);
    return numbers_from_json(values, count, json, error) || error_locate(error, "the ray's '%s'", key);
}

/* Coefficients from the constant on. */
static bool read_polynomial(fmpq_mpoly_t p, const json_t *json, const char *key, Box *box, Error *error)
{
    const slong count = (slong)json_array_size(json);
    if (count == 0)
        return error_set(error, ERROR_REJECTED, "the ray's '%s' lacks a list of coefficients", key);
    if (count > MAX_ALGEBRAIC_DEGREE + 1)
        return error_set(error, ERROR_INPUT, "the ray's '%s' passes the limit of degree %d", key, MAX_ALGEBRAIC_DEGREE);
    fmpq *coefficients = _fmpq_vec_init(count);
    const bool read = read_numbers(coefficients, count, json, key, error);
    fmpq_mpoly_t power;
    fmpq_mpoly_init(power, box->ctx);
    for (ulong degree = 0; read && degree < (ulong)count; degree++) {
        fmpq_mpoly_zero(power, box->ctx);
        fmpq_mpoly_push_term_ui_ui(power, 1, &degree, box->ctx);
        ray_polynomial_add(p, coefficients + degree, power, box);
    }
    fmpq_mpoly_clear(power, box->ctx);
    _fmpq_vec_clear(coefficients, count);
    return read;
}

/* {"point": [x_i]} */
static bool read_rational(Ray *ray, const json_t *witness, Error *error)
{
    RayPoint *point = &ray->point;
    const slong n = point->face->system->n;
    fmpq *x = _fmpq_vec_init(n);
    const bool read = read_numbers(x, n, json_object_get(witness, "point"), "point", error);
    if (read) {
        ray_point_chart(point, x);
        ray_point_move(point);
    }
    _fmpq_vec_clear(x, n);
    return read;
}

/* A polynomial whose sign changes between the ends has a root there. It need not be the only one: all that is
 * concluded holds for each of them. */
static bool read_interval(Ray *ray, const json_t *json, Error *error)
{
    Box *box = &ray->point.box;
    fmpq *ends = _fmpq_vec_init(2), *values = _fmpq_vec_init(2);
    bool holds = read_numbers(ends, 2, json, "interval", error);
    for (int i = 0; holds && i < 2; i++)
        box_evaluate(values + i, ray->equations, ends + i, box);
    if (holds && (fmpq_cmp(ends, ends + 1) >= 0 || fmpq_sgn(values) * fmpq_sgn(values + 1) >= 0))
        holds = reject(error, "the ray's polynomial does not change sign on its interval");
    fmpq_add(box->centre, ends, ends + 1);
    fmpq_div_2exp(box->centre, box->centre, 1);
    fmpq_sub(box->radius, ends + 1, box->centre);
    _fmpq_vec_clear(ends, 2);
    _fmpq_vec_clear(values, 2);
    return holds;
}

/* {"polynomial": p, "interval": [a, b], "coordinates": [x_i]}, with p and each x_i a polynomial in one parameter */
static bool read_algebraic(Ray *ray, const json_t *witness, Error *error)
{
    RayPoint *point = &ray->point;
    const slong n = point->face->system->n;
    const json_t *coordinates = json_object_get(witness, "coordinates");
    if (json_array_size(coordinates) != (size_t)n)
        return reject(error, "the ray's 'coordinates' must have one polynomial for each state");
    if (!read_polynomial(ray->equations, json_object_get(witness, "polynomial"), "polynomial", &point->box, error) ||
        !read_interval(ray, json_object_get(witness, "interval"), error))
        return false;
    for (slong i = 0; i < n; i++)
        if (!read_polynomial(point->x + i, json_array_get(coordinates, (size_t)i), "coordinates", &point->box, error))
            return false;
    fmpq *x = _fmpq_vec_init(n);
    ray_point_centre(x, point);
    point->pivot = ray_face_pivot(point->face, x);
    _fmpq_vec_clear(x, n);
    ray_point_move(point);
    return true;
}

static bool read_radii(Box *box, const json_t *json, Error *error)
{
    if (!read_numbers(box->radius, box->k, json, "radii", error))
        return false;
    for (slong j = 0; j < box->k; j++)
        if (fmpq_sgn(box->radius + j) <= 0)
            return reject(error, "the ray's 'radii' must be positive");
    return true;
}

/* {"point": [x_i], "radii": [k numbers], "inverse": [k by k numbers, row after row]} */
static bool read_enclosure(Ray *ray, const json_t *witness, Error *error)
{
    Box *box = &ray->point.box;
    if (!read_radii(box, json_object_get(witness, "radii"), error) || !read_rational(ray, witness, error))
        return false;
    const fmpq_mpoly_struct *equations = ray_point_equations(&ray->point);
    for (slong j = 0; j < box->k; j++)
        fmpq_mpoly_set(ray->equations + j, equations + j, box->ctx);
    fmpq_mat_t inverse;
    fmpq_mat_init(inverse, box->k, box->k);
    const bool holds =
        read_numbers(inverse->entries, box->k * box->k, json_object_get(witness, "inverse"), "inverse", error) &&
        (box_holds_zero(ray->equations, inverse, box) || reject(error, "the enclosure is not shown to hold a ray"));
    fmpq_mat_clear(inverse);
    return holds;
}

static bool divides(const fmpq_mpoly_t divisor, const fmpq_mpoly_t p, const Box *box)
{
    fmpq_mpoly_t quotient;
    fmpq_mpoly_init(quotient, box->ctx);
    const bool exact = !fmpq_mpoly_is_zero(divisor, box->ctx) && fmpq_mpoly_divides(quotient, p, divisor, box->ctx);
    fmpq_mpoly_clear(quotient, box->ctx);
    return exact;
}

/* FLINT keeps a polynomial as a rational times a canonical integer one, so proportional ones share the latter. */
bool ray_is_zero_of(const Ray *ray, const fmpq_mpoly_t p)
{
    const Box *box = &ray->point.box;
    if (fmpq_mpoly_is_zero(p, box->ctx))
        return true;
    if (box->k == 1)
        return divides(ray->equations, p, box);
    for (slong j = 0; j < box->k; j++)
        if (fmpz_mpoly_equal(p->zpoly, ray->equations[j].zpoly, box->ctx->zctx))
            return true;
    return false;
}

static Sign sign_at_ray(const fmpq_mpoly_t p, const Ray *ray)
{
    return ray_is_zero_of(ray, p) ? SIGN_ZERO : box_sign(p, &ray->point.box);
}

static bool is_nonnegative(Sign sign)
{
    return sign == SIGN_ZERO || sign == SIGN_POSITIVE;
}

static Sign wall_sign(slong wall, Ray *ray)
{
    RayPoint *point = &ray->point;
    const System *system = point->face->system;
    fmpq_mpoly_t gap;
    fmpq_mpoly_init(gap, point->box.ctx);
    for (slong j = 0; j < system->n; j++)
        ray_polynomial_add(gap, fmpq_mat_entry(system->F, wall, j), point->x + j, &point->box);
    const Sign sign = sign_at_ray(gap, ray);
    fmpq_mpoly_clear(gap, point->box.ctx);
    return sign;
}

static bool lies_on_face(Ray *ray, Error *error)
{
    const RayFace *face = ray->point.face;
    for (slong wall = 0, listed = 0; wall < face->system->m; wall++) {
        const Sign sign = wall_sign(wall, ray);
        const bool held = listed < face->count && face->walls[listed] == wall;
        listed += held;
        if (held && sign != SIGN_ZERO)
            return error_set(error, ERROR_REJECTED, "the ray is not on wall %ld", (long)wall + 1);
        if (!is_nonnegative(sign))
            return error_set(error, ERROR_REJECTED, "the ray is not shown to be inside wall %ld", (long)wall + 1);
    }
    return true;
}

/* At s x a multiplier is a polynomial in s, so for small s the lowest part that pushes decides its sign. */
static bool walls_push(Ray *ray, Error *error)
{
    const RayPoint *point = &ray->point;
    for (slong i = 0; i < point->face->count; i++) {
        Sign sign = SIGN_ZERO;
        for (slong d = 0; sign == SIGN_ZERO && d < point->part_count; d++)
            sign = sign_at_ray(point->parts[d].push + i, ray);
        if (!is_nonnegative(sign))
            return error_set(error, ERROR_REJECTED, "the multiplier of wall %ld is not shown to be nonnegative",
                             (long)point->face->walls[i] + 1);
    }
    return true;
}

static bool keeps_direction(Ray *ray, Error *error)
{
    const RayPoint *point = &ray->point;
    for (slong d = 0; d < point->part_count; d++)
        for (slong e = 0; e < point->face->dimension - 1; e++)
            if (!ray_is_zero_of(ray, point->parts[d].turn + e))
                return error_set(error, ERROR_REJECTED, "the terms of degree %ld turn the state off the ray",
                                 (long)(point->face->system->modes->low_degree + d));
    return true;
}

const RayMotion *ray_moving_part(const Ray *ray)
{
    const RayPoint *point = &ray->point;
    for (slong d = 0; d < point->part_count; d++)
        if (sign_at_ray(point->parts[d].velocity + point->pivot, ray) != SIGN_ZERO)
            return point->parts + d;
    return NULL;
}

static bool has_rate(Ray *ray, bool growing, Error *error)
{
    const RayPoint *point = &ray->point;
    const Sign side = sign_at_ray(point->x + point->face->free[point->pivot], ray);
    if (side != SIGN_POSITIVE && side != SIGN_NEGATIVE)
        return reject(error, "the ray's point is not shown to differ from the origin");
    const RayMotion *part = ray_moving_part(ray);
    if (!growing)
        return !part || reject(error, "the points of the ray are not shown to be equilibria");
    return (part && sign_at_ray(part->velocity + point->pivot, ray) == side) ||
           reject(error, "the ray is not shown to grow");
}

typedef struct {
    const char *name;
    slong parameters; /* -1 for one less than the dimension of the face */
    bool (*read)(Ray *, const json_t *, Error *);
} RayKind;

static const RayKind *find_kind(const json_t *witness)
{
    static const RayKind kinds[] = {
        {"rational", 0, read_rational}, {"algebraic", 1, read_algebraic}, {"enclosure", -1, read_enclosure}};
    const char *name = json_string_value(json_object_get(witness, "kind"));
    for (size_t i = 0; name && i < sizeof kinds / sizeof *kinds; i++)
        if (strcmp(name, kinds[i].name) == 0)
            return kinds + i;
    return NULL;
}

bool ray_init(Ray *ray, const json_t *witness, const System *system, bool growing, Error *error)
{
    const RayKind *kind = find_kind(witness);
    if (system->mode_count != 1)
        return reject(error, "a ray belongs to one mode, or to one blend of modes");
    if (!kind)
        return reject(error, "the ray's 'kind' must be rational, algebraic or enclosure");
    if (!ray_face_init(&ray->face, json_object_get(witness, "walls"), system, error))
        return false;
    ray_point_init(&ray->point, &ray->face, kind->parameters < 0 ? ray->face.dimension - 1 : kind->parameters);
    ray->equations = polynomials_create(ray->point.box.k + 1, ray->point.box.ctx);
    const bool holds = kind->read(ray, witness, error) && lies_on_face(ray, error) && keeps_direction(ray, error) &&
                       walls_push(ray, error) && has_rate(ray, growing, error);
    if (!holds)
        ray_clear(ray);
    return holds;
}

void ray_clear(Ray *ray)
{
    polynomials_destroy(ray->equations, ray->point.box.k + 1, ray->point.box.ctx);
    ray_point_clear(&ray->point);
    ray_face_clear(&ray->face);
}

bool ray_check(const json_t *witness, const System *system, bool growing, Error *error)
{
    Ray ray = {0};
    const bool holds = ray_init(&ray, witness, system, growing, error);
    if (holds)
        ray_clear(&ray);
    return holds;
}
