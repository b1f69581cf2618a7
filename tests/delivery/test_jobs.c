/* The Slurm templates, with stand-ins for Slurm's commands. tools/try-slurm runs them on the real thing. */
#include "support/output.h"

#include <string.h>

#define JOB_ENVIRONMENT                                                                                                \
    "env -u SLURM_JOB_END_TIME PATH=$PWD/bin:$PATH CONELYAP_JOBS='" SOURCE_DIR "/jobs' CONELYAP_LAUNCHER=launcher "    \
    "SLURM_JOB_ID=7 SLURM_NTASKS=1 SLURM_ARRAY_TASK_ID=1 "
#define JOB_SCRIPT "bash '" SOURCE_DIR "'/jobs/"

static int prepare_cluster(void **state)
{
    (void)state;
    succeed("mkdir bin");
    write_text("bin/squeue", "#!/bin/sh\nprintf \"$LEFT\"\nexit ${FAILURE:-0}\n");
    write_text("bin/launcher", "#!/bin/sh\nshift 2\nexec \"$@\"\n");
    write_text("bin/scontrol", "#!/bin/sh\necho scontrol \"$@\"\n");
    write_text("bin/sleep", "#!/bin/sh\n");
    succeed("chmod +x bin/*");
    return 0;
}

/* With `echo` for the program, the job prints its commands. */
static Run run_search(const char *variables, const char *options)
{
    return run(JOB_ENVIRONMENT "CONELYAP=echo %s " JOB_SCRIPT "search.sbatch plant.yaml %s", variables, options);
}

static void test_time_limit_is_what_squeue_says_less_the_margin(void **state)
{
    (void)state;
    assert_contains(run_search("LEFT=1-02:08:09", "").out, "--time-limit 93969\n");
    assert_contains(run_search("LEFT=1:00:00", "").out, "--time-limit 3480\n");
    assert_contains(run_search("LEFT=09:08", "").out, "--time-limit 428\n");
    assert_contains(run_search("LEFT=1:00", "").out, "--time-limit 30\n");
    assert_contains(run_search("LEFT=UNLIMITED", "").out, "-o results/plant.json\n");
}

static void test_end_time_of_the_job_is_preferred_to_squeue(void **state)
{
    (void)state;
    const Run done = run_search("SLURM_JOB_END_TIME=$(($(date +%s) + 1120)) LEFT=9-00:00:00", "");
    assert_in_range(number_after(done.out, "--time-limit"), 900, 1000);
}

static void test_failed_or_odd_squeue_starts_no_search_without_a_limit(void **state)
{
    (void)state;
    static const char *const answers[] = {"FAILURE=1",    "FAILURE=1 LEFT=5:00", "LEFT=",  "LEFT=INVALID",
                                          "LEFT=NOT_SET", "'LEFT=5:00\\n6:00'",  "LEFT=12"};
    for (size_t i = 0; i < sizeof answers / sizeof *answers; i++) {
        const Run done = run_search(answers[i], "");
        assert_int_equal(done.status, 3);
        assert_string_equal(done.out, "");
        assert_contains(done.err, "--time-limit");
    }
    assert_contains(run_search("FAILURE=1", "--time-limit 5m").out, "plant.json --time-limit 5m\n");
}

static void test_result_is_verified_with_the_parameters_that_were_set(void **state)
{
    (void)state;
    assert_contains(run_search("LEFT=5:00", "--set k=2 --all --set=g=3").out,
                    "verify results/plant.json --system plant.yaml --set=k=2 --set=g=3\n");
}

static void test_job_fails_when_the_launcher_succeeds_without_a_result(void **state)
{
    (void)state;
    write_text("plant.yaml", "A: [[1]]\n");
    succeed("mkdir -p results && '" PROGRAM "' solve plant.yaml -o older.json");
    static const char *const jobs[] = {"search.sbatch", "long.sbatch"};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        const Run done = run("cp older.json results/plant.json && " JOB_ENVIRONMENT "CONELYAP='" PROGRAM
                             "' LEFT=5:00 CONELYAP_LAUNCHER=true " JOB_SCRIPT "%s plant.yaml",
                             jobs[i]);
        assert_int_not_equal(done.status, 0);
        assert_contains(done.err, "results/plant.json");
    }
}

static void test_sigusr1_to_the_batch_shell_keeps_the_result(void **state)
{
    (void)state;
    write_text("rotations.yaml", "f: [x2, -x1, 2*x4, -2*x3, 3*x6, -3*x5]\ncone: free\n");
    write_text("list", "rotations.yaml\n");
    static const char *const jobs[][2] = {{"search.sbatch rotations.yaml", "nothing to check"},
                                          {"array.sbatch list", "nothing to check"},
                                          {"long.sbatch rotations.yaml", "scontrol requeue 7"}};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        assert_contains(succeed("rm -rf results; : >progress; " JOB_ENVIRONMENT "LEFT=10:00 CONELYAP='" PROGRAM
                                "' " JOB_SCRIPT "%s --degree 2:40 2>progress & until test -s progress; do sleep 0.05; "
                                "done; kill -USR1 $! && wait $!",
                                jobs[i][0]),
                        jobs[i][1]);
        succeed("grep -q '\"ended\": *\"signal\"' results/*rotations.json");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_time_limit_is_what_squeue_says_less_the_margin),
        cmocka_unit_test(test_end_time_of_the_job_is_preferred_to_squeue),
        cmocka_unit_test(test_failed_or_odd_squeue_starts_no_search_without_a_limit),
        cmocka_unit_test(test_result_is_verified_with_the_parameters_that_were_set),
        cmocka_unit_test(test_job_fails_when_the_launcher_succeeds_without_a_result),
        cmocka_unit_test(test_sigusr1_to_the_batch_shell_keeps_the_result),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, prepare_cluster, NULL);
}
