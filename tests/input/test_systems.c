#include "reading.h"

#include <glob.h>

#include "input/read.h"
#include "model/limits.h"

#define PLANE "A: [[-1, -2], [-1, -1]]\n"

static void test_canonical_json_is_a_system_file_with_every_default_filled_in(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"f: [-x1/2, 0.1*x1]", "{'name':'','variables':['x1','x2'],'A':[['-1/2','0'],['1/10','0']],'cone':'orthant'}"},
        {"{name: n, variables: [u], modes: [A: -1, f: [u^2]], cone: free, search: {r: 1}}",
         "{'name':'n','variables':['u'],'modes':[{'A':[['-1']]},{'f':['u^2']}],'cone':'free'}"},
        {"{A: 0, cone: {F: 2}, reflection: 3}",
         "{'name':'','variables':['x1'],'A':[['0']],'cone':{'F':[['2']]},'reflection':[['3']]}"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        System *system = test_system(cases[i][0]);
        assert_json(system_to_json(system), cases[i][1]);
        assert_true(texts_are_equal_systems(cases[i][0], cases[i][1]));
        system_destroy(system);
    }
}

static void test_every_example_survives_the_round_trip(void **state)
{
    (void)state;
    glob_t files;
    assert_int_equal(glob(SOURCE_DIR "/configs/*.yaml", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        Error error;
        System *system = system_read(files.gl_pathv[i], &error);
        assert_non_null(system);
        json_t *json = system_to_json(system);
        System *copy = system_from_json(json, &error);
        assert_non_null(copy);
        json_t *again = system_to_json(copy);
        char *text = json_dumps(json, 0);
        assert_system_is(system_read(files.gl_pathv[i], &error), text);
        free(text);
        assert_true(system_equal(system, copy) && json_equal(json, again));
        json_decref(again);
        json_decref(json);
        system_destroy(copy);
        system_destroy(system);
    }
    globfree(&files);
}

static void test_bad_files_get_their_line_column_and_cause(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"", "test.yaml:1:1: the file is empty"},
        {"# nothing\n---\n", "test.yaml:1:1: the file is empty"},
        {"A = [1 2; 3 4]", "test.yaml:1:1: a system is made of lines like"},
        {"name: x\n", "1:1: the dynamics are missing"},
        {"A: [[1, 2], [3, 4]\n", "2:1: not valid YAML"},
        {"A:\n  - [1, 2, 3]\n  - [1, 2]\n  - [1, 2, 3]", "3:5: row 2 of A has 2 entries, but A has 3 rows"},
        {"A: [[1, 2, 3], [4, 5, 6]]", "1:5: row 1 of A has 3 entries, but A has 2 rows"},
        {"A: []", "1:4: this is empty"},
        {"A:\n", "1:3: A must be a matrix"},
        {"A: [[1, [2]], [3, 4]]", "1:9: row 1 of A: expected an exact number"},
        {"A: [[1, 2],\n    [.nan, 4]]", "2:6: row 2 of A: '.nan' is not a finite number"},
        {PLANE "reflektion: 1", "2:1: unknown key 'reflektion'; did you mean 'reflection'?"},
        {PLANE "banana: 1", "2:1: unknown key 'banana'; use name, variables, A, f"},
        {PLANE PLANE, "2:1: the key 'A' is repeated"},
        {PLANE "a: 1", "2:1: the key 'A' is repeated as 'a'"},
        {PLANE "---\n" PLANE, "3:1: a second document"},
        {PLANE "f: [x1, x2]", "2:1: give only one of A and f"},
        {PLANE "F: [[1, 0]]", "walls go under cone"},
        {"F: [[1, 0], [0, 1]]", "walls under cone"},
        {PLANE "modes: [{A: 1}]", "give only one of A, f and modes"},
        {"modes: []", "1:8: modes must be a list"},
        {"modes: [{A: 1}, {f: [x1, x2]}]", "1:21: mode 2 has 2 states, but mode 1 has 1"},
        {"modes: [{A: 1, cone: free}]", "1:16: unknown key 'cone'"},
        {"f:\n  - -x1\n  - \"x1 + sin(x2)\"", "3:11: the function 'sin' is not supported"},
        {"f: [x1, x3]", "1:9: 'x3' is not a variable; the states are x1, x2"},
        {"f: -x1", "1:4: f must be a list"},
        {PLANE "variables: [x]", "2:12: variables lists 1, but the system has 2 states"},
        {PLANE "variables: [x, x]", "2:16: the variable 'x' is repeated"},
        {PLANE "variables: [x, '2y']", "variable 2 must be a name"},
        {PLANE "cone: ortant", "2:7: unknown cone 'ortant'; did you mean 'orthant'?"},
        {PLANE "cone: [[1, 0]]", "2:7: the cone must be orthant, free"},
        {PLANE "cone: {F: [[1, 0]], rays: [[1, 0]]}", "exactly one of F and rays"},
        {PLANE "cone: {F: [[1, 0, 0]]}", "2:12: row 1 of F has 3 entries, but the system has 2 states"},
        {PLANE "search: {degre: 2}", "2:10: unknown key 'degre'; did you mean 'degree'?"},
        {PLANE "search: {degree: [2, 6]}", "2:18: degree takes one value"},
        {PLANE "name: \"a\\e[2J\"", "the name holds the control character U+001B"},
        {PLANE "name: \"a\\0b\"", "control character"},
        {PLANE "name: a\033b", "2:8: the control character 0x1B"},
        {"{verdict: stable, system: {}}", "this is a result"},
        {"A: &a [*a]", "1:8: the alias *a refers to no finished value"},
    };
    assert_all_refused(cases, COUNT(cases));
}

static void test_search_defaults_keep_their_places_under_canonical_keys(void **state)
{
    (void)state;
    System *system = test_system(PLANE "search:\n  Time_Limit: 5\n  degree: 2:6");
    assert_json(json_incref(system->search), "{'degree':{'value':'2:6','place':'test.yaml:4:11'},"
                                             "'time-limit':{'value':'5','place':'test.yaml:3:15'}}");
    system_destroy(system);
}

static void test_json_of_a_result_is_read_strictly_and_names_no_file(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"{\"A\": [[0.1]], \"cone\": \"free\"}", "expected an exact number"},
        {"{\"A\": [[\"1 + 1\"]], \"cone\": \"free\"}", "is not a number"},
        {"{\"A\": \"A.csv\", \"cone\": \"free\"}", "it needs A or f"},
        {"{\"A\": [[1]], \"cone\": {\"F\": [[1], [-1]]}}", "no interior"},
        {"{\"A\": [[1]], \"cone\": \"orthant\", \"reflection\": [[-1]]}", "not a P-matrix"},
        {"{\"A\": [[1]], \"is_facet\": []}", "system: unknown key"},
        {"{\"A\": [[1]], \"name\": \"\\u009b\"}", "control character"},
    };
    enter_scratch_folder();
    write_text("A.csv", "1\n");
    for (size_t i = 0; i < COUNT(cases); i++) {
        json_t *json = json_loads(cases[i].text, 0, NULL);
        Error error;
        assert_null(system_from_json(json, &error));
        assert_contains(error.message, cases[i].message);
        json_decref(json);
    }
}

static void test_equality_is_of_dynamics_and_not_of_spelling(void **state)
{
    (void)state;
    assert_true(texts_are_equal_systems(PLANE, "{variables: [u, v], f: [-u - 2*v, -u - v], name: other}"));
    assert_true(texts_are_equal_systems(PLANE, PLANE "cone: {F: [0 3; 1 1; 2 0; 0 0]}"));
    assert_true(texts_are_equal_systems(PLANE, PLANE "reflection: [2 0; 0 3]"));
    assert_true(texts_are_equal_systems("modes: [A: 1, A: 2]", "modes: [A: 2, A: 1]"));
    assert_false(texts_are_equal_systems(PLANE, "A: [[-1, -2], [-1, 1]]"));
    assert_false(texts_are_equal_systems(PLANE, "A: -1"));
    assert_false(texts_are_equal_systems(PLANE, PLANE "cone: {F: [1 0]}"));
    assert_false(texts_are_equal_systems(PLANE, PLANE "cone: {F: [-1 0; 0 1]}"));
    assert_false(texts_are_equal_systems(PLANE, PLANE "reflection: [1 1; 0 1]"));
    assert_false(texts_are_equal_systems("A: 1", "modes: [A: 1, A: 2]"));
}

static void test_blend_keeps_the_cone_and_finds_its_own_degrees(void **state)
{
    (void)state;
    System *system = test_system("{modes: [f: [x1 + x1^3], A: -2], cone: {F: [1; 2]}}");
    const fmpq weights[] = {{2, 3}, {1, 3}};
    System *blend = system_blend(system, weights);
    system_destroy(system);
    assert_json(system_to_json(blend), "{'name':'','variables':['x1'],'f':['2/3*x1^3'],'cone':{'F':[['1'],['2']]}}");
    assert_int_equal(blend->modes->low_degree, 3);
    assert_true(blend->rank == 1 && blend->is_facet[0] && !blend->is_facet[1]);
    system_destroy(blend);
}

static void assert_repetition_refused(const char *head, const char *part, size_t count, const char *tail)
{
    char *text = repeated(head, part, count, tail);
    assert_refused(text, "limit");
    free(text);
}

static void test_input_past_a_limit_is_refused(void **state)
{
    (void)state;
    assert_refused("f: [(x1+x2)^999999999, x1]", "limit");
    assert_refused("f: [(x1+x2)^101, x1]", "the degree is past the limit");
    assert_refused("f: [x1^60*x1^60]", "the degree is past the limit");
    assert_refused("f: [((9^999)^999)^999*x1]", "digits");
    assert_refused("f: [(x1+x2+x3+x4+x5+x6+x7+x8)^100, 0, 0, 0, 0, 0, 0, 0]", "limit");
    assert_refused("A: 1e999999999", "limit");
    assert_repetition_refused("A: -1\nconstraints: 0 <= ", "(", 50000, "");
    assert_repetition_refused("A: ", "[", 50000, "");
    assert_repetition_refused("A: ", "{a: ", 50000, "");
    assert_repetition_refused("A: ", "1", LIMIT_DIGITS + 1, "");
    assert_repetition_refused("f: [", "0, ", LIMIT_STATES, "0]");
    assert_repetition_refused("A: [", "[], ", LIMIT_LARGE_STATES, "[]]");
    assert_repetition_refused("A: '", "1 ", 5000000, "'");
    assert_repetition_refused("A: 1\ncone: {F: [", "1; ", LIMIT_WALLS, "1]}");
    assert_repetition_refused("modes: [", "A: 1, ", LIMIT_MODES, "A: 1]");
    assert_repetition_refused("A: 1\nname: ", "n", LIMIT_NAME_BYTES + 1, "");
    assert_repetition_refused("A: 1\nvariables: [", "n", LIMIT_VARIABLE_BYTES + 1, "]");
    assert_repetition_refused("A: 1", " ", LIMIT_SYSTEM_BYTES, "");
}

static void test_aliases_work_but_a_bomb_is_refused(void **state)
{
    (void)state;
    assert_true(texts_are_equal_systems("A: [&row [1, &two 2], *row]\ncone: {F: [[*two, 0]]}",
                                        "A: [[1, 2], [1, 2]]\ncone: {F: [[1, 0]]}"));
    char bomb[2000] = "a0: &a0 [1, 1]\n";
    for (int i = 1; i < 40; i++)
        snprintf(bomb + strlen(bomb), 64, "a%d: &a%d [*a%d, *a%d]\n", i, i, i - 1, i - 1);
    assert_refused(bomb, "aliases included");
}

static void test_long_runs_of_signs_and_terms_need_no_deep_stack(void **state)
{
    (void)state;
    char *signs = repeated("f: ['", "-", 200000, "x1']"), *terms = repeated("f: [", "x1 - x1 + ", 20000, "x1]");
    assert_true(texts_are_equal_systems(signs, terms));
    free(terms);
    free(signs);
}

static void test_largest_number_of_states_is_read(void **state)
{
    (void)state;
    char *text = repeated("f: [", "-x256, ", LIMIT_STATES - 1, "x1]");
    System *system = test_system(text);
    assert_true(system->n == LIMIT_STATES && system->orthant && system->rank == LIMIT_STATES);
    system_destroy(system);
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_canonical_json_is_a_system_file_with_every_default_filled_in),
        cmocka_unit_test(test_every_example_survives_the_round_trip),
        cmocka_unit_test(test_bad_files_get_their_line_column_and_cause),
        cmocka_unit_test(test_search_defaults_keep_their_places_under_canonical_keys),
        cmocka_unit_test(test_json_of_a_result_is_read_strictly_and_names_no_file),
        cmocka_unit_test(test_equality_is_of_dynamics_and_not_of_spelling),
        cmocka_unit_test(test_blend_keeps_the_cone_and_finds_its_own_degrees),
        cmocka_unit_test(test_input_past_a_limit_is_refused),
        cmocka_unit_test(test_aliases_work_but_a_bomb_is_refused),
        cmocka_unit_test(test_long_runs_of_signs_and_terms_need_no_deep_stack),
        cmocka_unit_test(test_largest_number_of_states_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
