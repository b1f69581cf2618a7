#include "conditions/point.h"

#include <flint/fmpq_vec.h>

#include "model/limits.h"

enum { MAX_PIVOTS = 2000 };

int point_side(const System *system, slong wall, const fmpq *point)
{
    fmpq_t height;
    fmpq_init(height);
    _fmpq_vec_dot(height, fmpq_mat_entry(system->F, wall, 0), point, system->n);
    const int side = fmpq_sgn(height);
    fmpq_clear(height);
    return side;
}

slong point_first_wall_crossed(const System *system, const fmpq *point)
{
    for (slong wall = 0; wall < system->m; wall++)
        if (point_side(system, wall, point) < 0)
            return wall;
    return -1;
}

/* Sets v = f + B lambda, parallel to the held walls. Returns the first of them with lambda < 0, or m. */
static slong hold_walls(fmpq *v, const fmpq *f, const System *system, const bool *held)
{
    slong walls[system->m + 1], count = 0, pulling = system->m;
    for (slong wall = 0; wall < system->m; wall++)
        if (held[wall])
            walls[count++] = wall;
    fmpq_mat_t coupling, approach, force;
    fmpq_mat_init(coupling, count, count);
    fmpq_mat_init(approach, count, 1);
    fmpq_mat_init(force, count, 1);
    for (slong a = 0; a < count; a++)
        for (slong i = 0; i < system->n; i++) {
            const fmpq *normal = fmpq_mat_entry(system->F, walls[a], i);
            fmpq_submul(fmpq_mat_entry(approach, a, 0), normal, f + i);
            for (slong b = 0; b < count && !fmpq_is_zero(normal); b++)
                fmpq_addmul(fmpq_mat_entry(coupling, a, b), normal, fmpq_mat_entry(system->B, i, walls[b]));
        }
    fmpq_mat_solve_fraction_free(force, coupling, approach);
    for (slong i = 0; i < system->n; i++) {
        fmpq_set(v + i, f + i);
        for (slong a = 0; a < count; a++)
            fmpq_addmul(v + i, fmpq_mat_entry(system->B, i, walls[a]), fmpq_mat_entry(force, a, 0));
    }
    for (slong a = count - 1; a >= 0; a--)
        pulling = fmpq_sgn(fmpq_mat_entry(force, a, 0)) < 0 ? walls[a] : pulling;
    fmpq_mat_clear(coupling);
    fmpq_mat_clear(approach);
    fmpq_mat_clear(force);
    return pulling;
}

/* Murty's least-index rule. A wall that depends on the held ones is never crossed, so those stay independent. */
bool point_velocity(fmpq *f, const System *system, const fmpq *point)
{
    bool held[LIMIT_WALLS + 1] = {0}, touched[LIMIT_WALLS] = {0}, solved = false;
    fmpq *v = _fmpq_vec_init(system->n);
    for (slong wall = 0; wall < system->m; wall++)
        touched[wall] = point_side(system, wall, point) == 0;
    for (int pivot = 0; pivot < MAX_PIVOTS && !solved; pivot++) {
        const slong pulling = hold_walls(v, f, system, held);
        slong wrong = 0;
        while (wrong < pulling && !(touched[wrong] && point_side(system, wrong, v) < 0))
            wrong++;
        solved = wrong == system->m;
        held[wrong] = !solved && !held[wrong];
    }
    for (slong i = 0; i < system->n; i++)
        fmpq_swap(f + i, v + i);
    _fmpq_vec_clear(v, system->n);
    return solved;
}
