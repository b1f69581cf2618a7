/* The core has the velocities of its system near the equilibrium. Both are checked against trying every set of rows. */
#include "support/testing.h"

#include <flint/fmpq_vec.h>

#include "conditions/core.h"
#include "conditions/point.h"
#include "model/matrix.h"
#include "model/multipliers.h"
#include "support/random_systems.h"

enum { POINTS = 60, MOST = 8 };

/* Solves for (v, lambda, nu) with  v = f + B lambda + E' nu  and  E v = 0.  In each row of the set, w or for a wall
 * its rate F v is 0, and in each other lambda is. Says whether all signs are right. */
static bool try_rows(fmpq *v, const System *system, const fmpq *f, const fmpq *gaps, unsigned set)
{
    const slong n = system->n, m = system->m, size = n + m + fmpq_mat_nrows(system->E);
    fmpq_mat_t left, all, right, u, normals;
    fmpq_mat_init(left, size, size);
    fmpq_mat_init(right, size, 1);
    fmpq_mat_init(u, size, 1);
    matrix_init_transpose(normals, system->E);
    matrix_put(left, 0, n, system->B);
    matrix_put(left, 0, n + m, normals);
    matrix_put(left, n, 0, system->F);
    matrix_put(left, n, n, system->D);
    matrix_put(left, n + m, 0, system->E);
    for (slong i = 0; i < n; i++) {
        fmpq_set_si(fmpq_mat_entry(left, i, i), -1, 1);
        fmpq_neg(fmpq_mat_entry(right, i, 0), f + i);
        for (slong row = system->walls; row < m; row++)
            fmpq_zero(fmpq_mat_entry(left, n + row, i));
    }
    fmpq_mat_init_set(all, left);
    for (slong row = 0; row < m; row++) {
        for (slong j = 0; j < size && !(set >> row & 1); j++)
            fmpq_set_si(fmpq_mat_entry(left, n + row, j), j == n + row, 1);
        if (set >> row & 1)
            fmpq_neg(fmpq_mat_entry(right, n + row, 0), gaps + row);
    }
    bool valid = fmpq_mat_solve_fraction_free(u, left, right);
    fmpq_mat_mul(right, all, u);
    for (slong row = 0; row < m; row++) {
        fmpq *w = fmpq_mat_entry(right, n + row, 0);
        const bool away = row < system->walls && !fmpq_is_zero(gaps + row);
        fmpq_add(w, w, gaps + row);
        valid = valid && (away ? !(set >> row & 1) : fmpq_sgn(w) >= 0 && fmpq_sgn(fmpq_mat_entry(u, n + row, 0)) >= 0);
    }
    for (slong i = 0; i < n; i++)
        fmpq_set(v + i, fmpq_mat_entry(u, i, 0));
    MATRICES_CLEAR(left, all, right, u, normals);
    return valid;
}

static void find_velocity(fmpq *v, const System *system, slong mode, const fmpq *x)
{
    fmpq *f = _fmpq_vec_init(2 * MOST), *gaps = f + MOST;
    assert_true(mode_evaluate(f, system->modes + mode, x, system->ctx));
    system_gaps(gaps, system, x, NULL);
    unsigned set = 0;
    while (!try_rows(v, system, f, gaps, set))
        assert_true(++set < 1U << system->m);
    assert_true(point_motion(f, system, mode, x));
    for (slong i = 0; i < system->n; i++)
        assert_true(fmpq_equal(f + i, v + i));
    _fmpq_vec_clear(f, 2 * MOST);
}

/* Equal, or with `scaled` a positive multiple. */
static void assert_same_direction(const fmpq *a, const fmpq *b, slong n, bool scaled)
{
    fmpq *product = _fmpq_vec_init(2);
    for (slong i = 0; i < n; i++) {
        assert_true(scaled ? fmpq_sgn(a + i) == fmpq_sgn(b + i) : fmpq_equal(a + i, b + i));
        for (slong j = 0; j < i; j++) {
            fmpq_mul(product, a + i, b + j);
            fmpq_mul(product + 1, a + j, b + i);
            assert_true(fmpq_equal(product, product + 1));
        }
    }
    _fmpq_vec_clear(product, 2);
}

/* A drift is compared at all states, and any other system on the walls that push. */
static bool is_covered(const System *system, const Core *core, const fmpq *x)
{
    bool covered = point_is_state(system, x);
    for (slong wall = 0; wall < system->walls && system->equilibrium && !core->proves_stable; wall++)
        covered = covered && (!system->equilibrium->pushes[wall] || point_side(system, wall, x) == 0);
    return covered;
}

static void assert_core_agrees(const char *text, bool proves_stable, bool retimed, slong guards)
{
    System *system = test_system(text);
    Core *core = core_create(system);
    assert_non_null(core);
    assert_int_equal(core->proves_stable, proves_stable);
    assert_int_equal(core->retimed, retimed);
    assert_int_equal(fmpq_mat_nrows(core->guards), guards);
    fmpq *z = _fmpq_vec_init(4 * MOST), *x = z + MOST, *own = x + MOST, *cores = own + MOST;
    uint64_t seed = 5;
    for (int compared = 0; compared < POINTS;) {
        bool moved = false;
        for (slong j = 0; j < system->n; j++) {
            fmpq_set_si(z + j, random_between(&seed, -2, 2), 64);
            fmpq_set(x + j, z + j);
            if (system->equilibrium)
                fmpq_add(x + j, x + j, system->equilibrium->x + j);
            moved = moved || !fmpq_is_zero(z + j);
        }
        if (!moved || !is_covered(system, core, x))
            continue;
        const slong mode = compared++ % system->mode_count;
        assert_true(point_is_state(core->cone, z));
        find_velocity(own, system, mode, x);
        find_velocity(cores, core->cone, mode, z);
        assert_same_direction(own, cores, system->n, retimed);
    }
    _fmpq_vec_clear(z, 4 * MOST);
    core_destroy(core);
    system_destroy(system);
}

static void test_shift_keeps_the_walls_through_the_equilibrium(void **state)
{
    (void)state;
    assert_core_agrees("f: [-(x1 - 1) - 2*(x2 - 3), (x1 - 1)*x2 - (x2 - 3)]\nconstraints: [x1 >= 1, x2 >= 3]\n"
                       "equilibrium: [1, 3]",
                       true, false, 0);
    assert_core_agrees("A: [[2, -1], [7, -3]]\nconstraints: [0 <= x1 <= 1, -1 <= x2 <= 1]", true, false, 3);
}

static void test_equalities_and_walls_that_push_hold_the_state_on_a_face(void **state)
{
    (void)state;
    assert_core_agrees("f: [x2 - 3*x3, -x1, x1 - x3]\nconstraints: [x1 + x2 + x3 = 0, x1 >= 0]", true, false, 0);
    assert_core_agrees("f: [x2 - 3*x3, -x1 + x3, x1 - 1]", false, false, 0);
    assert_core_agrees("f: [x2 - 1, -x1 + x3 - 2*x2, x2 - x3 - 1]\nreflection: [[1, 0, 1], [0, 2, 0], [1/2, -1, 2]]\n"
                       "constraints: [x1 >= 0, x2 >= 0, x3 >= 0]\nequilibrium: [0, 0, 0]",
                       false, false, 0);
}

static void test_drift_has_the_paths_of_a_homogeneous_field(void **state)
{
    (void)state;
    assert_core_agrees("f: [-1, -1, -1]\nreflection: [[1, 3, 0], [0, 1, 3], [3, 0, 1]]", true, true, 0);
    assert_core_agrees("modes: [{f: [-1, 1]}, {f: [-2, 0]}]\ncone: {F: [[1, 0]]}", true, true, 0);
    assert_core_agrees("f: [5 - x1*x2, 7 - x2]\nconstraints: [0 <= x1 <= 1, 0 <= x2 <= 2]", true, true, 2);
}

static void test_denominators_and_contacts_are_taken_as_at_the_equilibrium(void **state)
{
    (void)state;
    assert_core_agrees("f: [1 - 3*x1/(2 + x1), x1 - 1 - x2]", true, true, 3);
    assert_core_agrees("f: ['-x1 + max(0, 1 - 1.5*x2)', '-x2 + max(0, 1 - 0.75*x1)']\ncone: free", true, false, 2);
    assert_core_agrees(
        "A: [[-1, 1], [-1, 0]]\nb: [1, 0]\n"
        "complementarity: {B: [[-1, 0], [1, 1]], C: [[-1, 0], [0, 1]], D: [[2, 1], [-1, 1]], c: [-1, 3]}",
        true, false, 2);
}

static void test_no_core_where_a_contact_switches_or_the_point_is_irrational(void **state)
{
    (void)state;
    static const char *const texts[] = {"f: ['-2*x1 + max(0, x1)']\ncone: free", "f: [2 - x1^2]", "A: [[-1]]"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        System *system = test_system(texts[k]);
        assert_null(core_create(system));
        system_destroy(system);
    }
}

static void test_solutions_exist_where_semidefinite_contacts_have_multipliers_at_every_state(void **state)
{
    (void)state;
    static const struct {
        const char *rows;
        bool exist;
    } cases[] = {{"B: [[-2, 0]], C: [[-1], [0]], D: [[0, 1], [-1, 0]], c: [0, 1]}\nb: [1]", true}, /* dry friction */
                 {"B: [[1, 1]], C: [[1], [1]], D: [[1, -1], [-1, 1]]}", false},                    /* none at x < 0 */
                 {"B: [[1, 1]], C: [[1], [1]], D: [[1, 1], [1, 1]]}", true},
                 {"B: [[1, 1]], C: [[1], [1]], D: [[1, 1], [1, 1]]}\nconstraints: [x1 <= 1]", false}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        char text[200];
        snprintf(text, sizeof text, "A: [[-1]]\ncomplementarity: {%s", cases[k].rows);
        System *system = test_system(text);
        assert_int_equal(solutions_exist(system), cases[k].exist);
        system_destroy(system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_shift_keeps_the_walls_through_the_equilibrium),
        cmocka_unit_test(test_equalities_and_walls_that_push_hold_the_state_on_a_face),
        cmocka_unit_test(test_drift_has_the_paths_of_a_homogeneous_field),
        cmocka_unit_test(test_denominators_and_contacts_are_taken_as_at_the_equilibrium),
        cmocka_unit_test(test_no_core_where_a_contact_switches_or_the_point_is_irrational),
        cmocka_unit_test(test_solutions_exist_where_semidefinite_contacts_have_multipliers_at_every_state),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
