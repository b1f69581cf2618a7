/* Nodes of the method `shaped` prove what they should, and the checker rejects each kind of forgery of their proofs. */
#include "methods/solving.h"

#include "conditions/idle.h"
#include "methods/shaped/shaped.h"
#include "proof/checker.h"
#include "support/forging.h"
#include "support/random_systems.h"

enum { GLOBAL, LOCAL, GLOBAL_WITH_LAMBDA };

#define FREE(field) "{f: [" field "], cone: free}"
#define ENERGY "{f: [x2, -x1 - x2 - 4*x2^3], cone: {F: [[1, 0]]}}"
#define TWO_WELLS FREE("-x1 + x1^3, -x2")
#define SLOW_ESCAPE FREE("-x1 + x2^2, -x2^4")
#define KINKED                                                                                                         \
    "{A: [[-5, -4, 0], [-1, -2, 0], [0, 0, 1]], complementarity: {B: [[-3, 0, 0], [-21, 0, 0], [0, 2, -2]],"           \
    " C: [[1, 0, 0], [0, 0, 1], [0, 0, -1]], D: [[1, 0, 0], [0, 1, 3], [0, 0, 1]]}}"

/* The certificate, or NULL. */
static json_t *attempt(const char *text, Node node)
{
    System *system = test_system(text);
    const Group group = group_of_one(system);
    Outcome outcome = outcome_of_nothing();
    node.method = METHOD_SHAPED;
    assert_int_equal(shaped_row.run(&node, &group, &outcome), 0);
    assert_int_equal(outcome.status == NODE_PROVED, outcome.certificate != NULL);
    system_destroy(system);
    return outcome.certificate;
}

static json_t *stable(const char *text, int variant, int degree)
{
    json_t *certificate = attempt(text, (Node){.variant = variant, .degree = degree});
    if (!certificate)
        fail_msg("no proof for %s", text);
    assert_string_equal(json_string_value(at(certificate, "scope")), variant == LOCAL ? "local" : "global");
    return certificate;
}

static json_t *unstable(const char *text, int degree, int depth)
{
    return attempt(text, (Node){.goal = GOAL_UNSTABLE, .variant = LOCAL, .degree = degree, .depth = depth});
}

/* Takes the certificate. */
static void rejects(json_t *certificate, const char *text, const char *cause)
{
    System *system = test_system(text);
    Error error;
    assert_non_null(certificate);
    assert_false(checker_accepts(certificate, system, &error));
    assert_contains(error.message, cause);
    system_destroy(system);
    json_decref(certificate);
}

static void test_degenerate_fields_get_global_proofs(void **state)
{
    (void)state;
    json_decref(stable(FREE("-x1^3, -x2"), GLOBAL, 2));
    json_decref(stable(FREE("x2 - x1^3, -x1^3 - x2^3"), GLOBAL, 4));
    json_decref(stable(FREE("-x1 + x2^3 - 3*x3*x4, -x1 - x2^3, x1*x4 - x3, x1*x3 - x4^3"), GLOBAL, 4));
    json_decref(stable("modes: [{f: [-x1^3 + x2, -x1 - x2]}, {f: [-x1 - x2, x1 - x2^3]}]", GLOBAL, 2));
}

static void test_kernel_that_is_no_axis_is_found(void **state)
{
    (void)state;
    json_decref(stable(FREE("-x1 - (x1 - 1.38*x2)^3, -x2 + 1.38*(x1 - 1.38*x2)^3"), GLOBAL, 2));
    json_decref(stable("{A: [[-1e3, 1e6], [-100, -1e3]], b: [0, 1200], constraints: [-0.7 <= x1 <= 5.1]}", GLOBAL, 2));
    json_decref(stable(FREE("x2 - x1, x1 - x2 - x2^3"), GLOBAL, 2));
}

/* Far out, V can only fall slowly along the line where x2' = 0, whose slope is a cube root in the first case. */
static void test_kernel_that_cannot_be_guessed_is_avoided(void **state)
{
    (void)state;
    json_decref(stable(FREE("1.37*x2, -2.91*x1^3 - 0.437*x2^3"), GLOBAL, 4));
    json_decref(stable(FREE("1.37*x2, -2.91*x1 - 0.71*x1^3 - 0.437*x1^2*x2"), GLOBAL, 4));
}

static void test_second_function_of_four_states_may_have_a_weight(void **state)
{
    (void)state;
    json_decref(stable(FREE("x2, -2*x1 + x3 - x1^3, x4, x1 - x3 - x4"), GLOBAL, 4));
}

static void test_high_terms_in_the_force_of_a_wall_are_not_left_to_the_box(void **state)
{
    (void)state;
    json_decref(stable("{f: [-x1^3, 1 + x1 - x2], constraints: [x2 <= 0]}", LOCAL, 4));
}

static void test_v_may_need_lambda(void **state)
{
    (void)state;
    assert_null(attempt(KINKED, (Node){.degree = 2}));
    json_decref(stable(KINKED, GLOBAL_WITH_LAMBDA, 2));
}

static void test_irrational_equilibrium_gets_a_proof_for_its_whole_enclosure(void **state)
{
    (void)state;
    json_decref(stable(FREE("1 - x1 - x1^3, x1 - x2"), GLOBAL, 2));
    json_decref(stable("f: [1/(1 + x3^2) - x1, x1 - x2, x2 - x3]", GLOBAL, 2));
    rejects(stable(FREE("1 - x1 - x1^3"), GLOBAL, 2), FREE("2 - x1 - x1^3 + x1^2"), "differ");
}

/* x' = a x^3 + b x y, y' = -y + c x^2 has x' = (a + b c) x^3 + ... on its centre manifold. */
static void test_verdict_on_a_centre_manifold_follows_its_formula(void **state)
{
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 8; trial++) {
        const int a = 2 * random_between(&seed, -3, 2) + 1, b = random_between(&seed, -2, 2);
        const int c = 2 * random_between(&seed, -1, 1);
        char text[200];
        snprintf(text, sizeof text, FREE("(%d)*x1^3 + (%d)*x1*x2, -x2 + (%d)*x1^2"), a, b, c);
        json_t *lyapunov = attempt(text, (Node){.variant = LOCAL, .degree = 4}), *witness = unstable(text, 4, 0);
        if ((lyapunov != NULL) != (a + b * c < 0) || (witness != NULL) != (a + b * c > 0))
            fail_msg("%s", text);
        json_decref(lyapunov);
        json_decref(witness);
    }
}

static void test_v_that_is_not_radially_unbounded_is_rejected(void **state)
{
    (void)state;
    const char *text = FREE("-x1, -x2");
    json_t *bounded =
        json_loads("{\"verdict\": \"stable\", \"scope\": \"global\", \"lyapunov\": {\"r\": 0, \"degree\": 2,"
                   " \"numerator\": [{\"exponents\": [2, 0], \"coefficient\": \"1\"}]},"
                   " \"proof\": {\"kind\": \"shaped\", \"units\": [0, 0], \"paces\": [0], \"positive\":"
                   " {\"margin\": [{\"exponents\": [2, 0], \"coefficient\": \"1\"}]}}}",
                   0, NULL);
    rejects(json_deep_copy(bounded), text, "does not grow with every state");
    /* x1^2 + (x1 x2 - 1)^2 x2^2 is positive, but tends to zero along x1 x2 = 1. */
    with(bounded, "lyapunov", "numerator",
         "[{\"exponents\": [2, 4], \"coefficient\": \"1\"}, {\"exponents\": [1, 3], \"coefficient\": \"-2\"},"
         " {\"exponents\": [2, 0], \"coefficient\": \"1\"}, {\"exponents\": [0, 2], \"coefficient\": \"1\"}]");
    with(bounded, "proof/positive", "margin",
         "[{\"exponents\": [2, 0], \"coefficient\": \"1\"}, {\"exponents\": [0, 2], \"coefficient\": \"1\"}]");
    rejects(with(bounded, "lyapunov", "degree", "6"), text, "radially unbounded");
}

static void test_weak_function_without_its_second_is_rejected(void **state)
{
    (void)state;
    json_t *weak = stable(ENERGY, GLOBAL, 2);
    rejects(with(json_deep_copy(weak), "lyapunov", "second", NULL), ENERGY, "not positive in every state");
    rejects(with(json_deep_copy(weak), "proof/modes/0", "second", NULL), ENERGY, "missing");
    rejects(with(weak, "proof/modes/0", "weight", "[]"), ENERGY, "W falls where V does not");
}

static void test_denominator_that_changes_sign_is_rejected(void **state)
{
    (void)state;
    const char *safe = FREE("-x1/(1 + x1^2)"), *singular = FREE("-x1/(1 - x1^2)");
    rejects(stable(safe, GLOBAL, 2), singular, "the denominator is positive");
    rejects(with(stable(safe, GLOBAL, 2), "proof/modes/0", "denominator", NULL), safe, "missing");
    assert_null(attempt(singular, (Node){.degree = 2}));
    rejects(with(stable(singular, LOCAL, 2), "lyapunov", "level", "\"1000000\""), singular, "denominator");
}

static void test_wall_is_idle_only_if_nothing_presses_on_it(void **state)
{
    (void)state;
    const struct {
        const char *text;
        bool idle;
    } cases[] = {
        {"f: [-x1 + x2 - x1*x2, -x2]", true},
        {"{f: [-x1 + x2^2, -x2], constraints: [x1 >= 0]}", true},
        {"f: [-x1 + x2 - x2^2, -x2]", false},
        {"{f: [-x1 + x2, -x2], constraints: [x1 >= 0]}", false},
        {"{f: [-x1 + x2, -x2], constraints: [x1 >= 0, x2 >= -1]}", false},
        {"{f: [-x1, -x2], constraints: [x1 >= 1]}", false},
        {"{f: [-x1 + x2^2, -x2], constraints: [x1 <= 0]}", false},
        {"{f: [-x1, -x2], constraints: [x1 >= 0, x1 + x2 <= 1]}", false},
        {"{f: [-x1, -x2], constraints: [x1 >= 0, x1 + x2 = 1]}", false},
        {"{f: [-x1, -x2], reflection: [[1, -1/2], [0, 1]]}", false},
        {"f: ['-x1 - max(0, x2 - 1)', -x2]", false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        System *system = test_system(cases[i].text);
        if (wall_is_idle(system, 0, 0) != cases[i].idle)
            fail_msg("%s", cases[i].text);
        system_destroy(system);
    }
}

static void test_proof_without_forces_is_rejected_where_they_act(void **state)
{
    (void)state;
    const char *text = "f: [-x1^3 + x2^2, -x2]";
    json_t *honest = stable(text, GLOBAL, 2);
    rejects(with(json_deep_copy(honest), "proof", "idle", NULL), text, "differ");
    rejects(honest, "{f: [-x1^3 + x2^2, -x2], reflection: [[1, -1/2], [0, 1]]}", "differ");
    json_decref(stable("{f: [x1*(2 - x1^2 - x2), x2*(x1 - 2)], equilibrium: [1.4, 0]}", LOCAL, 2));
}

static void test_local_proof_cannot_claim_more(void **state)
{
    (void)state;
    json_t *local = stable(TWO_WELLS, LOCAL, 2);
    assert_null(attempt(TWO_WELLS, (Node){.degree = 2}));
    rejects(with(json_deep_copy(local), "", "scope", "\"global\""), TWO_WELLS, "guard");
    rejects(with(local, "lyapunov", "level", "\"1000000\""), TWO_WELLS, "differ");
}

/* V = x^2 for x' = -x, in the box |x| <= 1/4. */
static json_t *proof_in_box(const char *level)
{
    json_t *certificate =
        json_loads("{\"verdict\": \"stable\", \"scope\": \"local\", \"lyapunov\": {\"r\": 0, \"degree\": 2,"
                   " \"numerator\": [{\"exponents\": [2], \"coefficient\": \"1\"}]},"
                   " \"proof\": {\"kind\": \"shaped\", \"units\": [0, 0], \"paces\": [0], \"box\": 2,"
                   " \"positive\": {\"margin\": [{\"exponents\": [2, 0], \"coefficient\": \"1\"}]},"
                   " \"modes\": [{\"falls\": {\"margin\": [{\"exponents\": [2, 0], \"coefficient\": \"2\"}]}}]}}",
                   0, NULL);
    return with(certificate, "lyapunov", "level", level);
}

static void test_region_must_keep_within_its_box_and_off_dropped_walls(void **state)
{
    (void)state;
    const char *text = "{f: [-x1 + x1^2], constraints: [x1 <= 1/2]}";
    System *system = test_system(text);
    json_t *honest = proof_in_box("\"1/50\"");
    Error error;
    assert_true(checker_accepts(honest, system, &error));
    system_destroy(system);
    rejects(proof_in_box("\"1/10\""), text, "not shown to lie in the box");
    rejects(with(proof_in_box("\"1/50\""), "", "scope", "\"global\""), text, "not shown to lie in the box");
    rejects(proof_in_box("\"1/50\""), "{f: [-x1 + 9*x1^2], constraints: [x1 <= 1/2]}", "differ");
    rejects(honest, "{f: [-x1], constraints: [x1 <= 1/10]}", "may cross row 1");
}

static void test_parts_of_an_identity_are_checked(void **state)
{
    (void)state;
    json_t *honest = stable(ENERGY, GLOBAL, 2);
    rejects(with(json_deep_copy(honest), "proof/positive/squares/0/gram", "0", "\"-1\""), ENERGY, "not semidefinite");
    rejects(with(json_deep_copy(honest), "proof/positive/squares/0", "guards", "[7]"), ENERGY, "guard");
    rejects(with(json_deep_copy(honest), "proof/positive/margin/0", "exponents", "[0, 1, 0]"), ENERGY,
            "nonnegative monomials");
    rejects(with(json_deep_copy(honest), "proof/positive/margin/0", "exponents", "[2, 1, 0]"), ENERGY,
            "nonnegative monomials");
    rejects(with(json_deep_copy(honest), "proof/positive/margin/0", "coefficient", "\"-1\""), ENERGY,
            "nonnegative monomials");
    rejects(with(honest, "lyapunov", "spectrum", "{\"positive_definite\": false}"), ENERGY, "spectrum");
}

static void test_instability_needs_its_curve_and_its_box(void **state)
{
    (void)state;
    json_t *honest = unstable(SLOW_ESCAPE, 4, 0);
    assert_non_null(honest);
    rejects(with(json_deep_copy(honest), "witness", "curve", "[[\"0\", \"1\"]]"), SLOW_ESCAPE, "start negative");
    rejects(with(json_deep_copy(honest), "proof", "box", NULL), SLOW_ESCAPE, "with a box");
    rejects(with(honest, "", "verdict", "\"not-attractive\""), SLOW_ESCAPE, "this verdict");
    rejects(with(unstable("f: [x1^2 - x1^3]", 2, 0), "witness", "curve", "[[\"-1\"]]"), "f: [x1^2 - x1^3]",
            "beyond wall");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_degenerate_fields_get_global_proofs),
        cmocka_unit_test(test_kernel_that_is_no_axis_is_found),
        cmocka_unit_test(test_kernel_that_cannot_be_guessed_is_avoided),
        cmocka_unit_test(test_second_function_of_four_states_may_have_a_weight),
        cmocka_unit_test(test_high_terms_in_the_force_of_a_wall_are_not_left_to_the_box),
        cmocka_unit_test(test_v_may_need_lambda),
        cmocka_unit_test(test_irrational_equilibrium_gets_a_proof_for_its_whole_enclosure),
        cmocka_unit_test(test_verdict_on_a_centre_manifold_follows_its_formula),
        cmocka_unit_test(test_v_that_is_not_radially_unbounded_is_rejected),
        cmocka_unit_test(test_weak_function_without_its_second_is_rejected),
        cmocka_unit_test(test_denominator_that_changes_sign_is_rejected),
        cmocka_unit_test(test_wall_is_idle_only_if_nothing_presses_on_it),
        cmocka_unit_test(test_proof_without_forces_is_rejected_where_they_act),
        cmocka_unit_test(test_local_proof_cannot_claim_more),
        cmocka_unit_test(test_region_must_keep_within_its_box_and_off_dropped_walls),
        cmocka_unit_test(test_parts_of_an_identity_are_checked),
        cmocka_unit_test(test_instability_needs_its_curve_and_its_box),
    };
    return cmocka_run_group_tests(tests, start_solver, stop_solver);
}
