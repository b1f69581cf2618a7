#include "support/certificates.h"

#define FUNCTION(degree, scales, splits, coefficients)                                                                 \
    "'kind': 'pieces', 'degree': " #degree ", 'scales': [" scales "], 'splits': [" splits                              \
    "], 'coefficients': [" coefficients "]"
#define PROOF(trees) "'proof': {'kind': 'pieces', 'trees': [" trees "]}"
#define STABLE(function, trees) "{'verdict': 'stable', 'scope': 'global', 'lyapunov': {" function "}, " PROOF(trees) "}"
#define UNSTABLE(function, more, trees) "{'verdict': 'unstable', 'witness': {" function ", " more "}, " PROOF(trees) "}"

#define SUM FUNCTION(1, "1, 1", "", "1, 1") /* x1 + x2 on the orthant */
#define FOUR "'p', 'p', 'p', 'p'"

static const char decay[] = "A: [[-1, 0], [0, -1]]";

/* V = max(x1, x2) + x3 falls along f everywhere. Its seam x1 = x2 meets the wall x3 = 0, where the state slides. */
static void test_function_that_grows_while_sliding_along_a_seam_is_rejected(void **state)
{
    (void)state;
#define ROOF(tree) STABLE(FUNCTION(1, "1, 1, 1", "[0, 1, 1, 1]", "1, 1, 1, 1"), "'p', '" tree "', 'p', '" tree "'")
    const char *grows = "A: [[-1, 2, 0], [2, -1, 0], [-5, -5, -1]]";
    assert_string_equal(checker_says("A: [[-3, 2, 0], [2, -3, 0], [-5, -5, -1]]", ROOF("p")), "");
    assert_contains(checker_says(grows, ROOF("p")), "face of dimension 2");
    assert_contains(checker_says(grows, ROOF("d0")), "face of dimension 2");
    assert_contains(checker_says(grows, ROOF("m0")), "face of dimension 2");
    assert_contains(checker_says(grows, ROOF("s0,1pp")), "face of dimension 2");
}

/* V = |x1| + |x2| falls within each quadrant. */
static void test_function_must_fall_on_the_seams_too(void **state)
{
    (void)state;
    const char *diamond = STABLE(FUNCTION(1, "1, 1, 1, 1", "", "1, 1, 1, 1"), FOUR);
    assert_string_equal(checker_says("A: [[-1e-30, 0], [0, -1]]\ncone: free", diamond), "");
    assert_contains(checker_says("A: [[0, 0], [0, -1]]\ncone: free", diamond), "does not close");
}

static void test_lyapunov_function_must_be_positive_and_fall_in_every_mode(void **state)
{
    (void)state;
    assert_string_equal(checker_says(decay, STABLE(SUM, "'p'")), "");
    assert_contains(checker_says("A: [[1, 0], [0, -1]]", STABLE(FUNCTION(1, "1, 1", "", "-1, 1"), "'p'")), "positive");
    assert_contains(checker_says("A: [[1, 0], [1, -1]]", STABLE(FUNCTION(1, "1, 1", "", "0, 1"), "'p'")), "positive");
    assert_contains(checker_says("modes: [{A: [[-1, 0], [0, -1]]}, {A: [[-1, 0], [0, 1]]}]", STABLE(SUM, "'p', 'p'")),
                    "mode 2");
    assert_contains(checker_says(decay, STABLE(SUM, "")), "cut off");
    assert_contains(checker_says(decay, STABLE(SUM, "'p', 'p'")), "more trees");
}

static void test_fan_must_cover_the_cone(void **state)
{
    (void)state;
    const char *saddle = "A: [[1, 0], [0, -1]]";
    assert_contains(checker_says(saddle, STABLE(FUNCTION(1, "0, 1", "", "1, 1"), "'p'")), "not positive");
    assert_contains(checker_says(saddle, STABLE(FUNCTION(1, "-1, 1", "", "1, 1"), "'p'")), "not positive");
    assert_contains(checker_says(decay, STABLE(FUNCTION(1, "1", "", "1, 1"), "'p'")), "there must be 2");
    assert_contains(checker_says(decay, STABLE(FUNCTION(1, "1, 1", "[0, 1, -1, 1]", "1, 1, 1"), "'p', 'p'")),
                    "not positive");
    assert_contains(checker_says(decay, STABLE(FUNCTION(1, "1, 1", "[0, 2, 1, 1]", "1, 1, 1"), "'p', 'p'")),
                    "two vertices");
    assert_contains(checker_says(decay, STABLE(FUNCTION(1, "1, 1", "[0, 1, 1, 1]", "1, 1"), "'p', 'p'")),
                    "coefficients");
    assert_contains(checker_says(decay, STABLE(FUNCTION(9, "1, 1", "", "1"), "'p'")), "degree");
}

static void test_claim_must_be_the_one_that_pieces_prove(void **state)
{
    (void)state;
    assert_contains(checker_says(decay, STABLE(SUM ", 'numerator': []", "'p'")), "nothing else");
    assert_contains(checker_says(decay, "{'verdict': 'not-attractive', 'witness': {" SUM "}, " PROOF("'p'") "}"),
                    "only stable or unstable");
    assert_contains(checker_says("f: [-x1 + 2*max(0, x1 - 1), -x2]", STABLE(SUM, "'p'")), "homogeneous");
}

/* The other equilibrium is at x1 = 1. */
static void test_region_of_a_mixed_field_ends_before_another_equilibrium(void **state)
{
    (void)state;
#define LINE(scope, level, proof)                                                                                      \
    "{'verdict': 'stable', 'scope': '" scope                                                                           \
    "', 'lyapunov': {" FUNCTION(1, "1", "", "1") ", 'level': '" level "'}, 'proof': {'kind': 'pieces', " proof "}}"
    const char *system = "f: [-x1 + x1^2]";
    assert_string_equal(checker_says(system, LINE("local", "1/2", "'scale': 0, 'trees': ['m0']")), "");
    assert_contains(checker_says(system, LINE("local", "1", "'scale': 0, 'trees': ['m0']")), "does not close");
    assert_contains(checker_says(system, LINE("global", "1/2", "'scale': 0, 'trees': ['p']")), "does not close");
    assert_contains(checker_says(system, LINE("global", "1/2", "'trees': ['p']")), "mixed degree");
}

static void test_each_simplex_gets_the_field_of_its_contacts(void **state)
{
    (void)state;
    const char *cut = STABLE(FUNCTION(1, "1, 1", "[0, 1, 1, 1]", "1, 1, 2"), "'p', 'p', 'p'");
    assert_string_equal(checker_says("f: [-x1 + max(0, x1 - x2)/2, -x2]", cut), "");
    assert_contains(checker_says("f: [-x1 + max(0, x1 - x2), -x2]", cut), "does not close");
    assert_contains(checker_says("f: [-x1 + max(0, x1 - x2)/2, -x2]", STABLE(SUM, "'p'")), "starts to push");
}

static void test_instability_function_must_be_negative_in_the_cone_and_fall_in_its_modes(void **state)
{
    (void)state;
#define DIFFERENCE(more, trees) UNSTABLE(FUNCTION(1, "1, 1", "", "-1, 1"), more, trees)
    const char *saddle = "A: [[1, 0], [0, -1]]", *both = "modes: [{A: [[1, 0], [0, -1]]}, {A: [[-1, 0], [0, -1]]}]";
    assert_string_equal(checker_says(saddle, DIFFERENCE("'point': [2, 1]", "'p'")), "");
    assert_contains(checker_says(saddle, DIFFERENCE("'point': [1, 1]", "'p'")), "not negative");
    assert_contains(checker_says(decay, UNSTABLE(SUM, "'point': [-1, 0]", "'p'")), "not negative");
    assert_contains(checker_says(decay, DIFFERENCE("'point': [1, 0]", "'p'")), "does not close");
    assert_string_equal(checker_says(both, DIFFERENCE("'point': [1, 0], 'modes': [1, 1]", "'p'")), "");
    assert_contains(checker_says(both, DIFFERENCE("'point': [1, 0], 'modes': [1, 2]", "'p', 'p'")), "mode 2");
    assert_contains(checker_says(both, DIFFERENCE("'point': [1, 0], 'modes': [3, 3]", "")), "'modes'");
    assert_contains(checker_says(both, DIFFERENCE("'point': [1, 0]", "'p'")), "'modes'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_function_that_grows_while_sliding_along_a_seam_is_rejected),
        cmocka_unit_test(test_function_must_fall_on_the_seams_too),
        cmocka_unit_test(test_lyapunov_function_must_be_positive_and_fall_in_every_mode),
        cmocka_unit_test(test_fan_must_cover_the_cone),
        cmocka_unit_test(test_claim_must_be_the_one_that_pieces_prove),
        cmocka_unit_test(test_region_of_a_mixed_field_ends_before_another_equilibrium),
        cmocka_unit_test(test_each_simplex_gets_the_field_of_its_contacts),
        cmocka_unit_test(test_instability_function_must_be_negative_in_the_cone_and_fall_in_its_modes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
