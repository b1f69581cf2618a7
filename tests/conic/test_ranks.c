/* The tests of test_solver.c on several ranks, and with PETSc's options. */
#include "support/testing.h"

#define SOLVER_TESTS BUILD_DIR "/tests/conic_solver"

static Run run_solver_tests(int ranks, const char *arguments)
{
    const Run done = run("timeout 300 " MPIRUN " --bind-to none --mca mpi_yield_when_idle 1 -n %d " SOLVER_TESTS " %s",
                         ranks, arguments);
    if (done.status != 0)
        fail_msg("status %d on %d ranks:\n%s", done.status, ranks, done.err);
    return done;
}

static void test_three_ranks_find_the_same_optima(void **state)
{
    (void)state;
    assert_contains(run_solver_tests(3, "").err, "PASSED");
}

static void test_mumps_is_retried_when_short_of_workspace(void **state)
{
    (void)state;
    for (int ranks = 1; ranks <= 2; ranks++)
        assert_contains(run_solver_tests(ranks, "'test_first_step_*' -mat_mumps_icntl_14 0 -info :sys").out,
                        "MUMPS is short of workspace");
}

static void test_log_view_shows_the_tasks_and_petsc_doing_the_work(void **state)
{
    (void)state;
    const char *events[] = {"ConicAssembly", "ConicFactor", "ConicStep", "MatMultTranspose", "MatCholFctrNum"};
    const Run done = run_solver_tests(1, "test_arrow_with_free_variables_is_solved -log_view");
    for (size_t k = 0; k < sizeof events / sizeof *events; k++)
        assert_contains(done.out, events[k]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_three_ranks_find_the_same_optima),
        cmocka_unit_test(test_mumps_is_retried_when_short_of_workspace),
        cmocka_unit_test(test_log_view_shows_the_tasks_and_petsc_doing_the_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
