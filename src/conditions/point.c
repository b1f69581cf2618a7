#include "conditions/point.h"

#include <flint/fmpq_vec.h>

#include "model/lcp.h"
#include "model/matrix.h"
#include "model/multipliers.h"
#include "model/polyhedron.h"

int point_side(const System *system, slong wall, const fmpq *point)
{
    return polyhedron_side(system->F, system->c, wall, point);
}

slong point_first_wall_crossed(const System *system, const fmpq *point)
{
    for (slong wall = 0; wall < system->walls; wall++)
        if (point_side(system, wall, point) < 0)
            return wall;
    return -1;
}

bool point_is_state(const System *system, const fmpq *point)
{
    return polyhedron_contains(system, point);
}

/* Within the equalities, the walls that the point touches have  0 <= lambda  perpendicular to  F (f + B lambda) >= 0.
 */
bool point_velocity(fmpq *f, const System *system, const fmpq *point)
{
    bool *touched = flint_calloc(system->m + 1, sizeof(bool));
    for (slong wall = 0; wall < system->walls; wall++)
        touched[wall] = point_side(system, wall, point) == 0;
    fmpq_mat_t F, B, v, coupling;
    matrix_init_chosen(F, system->F, touched, NULL);
    matrix_init_chosen(B, system->B, NULL, touched);
    fmpq_mat_init(v, 1, system->n);
    for (slong i = 0; i < system->n; i++)
        fmpq_set(fmpq_mat_entry(v, 0, i), f + i);
    matrix_project_rows(v, system->E);
    matrix_project(B, system->E);
    matrix_init_product(coupling, F, B);
    const slong count = fmpq_mat_nrows(F);
    fmpq *approach = _fmpq_vec_init(2 * count + 1), *lambda = approach + count;
    matrix_add_product(approach, F, fmpq_mat_entry(v, 0, 0));
    const bool solved = lcp_solve(lambda, coupling, approach);
    for (slong i = 0; i < system->n; i++)
        fmpq_set(f + i, fmpq_mat_entry(v, 0, i));
    matrix_add_product(f, B, lambda);
    _fmpq_vec_clear(approach, 2 * count + 1);
    MATRICES_CLEAR(F, B, v, coupling);
    flint_free(touched);
    return solved;
}

bool point_motion(fmpq *velocity, const System *system, slong mode, const fmpq *point)
{
    return mode_evaluate(velocity, system->modes + mode, point, system->ctx) &&
           (system->m == system->walls || contacts_add_push(velocity, system, point)) &&
           point_velocity(velocity, system, point);
}
