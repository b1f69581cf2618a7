#include "support/testing.h"

#include <string.h>

#include "support/forging.h"

#define CONFIGS SOURCE_DIR "/configs/"
#define EXAMPLE_8 "2.3234*x1^2 + 3.6729*x1*x2 + 1.7352*x2^2 + 1.1273*x1*x3 + 2.6769*x2*x3 + 1.2820*x3^2"

static const char *check(const char *system, const char *candidate, int status)
{
    const Run done = run(PROGRAM " check '%s' --candidate '%s' -o result.json", system, candidate);
    if (done.status != status)
        fail_msg("status %d for %s:\n%s%s", done.status, candidate, done.out, done.err);
    return status == 2 ? done.err : done.out;
}

static void test_printed_functions_of_examples_5_and_6_hold(void **state)
{
    (void)state;
    assert_contains(check(CONFIGS "paper-1.yaml", "x1^2 + x1*x2 + x2^2", 0), "V is positive definite");
    assert_contains(check(CONFIGS "paper-6.yaml", "x1^3 + 3/2*x1*x2^2 + 3/2*x2*x1^2 + x2^3/2", 0), "proved");
    assert_int_equal(run(PROGRAM " verify result.json --system " CONFIGS "paper-6.yaml").status, 0);
}

static void test_printed_function_of_example_7_is_refuted(void **state)
{
    (void)state;
    const char *out = check(CONFIGS "paper-7.yaml", "0.1*x1^2 + 0.1916*x1*x2 + 1.1137*x2^2", 1);
    assert_contains(out, "refuted: V does not decrease");
    assert_contains(out, "inside the cone");
    assert_contains(run("cat result.json").out, "\"counterexample\"");
}

static void test_example_8_is_refuted_as_printed_and_flagged_with_the_sign_flipped(void **state)
{
    (void)state;
    assert_contains(check(CONFIGS "paper-8-as-printed.yaml", EXAMPLE_8, 1),
                    "(0, 1, 0), on the face with the walls (1, 3)");
    assert_contains(check(CONFIGS "paper-8-sign-flipped.yaml", EXAMPLE_8, 0), "copositive but not positive definite");
}

static void test_refutation_shows_exact_values(void **state)
{
    (void)state;
    write_text("system.yaml", "modes: [{A: [[-1, 0], [0, -1]]}, {A: [[1/3, 0], [-5, -1]]}]");
    assert_contains(check("system.yaml", "(x1^4 + x2^4)/(x1^2 + x2^2)", 1),
                    "(1, 0), on the face with the walls (2), in mode 2.\n  V = 1\n  x' = (1/3, 0)\n  V' = 2/3");
    assert_contains(check("system.yaml", "x1^2 - 3*x1*x2 + x2^2", 1), "refuted");
    assert_contains(check("system.yaml", "x1^2", 1), "refuted");
}

static void test_function_that_touches_zero_at_an_irrational_point_is_undecided(void **state)
{
    (void)state;
    write_text("system.yaml", "A: [[-1, 0], [0, -1]]");
    assert_contains(check("system.yaml", "(x1^2 - 2*x2^2)^2", 1), "undecided");
}

static void test_candidate_gets_a_level_for_a_field_of_mixed_degree(void **state)
{
    (void)state;
    write_text("system.yaml", "f: [-x1 + 2*x1^2*x2, -x2]");
    assert_contains(check("system.yaml", "x1^2 + x2^2", 0), "V <= 1.5"); /* it stops falling at 1.5396 */
}

/* Verifies the last result with one member changed. */
static int status_of_forgery(const char *path, const char *member, const char *value)
{
    json_t *result = with(json_load_file("result.json", 0, NULL), path, member, value);
    assert_int_equal(json_dump_file(result, "forged.json", 0), 0);
    json_decref(result);
    return run(PROGRAM " verify forged.json").status;
}

static void test_candidate_of_mixed_degree_is_proved_everywhere(void **state)
{
    (void)state;
    write_text("system.yaml", "{f: [x2 - x1^3, -x1^3 - x2^3], cone: free}");
    assert_contains(check("system.yaml", "x1^4 + 2*x2^2", 0), "globally");
    assert_int_equal(status_of_forgery("", "version", "\"other\""), 0);
    assert_int_equal(status_of_forgery("candidate/function/numerator/0", "coefficient", "\"3\""), 1);
    assert_int_equal(status_of_forgery("candidate", "status", "\"refuted\""), 1);
}

static void test_energy_is_finished_by_a_second_function(void **state)
{
    (void)state;
    write_text("system.yaml", "{A: [[0, 1], [-1, -1]], cone: free}");
    assert_contains(check("system.yaml", "x1^2 + x2^2", 0), "V' <= 0, and a second function");
}

static void test_energy_of_a_centre_is_only_weak(void **state)
{
    (void)state;
    write_text("system.yaml", "{f: [x2, -x1^3], cone: free}");
    assert_contains(check("system.yaml", "x1^4 + 2*x2^2", 1), "V' <= 0 everywhere");
    assert_contains(run(PROGRAM " verify result.json").out, "never grows");
    assert_int_equal(status_of_forgery("candidate/weak", "positive", NULL), 1);
    assert_int_equal(status_of_forgery("candidate/counterexample", "slope", "\"1\""), 1);
}

static void test_candidate_is_read_in_the_users_coordinates(void **state)
{
    (void)state;
    write_text("system.yaml", "{f: [1 - x1, 2 - x2], constraints: [0 <= x1 <= 3, 0 <= x2 <= 1]}");
    assert_contains(check("system.yaml", "(x1 - 1)^2 + 1 - x2", 0), "globally");
    assert_contains(check("system.yaml", "x1^2 + x2^2", 1), "refuted");
    assert_int_equal(status_of_forgery("", "version", "\"other\""), 0);
    assert_int_equal(status_of_forgery("candidate/counterexample", "point", "[\"2\", \"1\"]"), 1);
}

static void test_candidate_for_a_drift_is_judged_on_its_core(void **state)
{
    (void)state;
    write_text("system.yaml", "f: [-1, -2]");
    assert_contains(check("system.yaml", "x1 + x2", 0), "globally");
    write_text("system.yaml", "f: [1, -2]");
    assert_contains(check("system.yaml", "x1 + x2", 1), "x' = (1, 0)");
}

static void test_work_that_is_skipped_for_size_is_named(void **state)
{
    (void)state;
    write_text("system.yaml", "f: [-x1^9, -x2, -x3, -x4, -x5, -x6, -x7, -x8]");
    assert_contains(check("system.yaml", "x1^6 + x2^2 + x3^2 + x4^2 + x5^2 + x6^2 + x7^2 + x8^2", 1),
                    "skipped for their size");
}

static void test_candidate_is_decided_among_too_many_faces_to_list(void **state)
{
    (void)state;
    enum { STATES = 20 };
    char system[2048] = "f:\n", norm[1024] = "0", tilted[1100];
    for (int i = 1; i <= STATES; i++) {
        snprintf(system + strlen(system), sizeof system - strlen(system), "- -2*x%d - x%d + x%d\n", i, i % STATES + 1,
                 (i + 1) % STATES + 1);
        snprintf(norm + strlen(norm), sizeof norm - strlen(norm), " + x%d^2", i);
    }
    write_text("system.yaml", system);
    snprintf(tilted, sizeof tilted, "%s + 99*x7^2", norm);
    assert_contains(check("system.yaml", norm, 0), "proved");
    assert_contains(check("system.yaml", tilted, 1), "refuted: V does not decrease");
}

static void test_bad_candidate_gets_status_2(void **state)
{
    (void)state;
    assert_contains(check(CONFIGS "paper-1.yaml", "(x1^4 + x2)/(x1^2 + x2^2)", 2), "homogeneous");
    assert_contains(check(CONFIGS "paper-1.yaml", "x1^2 + y^2", 2), "--candidate");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_printed_functions_of_examples_5_and_6_hold),
        cmocka_unit_test(test_printed_function_of_example_7_is_refuted),
        cmocka_unit_test(test_example_8_is_refuted_as_printed_and_flagged_with_the_sign_flipped),
        cmocka_unit_test(test_refutation_shows_exact_values),
        cmocka_unit_test(test_function_that_touches_zero_at_an_irrational_point_is_undecided),
        cmocka_unit_test(test_candidate_gets_a_level_for_a_field_of_mixed_degree),
        cmocka_unit_test(test_candidate_is_decided_among_too_many_faces_to_list),
        cmocka_unit_test(test_candidate_of_mixed_degree_is_proved_everywhere),
        cmocka_unit_test(test_energy_is_finished_by_a_second_function),
        cmocka_unit_test(test_energy_of_a_centre_is_only_weak),
        cmocka_unit_test(test_candidate_is_read_in_the_users_coordinates),
        cmocka_unit_test(test_candidate_for_a_drift_is_judged_on_its_core),
        cmocka_unit_test(test_work_that_is_skipped_for_size_is_named),
        cmocka_unit_test(test_bad_candidate_gets_status_2),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
