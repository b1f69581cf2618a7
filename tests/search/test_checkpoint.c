/* Checkpoints, signals and a full disk, with the real program. */
#include "search/results.h"

#define SOLVE PROGRAM " solve plant.yaml -o result.json --checkpoint saved"
#define MAP SOLVE " --all --method lp --r 0 --depth 4"

/* Three rotations: nothing can be proved, and the lattice is all but endless. */
#define ROTATIONS "f: [x2, -x1, 2*x4, -2*x3, 3*x6, -3*x5]\ncone: free\nsearch: {degree: '2:40', time-limit: 1h}\n"

/* Each rank leaves its process number in pid.RANK. */
#define TELL_PID "sh -c 'echo $$ > pid.${OMPI_COMM_WORLD_RANK:-0}; exec \"$@\"' sh "

static int start_afresh(void **state)
{
    (void)state;
    run("rm -rf ./*");
    write_text("plant.yaml", STABLE_SYSTEM);
    return 0;
}

static int count_saved(void)
{
    return count_occurrences(run("ls saved").out, "node-");
}

/* Sends the signal once the checkpoint holds that many nodes, and waits for the command to end. */
static Run signal_after(int nodes, const char *signal, int rank, const char *command)
{
    return run("timeout 300 %s & job=$!\n"
               "until [ $(ls saved | grep -c node-) -ge %d ] || ! kill -0 $job; do sleep 0.005; done 2> /dev/null\n"
               "kill -s %s $(cat pid.%d); wait $job",
               command, nodes, signal, rank);
}

static void test_wider_ranges_run_only_the_new_nodes(void **state)
{
    (void)state;
    assert_status(run(MAP " --degree 2:3"), 0);
    assert_status(run(MPIRUN " -n 3 " MAP " --degree 2:5 --group-size 2"), 0);
    assert_int_equal(count_nodes(load_result("result.json"), NULL), 1 + 2);
    assert_int_equal(count_saved(), 1 + 4);
    assert_status(run(PROGRAM " verify result.json"), 0);
}

static void test_checkpoint_of_another_system_is_refused(void **state)
{
    (void)state;
    assert_status(run(SOLVE), 0);
    write_text("plant.yaml", "A: [[-1, -3], [-1, -1]]");
    const Run refused = run(SOLVE);
    assert_status(refused, 2);
    assert_contains(refused.err, "another system");
    assert_status(run("rm saved/checkpoint.json; " SOLVE), 2);
}

static void test_torn_record_costs_that_record_only(void **state)
{
    (void)state;
    assert_status(run(MAP " --degree 2:4"), 0);
    static const char *const records[] = {"*degree4*", "node-rays*"};
    for (size_t i = 0; i < sizeof records / sizeof *records; i++) {
        const Run resumed = run("truncate -s -20 saved/%s && " MAP " --degree 2:4", records[i]);
        assert_status(resumed, 0);
        assert_int_equal(count_occurrences(resumed.err, "is damaged"), 1);
        assert_int_equal(count_nodes(load_result("result.json"), NULL), 3);
    }
}

static void test_stored_proof_is_checked_again(void **state)
{
    (void)state;
    assert_status(run(MAP " --degree 2"), 0);
    const Run resumed =
        run("sed -i 's/\"coefficient\": *\"\\([0-9]\\)/\"coefficient\": \"-\\1/g' saved/*degree2* && " MAP
            " --degree 2 && " PROGRAM " verify result.json");
    assert_status(resumed, 0);
    assert_contains(resumed.err, "has to run again");
    assert_int_equal(count_nodes(load_result("result.json"), NULL), 1);
}

static void test_converge_runs_again_what_stopped_early(void **state)
{
    (void)state;
    assert_status(run(MAP " --degree 2 && " MAP " --degree 2 --converge"), 0);
    assert_int_equal(count_nodes(load_result("result.json"), NULL), 1);
    assert_status(run(MAP " --degree 2"), 0);
    assert_int_equal(count_nodes(load_result("result.json"), NULL), 2);
}

static void test_region_is_chosen_again_for_another_box(void **state)
{
    (void)state;
    write_text("plant.yaml", "f: [-x2, x1 + (x1^2 - 1)*x2]\ncone: free\nsearch: {degree: 2}");
    assert_status(run(SOLVE " --enlarge=-1:1"), 0);
    assert_int_equal(count_occurrences(run(SOLVE " --enlarge=-1:1").err, "region"), 0);
    assert_contains(run(SOLVE " --enlarge=-0.1:3").err, "region");
}

static void test_stored_sample_of_format_1_resumes(void **state)
{
    (void)state;
    const Run resumed = run("cp -r " SOURCE_DIR "/tests/search/checkpoint-1 saved && " MAP " --degree 2:3");
    assert_status(resumed, 0);
    const json_t *result = load_result("result.json");
    assert_string_equal(record_text(result, "verdict"), "stable");
    assert_int_equal(count_nodes(result, NULL), 3);
}

static void test_full_disk_is_status_3_and_harms_no_earlier_file(void **state)
{
    (void)state;
    assert_status(run(MAP " --degree 2 && cp -r saved before && cp result.json before.json"), 0);
    static const char *const degrees[] = {"2", "2:3"}; /* the result fails, or a node's record does */
    for (size_t i = 0; i < sizeof degrees / sizeof *degrees; i++) {
        const Run full = run("(ulimit -f 0; " MAP " --degree %s; echo status $?) 2>&1 | cat", degrees[i]);
        assert_contains(full.out, "cannot write");
        assert_contains(full.out, "status 3");
        assert_status(run("diff -r saved before && cmp result.json before.json"), 0);
    }
    assert_status(run(PROGRAM " solve plant.yaml -o /dev/full"), 3);
    assert_status(run(PROGRAM " solve plant.yaml > /dev/full"), 3);
}

static void assert_stopped_by(const char *signal, int rank, const char *command)
{
    run("rm -rf saved result.json");
    const Run stopped = signal_after(1, signal, rank, command);
    assert_status(stopped, 0);
    assert_contains(stopped.err, "to resume, run the same command again");
    const json_t *result = load_result("result.json");
    assert_string_equal(ending_of(result), "signal");
    assert_string_equal(record_text(result, "verdict"), "unknown");
}

static void test_signal_stops_the_search_with_the_partial_result(void **state)
{
    (void)state;
    write_text("plant.yaml", ROTATIONS);
    assert_stopped_by("TERM", 0, TELL_PID SOLVE);
    assert_stopped_by("INT", 0, TELL_PID SOLVE);
    assert_stopped_by("USR1", 0, MPIRUN " -n 3 " TELL_PID SOLVE);
    assert_stopped_by("TERM", 1, MPIRUN " -n 2 " TELL_PID SOLVE);
}

static void test_time_limit_gives_unknown_and_status_0(void **state)
{
    (void)state;
    write_text("plant.yaml", ROTATIONS);
    const Run limited = run("timeout 300 " SOLVE " --time-limit 0.3");
    assert_status(limited, 0);
    assert_contains(limited.out, "Raise --time-limit");
    assert_string_equal(ending_of(load_result("result.json")), "time-limit");
}

/* test_scheduler.c kills at exact moments. Here the kill lands wherever the real search happens to be. */
static void test_sigkill_of_any_rank_loses_and_repeats_no_finished_node(void **state)
{
    (void)state;
    enum { NODES = 1 + 12 };
    for (int moment = 0; moment < 4; moment++) {
        run("rm -rf saved");
        const Run killed =
            signal_after(1 + 3 * moment, "KILL", moment % 2, HASTY_MPIRUN " -n 3 " TELL_PID MAP " --degree 1:12");
        const int announced = count_occurrences(killed.err, " s] ");
        const int saved = count_saved();
        assert_true(saved >= announced && saved > 3 * moment);
        const Run resumed = run("%s " MAP " --degree 1:12", moment % 2 ? "" : MPIRUN " -n 2");
        assert_status(resumed, 0);
        assert_int_equal(count_occurrences(resumed.err, " s] "), NODES - saved);
        assert_int_equal(count_nodes(load_result("result.json"), NULL), saved);
    }
}

#define fresh_test(test) cmocka_unit_test_setup(test, start_afresh)

int main(void)
{
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {
        fresh_test(test_wider_ranges_run_only_the_new_nodes),
        fresh_test(test_checkpoint_of_another_system_is_refused),
        fresh_test(test_torn_record_costs_that_record_only),
        fresh_test(test_stored_proof_is_checked_again),
        fresh_test(test_converge_runs_again_what_stopped_early),
        fresh_test(test_region_is_chosen_again_for_another_box),
        fresh_test(test_stored_sample_of_format_1_resumes),
        fresh_test(test_full_disk_is_status_3_and_harms_no_earlier_file),
        fresh_test(test_signal_stops_the_search_with_the_partial_result),
        fresh_test(test_time_limit_gives_unknown_and_status_0),
        fresh_test(test_sigkill_of_any_rank_loses_and_repeats_no_finished_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
