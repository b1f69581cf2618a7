#include "methods/rays/caption.h"

#include "proof/ray.h"
#include "proof/ray_size.h"

static void round_ray(double *direction, double *rate, const Ray *ray)
{
    const RayPoint *point = &ray->point;
    const System *system = ray->face.system;
    fmpq *x = _fmpq_vec_init(system->n + 2), *size = x + system->n, *value = size + 1;
    ray_point_centre(x, point);
    for (slong i = 0; i < system->n; i++) {
        fmpq_abs(value, x + i);
        if (fmpq_cmp(value, size) > 0)
            fmpq_set(size, value);
    }
    for (slong i = 0; i < system->n; i++) {
        fmpq_div(value, x + i, size);
        direction[i] = ray_is_zero_of(ray, point->x + i) ? 0 : fmpq_get_d(value);
    }
    *rate = 0;
    const RayMotion *part = ray_moving_part(ray);
    if (part) {
        box_evaluate(value, part->velocity + point->pivot, point->box.centre, &point->box);
        fmpq_div(value, value, x + ray->face.free[point->pivot]);
        fmpq_pow_si(size, size, system->modes->low_degree + (part - point->parts) - 1);
        fmpq_div(value, value, size);
        *rate = fmpq_get_d(value);
    }
    _fmpq_vec_clear(x, system->n + 2);
}

bool ray_locate(double *direction, double *rate, const json_t *witness, const System *system, bool growing,
                Error *error)
{
    Ray ray;
    if (!ray_size_allows(witness, system, error) || !ray_init(&ray, witness, system, growing, error))
        return false;
    round_ray(direction, rate, &ray);
    ray_clear(&ray);
    return true;
}
