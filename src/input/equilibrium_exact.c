#include "input/equilibrium_exact.h"

#include <flint/fmpq_vec.h>

#include "model/feasible.h"
#include "model/lcp.h"
#include "model/matrix.h"
#include "model/polyhedron.h"
#include "model/polynomial.h"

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

/* The velocity and the equalities, as rows over (x, lambda, 1). */
static void init_affine_equations(fmpq_mat_t equations, const System *system)
{
    const slong n = system->n, last = n + system->m;
    fmpq *row = _fmpq_vec_init(n + 1);
    fmpq_mat_t equalities;
    fmpq_mat_init(equations, n, last + 1);
    for (slong i = 0; i < n; i++) {
        polynomial_get_affine(row, system->modes->f + i, system->ctx);
        for (slong j = 0; j <= n; j++)
            fmpq_set(fmpq_mat_entry(equations, i, j < n ? j : last), row + j);
    }
    matrix_put(equations, 0, n, system->B);
    matrix_project(equations, system->E);
    fmpq_mat_init(equalities, fmpq_mat_nrows(system->E), last + 1);
    matrix_put(equalities, 0, 0, system->E);
    matrix_put(equalities, 0, last, system->e);
    matrix_append(equations, equalities);
    fmpq_mat_clear(equalities);
    _fmpq_vec_clear(row, n + 1);
}

bool equilibrium_in_piece(fmpq *x, bool *continuum, const System *system, const bool *active)
{
    const slong n = system->n, m = system->m;
    bool *vanishes = flint_calloc(2 * m + 1, sizeof(bool));
    fmpq_mat_t equations, signs, zeros; /* `signs` has the rows of w, and then those of lambda */
    init_affine_equations(equations, system);
    fmpq_mat_init(signs, 2 * m, n + m + 1);
    matrix_put(signs, 0, 0, system->F);
    matrix_put(signs, 0, n, system->D);
    matrix_put(signs, 0, n + m, system->c);
    for (slong i = 0; i < m; i++) {
        fmpq_one(fmpq_mat_entry(signs, m + i, n + i));
        vanishes[active[i] ? i : m + i] = true;
    }
    matrix_init_chosen(zeros, signs, vanishes, NULL);
    matrix_append(equations, zeros);
    Feasible set;
    const bool found = feasible_init(&set, signs, equations);
    *continuum = false;
    for (slong j = 0; j < n; j++) {
        fmpq_set(x + j, fmpq_mat_entry(set.point, j, 0));
        *continuum = *continuum || !matrix_row_is_zero(set.directions, j);
    }
    feasible_clear(&set);
    MATRICES_CLEAR(equations, signs, zeros);
    flint_free(vanishes);
    return found;
}
