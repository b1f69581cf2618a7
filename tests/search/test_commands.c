/* The command line of solve, verify and export, as a user meets it. */
#include "search/results.h"

#include <mpi.h>

static void test_mistake_gets_status_2_and_one_line_with_its_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "a command is needed"},
        {"slove plant.yaml", "did you mean 'solve'?"},
        {"solve", "needs a SYSTEM"},
        {"solve plant.yaml other.yaml", "takes one SYSTEM"},
        {"solve plant.yaml --degre 2", "did you mean '--degree'?"},
        {"solve plant.yaml -degree 2", "did you mean '--degree'?"},
        {"solve plant.yaml --degree --all", "--degree needs a value"},
        {"solve plant.yaml --all=3", "takes no value"},
        {"solve absent.yaml", "absent.yaml"},
        {"solve plant.yaml --method soss", "did you mean 'sos'?"},
        {"solve plant.yaml --r 1 --degree 2", "degree above 2r"},
        {"solve plant.yaml --method sos --partition uniform", "belongs to --method lp"},
        {"solve plant.yaml --r 0:31 --degree 1:64 --depth 0:64", "but the limit is"},
        {"solve plant.yaml -o absent/result.json", "absent/result.json"},
        {"solve plant.yaml -o ./plant.yaml", "would replace the input"},
        {"solve plant.yaml --checkpoint plant.yaml", "is not a folder"},
        {"verify plant.yaml", "not a result"},
        {"verify plant.yaml -log_view", "unknown option"},
        {"export plant.yaml --method lp -o x.mps", "needs --r R"},
        {"export plant.yaml --method lp --r 0 --degree 2:4 --depth 1 -o x.mps", "one node"},
        {"export plant.yaml --method sos --r 0 --degree 2 --depth 0 -o x.mps", ".dat-s"},
        {"export plant.yaml --method lp --r 0 --degree 2 --depth 60 -o x.mps", "--memory-limit"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const Run refused = run(PROGRAM " %s", cases[i][0]);
        assert_contains(refused.err, cases[i][1]);
        assert_status(refused, 2);
        assert_int_equal(count_occurrences(refused.err, "\n"), 1);
        assert_string_equal(refused.out, "");
    }
}

static void test_mistake_under_mpirun_is_told_once(void **state)
{
    (void)state;
    static const char *const mistakes[] = {"slove", "solve plant.yaml --degre 2", "solve absent.yaml"};
    for (size_t i = 0; i < sizeof mistakes / sizeof *mistakes; i++) {
        const Run refused = run("timeout 120 " HASTY_MPIRUN " -n 3 " PROGRAM " %s", mistakes[i]);
        assert_status(refused, 2);
        assert_int_equal(count_occurrences(refused.err, "conelyap: "), 1);
    }
}

static void test_manuals_name_every_option_of_every_command(void **state)
{
    (void)state;
    write_text("manuals.sh",
               "for command in $(" PROGRAM " --help | sed -n '/^Commands/,/^$/s/^  \\([a-z]*\\) .*/\\1/p'); do\n"
               "  " PROGRAM " $command --help > help.txt\n"
               "  grep -q \"^[^U]*conelyap $command \" help.txt || echo \"missing: an example of $command\"\n"
               "  for word in \"conelyap $command\" $(sed -n 's/^  \\(-., \\)*\\(--[a-z-]*\\).*/\\2/p' help.txt); do\n"
               "    for page in conelyap.1 commands.md; do\n"
               "      tr -d '\\\\' < " SOURCE_DIR
               "/docs/$page | grep -q -e \"$word\" || echo \"missing: $word in $page\"\n"
               "    done\n"
               "    echo \"$word\"\n"
               "  done\n"
               "done\n");
    const Run listed = run("sh manuals.sh");
    assert_contains(listed.out, "--checkpoint");
    if (strstr(listed.out, "missing"))
        fail_msg("%s", listed.out);
    assert_contains(run(PROGRAM " --version").out, "conelyap " CONELYAP_VERSION_STRING);
}

static void test_petsc_flag_before_the_system_leaves_the_file_alone(void **state)
{
    (void)state;
    const Run logged = run(PROGRAM " solve -log_view plant.yaml -mat_mumps_icntl_14 50");
    assert_status(logged, 0);
    assert_contains(logged.out, "stable: the origin");
    assert_contains(logged.out, "Checking");
    assert_contains(logged.out, "-mat_mumps_icntl_14 50");
    assert_string_equal(run("cat plant.yaml").out, STABLE_SYSTEM);
}

static void test_log_view_under_mpirun_names_the_events_of_the_workers(void **state)
{
    (void)state;
    const Run logged = run(MPIRUN " -n 3 " PROGRAM " solve plant.yaml --method sos --degree 2 -log_view");
    assert_status(logged, 0);
    assert_contains(logged.out, "\nConicFactor ");
    assert_contains(logged.out, "\nMatCholFctrNum ");
    assert_contains(logged.out, "\nEPSSolve ");
}

static void test_marginal_lowest_degree_part_ends_the_search_for_forms_at_once(void **state)
{
    (void)state;
    write_text("marginal.yaml", "f: [-x1 + x2 - x1^3, x1 - x2 - 2*x2^3]");
    const Run marginal = run(PROGRAM " solve marginal.yaml --method sos --expect unknown -o marginal.json");
    assert_status(marginal, 0);
    assert_contains(marginal.out, "The answer lies in the higher terms");
    assert_int_equal(count_nodes(load_result("marginal.json"), "infeasible"), 0);
    assert_status(run(PROGRAM " report marginal.json -o marginal.html"), 0);
    assert_status(run(PROGRAM " solve marginal.yaml --expect stable"), 0);
}

static void test_unmet_expectation_is_status_1_with_the_result_written(void **state)
{
    (void)state;
    const Run unmet = run(PROGRAM " solve plant.yaml --expect=unstable -q -o unmet.json");
    assert_status(unmet, 1);
    assert_string_equal(unmet.err, "conelyap: the verdict is stable, but unstable was expected\n");
    assert_status(run(PROGRAM " verify unmet.json"), 0);
}

static void test_solve_pipes_into_verify(void **state)
{
    (void)state;
    const Run piped = run(PROGRAM " solve - -o - < plant.yaml | " PROGRAM " verify - --system plant.yaml");
    assert_status(piped, 0);
    assert_contains(piped.out, "stable, globally");
}

static void test_verify_rejects_another_system_and_never_starts_mpi(void **state)
{
    (void)state;
    write_text("other.yaml", "A: [[-1, -3], [-1, -1]]");
    assert_status(run(PROGRAM " solve plant.yaml -o plant.json"), 0);
    assert_status(run(PROGRAM " verify plant.json --system other.yaml"), 1);
    assert_status(run("OMPI_MCA_pml=absent " PROGRAM " verify plant.json"), 0);
}

static void test_unknown_is_status_0_and_leaves_nothing_to_check(void **state)
{
    (void)state;
    const Run limited = run(PROGRAM " solve plant.yaml --memory-limit 1 -o unknown.json");
    assert_status(limited, 0);
    assert_contains(limited.out, "Raise --memory-limit");
    const Run checked = run(PROGRAM " verify unknown.json");
    assert_status(checked, 0);
    assert_contains(checked.out, "nothing to check");
}

static void test_export_writes_the_format_of_the_method(void **state)
{
    (void)state;
    assert_status(run(PROGRAM " export plant.yaml --method lp --r 0 --degree 2 --depth 1 -o plant.mps"), 0);
    assert_contains(run("cat plant.mps").out, "ENDATA");
    assert_status(run(PROGRAM " export plant.yaml --method sos --r 0 --degree 2 --depth 0 -o plant.dat-s"), 0);
    assert_contains(run(PROGRAM " sdp plant.dat-s").out, "status: optimal");
}

/* Before Open MPI 5 they would race for one session folder, so they must start where none can be made. */
#if OMPI_MAJOR_VERSION < 5
#define TEMPORARY_FOLDER "$PWD/plant.yaml"
#else
#define TEMPORARY_FOLDER "$PWD"
#endif

static void test_lone_processes_start_side_by_side(void **state)
{
    (void)state;
    const Run many =
        run("for i in $(seq 12); do TMPDIR=" TEMPORARY_FOLDER " " PROGRAM " solve plant.yaml -q & done; wait");
    assert_string_equal(many.err, "");
    assert_int_equal(count_occurrences(many.out, "stable: the origin"), 12);
}

static void test_scaling_study_writes_its_table_its_plot_and_its_model(void **state)
{
    (void)state;
    const Run study = run("cp plant.yaml '<b>&.yaml' && python3 -B " SOURCE_DIR "/tools/scaling.py strong '<b>&.yaml' "
                          "--program " PROGRAM " --launcher '" MPIRUN "' --ranks 1,3 --group-sizes 2");
    assert_status(study, 0);
    assert_contains(study.out, "A model, not a measurement");
    assert_contains(study.out, "| 1000 |");
    const char *table = run("cat scaling/scaling.csv").out;
    assert_contains(table, "speedup,efficiency,memory_mib");
    assert_contains(table, "\n2,3,2,2,stable,0,");
    assert_contains(run("cat scaling/scaling.svg").out, "&lt;b&gt;&amp;.yaml");
}

static void test_nine_oversubscribed_ranks_agree_in_groups_of_1_2_and_3(void **state)
{
    (void)state;
    write_text("three.yaml", "A: [[-1, -3, -2], [-5, 1, -1], [3, -10, -2]]");
    write_text("held.yaml", "A: [[-1, -3, -2], [-5, -1, -1], [3, -10, -2]]");
    for (int size = 1; size <= 3; size++) {
        assert_status(run("timeout 300 " MPIRUN " -n 9 " PROGRAM " solve held.yaml --group-size %d --expect stable -o "
                          "nine.json && " PROGRAM " verify nine.json",
                          size),
                      0);
        const json_t *ranks = json_object_get(load_result("nine.json"), "ranks");
        assert_int_equal(record_value(json_array_get(ranks, 8), "group"), 8 / size - 1);
    }
    assert_status(run("timeout 300 " MPIRUN " -n 3 " PROGRAM " solve three.yaml --group-size 2 --expect unstable"), 0);
}

int main(void)
{
    enter_scratch_folder();
    write_text("plant.yaml", STABLE_SYSTEM);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_mistake_gets_status_2_and_one_line_with_its_cause),
        cmocka_unit_test(test_mistake_under_mpirun_is_told_once),
        cmocka_unit_test(test_manuals_name_every_option_of_every_command),
        cmocka_unit_test(test_petsc_flag_before_the_system_leaves_the_file_alone),
        cmocka_unit_test(test_log_view_under_mpirun_names_the_events_of_the_workers),
        cmocka_unit_test(test_marginal_lowest_degree_part_ends_the_search_for_forms_at_once),
        cmocka_unit_test(test_unmet_expectation_is_status_1_with_the_result_written),
        cmocka_unit_test(test_solve_pipes_into_verify),
        cmocka_unit_test(test_verify_rejects_another_system_and_never_starts_mpi),
        cmocka_unit_test(test_unknown_is_status_0_and_leaves_nothing_to_check),
        cmocka_unit_test(test_export_writes_the_format_of_the_method),
        cmocka_unit_test(test_lone_processes_start_side_by_side),
        cmocka_unit_test(test_scaling_study_writes_its_table_its_plot_and_its_model),
        cmocka_unit_test(test_nine_oversubscribed_ranks_agree_in_groups_of_1_2_and_3),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
