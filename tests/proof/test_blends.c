/* What a convex combination of modes, or a lowest-degree part, may and may not stand in for. */
#include "support/certificates.h"

#define RAY(verdict, point, more)                                                                                      \
    "{'verdict': '" verdict "', 'witness': {'kind': 'rational', 'point': [" point "], " more "}}"

/* Release 0.1.0 stored this witness. Every switched trajectory tends to 0, although the mean of the modes rests. */
static void test_stored_equilibria_of_a_proper_blend_are_rejected(void **state)
{
    (void)state;
    assert_contains(checker_says("variables: [s, a, b]\nmodes: [{f: [-2*(a + b), s, -s]}, {f: [-2*(a + b), -s, s]}]\n"
                                 "cone: {F: [[0, 1, 0], [0, 0, 1], [1, -1, -1]]}",
                                 RAY("not-attractive", "1, 0, 0", "'walls': [1, 2], 'weights': ['1/2', '1/2']")),
                    "do not disprove attraction");
}

static void test_one_mode_may_rest_and_a_blend_may_grow(void **state)
{
    (void)state;
    assert_string_equal(
        checker_says("modes: [{A: [[-1]]}, {A: [[0]]}]", RAY("not-attractive", "1", "'walls': [], 'weights': [0, 1]")),
        "");
    assert_string_equal(checker_says("modes: [{A: [[-1, 0], [3, -1]]}, {A: [[-1, 3], [0, -1]]}]",
                                     RAY("unstable", "1, 1", "'walls': [], 'weights': ['1/2', '1/2']")),
                        "");
}

static void test_equilibria_of_the_lowest_degree_part_alone_are_rejected(void **state)
{
    (void)state;
    const char *witness = RAY("not-attractive", "1, 0", "'walls': [2]");
    assert_string_equal(checker_says("f: [0*x1, -x2]", witness), "");
    assert_contains(checker_says("f: [-x1^3, -x2]", witness), "not shown to be equilibria");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_stored_equilibria_of_a_proper_blend_are_rejected),
        cmocka_unit_test(test_one_mode_may_rest_and_a_blend_may_grow),
        cmocka_unit_test(test_equilibria_of_the_lowest_degree_part_alone_are_rejected),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
