#include "support/testing.h"

#include <flint/fmpq_vec.h>

#include "conditions/list.h"
#include "conditions/monomials.h"
#include "conditions/point.h"
#include "model/polynomial.h"
#include "support/random_systems.h"

typedef struct {
    System *system;
    Frame frame;
    ConditionList list;
} Built;

static void build(Built *built, const char *text, Claim claim)
{
    Error error;
    built->system = test_system(text);
    frame_init(&built->frame, built->system);
    assert_true(conditions_init(&built->list, built->system, &built->frame, claim, 100000, &error));
}

static void dismantle(Built *built)
{
    conditions_clear(&built->list);
    frame_clear(&built->frame);
    system_destroy(built->system);
}

static slong count_of_dimension(const char *text, slong dimension)
{
    Built built;
    slong count = 0;
    build(&built, text, (Claim){0});
    for (slong index = 0; index < built.list.count; index++)
        count += simplex_dimension(&built.list.simplices, conditions_simplex(&built.list, index)) == dimension;
    dismantle(&built);
    return count;
}

#define ALL_PUSH "A: [[-1, -1, -1], [-1, -1, -1], [-1, -1, -1]]\n"

static void test_corner_of_two_walls_gets_its_own_condition(void **state)
{
    (void)state;
    assert_int_equal(count_of_dimension(ALL_PUSH, 3), 1);
    assert_int_equal(count_of_dimension(ALL_PUSH, 2), 3);
    assert_int_equal(count_of_dimension(ALL_PUSH, 1), 3);
}

static void test_metzler_system_has_no_face_but_the_cone(void **state)
{
    (void)state;
    const char *text = "A: [[-3, 1, 0], [1, -3, 1], [0, 1, -3]]";
    assert_int_equal(count_of_dimension(text, 3), 1);
    assert_int_equal(count_of_dimension(text, 2) + count_of_dimension(text, 1), 0);
}

static void test_pyramid_is_cut_in_two_whatever_rows_repeat(void **state)
{
    (void)state;
    const char *text = ALL_PUSH "cone: {F: [[1, 0, 1], [2, 0, 2], [0, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]}";
    assert_int_equal(count_of_dimension(text, 3), 2);
    assert_int_equal(count_of_dimension(text, 2), 4);
    assert_int_equal(count_of_dimension(text, 1), 4);
}

static void test_lines_are_taken_in_both_directions(void **state)
{
    (void)state;
    assert_int_equal(count_of_dimension(ALL_PUSH "cone: free", 3), 8);
    assert_int_equal(count_of_dimension(ALL_PUSH "cone: {F: [[1, 0, 0], [0, 1, 0]]}", 1), 2);
}

/* Finds y >= 0 with x(y) = point, if there is one. */
static bool locate(fmpq *y, const Built *built, slong index, const fmpq *point)
{
    const slong n = built->system->n;
    fmpq_mat_t generators, target, solution;
    simplex_generators(generators, &built->list.simplices, conditions_simplex(&built->list, index));
    frame_normalise(generators, &built->frame);
    fmpq_mat_init(target, n, 1);
    fmpq_mat_init(solution, fmpq_mat_ncols(generators), 1);
    for (slong i = 0; i < n; i++)
        fmpq_set(fmpq_mat_entry(target, i, 0), point + i);
    bool inside = fmpq_mat_can_solve(solution, generators, target);
    for (slong j = 0; j < fmpq_mat_ncols(generators); j++) {
        fmpq_set(y + j, fmpq_mat_entry(solution, j, 0));
        inside = inside && fmpq_sgn(y + j) >= 0;
    }
    fmpq_mat_clear(generators);
    fmpq_mat_clear(target);
    fmpq_mat_clear(solution);
    return inside;
}

/* Whether the condition speaks of the point with this very velocity, and with all its guards strictly positive. */
static bool covers(const Built *built, slong index, const fmpq *point, const fmpq *velocity)
{
    const slong n = built->system->n;
    fmpq *y = _fmpq_vec_init(n + 1), *value = y + n;
    Condition condition;
    conditions_get(&condition, &built->list, index);
    bool covered = locate(y, built, index, point);
    for (slong g = 0; g < condition.guard_count && covered; g++) {
        polynomial_evaluate(value, condition.guards + g, y, condition.ctx);
        covered = fmpq_sgn(value) > 0;
    }
    for (slong i = 0; i < n && covered; i++) {
        polynomial_evaluate(value, condition.v + i, y, condition.ctx);
        covered = fmpq_equal(value, velocity + i);
    }
    condition_clear(&condition);
    _fmpq_vec_clear(y, n + 1);
    return covered;
}

static void assert_random_points_are_covered(const char *text, uint64_t *seed)
{
    Built built;
    build(&built, text, (Claim){0});
    const System *system = built.system;
    const ConeGenerators *cone = &built.list.simplices.generators;
    fmpq *point = _fmpq_vec_init(2 * system->n + 1), *velocity = point + system->n, *weight = velocity + system->n;
    for (int trial = 0; trial < 25; trial++) {
        const slong rays = fmpq_mat_nrows(cone->rays), count = rays + fmpq_mat_nrows(cone->lines);
        for (slong i = 0; i < system->n; i++)
            fmpq_zero(point + i);
        for (int term = random_between(seed, 1, 4); term > 0; term--) {
            const slong g = random_between(seed, 0, (int)count - 1);
            fmpq_set_si(weight, g < rays ? random_between(seed, 1, 3) : 2 * term * term * (trial % 2 * 2 - 1), 1);
            for (slong i = 0; i < system->n; i++)
                fmpq_addmul(point + i, weight,
                            fmpq_mat_entry(g < rays ? cone->rays : cone->lines, g < rays ? g : g - rays, i));
        }
        for (slong i = 0; i < system->n; i++)
            polynomial_evaluate(velocity + i, system->modes->f + i, point, system->ctx);
        assert_true(point_velocity(velocity, system, point));
        bool covered = false;
        for (slong index = 0; index < built.list.count && !covered; index++)
            covered = covers(&built, index, point, velocity);
        if (!covered)
            fail_msg("a point is not covered in %s", text);
    }
    _fmpq_vec_clear(point, 2 * system->n + 1);
    dismantle(&built);
}

/* The soundness of every proof by faces rests on this. The velocity is found independently, by pivoting. */
static void test_each_point_lies_in_a_condition_with_its_velocity_and_strict_guards(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        const slong n = random_between(&seed, 2, 4);
        fmpq_mat_t A, F;
        random_matrix(A, &seed, n, n, 0);
        random_walls(F, &seed, random_between(&seed, 1, 7), n);
        assert_random_points_are_covered(linear_system_text(A, trial % 4 ? "F" : NULL, F), &seed);
        fmpq_mat_clear(A);
        fmpq_mat_clear(F);
    }
    assert_random_points_are_covered("A: [[-13, -6, 5], [-6, 0, 3], [-1, 2, -5]]\n"
                                     "reflection: [[2, 0, -1], [-2, 2, 0], [0, -1, 2]]",
                                     &seed);
    assert_random_points_are_covered("f: [-x2*x3 + x2^2, -x1^2 + x1*x3, -x1*x2]", &seed);
    /* Four walls meet in each ray of this cone over an octahedron. */
    assert_random_points_are_covered("A: [[1, -7, 2, 3], [4, -2, 9, -5], [-6, 3, 1, 2], [5, -8, 4, -3]]\n"
                                     "cone: {rays: [[1, 0, 0, 1], [-1, 0, 0, 1], [0, 1, 0, 1], [0, -1, 0, 1],"
                                     " [0, 0, 1, 1], [0, 0, -1, 1]]}",
                                     &seed);
}

static void test_lifted_condition_has_a_multiplier_per_facet_and_no_faces(void **state)
{
    (void)state;
    Built built;
    Condition condition;
    build(&built, "f: [-x1^3, -x2^3, -x3^3]\ncone: {F: [[1, 1, 0], [2, 2, 0], [0, 1, 0]]}", (Claim){.lifted = true});
    assert_int_equal(built.list.count, 1);
    conditions_get(&condition, &built.list, 0);
    assert_int_equal(condition.variables, 5);
    assert_int_equal(condition.free, 1);
    assert_int_equal(condition.equality_count, 4);
    assert_int_equal(condition.weights[4], 3);
    assert_int_equal(condition_degree_of(&condition, condition.equalities + 1), 6);
    condition_clear(&condition);
    dismantle(&built);
}

static void test_monomials_are_counted_listed_and_found_alike(void **state)
{
    (void)state;
    const slong weights[] = {1, 1, 3, 1, 2};
    for (slong degree = 0; degree < 8; degree++) {
        Monomials monomials;
        monomials_init(&monomials, 5, weights, degree);
        assert_int_equal(monomials.count, (slong)monomials_count(5, weights, degree));
        for (slong i = 0; i < monomials.count; i++)
            assert_int_equal(monomials_find(&monomials, monomial_at(&monomials, i)), i);
        monomials_clear(&monomials);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_corner_of_two_walls_gets_its_own_condition),
        cmocka_unit_test(test_metzler_system_has_no_face_but_the_cone),
        cmocka_unit_test(test_pyramid_is_cut_in_two_whatever_rows_repeat),
        cmocka_unit_test(test_lines_are_taken_in_both_directions),
        cmocka_unit_test(test_each_point_lies_in_a_condition_with_its_velocity_and_strict_guards),
        cmocka_unit_test(test_lifted_condition_has_a_multiplier_per_facet_and_no_faces),
        cmocka_unit_test(test_monomials_are_counted_listed_and_found_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
