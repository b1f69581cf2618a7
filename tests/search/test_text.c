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

static void test_default_orthant_is_named_beside_a_saturation(void **state)
{
    (void)state;
    print("f: [-sat(x1), -x2]", "{'verdict': 'unknown'}");
    assert_contains(text, "(the default)");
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
    assert_null(strstr(text, "Raise --de")); /* a depth was too slow already, and degree 12 was not reached */
    assert_contains(text, "the quickest at 2 h");
    assert_contains(text, "1 node failed numerically");
    assert_contains(text, "  r   degree   lp                              sos\n"
                          "  0   2,3      ruled out at 2                  -\n"
                          "  0   4        none up to 4, too slow from 8   failed at 0\n");
    assert_null(strstr(text, "lowest-degree"));
}

static void test_trend_says_what_was_simulated(void **state)
{
    (void)state;
    const char *decaying =
        "{'nodes': [{'method': 'rays', 'status': 'infeasible', 'trend': 'decays'}], " SEARCH("exhausted") "}";
    print("f: [x2 - x1^3, -x1]\ncone: free", decaying);
    assert_contains(text, "trajectories of the lowest-degree part of the field decay");
    print("modes: [{A: [[-1, 0], [0, -1]]}, {A: [[-1, 0], [0, -2]]}]", decaying);
    assert_contains(text, "trajectories of the field decay");
    assert_contains(text, "without switching");
}

static void test_too_large_says_how_much_is_needed_where_memory_would_help(void **state)
{
    (void)state;
    print(STABLE_SYSTEM,
          "{'nodes': ["
          "{'method': 'sos', 'status': 'too-large', 'estimated_bytes': 3221225472, 'estimated_seconds': 5},"
          "{'method': 'sos', 'status': 'too-large', 'estimated_bytes': 2147483648, 'estimated_seconds': 1e9},"
          "{'method': 'lp', 'status': 'too-large', 'estimated_bytes': 1e6, 'estimated_seconds': 1}], " SEARCH(
              "exhausted") "}");
    assert_contains(text, "1 node would need more than its 1 GiB per rank, and the smallest 3 GiB");
}

static void test_wider_ranges_are_advised_when_their_ends_were_reached(void **state)
{
    (void)state;
    print(STABLE_SYSTEM,
          "{'nodes': ["
          "{'method': 'lp', 'goal': 'stable', 'r': 2, 'degree': 12, 'depth': 4, 'status': 'infeasible', 'seconds': 1},"
          "{'method': 'pieces', 'goal': 'stable', 'degree': 1, 'status': 'infeasible', 'seconds': 1},"
          "{'method': 'pieces', 'goal': 'stable', 'degree': 2, 'status': 'infeasible', 'seconds': 1}], " SEARCH(
              "exhausted") "}");
    assert_contains(text, "Raise --depth");
    assert_contains(text, "Raise --degree above 12");
    assert_contains(text, "Raise --r above 2");
    assert_contains(text, "  pieces   no function found at degree 1,2\n");
}

static void test_progress_is_in_plain_words(void **state)
{
    (void)state;
    const Entry rays = {.node = {.method = METHOD_RAYS}, .state = ENTRY_ENDED, .outcome = {.status = NODE_INFEASIBLE}};
    Entry running = {.node = {.method = METHOD_LP, .degree = 2}, .state = ENTRY_RUNNING};
    ProgressText progress = {.stream = fmemopen(text, sizeof text, "w")};
    text_progress_node(&progress, &rays, 1);
    text_progress_within(&progress, &running, "step 7");
    text_progress_tick(&progress, &(Lattice){.entries = &running, .count = 1}, 5);
    fclose(progress.stream);
    assert_contains(text, "the search for rays: no growing ray");
    assert_contains(text, "depth 0: step 7\n");
    assert_null(strstr(text, "infeasible"));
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
        cmocka_unit_test(test_default_orthant_is_named_beside_a_saturation),
        cmocka_unit_test(test_ray_on_an_axis_is_named),
        cmocka_unit_test(test_unknown_says_what_was_ruled_out_and_what_to_raise),
        cmocka_unit_test(test_trend_says_what_was_simulated),
        cmocka_unit_test(test_too_large_says_how_much_is_needed_where_memory_would_help),
        cmocka_unit_test(test_wider_ranges_are_advised_when_their_ends_were_reached),
        cmocka_unit_test(test_progress_is_in_plain_words),
        cmocka_unit_test(test_only_a_terminal_gets_the_live_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
