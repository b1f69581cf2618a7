/* The general model from a file to a verdict: what must not change it, and what `verify` must not let pass. */
#include "support/testing.h"

#include <math.h>
#include <slepcsys.h>

#include "conelyap/conelyap.h"
#include "model/json.h"
#include "proof/checker.h"
#include "proof/core.h"
#include "proof/result.h"
#include "support/random_systems.h"

enum { TEXT_BYTES = 1024 };

static json_t *solve_system(conelyap_system *system, const char *option)
{
    const char *const options[] = {"time-limit=200", option, NULL};
    conelyap_result *result;
    conelyap_error error;
    if (conelyap_solve(NULL, &result, MPI_COMM_SELF, system, options, &error) != CONELYAP_OK ||
        conelyap_verify(result, system, &error) != CONELYAP_OK)
        fail_msg("%s", error.message);
    json_t *json = json_incref(((Result *)result)->json);
    conelyap_result_destroy(result);
    conelyap_system_destroy(system);
    return json;
}

static json_t *solve(const char *text, const char *option)
{
    return solve_system((conelyap_system *)test_system(text), option);
}

/* "stable global", "stable local", "unstable" or the like. */
static void describe(char *claim, const char *text, bool with_scope)
{
    json_t *result = solve(text, with_scope ? NULL : "degree=2"); /* which spares the search for a larger region */
    if (!with_scope && json_has_text(result, "verdict", "unknown")) {
        json_decref(result);
        result = solve(text, NULL);
    }
    const char *scope = with_scope ? json_string_value(json_object_get(result, "scope")) : NULL;
    snprintf(claim, TEXT_BYTES, "%s%s%s", json_string_value(json_object_get(result, "verdict")), scope ? " " : "",
             scope ? scope : "");
    json_decref(result);
}

static void assert_claim(const char *text, const char *expected)
{
    char claim[TEXT_BYTES];
    describe(claim, text, true);
    if (strcmp(claim, expected) != 0)
        fail_msg("%s, but not %s, for\n%s", claim, expected, text);
}

static void assert_same_verdict(const char *one, const char *other, bool with_scope)
{
    char a[TEXT_BYTES], b[TEXT_BYTES];
    describe(a, one, with_scope);
    describe(b, other, with_scope);
    if (strcmp(a, b) != 0 || strcmp(a, "unknown") == 0)
        fail_msg("%s for\n%s\nbut %s for\n%s", a, one, b, other);
}

/* x' = A (x - p) on a cone with its apex at p. */
static void write_plane(char *text, const int *a, int p1, int p2, const char *more)
{
    snprintf(text, TEXT_BYTES,
             "parameters: {p: %d/3, q: %d}\nf: ['(%d)*(x1 - p) + (%d)*(x2 - q)', '(%d)*(x1 - p) + (%d)*(x2 - q)']\n"
             "constraints: [x1 >= p, 'x2 - q >= (%d)*(x1 - p)'%s]\nequilibrium: [p, q]",
             p1, p2, a[0], a[1], a[2], a[3], a[4], more);
}

static void test_translation_and_a_far_wall_keep_the_verdict(void **state)
{
    (void)state;
    uint64_t seed = 7;
    for (int trial = 0; trial < 8; trial++) {
        int a[5];
        for (int k = 0; k < 5; k++)
            a[k] = k == 4 ? random_between(&seed, -1, 1) : random_between(&seed, -9, k % 3 ? 9 : 2);
        char plain[TEXT_BYTES], moved[TEXT_BYTES];
        write_plane(plain, a, 0, 0, "");
        write_plane(moved, a, random_between(&seed, 1, 50), random_between(&seed, -50, 50), "");
        assert_same_verdict(plain, moved, true);
        write_plane(moved, a, 0, 0, ", x1 + x2 <= 1000");
        assert_same_verdict(plain, moved, false);
    }
}

static void test_max_has_the_verdict_of_its_complementarity_problem(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (int trial = 0; trial < 4; trial++) {
        const int gain = random_between(&seed, -3, 0), cross = random_between(&seed, 1, 4), bias = trial % 3 - 1;
        char by_max[TEXT_BYTES], by_rows[TEXT_BYTES];
        snprintf(by_max, TEXT_BYTES, "f: ['-x1 + max(0, (%d)*x1 - %d*x2 + (%d))', x1 - x2]\ncone: free", gain, cross,
                 bias);
        snprintf(by_rows, TEXT_BYTES,
                 "A: [[-1, 0], [1, -1]]\ncomplementarity: {B: [[1], [0]], C: [[%d, %d]], D: [[2]], c: [%d]}", -2 * gain,
                 2 * cross, -2 * bias);
        assert_same_verdict(by_max, by_rows, true);
    }
}

static void test_drifts_are_decided(void **state)
{
    (void)state;
    assert_claim("f: [-1, -1, -1]\nreflection: [[1, 3/2, 0], [0, 1, 3/2], [3/2, 0, 1]]", "stable global");
    assert_claim("f: [-1, 1/2]", "unstable");
    assert_claim("f: [-1, 0]", "not-attractive");
    assert_claim("f: [-1, 1]\ncone: {F: [[1, 0]]}", "unstable");
}

/* All three walls push at the corner, and yet they pin nothing: each turn about it multiplies the state by 8. */
static void test_oblique_walls_that_push_need_not_hold(void **state)
{
    (void)state;
    assert_claim("f: [-1, -1, -1]\nreflection: [[1, 3, 0], [0, 1, 3], [3, 0, 1]]\n"
                 "constraints: [x1 >= 1, x2 >= 1, x3 >= 1]",
                 "unstable");
}

/* Puts the JSON text at the path of keys, which ends with NULL, and has the result rejected. */
static void assert_forgery_rejected(const json_t *genuine, const char *value, const char *const *path,
                                    const char *cause)
{
    json_t *forged = json_deep_copy(genuine), *parent = forged;
    for (; path[1]; path++)
        parent = json_object_get(parent, *path);
    assert_int_equal(json_object_set_new(parent, *path, json_loads(value, JSON_DECODE_ANY, NULL)), 0);
    Error error;
    Result *result = result_from_json(forged, &error);
    assert_false(result && checker_accepts(forged, result->system, &error));
    assert_int_equal(error.kind, ERROR_REJECTED);
    assert_contains(error.message, cause);
    result_destroy(result);
    json_decref(forged);
}

#define assert_rejected(genuine, cause, value, ...)                                                                    \
    assert_forgery_rejected(genuine, value, (const char *const[]){__VA_ARGS__, NULL}, cause)

/* The corners (1, 1) and (-1, -1) are equilibria too. */
#define CORNER "A: [[2, -1], [7, -3]]\nconstraints: [-1 <= x1 <= 1, -1 <= x2 <= 1]\nsearch: {degree: 2}"

static void test_region_may_not_cross_a_dropped_wall_or_hold_a_second_equilibrium(void **state)
{
    (void)state;
    static const char *const methods[] = {"method=lifted", "method=lp", "method=shaped"};
    for (size_t k = 0; k < sizeof methods / sizeof *methods; k++) {
        json_t *result = solve(CORNER, methods[k]);
        const bool carried = core_is_cited(result);
        const char *cause = carried ? "may cross a wall" : "";
        assert_int_equal(carried, k < 2);
        assert_rejected(result, cause, "\"global\"", "scope");
        assert_rejected(result, cause, "\"1e30\"", "lyapunov", "level");
        assert_rejected(result, "equilibrium", "[\"1/2\", \"0\"]", "system", "equilibrium");
        if (carried)
            assert_rejected(result, cause,
                            "[\"-1000*x1 + 1 >= 0\", \"x1 + 1 >= 0\", \"x2 + 1 >= 0\", \"-x2 + 1 >= 0\"]", "system",
                            "constraints");
        json_decref(result);
    }
}

static void test_level_may_not_pass_that_of_the_core(void **state)
{
    (void)state;
    json_t *result = solve("f: [-(x1 - 1) + (x1 - 1)^2]\nconstraints: [x1 >= 1]\nequilibrium: [1]", "method=lp");
    assert_rejected(result, "larger than", "\"global\"", "scope");
    assert_rejected(result, "larger than", "\"1e30\"", "lyapunov", "level");
    assert_rejected(result, "region", "{}", "proof", "core");
    json_decref(result);
}

/* The same field on the face x2 = 0, where the wall now pushes. */
static void test_face_of_a_wall_that_pushes_proves_no_stability(void **state)
{
    (void)state;
    json_t *result = solve("f: [1 - x1, -2*x2]\nconstraints: [x2 >= 0]", "method=lifted");
    assert_rejected(result, "proves no stability",
                    "{\"f\": [\"1 - x1\", \"-1\"], \"constraints\": [\"x2 >= 0\"], \"equilibrium\": [1, 0], "
                    "\"multipliers\": [1]}",
                    "system");
    json_decref(result);
}

/* With D = 1/4, the field for x1 > 0 is 2 x1. */
static void test_changed_feedthrough_is_rejected(void **state)
{
    (void)state;
    json_t *result = solve("A: [[-2]]\ncomplementarity: {B: [[1]], C: [[-1]], D: [[1]]}", NULL);
    assert_string_equal(json_string_value(json_object_get(result, "verdict")), "stable");
    assert_rejected(result, "", "[[\"1/4\"]]", "system", "complementarity", "D");
    json_decref(result);
}

/* Friction of size 1 holds the spring anywhere from -1 to 1. */
static void test_dry_friction_leaves_a_segment_of_equilibria(void **state)
{
    (void)state;
    assert_claim("f: [x2, '-x2 - max(0, x1)']\ncone: free", "not-attractive");
    json_t *result =
        solve("A: [[0, 1], [-1, -1]]\nb: [0, 1]\n"
              "complementarity: {B: [[0, 0], [-2, 0]], C: [[0, -1], [0, 0]], D: [[0, 1], [-1, 0]], c: [0, 1]}",
              NULL);
    assert_string_equal(json_string_value(json_object_get(result, "verdict")), "not-attractive");
    assert_rejected(result, "not shown", "[0, 0]", "witness", "point");
    assert_rejected(result, "not shown", "[2, 0]", "witness", "point");
    assert_rejected(result, "only not-attractive", "\"unstable\"", "verdict");

    /* Its equilibria are 0, 1 and 2, and the first is stable. */
    json_t *bistable = solve("f: ['-x1 + 2*max(0, x1 - 1/2) - 2*max(0, x1 - 3/2)']\ncone: free", "degree=2");
    json_object_set(result, "system", json_object_get(bistable, "system"));
    assert_rejected(result, "not shown", "[2]", "witness", "point");
    json_decref(bistable);
    json_decref(result);
}

static void test_model_from_arrays_has_its_function_in_its_own_coordinates(void **state)
{
    (void)state;
    const conelyap_model model = {.n = 1,
                                  .A = (double[]){-2},
                                  .b = (double[]){2},
                                  .constraints = (const char *[]){"x1 >= 0", NULL},
                                  .m = 1,
                                  .B = (double[]){-1},
                                  .C = (double[]){-1},
                                  .D = (double[]){1}};
    conelyap_system *system;
    conelyap_result *result;
    double point;
    assert_int_equal(conelyap_system_general(&system, &model, NULL), CONELYAP_OK);
    assert_int_equal(conelyap_solve(NULL, &result, MPI_COMM_SELF, system, NULL, NULL), CONELYAP_OK);
    conelyap_system_equilibrium(&point, conelyap_result_system(result));
    assert_true(fabs(point - 2.0 / 3) < 1e-15);
    char *function = conelyap_result_function(result);
    assert_contains(function, "(x1 - 2/3)^2");
    free(function);
    conelyap_result_destroy(result);
    conelyap_system_destroy(system);

    conelyap_error error;
    assert_int_equal(conelyap_system_general(&system, &(conelyap_model){.n = 1, .A = model.A, .m = 1}, &error),
                     CONELYAP_BAD_INPUT);
    assert_contains(error.message, "B is NULL");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_translation_and_a_far_wall_keep_the_verdict),
        cmocka_unit_test(test_max_has_the_verdict_of_its_complementarity_problem),
        cmocka_unit_test(test_drifts_are_decided),
        cmocka_unit_test(test_oblique_walls_that_push_need_not_hold),
        cmocka_unit_test(test_region_may_not_cross_a_dropped_wall_or_hold_a_second_equilibrium),
        cmocka_unit_test(test_level_may_not_pass_that_of_the_core),
        cmocka_unit_test(test_face_of_a_wall_that_pushes_proves_no_stability),
        cmocka_unit_test(test_changed_feedthrough_is_rejected),
        cmocka_unit_test(test_dry_friction_leaves_a_segment_of_equilibria),
        cmocka_unit_test(test_model_from_arrays_has_its_function_in_its_own_coordinates),
    };
    if (SlepcInitializeNoArguments())
        return 1;
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return SlepcFinalize() || failures;
}
