/* Stored results verify, and each kind of forgery of one gets status 1 from the program. */
#include "support/testing.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "proof/whole.h"
#include "support/forging.h"

#define SAMPLES SOURCE_DIR "/tests/proof/format-1/"

static json_t *stored(int format, const char *name)
{
    char path[1024];
    snprintf(path, sizeof path, SOURCE_DIR "/tests/proof/format-%d/%s.json", format, name);
    json_t *result = json_load_file(path, 0, NULL);
    assert_non_null(result);
    return result;
}

static json_t *sample(const char *name)
{
    return stored(1, name);
}

/* Takes the result. */
static void expect(json_t *result, int status, const char *cause)
{
    assert_int_equal(json_dump_file(result, "result.json", 0), 0);
    json_decref(result);
    const Run done = run(PROGRAM " verify result.json");
    if (done.status != status)
        fail_msg("status %d instead of %d for '%s':\n%s%s", done.status, status, cause, done.out, done.err);
    assert_contains(done.err, cause);
}

static void test_every_stored_sample_verifies(void **state)
{
    (void)state;
    glob_t samples;
    assert_int_equal(glob(SOURCE_DIR "/tests/proof/format-*/*.json", 0, NULL, &samples), 0);
    for (size_t i = 0; i < samples.gl_pathc; i++) {
        Error error;
        Result *result = result_read(samples.gl_pathv[i], &error);
        if (!result || !whole_result_check(result, &error))
            fail_msg("%s: %s", samples.gl_pathv[i], error.message);
        result_destroy(result);
    }
    globfree(&samples);
}

static void test_changed_coefficient_that_breaks_v_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("trees"), "lyapunov/numerator/1", "coefficient", "\"-400\""), 1, "does not close");
    expect(with(sample("denominator"), "lyapunov", "r", "0"), 1, "condition");
    expect(with(sample("squares"), "lyapunov/numerator/0", "coefficient", "\"1000\""), 1, "differ");
    expect(with(sample("trees"), "lyapunov/numerator/0", "exponents", "[3, 0, 0]"), 1, "homogeneous");
}

static void test_missing_condition_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("trees"), "proof/trees", "4", NULL), 1, "conditions");
    expect(with(sample("pyramid"), "proof/trees", "1", NULL), 1, "conditions");
    expect(with(sample("squares"), "proof/identities", "2", NULL), 1, "conditions");
    expect(with(sample("squares"), "proof/identities", "2", "null"), 1, "missing");
    expect(with(sample("lifted"), "proof/identities", "1", "null"), 1, "missing");
    expect(with(sample("pyramid-lifted"), "proof/identities", "0", "null"), 1, "missing");
    expect(with(sample("trees"), "", "proof", NULL), 1, "proof");
}

static void test_cut_off_tree_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("trees"), "proof/trees", "0", "\"s1,0p\""), 1, "cut off");
    expect(with(sample("trees"), "proof/trees", "0", "\"\""), 1, "cut off");
    expect(with(sample("trees"), "proof/trees", "0", "\"p\""), 1, "does not close");
    expect(with(sample("trees"), "proof/trees", "0", "\"s1,1pp\""), 1, "no valid step");
    expect(with(sample("trees"), "proof/trees", "0", "\"s1,0ppp\""), 1, "goes on");
}

static void test_wrongly_dropped_cell_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("trees"), "proof/trees", "2", "\"d0\""), 1, "does not close");
    expect(with(sample("trees"), "proof/trees", "2", "\"m0\""), 1, "does not close");
    expect(with(sample("trees"), "proof/trees", "1", "\"d0\""), 1, "no valid step");
}

static void test_swapped_system_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("trees"), "system/A/0", "0", "\"40\""), 1, "does not close");
    expect(with(sample("lifted"), "system/cone/F/0", "1", "\"2\""), 1, "condition");
    expect(with(sample("pyramid"), "system/cone/F/0", "2", "\"30\""), 1, "condition");
    expect(with(sample("oblique"), "system/reflection/1", "0", "\"-40\""), 2, "minor");
    expect(with(sample("oblique"), "system/reflection/1", "0", "\"2\""), 1, "does not close");
    assert_int_equal(
        run(PROGRAM " verify " SAMPLES "ray.json --system " SOURCE_DIR "/configs/paper-8-as-printed.yaml").status, 0);
    assert_int_equal(
        run(PROGRAM " verify " SAMPLES "ray.json --system " SOURCE_DIR "/configs/paper-8-sign-flipped.yaml").status, 1);
}

static void test_false_ray_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("ray"), "system/A/1", "1", "\"-1\""), 1, "");
    expect(with(sample("enclosure"), "system/A/0", "5", "\"1\""), 1, "");
    expect(with(sample("equilibria"), "", "verdict", "\"unstable\""), 1, "");
    expect(with(sample("ray"), "", "verdict", "\"not-attractive\""), 1, "");
    expect(with(sample("blend"), "witness", "weights", "[\"1\", \"0\"]"), 1, "");
    expect(with(sample("blend"), "witness", "weights", "[\"1\", \"1\"]"), 1, "sum to 1");
    expect(with(sample("blend"), "witness", "weights", "[\"-1\", \"2\"]"), 1, "nonnegative");
    expect(with(sample("blend"), "system", "reflection", "[[\"1\", \"2\"], [\"-2\", \"1\"]]"), 1, "blend");
}

static void test_dropped_mode_is_rejected(void **state)
{
    (void)state;
    json_t *result = sample("modes");
    const size_t per_mode = (json_array_size(at(result, "proof/trees")) - 1) / 3;
    for (size_t i = 0; i < per_mode; i++)
        with(result, "proof/trees", "1", NULL);
    expect(result, 1, "conditions");
    expect(with(sample("modes"), "system/modes/2/A/0", "0", "\"1\""), 1, "mode 3");
}

static void test_raised_level_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("level"), "lyapunov", "level", "\"8/5\""), 1, "region of attraction");
    expect(with(sample("level"), "lyapunov", "level", "\"0\""), 1, "positive");
    expect(with(sample("level"), "", "scope", "\"global\""), 1, "region of attraction");
    expect(with(sample("level"), "proof", "region", NULL), 1, "no region");
    expect(with(sample("level"), "proof/region/trees", "1", NULL), 1, "cut off");
    expect(with(sample("level"), "proof", "region", "{\"radius\": \"1/1000\"}"), 1, "lifted");
    expect(with(sample("radius"), "lyapunov", "level", "\"1000\""), 1, "outweigh");
    expect(with(sample("radius"), "proof/region", "radius", "\"100\""), 1, "outweigh");
    expect(with(sample("radius"), "proof/region", "radius", "\"-100\""), 1, "outweigh");
    expect(with(sample("radius"), "", "scope", "\"global\""), 1, "outweigh");
}

static void test_false_instability_function_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("function"), "witness", "point", "[\"0\", \"0\", \"0\"]"), 1, "not negative");
    expect(with(sample("function"), "witness", "point", "[\"-1\", \"0\", \"0\"]"), 1, "beyond wall 1");
    expect(with(sample("function"), "system/A/2", "2", "\"-10\""), 1, "does not close");
    expect(with(sample("function"), "", "verdict", "\"not-attractive\""), 1, "");
}

static void test_false_flag_of_definiteness_is_rejected(void **state)
{
    (void)state;
    expect(with(sample("oblique"), "lyapunov/spectrum", "positive_definite", "true"), 1, "not positive definite");
}

static void test_spectrum_needs_a_quadratic_form_and_a_true_direction(void **state)
{
    (void)state;
    const char *flag = "{\"positive_definite\": false}";
    expect(with(sample("oblique"), "lyapunov/spectrum", "direction", "[1, 1, 1]"), 1, "V <= 0");
    expect(with(sample("oblique"), "lyapunov/spectrum", "direction", "[0, 0, 0]"), 1, "other than the origin");
    expect(with(sample("trees"), "lyapunov", "spectrum", flag), 1, "only a quadratic form");
    expect(with(stored(2, "shaped-lambda"), "lyapunov", "spectrum", flag), 1, "only a quadratic form");
}

#define MINUS_ONE "{\"columns\": 2, \"denominator\": \"1\", \"rows\": [\"-1 0\", \"0 -1\"]}"

static void test_function_cannot_carry_keys_that_its_proof_does_not_cover(void **state)
{
    (void)state;
    json_t *two_faced = with(with(stored(2, "pieces-half-plane"), "lyapunov", "P", MINUS_ONE), "lyapunov", "r", "0");
    with(two_faced, "", "candidate", "{\"status\": \"proved\", \"function\": {\"r\": 0, \"degree\": 2}}");
    expect(with(two_faced, "candidate/function", "P", MINUS_ONE), 1, "only a matrix proof");
    expect(with(sample("function"), "witness", "polynomial", "[]"), 1, "only a shaped proof");
    expect(with(stored(2, "core-level"), "lyapunov", "second", "{}"), 1, "only a shaped proof");
    expect(with(stored(2, "shaped-box"), "lyapunov", "coefficients", "[]"), 1, "only a pieces proof");
    expect(with(stored(2, "map-shaped"), "proofs/0/witness", "weights", "[-1, 2]"), 1, "has no weights");
}

static void test_weak_proof_is_about_the_one_candidate_that_is_not_proved(void **state)
{
    (void)state;
    json_t *weak = with(with(stored(2, "candidate-weak"), "candidate", "counterexample", NULL), "candidate", "status",
                        "\"undecided\"");
    expect(with(with(weak, "candidate/function", "P", MINUS_ONE), "candidate/function", "degree", "2"), 1,
           "given once");
    json_t *proved = stored(2, "candidate-proved");
    json_object_set(at(proved, "candidate"), "weak", at(proved, "proof"));
    expect(proved, 1, "does not agree");
}

/* x' = 5 - x rests within 1000 of 100, but not near it. */
static void test_equilibrium_cannot_hide_in_a_wide_enclosure(void **state)
{
    (void)state;
    expect(with(stored(2, "shaped-irrational"), "", "system",
                "{\"f\": [\"-x1 + 5\"], \"cone\": \"free\", \"equilibrium\": [100], \"radius\": 1000}"),
           1, "radius of the equilibrium is above");
}

#define TINY "000000000000000000000000000001" /* after the point: 1e-30 */

/* x' = -x/2 in the plane, where h is its own rate of decay, and h = |x|^2 + z' G z with G = [1 g; g 1]. */
static json_t *plane_proof(const char *g, const char *twice_g)
{
    json_t *identity = json_pack("{ss s[] s[{s[] s[{s[] s[sss]}]}]}", "margin", "1", "multipliers", "sums", "guards",
                                 "blocks", "factors", "gram", "1", g, "1");
    json_t *result =
        json_loads("{\"format\": 1, \"verdict\": \"stable\", \"scope\": \"global\","
                   " \"system\": {\"A\": [[\"-1/2\", \"0\"], [\"0\", \"-1/2\"]], \"cone\": \"free\"},"
                   " \"lyapunov\": {\"r\": 0, \"degree\": 2, \"numerator\": [{\"exponents\": [1, 1]},"
                   " {\"exponents\": [2, 0], \"coefficient\": \"2\"},"
                   " {\"exponents\": [0, 2], \"coefficient\": \"2\"}]},"
                   " \"proof\": {\"conditions\": \"lifted\", \"units\": [0, 0], \"paces\": [0], \"depth\": 0}}",
                   0, NULL);
    json_object_set_new(at(result, "lyapunov/numerator/0"), "coefficient", json_string(twice_g));
    json_object_set_new(at(result, "proof"), "identities", json_pack("[oo]", identity, json_deep_copy(identity)));
    return result;
}

static void test_block_that_is_indefinite_by_1e_minus_30_is_rejected(void **state)
{
    (void)state;
    expect(plane_proof("1", "2"), 0, "");
    expect(plane_proof("1." TINY, "2.000000000000000000000000000002"), 1, "not semidefinite");
}

static void test_identity_that_is_off_by_1e_minus_30_is_rejected(void **state)
{
    (void)state;
    expect(plane_proof("0", "0." TINY), 1, "differ in 1 terms");
}

static void test_identity_without_a_margin_or_with_a_signed_factor_is_rejected(void **state)
{
    (void)state;
    json_t *flat = with(plane_proof("1", "2"), "proof/identities/1", "margin", "\"0\"");
    expect(with(flat, "proof/identities/1/sums/0/blocks/0", "gram", "[\"2\", \"1\", \"2\"]"), 1, "margin");
    expect(with(plane_proof("1", "2"), "proof/identities/1/sums/0", "blocks",
                "[{\"factors\": [], \"gram\": [\"1\", \"0\", \"1\"]}, {\"factors\": [0, 1], \"gram\": [\"2\"]}]"),
           1, "nonnegative variables");
}

/* On the wall x1 = 0 the guard is x2, and  2 x2^2 = x2^2 + plain x2^2 + guarded x2 guard. */
static json_t *wall_proof(const char *plain, const char *guarded)
{
    json_t *result = json_loads(
        "{\"format\": 1, \"verdict\": \"stable\", \"scope\": \"global\","
        " \"system\": {\"A\": [[\"-1\", \"-1\"], [\"0\", \"-1\"]], \"cone\": \"orthant\"},"
        " \"lyapunov\": {\"r\": 0, \"degree\": 2, \"numerator\":"
        " [{\"exponents\": [2, 0], \"coefficient\": \"1\"}, {\"exponents\": [0, 2], \"coefficient\": \"1\"}]},"
        " \"proof\": {\"conditions\": \"faces\", \"units\": [0, 0], \"paces\": [0], \"depth\": 0, \"identities\":"
        " [{\"margin\": \"1\"}, {\"margin\": \"2\", \"sums\": [{\"blocks\": [{\"factors\": [0, 1], \"gram\": "
        "[\"2\"]}]}]}]}}",
        0, NULL);
    json_array_append_new(at(result, "proof/identities"),
                          json_pack("{ss s[{s[{s[s]}]} {s[i] s[{s[i] s[s]}]}]}", "margin", "1", "sums", "blocks",
                                    "gram", plain, "guards", 0, "blocks", "factors", 0, "gram", guarded));
    return result;
}

static void test_negative_multiplier_on_a_guard_is_rejected(void **state)
{
    (void)state;
    expect(wall_proof("1/2", "1/2"), 0, "");
    expect(wall_proof("1." TINY, "-0." TINY), 1, "not semidefinite");
}

static void test_proof_past_a_limit_is_refused_as_bad_input(void **state)
{
    (void)state;
    enum { LEVELS = 1000000 };
    char *tree = malloc(5 * LEVELS + 1);
    for (size_t level = 0; level < LEVELS; level++)
        memcpy(tree + 4 * level, "s0,1", sizeof "s0,1");
    memset(tree + 4L * LEVELS, 'p', LEVELS + 1);
    json_t *result = sample("trees");
    json_array_set_new(at(result, "proof/trees"), 0, json_stringn(tree, 5 * LEVELS + 1));
    free(tree);
    expect(result, 2, "deeper than the limit");
    expect(with(sample("squares"), "proof", "depth", "999999999"), 2, "depth");
    expect(with(sample("radius"), "proof", "depth", "150"), 2, "monomials");
    expect(with(sample("trees"), "proof/units", "0", "999999999999"), 2, "units");
    expect(with(sample("level"), "proof/region", "scale", "-999999999999"), 2, "scale");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_stored_sample_verifies),
        cmocka_unit_test(test_changed_coefficient_that_breaks_v_is_rejected),
        cmocka_unit_test(test_missing_condition_is_rejected),
        cmocka_unit_test(test_cut_off_tree_is_rejected),
        cmocka_unit_test(test_wrongly_dropped_cell_is_rejected),
        cmocka_unit_test(test_swapped_system_is_rejected),
        cmocka_unit_test(test_false_ray_is_rejected),
        cmocka_unit_test(test_dropped_mode_is_rejected),
        cmocka_unit_test(test_raised_level_is_rejected),
        cmocka_unit_test(test_false_instability_function_is_rejected),
        cmocka_unit_test(test_false_flag_of_definiteness_is_rejected),
        cmocka_unit_test(test_spectrum_needs_a_quadratic_form_and_a_true_direction),
        cmocka_unit_test(test_function_cannot_carry_keys_that_its_proof_does_not_cover),
        cmocka_unit_test(test_weak_proof_is_about_the_one_candidate_that_is_not_proved),
        cmocka_unit_test(test_equilibrium_cannot_hide_in_a_wide_enclosure),
        cmocka_unit_test(test_block_that_is_indefinite_by_1e_minus_30_is_rejected),
        cmocka_unit_test(test_identity_that_is_off_by_1e_minus_30_is_rejected),
        cmocka_unit_test(test_identity_without_a_margin_or_with_a_signed_factor_is_rejected),
        cmocka_unit_test(test_negative_multiplier_on_a_guard_is_rejected),
        cmocka_unit_test(test_proof_past_a_limit_is_refused_as_bad_input),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
