/* The text of results that are written by hand here, since printing checks no proof. */
#include "search/results.h"

#include "report/text.h"
#include "report/text_progress.h"
#include "search/envelope.h"

#define SEARCH(ended)                                                                                                  \
    "'search': {'ended': '" ended "', 'method': 'lp', 'r': [0, 2], 'degree': [1, 12], 'seconds': 3, "                  \
    "'time_limit': 30, 'memory_limit': 1073741824, 'longest_estimate': 600}"

static char text[8192];

/* Single quotes in the keys stand for double ones. */
static void print(const char *system_text, const char *keys)
{
    char *quoted = strdup(keys);
    for (char *quote; (quote = strchr(quoted, '\''));)
        *quote = '"';
    System *system = test_system(system_text);
    json_t *certificate = json_loads(quoted, 0, NULL);
    assert_non_null(certificate);
    json_t *json = envelope_create(system, NULL);
    json_object_update(json, certificate);
    Error error;
    Result *result = result_from_json(json, &error);
    assert_non_null(result);
    FILE *stream = fmemopen(text, sizeof text, "w");
    text_print_result(stream, result);
    fclose(stream);
    result_destroy(result);
    json_decref(json);
    json_decref(certificate);
    system_destroy(system);
    free(quoted);
}

static void test_indefinite_v_is_flagged_with_its_direction(void **state)
{
    (void)state;
    print("name: plant\n" STABLE_SYSTEM,
          "{'verdict': 'stable', 'scope': 'global', 'lyapunov': {'r': 0, 'degree': 2, 'numerator': ["
          "{'exponents': [2, 0], 'coefficient': '1'}, {'exponents': [1, 1], 'coefficient': '3'}], 'spectrum': "
          "{'eigenvalues': [-1.08, 2.08], 'positive_definite': false, 'direction': ['1', '-1']}}}");
    assert_contains(text, "stable: the origin of plant is globally asymptotically stable on the orthant x >= 0");
    assert_contains(text, "V = x1^2 + 3*x1*x2\n");
    assert_contains(text, "copositive but not positive definite");
    assert_contains(text, "(1, -1)");
}

static void test_local_verdict_shows_its_level_and_denominator(void **state)
{
    (void)state;
    print(STABLE_SYSTEM, "{'verdict': 'stable', 'scope': 'local', 'lyapunov': {'r': 1, 'degree': 4, 'level': '1/8', "
                         "'numerator': [{'exponents': [4, 0], 'coefficient': '1'}]}}");
    assert_contains(text, "locally");
    assert_contains(text, "V = (x1^4) / |x|^2");
    assert_contains(text, "V <= 0.125");
}

static void test_ray_on_an_axis_is_named(void **state)
{
    (void)state;
    print("modes: [{A: [[1, 0], [0, 1]]}, {A: [[1, 0], [0, 2]]}]",
          "{'verdict': 'unstable', 'witness': {'kind': 'rational', 'direction': [0.0, 1.0], "
          "'rate': 0.5, 'walls': [1], 'weights': ['1/3', '2/3']}}");
    assert_contains(text, "through (0, 1), on the x2 axis");
    assert_contains(text, "growth rate is 0.5");
    assert_contains(text, "weights (1/3, 2/3)");
}

static void test_unknown_says_what_was_ruled_out_and_what_to_raise(void **state)
{
    (void)state;
    print(STABLE_SYSTEM,
          "{'nodes': ["
          "{'method': 'lp', 'goal': 'stable', 'r': 0, 'degree': 4, 'depth': 2, 'status': 'infeasible', 'seconds': 1},"
          "{'method': 'lp', 'goal': 'stable', 'r': 0, 'degree': 2, 'depth': 2, 'status': 'ruled-out', 'seconds': 1},"
          "{'method': 'lp', 'goal': 'stable', 'r': 0, 'degree': 4, 'depth': 4, 'status': 'infeasible', 'seconds': 1},"
          "{'method': 'lp', 'goal': 'stable', 'r': 0, 'degree': 3, 'depth': 2, 'status': 'ruled-out', 'seconds': 1},"
          "{'method': 'sos', 'goal': 'stable', 'r': 0, 'degree': 3, 'depth': 0, 'status': 'infeasible', 'seconds': 1},"
          "{'method': 'sos', 'goal': 'stable', 'r': 0, 'degree': 4, 'depth': 0, 'status': 'failed', 'seconds': 1},"
          "{'method': 'lp', 'goal': 'stable', 'r': 0, 'degree': 4, 'depth': 8, 'status': 'too-slow', "
          "'estimated_seconds': 7200}], " SEARCH("exhausted") "}");
    assert_contains(text, "numerical finding and not a proof:\n    r 0 with degree 2, 3\n");
    assert_contains(text, "Raise --depth");
    assert_contains(text, "the quickest at 2 h");
    assert_contains(text, "1 node failed numerically");
    assert_contains(text, "  r   degree   lp                              sos\n"
                          "  0   2,3      ruled out at 2                  -\n"
                          "  0   4        none up to 4, too slow from 8   failed at 0\n");
    assert_null(strstr(text, "lowest-degree"));
}

static void test_unknown_of_mixed_degrees_names_the_lowest_degree_part(void **state)
{
    (void)state;
    print("f: [x2 - x1^3, -x1]\ncone: free", "{" SEARCH("exhausted") "}");
    assert_contains(text, "lowest-degree part decides nothing");
}

static void test_only_a_terminal_gets_the_live_line(void **state)
{
    (void)state;
    Entry entry = {.node = {.method = METHOD_LP, .degree = 2, .depth = 4}, .state = ENTRY_RUNNING};
    const Lattice lattice = {.entries = &entry, .count = 1};
    for (int live = 0; live <= 1; live++) {
        ProgressText progress = {.stream = fmemopen(text, sizeof text, "w"), .live = live};
        text_progress_tick(&progress, &lattice, 1);
        text_progress_node(&progress, &entry, 2);
        text_progress_erase(&progress);
        fclose(progress.stream);
        assert_contains(text, "lp at r 0, degree 2, depth 4");
        assert_int_equal(count_occurrences(text, "\r"), 2 * live);
        assert_int_equal(count_occurrences(text, "\n"), !live);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_indefinite_v_is_flagged_with_its_direction),
        cmocka_unit_test(test_local_verdict_shows_its_level_and_denominator),
        cmocka_unit_test(test_ray_on_an_axis_is_named),
        cmocka_unit_test(test_unknown_says_what_was_ruled_out_and_what_to_raise),
        cmocka_unit_test(test_unknown_of_mixed_degrees_names_the_lowest_degree_part),
        cmocka_unit_test(test_only_a_terminal_gets_the_live_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
