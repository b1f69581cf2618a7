#include "proof/matrix/refutation.h"

#include <flint/fmpq_vec.h>

#include "model/number.h"

typedef struct {
    const fmpq *x;
    fmpq *image, *gaps; /* P x and F x */
    const Linear *linear;
} Place;

static bool find_velocity(fmpq *velocity, const Place *place, slong mode)
{
    const Linear *linear = place->linear;
    fmpq *speeds = _fmpq_vec_init(linear->m + 1);
    bool known = true;
    sparse_matrix_apply(velocity, linear->A + mode, place->x);
    sparse_matrix_apply(speeds, &linear->F, velocity);
    for (slong wall = 0; wall < linear->m; wall++)
        if (fmpq_is_zero(place->gaps + wall) && fmpq_sgn(speeds + wall) < 0) {
            known = linear->orthant;
            if (known)
                fmpq_zero(velocity + wall);
        }
    _fmpq_vec_clear(speeds, linear->m + 1);
    return known;
}

/* V' = 2 (P x)'v */
static json_t *find_growth(const Place *place)
{
    const slong n = place->linear->n;
    fmpq *velocity = _fmpq_vec_init(n + 1), *slope = velocity + n;
    json_t *found = NULL;
    for (slong mode = 0; mode < place->linear->mode_count && !found; mode++) {
        if (!find_velocity(velocity, place, mode))
            continue;
        _fmpq_vec_dot(slope, place->image, velocity, n);
        fmpq_mul_2exp(slope, slope, 1);
        if (fmpq_sgn(slope) >= 0)
            found = json_pack("{si so so sb}", "mode", (int)mode + 1, "velocity", numbers_to_json(velocity, n), "slope",
                              number_to_json(slope), "lowest_degree_part", false);
    }
    _fmpq_vec_clear(velocity, n + 1);
    return found;
}

/* NULL for a point outside the cone. */
static json_t *walls_at(const Place *place)
{
    json_t *walls = json_array();
    for (slong wall = 0; wall < place->linear->m; wall++) {
        if (fmpq_sgn(place->gaps + wall) < 0) {
            json_decref(walls);
            return NULL;
        }
        if (fmpq_is_zero(place->gaps + wall))
            json_array_append_new(walls, json_integer(wall + 1));
    }
    return walls;
}

json_t *matrix_counterexample_at(const fmpq *point, const SparseMatrix *P, const Linear *linear)
{
    const slong n = linear->n, count = n + linear->m + 1;
    fmpq *numbers = _fmpq_vec_init(count), *value = numbers + count - 1;
    const Place place = {point, numbers, numbers + n, linear};
    sparse_matrix_apply(place.image, P, point);
    sparse_matrix_apply(place.gaps, &linear->F, point);
    _fmpq_vec_dot(value, point, point, n);
    json_t *walls = fmpq_is_zero(value) ? NULL : walls_at(&place), *found = NULL;
    _fmpq_vec_dot(value, place.image, point, n);
    if (walls)
        found = fmpq_sgn(value) <= 0 ? json_object() : find_growth(&place);
    if (found)
        json_object_update_new(found, json_pack("{so sO so}", "point", numbers_to_json(point, n), "walls", walls,
                                                "value", number_to_json(value)));
    json_decref(walls);
    _fmpq_vec_clear(numbers, count);
    return found;
}
