#include "support/certificates.h"

#include <stdlib.h>
#include <string.h>

#include "proof/ray.h"
#include "proof/ray_size.h"

static Error error;

/* The witness is JSON with single quotes. */
static bool accepts(const char *system_text, bool growing, const char *witness_text)
{
    json_t *witness = test_json(witness_text);
    System *system = test_system(system_text);
    error = (Error){ERROR_NONE, ""};
    const bool accepted = ray_size_allows(witness, system, &error) && ray_check(witness, system, growing, &error);
    system_destroy(system);
    json_decref(witness);
    return accepted;
}

#define assert_rejected(system, growing, witness, reason)                                                              \
    do {                                                                                                               \
        assert_false(accepts(system, growing, witness));                                                               \
        assert_int_equal(error.kind, ERROR_REJECTED);                                                                  \
        assert_contains(error.message, reason);                                                                        \
    } while (0)

#define RATIONAL(walls, point) "{'kind': 'rational', 'walls': [" walls "], 'point': [" point "]}"
#define ALGEBRAIC(polynomial, interval, coordinates)                                                                   \
    "{'kind': 'algebraic', 'walls': [], 'polynomial': [" polynomial "], 'interval': [" interval                        \
    "], 'coordinates': [" coordinates "]}"
#define ENCLOSURE(walls, point, radii, inverse)                                                                        \
    "{'kind': 'enclosure', 'walls': [" walls "], 'point': [" point "], 'radii': [" radii "], 'inverse': [" inverse "]" \
    "}"

static const char example_8[] = "A: [[-1, -3, -2], [-5, 1, -1], [3, -10, -2]]";
static const char root_two[] = "A: [[0, 2], [1, 0]]"; /* (sqrt 2, 1) grows */

static void test_rational_ray_must_lie_on_its_face_and_keep_its_direction(void **state)
{
    (void)state;
    assert_true(accepts(example_8, true, RATIONAL("1, 3", "0, '7/3', 0")));
    assert_rejected(example_8, true, RATIONAL("1, 3", "0, 0, 0"), "origin");
    assert_rejected(example_8, true, RATIONAL("1, 3", "0, -1, 0"), "inside wall 2");
    assert_rejected(example_8, true, RATIONAL("1, 3", "'1e-30', 1, 0"), "not on wall 1");
    assert_rejected(example_8, true, RATIONAL("1", "0, 1, 0"), "off the ray");
    assert_rejected("A: [[1, 0], [0, 1.000000000000000000000000000001]]", true, RATIONAL("", "1, 1"), "off the ray");
}

static void test_wall_cannot_pull(void **state)
{
    (void)state;
    assert_true(accepts("A: [[1, 0], [0, -1]]", true, RATIONAL("2", "1, 0")));
    assert_rejected("A: [[1, -1e40], [1e-30, -1]]", true, RATIONAL("2", "1, 0"), "multiplier of wall 2");
}

static void test_rate_must_match_the_verdict(void **state)
{
    (void)state;
    assert_true(accepts("A: [[0]]", false, RATIONAL("", "1")));
    assert_rejected("A: [[0]]", true, RATIONAL("", "1"), "grow");
    assert_rejected("A: [[-1e-30]]", false, RATIONAL("", "1"), "equilibria");
    assert_rejected("A: [[-1]]\ncone: free", true, RATIONAL("", "-1"), "grow");
    assert_true(accepts("f: [-x1^2]\ncone: free", true, RATIONAL("", "-1")));
    assert_rejected("f: [-x1^2]\ncone: free", true, RATIONAL("", "1"), "grow");
}

static void test_reflection_decides_the_velocity_on_a_wall(void **state)
{
    (void)state;
    assert_true(accepts("A: [[-1, 0], [-1, -1]]\nreflection: [[1, 2], [0, 1]]", true, RATIONAL("2", "1, 0")));
    assert_rejected("A: [[-1, 0], [-1, -1]]", true, RATIONAL("2", "1, 0"), "grow");
}

static void test_every_degree_must_keep_the_ray_and_the_lowest_decides_the_signs(void **state)
{
    (void)state;
    assert_true(accepts("f: [x1 - 9*x1^3, -x1 + 9*x1^2]", true, RATIONAL("2", "1, 0")));
    assert_true(accepts("f: [x1^3 - x2, -x2]", true, RATIONAL("2", "1, 0")));
    assert_rejected("f: [-x1 + 9*x1^3, -x2]", true, RATIONAL("2", "1, 0"), "grow");
    assert_rejected("f: [x1, x1^2 - 9*x1^3]", true, RATIONAL("2", "1, 0"), "multiplier");
    assert_rejected("f: [x1, x2 + x1^2]", true, RATIONAL("", "1, 1"), "degree 2");
    assert_rejected("f: [-x1^3, -x2]", false, RATIONAL("2", "1, 0"), "equilibria");
    assert_rejected("f: [x1^2 - x1, -x2]", false, RATIONAL("2", "1, 0"), "equilibria");
}

static void test_algebraic_ray_needs_a_root_and_exact_identities(void **state)
{
    (void)state;
    assert_true(accepts(root_two, true, ALGEBRAIC("-2, 0, 1", "'1.41', '1.42'", "[0, 1], [1]")));
    assert_rejected(root_two, true, ALGEBRAIC("-2, 0, 1", "'1.42', '1.43'", "[0, 1], [1]"), "change sign");
    assert_rejected(root_two, true, ALGEBRAIC("-2, 0, 1", "'1.42', '1.41'", "[0, 1], [1]"), "change sign");
    assert_rejected(root_two, true, ALGEBRAIC("0", "'1.41', '1.42'", "[0, 1], [1]"), "change sign");
    assert_rejected(root_two, true, ALGEBRAIC("-2, 0, 1", "'-1.42', '-1.41'", "[0, 1], [1]"), "inside wall 1");
    assert_rejected(root_two, true, ALGEBRAIC("-2, 0, 1", "'1.41', '1.42'", "['1e-30', 1], [1]"), "off the ray");
    assert_rejected(root_two, true, ALGEBRAIC("-2, 0, 1", "'1.41', '1.42'", "[-2, 0, 1], [0]"), "origin");
    /* (t - 1)(t^2 - 2) changes sign at 1, where there is no ray. */
    assert_rejected(root_two, true, ALGEBRAIC("2, -2, -1, 1", "'0.99', '1.01'", "[0, 1], [1]"), "off the ray");
}

static void test_irrational_equilibria_are_exactly_at_rest(void **state)
{
    (void)state;
    const char *witness = ALGEBRAIC("-2, 0, 1", "'1.41', '1.42'", "[0, 1], [1]");
    assert_true(accepts("f: [x1^2 - 2*x2^2, 2*x2^2 - x1^2]", false, witness));
    assert_rejected("f: [x1^2 - 2*x2^2, 2*x2^2 - x1^2]", true, witness, "grow");
    assert_rejected(root_two, false, witness, "equilibria");
}

static void test_enclosure_must_hold_a_zero(void **state)
{
    (void)state;
    assert_true(accepts(root_two, true, ENCLOSURE("", "1, '0.7071'", "'0.001'", "'-0.35'")));
    assert_rejected(root_two, true, ENCLOSURE("", "1, '0.7071'", "'0.000001'", "'-0.35'"), "hold a ray");
    assert_rejected(root_two, true, ENCLOSURE("", "1, '0.8'", "'0.001'", "0"), "hold a ray");
    assert_rejected(root_two, true, ENCLOSURE("", "1, '0.8'", "'0.001'", "'-1e-30'"), "hold a ray");
    assert_rejected(root_two, true, ENCLOSURE("", "1, '0.8'", "-1", "'-0.35'"), "positive");
    /* The turn is y^2 - y + 1/4 + 1e-6, which is small but never zero. */
    assert_rejected("A: [[2, -1], [0.250001, 1]]", true, ENCLOSURE("", "1, '0.502'", "'0.003'", "250"), "hold a ray");
}

static void test_enclosure_must_settle_every_sign(void **state)
{
    (void)state;
    const char *witness = ENCLOSURE("3", "1, '0.7071', 0", "'0.001'", "'-0.35'");
    assert_true(accepts("A: [[0, 2, 0], [1, 0, 0], [0, 0, -1]]", true, witness));
    assert_rejected("A: [[0, 2, 0], [1, 0, 0], [-0.707101, 1, -1]]", true, witness, "multiplier of wall 3");
    assert_rejected("A: [[-1.414214, 2, 0], [1, -1.414214, 0], [0, 0, -1]]", true, witness, "grow");
    assert_rejected("A: [[0, 2, 0], [1, 0, 0], [0, 0, -1]]", false, witness, "equilibria");
    assert_rejected("f: [2*x2, x1 + x1^2, -x3]", true, witness, "degree 2");
}

static void test_malformed_witnesses_are_refused(void **state)
{
    (void)state;
    const char *witnesses[] = {"null",
                               "{}",
                               "{'walls': [1, 3], 'point': [0, 1, 0]}",
                               "{'kind': 'guess', 'walls': [1, 3], 'point': [0, 1, 0]}",
                               RATIONAL("3, 1", "0, 1, 0"),
                               RATIONAL("1, 1", "0, 1, 0"),
                               RATIONAL("0, 3", "0, 1, 0"),
                               RATIONAL("1, 4", "0, 1, 0"),
                               RATIONAL("1.0, 3", "0, 1, 0"),
                               RATIONAL("1, 2, 3", "0, 0, 0"),
                               RATIONAL("1, 3", "0, 1"),
                               RATIONAL("1, 3", "0, 1.5, 0"),
                               RATIONAL("1, 3", "0, '1/0', 0"),
                               ALGEBRAIC("", "0, 1", "[0], [1], [0]"),
                               ALGEBRAIC("-1, 2", "0, 1", "[0], 1, [0]"),
                               ENCLOSURE("1", "0, 1, 0", "", "")};
    for (size_t i = 0; i < sizeof witnesses / sizeof *witnesses; i++) {
        assert_false(accepts(example_8, true, witnesses[i]));
        assert_int_not_equal(error.kind, ERROR_NONE);
    }
    assert_rejected("A: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]\ncone: {F: [[1, 0, 0], [2, 0, 0]]}", true,
                    RATIONAL("1, 2", "0, 1, 0"), "independent");
}

static void test_witness_that_would_take_too_long_is_refused(void **state)
{
    (void)state;
    char coefficients[16000] = "1", *witness;
    for (int i = 0; i < 999; i++)
        snprintf(coefficients + strlen(coefficients), 16, ", '%de900'", i + 2);
    assert_true(asprintf(&witness, ALGEBRAIC("-2, 0, 1", "1, 2", "[%s], [1]"), coefficients) > 0);
    assert_false(accepts("f: [x1^100, x2^100]", true, witness));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, "limit");
    free(witness);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_rational_ray_must_lie_on_its_face_and_keep_its_direction),
        cmocka_unit_test(test_wall_cannot_pull),
        cmocka_unit_test(test_rate_must_match_the_verdict),
        cmocka_unit_test(test_reflection_decides_the_velocity_on_a_wall),
        cmocka_unit_test(test_every_degree_must_keep_the_ray_and_the_lowest_decides_the_signs),
        cmocka_unit_test(test_algebraic_ray_needs_a_root_and_exact_identities),
        cmocka_unit_test(test_irrational_equilibria_are_exactly_at_rest),
        cmocka_unit_test(test_enclosure_must_hold_a_zero),
        cmocka_unit_test(test_enclosure_must_settle_every_sign),
        cmocka_unit_test(test_malformed_witnesses_are_refused),
        cmocka_unit_test(test_witness_that_would_take_too_long_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
