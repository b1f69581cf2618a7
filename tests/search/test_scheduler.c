/* The scheduler under real mpirun. Given a script's name, this program is itself a rank whose nodes act it out. */
#include "input/read.h"
#include "search/results.h"

#include <signal.h>
#include <unistd.h>

#include "parallel/clock.h"
#include "parallel/ranks.h"
#include "search/failure.h"
#include "search/search.h"

enum { LARGE_PROOF_BYTES = 20000000, DEGREES = 8 };

static const char *self;
static const char *script;
static int fatal_degree;
static pid_t first_pid;

static bool is(const char *name)
{
    return !strcmp(script, name);
}

static void prove(Outcome *outcome, const Group *group, size_t size)
{
    outcome->status = NODE_PROVED;
    if (!ranks_is_first(group->comm))
        return;
    char *proof = memset(calloc(size + 1, 1), '7', size);
    outcome->certificate = json_pack("{ss ss}", "verdict", "stable", "proof", proof);
    free(proof);
}

/* Depth 1 ends once depth 2 has begun, which runs until it is cancelled. */
static void act_race(const Node *node, const Group *group, Outcome *outcome)
{
    if (node->depth == 2) {
        write_text("begun", "");
        while (!group->must_stop(group->data))
            usleep(1000);
        outcome->status = NODE_STOPPED;
        return;
    }
    while (access("begun", F_OK) != 0)
        usleep(1000);
    if (is("prove"))
        prove(outcome, group, LARGE_PROOF_BYTES);
    else
        outcome->status = NODE_RULED_OUT;
}

static void act_kill(const Node *node, const Group *group)
{
    if (node->degree == fatal_degree) {
        kill(is("kill-first") ? first_pid : getpid(), SIGKILL);
        pause();
    }
    FILE *log = ranks_is_first(group->comm) ? fopen("ran", "a") : NULL;
    if (log) {
        fprintf(log, "degree%d-\n", node->degree);
        fclose(log);
    }
}

static PetscErrorCode act(const Node *node, const Group *group, Outcome *outcome)
{
    PetscFunctionBeginUser;
    *outcome = (Outcome){.status = NODE_INFEASIBLE, .trend = TREND_DECAYS};
    if (node->method == METHOD_RAYS)
        PetscFunctionReturn(0);
    if (is("prove") || is("rule-out"))
        act_race(node, group, outcome);
    if (is("kill-first") || is("kill-worker"))
        act_kill(node, group);
    while (is("deaf"))
        pause();
    if (is("break")) {
        int rank, size;
        PetscCallMPI(MPI_Comm_rank(group->comm, &rank));
        PetscCallMPI(MPI_Comm_size(group->comm, &size));
        PetscCheck(rank < size - 1, PETSC_COMM_SELF, PETSC_ERR_LIB, "as the script says");
        pause();
    }
    PetscFunctionReturn(0);
}

static bool deliver(void *data, json_t *result, Error *error)
{
    (void)data;
    return result_write("result.json", result, error);
}

static void abandon(const Error *error)
{
    fprintf(stderr, "abandoned: %s\n", error->message);
    MPI_Abort(MPI_COMM_WORLD, (int)error->kind);
}

static void abandon_alone(const Error *error)
{
    _exit((int)error->kind);
}

static int play(int argc, char **argv)
{
    Error error = {ERROR_NONE, ""};
    int ranks;
    script = argv[1];
    fatal_degree = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 0;
    first_pid = getpid();
    PetscCall(PetscInitializeNoArguments());
    PetscCall(failure_capture());
    PetscCallMPI(MPI_Comm_size(MPI_COMM_WORLD, &ranks));
    PetscCallMPI(MPI_Bcast(&first_pid, sizeof first_pid, MPI_BYTE, 0, MPI_COMM_WORLD));

    System *system = system_read("system.yaml", &error);
    Job job = {.system = system, .started = clock_seconds(), .run_node = act};
    job.observer = (Observer){.deliver = deliver, .abandon = ranks > 1 ? abandon : abandon_alone};
    settings_init(&job.settings, system, &error);
    job.settings.checkpoint = argc > 2 ? "checkpoint" : NULL;
    PetscCall(search_run(MPI_COMM_WORLD, &job, &error));
    if (error.kind && ranks_is_first(MPI_COMM_WORLD))
        fprintf(stderr, "%s\n", error.message);
    system_destroy(system);
    PetscCall(PetscFinalize());
    return (int)error.kind;
}

static void stage(const char *search)
{
    assert_status(run("rm -rf ./*; echo '" STABLE_SYSTEM "search: {method: lp, r: 0, %s}' > system.yaml", search), 0);
}

static Run perform(int ranks, const char *name)
{
    return run("timeout 120 " HASTY_MPIRUN " -n %d %s %s", ranks, self, name);
}

static void test_first_proof_cancels_a_running_group_and_arrives_whole(void **state)
{
    (void)state;
    stage("degree: 2, depth: \"1:2\", group-size: 2");
    assert_status(perform(6, "prove"), 0);
    const json_t *result = load_result("result.json");
    assert_string_equal(ending_of(result), "proof");
    assert_int_equal(count_nodes(result, "stopped"), 1);
    assert_int_equal(strspn(record_text(result, "proof"), "7"), LARGE_PROOF_BYTES);
    assert_int_equal(json_array_size(json_object_get(result, "ranks")), 6);
}

static void test_ruling_out_cancels_a_running_node(void **state)
{
    (void)state;
    stage("degree: 2, depth: \"1:2\"");
    assert_status(perform(3, "rule-out"), 0);
    const json_t *result = load_result("result.json");
    assert_string_equal(ending_of(result), "exhausted");
    assert_int_equal(count_nodes(result, "pruned"), 1);
}

static void test_time_limit_holds_when_a_node_never_stops(void **state)
{
    (void)state;
    for (int ranks = 1; ranks <= 2; ranks++) {
        stage("degree: 2, depth: 1, time-limit: 0.3");
        assert_status(ranks == 1 ? run("timeout 120 %s deaf", self) : perform(ranks, "deaf"), 0);
        const json_t *result = load_result("result.json");
        assert_string_equal(record_text(result, "verdict"), "unknown");
        assert_string_equal(ending_of(result), "time-limit");
    }
}

static void test_petsc_error_on_one_rank_is_status_3_although_its_group_hangs(void **state)
{
    (void)state;
    for (int ranks = 1; ranks <= 3; ranks++) {
        stage("degree: 2, depth: 1, group-size: 2");
        const Run broken = perform(ranks, "break");
        assert_status(broken, 3);
        assert_int_equal(count_occurrences(broken.err, "as the script says"), 1);
        assert_int_not_equal(access("result.json", F_OK), 0);
    }
}

/* One worker has finished exactly the nodes before the fatal one, so each node must run to its end exactly once. */
static void kill_and_resume(const char *name, int degree, int ranks)
{
    stage("degree: \"1:8\", depth: 1");
    assert_int_not_equal(run("timeout 120 " HASTY_MPIRUN " -n 2 %s %s %d", self, name, degree).status, 0);
    const int finished = count_occurrences(run("cat ran").out, "\n");
    assert_status(run("timeout 120 " MPIRUN " -n %d %s %s 0", ranks, self, name), 0);
    const json_t *result = load_result("result.json");
    assert_int_equal(count_nodes(result, NULL), 1 + finished);
    assert_int_equal(count_nodes(result, "infeasible"), 1 + DEGREES);
    assert_int_equal(count_occurrences(run("cat ran").out, "\n"), DEGREES);
    assert_string_equal(run("sort ran | uniq -d").out, "");
}

static void test_killed_worker_loses_and_repeats_no_finished_node(void **state)
{
    (void)state;
    kill_and_resume("kill-worker", 1, 3);
    kill_and_resume("kill-worker", 6, 1);
}

static void test_killed_scheduler_loses_and_repeats_no_finished_node(void **state)
{
    (void)state;
    kill_and_resume("kill-first", 3, 1);
    kill_and_resume("kill-first", 8, 4);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        return play(argc, argv);
    char path[PATH_MAX];
    self = realpath(argv[0], path);
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_first_proof_cancels_a_running_group_and_arrives_whole),
        cmocka_unit_test(test_ruling_out_cancels_a_running_node),
        cmocka_unit_test(test_time_limit_holds_when_a_node_never_stops),
        cmocka_unit_test(test_petsc_error_on_one_rank_is_status_3_although_its_group_hangs),
        cmocka_unit_test(test_killed_worker_loses_and_repeats_no_finished_node),
        cmocka_unit_test(test_killed_scheduler_loses_and_repeats_no_finished_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
