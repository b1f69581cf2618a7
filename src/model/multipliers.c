#include "model/multipliers.h"

#include <flint/fmpq_vec.h>

#include "model/feasible.h"
#include "model/lcp.h"
#include "model/matrix.h"
#include "model/polyhedron.h"

/* Linear conditions on the multipliers at one point, as rows over (lambda, 1). */
typedef struct {
    fmpq_mat_t inequalities, equalities;
} Multipliers;

/* With one solution l of the contacts' problem, and q = w(x, 0), the solutions for a semidefinite D are the feasible
 * lambda with (D + D') (lambda - l) = 0 and q (lambda - l) = 0. For a P-matrix, l is the only one. */
static bool pin_contacts(fmpq_mat_t equalities, const System *system, const fmpq *q)
{
    const slong first = system->walls, m = system->m, k = m - first;
    fmpq *solution = _fmpq_vec_init(m + 1), *values = _fmpq_vec_init(k + 1);
    fmpq_mat_t D, rows;
    matrix_init_block(D, system->D, first, first, k, k);
    fmpq_mat_init(rows, k + 1, m + 1);
    const bool solved = lcp_solve(solution + first, D, q + first);
    for (slong i = 0; i < k; i++) {
        fmpq_set(fmpq_mat_entry(rows, k, first + i), q + first + i);
        for (slong j = 0; j < k; j++)
            if (system->contacts == CONTACTS_SEMIDEFINITE)
                fmpq_add(fmpq_mat_entry(rows, i, first + j), fmpq_mat_entry(D, i, j), fmpq_mat_entry(D, j, i));
            else if (i == j)
                fmpq_one(fmpq_mat_entry(rows, i, first + j));
    }
    matrix_add_product(values, rows, solution);
    for (slong i = 0; i <= k; i++)
        fmpq_neg(fmpq_mat_entry(rows, i, m), values + i);
    matrix_append(equalities, rows);
    MATRICES_CLEAR(D, rows);
    _fmpq_vec_clear(values, k + 1);
    _fmpq_vec_clear(solution, m + 1);
    return solved;
}

/* Says that lambda and w are nonnegative and complementary. */
static bool multipliers_init(Multipliers *multipliers, const System *system, const fmpq *x)
{
    const slong m = system->m;
    fmpq *q = _fmpq_vec_init(m + 1);
    system_gaps(q, system, x, NULL);
    fmpq_mat_init(multipliers->inequalities, 2 * m, m + 1);
    fmpq_mat_init(multipliers->equalities, system->walls, m + 1);
    matrix_put(multipliers->inequalities, m, 0, system->D);
    for (slong i = 0; i < m; i++) {
        fmpq_one(fmpq_mat_entry(multipliers->inequalities, i, i));
        fmpq_set(fmpq_mat_entry(multipliers->inequalities, m + i, m), q + i);
        if (i < system->walls)
            fmpq_set(fmpq_mat_entry(multipliers->equalities, i, i), q + i);
    }
    const bool ok = pin_contacts(multipliers->equalities, system, q);
    _fmpq_vec_clear(q, m + 1);
    return ok;
}

/* Appends the rows of  B lambda + f(x),  within the equalities. */
static bool append_velocity(fmpq_mat_t rows, const System *system, const Mode *mode, const fmpq *x)
{
    fmpq_mat_t field, velocity;
    fmpq_mat_init(field, system->n, 1);
    const bool defined = mode_evaluate(fmpq_mat_entry(field, 0, 0), mode, x, system->ctx);
    matrix_init_joined(velocity, system->B, field);
    matrix_project(velocity, system->E);
    matrix_append(rows, velocity);
    MATRICES_CLEAR(field, velocity);
    return defined;
}

/* Finds multipliers that serve `count` modes from `first` on. */
static bool hold_modes(Equilibrium *rest, const Multipliers *multipliers, const System *system, slong first,
                       slong count)
{
    fmpq_mat_t equalities;
    fmpq_mat_init_set(equalities, multipliers->equalities);
    bool held = true;
    for (slong k = first; k < first + count; k++)
        held = held && append_velocity(equalities, system, system->modes + k, rest->x);
    Feasible set;
    held = feasible_init(&set, multipliers->inequalities, equalities) && held;
    for (slong i = 0; held && i < count * system->m; i++)
        fmpq_set(rest->lambda + first * system->m + i, fmpq_mat_entry(set.point, i % system->m, 0));
    feasible_clear(&set);
    fmpq_mat_clear(equalities);
    return held;
}

static bool hold_each_mode(Equilibrium *rest, const Multipliers *multipliers, const System *system)
{
    bool held = system->mode_count > 1;
    for (slong k = 0; held && k < system->mode_count; k++)
        held = hold_modes(rest, multipliers, system, k, 1);
    return held;
}

Equilibrium *equilibrium_at(const System *system, const fmpq *x)
{
    if (!polyhedron_contains(system, x))
        return NULL;
    Equilibrium *rest = equilibrium_create(system);
    for (slong j = 0; j < system->n; j++)
        fmpq_set(rest->x + j, x + j);
    Multipliers multipliers;
    const bool held =
        multipliers_init(&multipliers, system, x) &&
        (hold_modes(rest, &multipliers, system, 0, system->mode_count) || hold_each_mode(rest, &multipliers, system));
    MATRICES_CLEAR(multipliers.inequalities, multipliers.equalities);
    if (held)
        return rest;
    equilibrium_destroy(rest);
    return NULL;
}

bool contacts_add_push(fmpq *velocity, const System *system, const fmpq *x)
{
    const slong first = system->walls, k = system->m - first;
    Multipliers multipliers;
    Feasible set;
    bool unique = multipliers_init(&multipliers, system, x);
    unique = feasible_init(&set, multipliers.inequalities, multipliers.equalities) && unique;
    fmpq_mat_t B, directions, spread;
    matrix_init_block(B, system->B, 0, first, system->n, k);
    matrix_init_block(directions, set.directions, first, 0, k, fmpq_mat_ncols(set.directions));
    matrix_init_product(spread, B, directions);
    unique = unique && fmpq_mat_is_zero(spread);
    matrix_add_product(velocity, B, fmpq_mat_entry(set.point, first, 0));
    feasible_clear(&set);
    MATRICES_CLEAR(multipliers.inequalities, multipliers.equalities, B, directions, spread);
    return unique;
}

/* The q for which a semidefinite problem has a solution form a convex cone. It holds every C x + c if it holds c, and
 * each column of C with either sign. */
bool solutions_exist(const System *system)
{
    if (system->contacts != CONTACTS_SEMIDEFINITE)
        return true;
    const slong m = system->m;
    fmpq *q = _fmpq_vec_init(2 * m);
    bool solvable = system->walls == 0;
    for (slong k = 0; solvable && k <= 2 * system->n; k++) {
        for (slong i = 0; i < m; i++)
            fmpq_mul_si(q + i, k ? fmpq_mat_entry(system->F, i, (k - 1) / 2) : fmpq_mat_entry(system->c, i, 0),
                        k % 2 ? -1 : 1);
        solvable = lcp_solve(q + m, system->D, q);
    }
    _fmpq_vec_clear(q, 2 * m);
    return solvable;
}
