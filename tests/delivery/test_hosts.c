/* Searches over TCP, on two hosts that are network namespaces. */
#include "support/output.h"

#include <stdio.h>

#define ON_TWO_HOSTS "timeout -s KILL 200 '" SOURCE_DIR "/tests/delivery/two-hosts' "

/* Nothing can be proved about rotations, so this goes on until it is stopped. */
#define SEARCH PROGRAM " solve rotations.yaml --method sos --checkpoint saved -o result.json -q "
#define START_SEARCH                                                                                                   \
    "across 2 1 " SEARCH "--degree 2:40 & until [ $(ls saved | wc -l) -gt 3 ]; do kill -0 $!; sleep 0.05; done; "

static void need_namespaces(void)
{
    const Run probe = run(ON_TWO_HOSTS "true");
    if (probe.status != 0) {
        printf("skipped, as two hosts cannot be made of namespaces here: %s", probe.err);
        skip();
    }
    write_text("rotations.yaml", "f: [x2, -x1, 2*x4, -2*x3, 3*x6, -3*x5]\ncone: free\n");
    succeed("rm -rf saved result.json && mkdir saved");
}

static void test_group_that_is_split_over_hosts_proves_stability(void **state)
{
    (void)state;
    need_namespaces();
    assert_string_equal(succeed(ON_TWO_HOSTS "'across 2 1 hostname' | sort"), "alpha\nalpha\nbeta\n");
    write_text("plant.yaml", "A: [[-14, 0, 0, -8], [-5, -3, -3, -5], [-9, -9, -2, -7], [7, 1, -5, -2]]\n");
    succeed(ON_TWO_HOSTS "'across 2 1 " PROGRAM " solve plant.yaml --method sos --group-size 2 --expect stable "
                         "-o result.json'");
    succeed(PROGRAM " verify result.json --system plant.yaml && grep -q '\"ranks\": 2' result.json");
}

static void assert_no_finished_node_is_lost(void)
{
    const double saved = number_after(succeed("echo saved $(ls saved/node-*.json | wc -l)"), "saved");
    assert_true(saved >= 2);
    succeed(SEARCH "--degree 2:40 --time-limit 1");
    assert_true(number_after(succeed("echo resumed $(grep -c '\"resumed\": true' result.json)"), "resumed") == saved);
}

static void test_crash_of_a_host_ends_the_job_and_loses_no_finished_node(void **state)
{
    (void)state;
    need_namespaces();
    /* The status tells nothing: it is 0 under Open MPI 5. */
    succeed(ON_TWO_HOSTS "'" START_SEARCH "crash_beta; wait $! || true'");
    assert_no_finished_node_is_lost();
}

/* mpirun itself waits for such a host until TCP gives up, so only the result is awaited. */
static void test_silent_host_does_not_hold_up_the_result(void **state)
{
    (void)state;
    need_namespaces();
    succeed(ON_TWO_HOSTS "'" START_SEARCH "unplug_beta; kill -USR1 $!; until [ -e result.json ]; do sleep 0.05; done'");
    succeed(PROGRAM " verify result.json && grep -q '\"ended\": \"signal\"' result.json");
    assert_no_finished_node_is_lost();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_group_that_is_split_over_hosts_proves_stability),
        cmocka_unit_test(test_crash_of_a_host_ends_the_job_and_loses_no_finished_node),
        cmocka_unit_test(test_silent_host_does_not_hold_up_the_result),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
