/* Systems as results hold them, and when two are the same. */
#include "support/testing.h"

#include <stdlib.h>

#define BOX "f: [-3*x1 - x2 - 1, -x1 - 2*x2 + 4]\nconstraints: [-1 <= x1 <= 1, -1 <= x2 <= 1]\n"
#define IRRATIONAL "f: [2 - x1^2, -x1 - x2]\n"
#define CONTACT "A: [[0, 1], [-5, -2]]\nb: [0, 5]\ncomplementarity: {B: [[0], [-1]], C: [[-1, 0]], D: [[1/20]]}\n"

static void test_each_kind_of_system_comes_back_as_it_was(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "name: été\nvariables: [e, e1]\nf: [-e^2 + 3/2*e*e1, -2*e1]\ncone: {F: [[1, 0], [1, 1]]}",
        "A: [[-1, 0, 0], [0, -1, 0], [0, 0, -1]]\nreflection: [[4, 4, 4], [0, 4, 4], [3, 3, 4]]",
        "f: [-1, 1/2]\nreflection: [[1, 0], [-1, 1]]",
        "f: [-x1, -2*x2, -x3]\nconstraints: [x1 + x2 + x3 = 1, x3 >= 1/2]",
        "modes: [{f: [1 - 3*x1/(2 + x1), -1]}, {A: [[-1, 0], [0, 0]], b: [1, -2]}]",
        "f: [x2, 'x1 + 5*sat(-2*x1 - x2)']\nconstraints: [x1 <= 3]",
        BOX,
        IRRATIONAL,
        CONTACT,
    };
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        System *system = test_system(texts[k]);
        json_t *json = system_to_json(system);
        Error error = {0};
        System *stored = system_from_json(json, &error);
        assert_string_equal(error.message, "");
        json_t *again = system_to_json(stored);
        assert_true(json_equal(json, again));
        char *text = json_dumps(json, 0);
        System *as_file = test_system(text);
        assert_true(system_equal(system, stored) && system_equal(system, as_file));
        free(text);
        json_decref(again);
        json_decref(json);
        system_destroy(as_file);
        system_destroy(stored);
        system_destroy(system);
    }
}

static void assert_change_refused(const char *text, const char *change, ErrorKind kind, const char *cause)
{
    System *system = test_system(text);
    json_t *json = system_to_json(system);
    assert_int_equal(json_object_update_new(json, json_loads(change, 0, NULL)), 0);
    Error error;
    assert_null(system_from_json(json, &error));
    assert_contains(error.message, cause);
    assert_int_equal(error.kind, kind);
    json_decref(json);
    system_destroy(system);
}

static void test_point_that_is_no_equilibrium_is_rejected(void **state)
{
    (void)state;
    assert_change_refused(BOX, "{\"equilibrium\": [\"-1/2\", \"1\"]}", ERROR_REJECTED, "moves");
    assert_change_refused(BOX, "{\"equilibrium\": [\"-6/5\", \"13/5\"]}", ERROR_REJECTED, "outside");
    assert_change_refused(BOX, "{\"multipliers\": [\"0\", \"0\", \"-8/3\", \"0\"]}", ERROR_REJECTED, "multiplier 3");
    assert_change_refused(IRRATIONAL, "{\"radius\": \"0\"}", ERROR_REJECTED, "moves");
    assert_change_refused(IRRATIONAL, "{\"radius\": \"-1e-20\"}", ERROR_REJECTED, "positive radius");
    assert_change_refused(IRRATIONAL, "{\"radius\": \"1e-60\"}", ERROR_REJECTED, "within its radius");
    assert_change_refused(IRRATIONAL, "{\"radius\": \"2\"}", ERROR_REJECTED, "a wall or a multiplier");
    assert_change_refused(IRRATIONAL, "{\"equilibrium\": [\"1.4142\", \"0\"]}", ERROR_REJECTED, "within its radius");
    assert_change_refused(IRRATIONAL, "{\"multipliers\": [\"0\", \"0\"]}", ERROR_REJECTED, "within its radius");
    assert_change_refused(IRRATIONAL, "{\"multipliers\": [\"1\", \"1\"]}", ERROR_REJECTED, "a wall or a multiplier");
}

static void test_stored_system_is_read_strictly(void **state)
{
    (void)state;
    assert_change_refused(BOX, "{\"parameters\": {\"k\": \"2\"}}", ERROR_INPUT, "unknown key 'parameters'");
    assert_change_refused(BOX, "{\"cone\": \"free\"}", ERROR_INPUT, "exactly one");
    assert_change_refused(BOX, "{\"constraints\": [\"x1^2 >= 0\"]}", ERROR_INPUT, "not linear");
    assert_change_refused(BOX, "{\"constraints\": [\"x1 >= 0.5\"]}", ERROR_INPUT, "not as conelyap writes it");
    assert_change_refused(BOX, "{\"A\": [[\"1\", \"2\"], [\"3\"]]}", ERROR_INPUT, "A: row 2");
    assert_change_refused(BOX, "{\"variables\": [\"x\", \"x\"]}", ERROR_INPUT, "different names");
    assert_change_refused(BOX, "{\"name\": \"\\u001b[2J\"}", ERROR_INPUT, "control character");
    assert_change_refused(IRRATIONAL, "{\"f\": [\"x1^101\", \"x2\"]}", ERROR_INPUT, "limit of degree");
    assert_change_refused(IRRATIONAL, "{\"f\": [\"x1 + \", \"x2\"]}", ERROR_INPUT, "expected a number or a variable");
    assert_change_refused(IRRATIONAL, "{\"f\": [\"(x1)/(x2)\", \"x2\"]}", ERROR_INPUT, "denominator");
    assert_change_refused(IRRATIONAL, "{\"f\": [\"(x1)/(0)\", \"(x2)/(0)\"]}", ERROR_INPUT, "divides by zero");
}

static bool are_equal(const char *one, const char *other)
{
    System *a = test_system(one), *b = test_system(other);
    const bool equal = system_equal(a, b);
    assert_int_equal(system_equal(b, a), equal);
    system_destroy(a);
    system_destroy(b);
    return equal;
}

static void test_order_and_scale_of_rows_make_no_difference(void **state)
{
    (void)state;
    assert_true(are_equal(BOX, "A: [[-3, -1], [-1, -2]]\nb: [-1, 4]\n"
                               "constraints: [2*x2 <= 2, x2 >= -1, x1 <= 1, x1 >= -1, x1 + x2 <= 9]"));
    assert_true(are_equal("f: [-x1, -x2]\nconstraints: [x1 + x2 = 1, x1 >= 0]",
                          "f: [-x1, -x2]\nconstraints: [2 = 2*x1 + 2*x2, x2 <= 1]"));
    assert_true(are_equal("f: ['-2*x1 + max(0, x1)']\ncone: free",
                          "A: [[-2]]\ncomplementarity: {B: [[1]], C: [[-1]], D: [[1]]}"));
    assert_true(are_equal("variables: [a, b]\nf: [-a, a - b]", "A: [[-1, 0], [1, -1]]"));
}

static void test_each_part_tells_systems_apart(void **state)
{
    (void)state;
    assert_false(are_equal("variables: [a, b]\nA: [[-1, 0], [1, -1]]", "variables: [b, a]\nA: [[-1, 0], [1, -1]]"));
    assert_false(are_equal(BOX, "f: [-3*x1 - x2 - 1, -x1 - 2*x2 + 4]\nconstraints: [-1 <= x1 <= 2, -1 <= x2 <= 1]"));
    assert_false(are_equal("f: [-x1, -x2]\nconstraints: [x1 = x2, x1 <= 1]", "f: [-x1, -x2]\nconstraints: [x1 <= 1]"));
    assert_false(are_equal("f: [-x1/(1 + x1)]", "f: [-x1/(1 + 2*x1)]"));
    assert_false(
        are_equal("f: [x1^3 - x1]\ncone: free\nequilibrium: [1]", "f: [x1^3 - x1]\ncone: free\nequilibrium: [-1]"));
    assert_false(are_equal("A: [[-2]]\ncomplementarity: {B: [[1]], C: [[-1]], D: [[1]]}",
                           "A: [[-2]]\ncomplementarity: {B: [[1]], C: [[-1]], D: [[2]]}"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_kind_of_system_comes_back_as_it_was),
        cmocka_unit_test(test_point_that_is_no_equilibrium_is_rejected),
        cmocka_unit_test(test_stored_system_is_read_strictly),
        cmocka_unit_test(test_order_and_scale_of_rows_make_no_difference),
        cmocka_unit_test(test_each_part_tells_systems_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
