/* The C API inside a host that has its own MPI, signals and, at times, PETSc. One test runs it again on four ranks. */
#include "search/results.h"

#include <math.h>
#include <signal.h>
#include <slepcsys.h>

#include "conelyap/conelyap.h"

static const double STABLE[] = {-1, -2, -1, -1};
static const double UNSTABLE[] = {-1, 2, 1, -1};

static conelyap_error error;

static conelyap_verdict solve_on(MPI_Comm comm, const double *A)
{
    conelyap_system *system;
    conelyap_result *result;
    conelyap_verdict verdict;
    const char *const options[] = {"group-size=2", NULL};
    int rank;
    MPI_Comm_rank(comm, &rank);
    assert_int_equal(conelyap_system_linear(&system, 2, A, 0, NULL, &error), CONELYAP_OK);
    assert_int_equal(conelyap_solve(&verdict, &result, comm, rank ? NULL : system, options, &error), CONELYAP_OK);
    assert_int_equal(result != NULL, rank == 0);
    if (result)
        assert_int_equal(conelyap_verify(result, system, &error), CONELYAP_OK);
    conelyap_result_destroy(result);
    conelyap_system_destroy(system);
    return verdict;
}

static void test_solve_before_mpi_has_started_is_an_error(void **state)
{
    (void)state;
    assert_int_equal(conelyap_solve(NULL, NULL, MPI_COMM_WORLD, NULL, NULL, &error), CONELYAP_BAD_INPUT);
    assert_contains(error.message, "MPI");
}

static void test_bad_system_is_a_status_with_a_cause(void **state)
{
    (void)state;
    conelyap_system *system;
    assert_int_equal(conelyap_system_parse(&system, "A: [[1, 2]]", NULL), CONELYAP_BAD_INPUT);
    assert_null(system);
    assert_int_equal(conelyap_system_read(&system, NULL, &error), CONELYAP_BAD_INPUT);
    assert_int_equal(conelyap_system_linear(&system, -1, STABLE, 0, NULL, &error), CONELYAP_BAD_INPUT);
    assert_int_equal(conelyap_system_linear(&system, 2, (double[]){1, 2, NAN, 4}, 0, NULL, &error), CONELYAP_BAD_INPUT);
    assert_contains(error.message, "row 2, column 1");
    assert_int_equal(conelyap_system_polynomial(&system, 1, (const char *[]){"sin(x1)"}, 0, NULL, &error),
                     CONELYAP_BAD_INPUT);
    assert_contains(error.message, "sin");
}

static void test_halves_of_a_communicator_solve_side_by_side(void **state)
{
    assert_status(run("timeout 300 " MPIRUN " -n 4 %s halves", (const char *)*state), 0);
}

static int solve_in_halves(void)
{
    int rank;
    MPI_Comm half;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank == 3, rank, &half);
    const conelyap_verdict verdict = solve_on(half, rank == 3 ? UNSTABLE : STABLE);
    MPI_Comm_free(&half);
    MPI_Finalize();
    return verdict != (rank == 3 ? CONELYAP_UNSTABLE : CONELYAP_STABLE);
}

static void test_host_without_petsc_is_left_as_it_was(void **state)
{
    (void)state;
    struct sigaction before[NSIG], after;
    for (int number = 1; number <= SIGSYS; number++)
        sigaction(number, NULL, &before[number]);
    assert_int_equal(solve_on(MPI_COMM_WORLD, STABLE), CONELYAP_STABLE);
    assert_int_equal(solve_on(MPI_COMM_WORLD, UNSTABLE), CONELYAP_UNSTABLE);
    for (int number = 1; number <= SIGSYS; number++) {
        sigaction(number, NULL, &after);
        assert_true(after.sa_handler == before[number].sa_handler);
    }
    assert_false(PetscInitializeCalled);
    assert_true(PETSC_COMM_WORLD == MPI_COMM_NULL);
    assert_int_equal(MPI_Barrier(MPI_COMM_WORLD), MPI_SUCCESS);
}

static PetscErrorCode count_error(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code,
                                  PetscErrorType type, const char *message, void *count)
{
    (void)comm, (void)line, (void)function, (void)file, (void)type, (void)message;
    ++*(int *)count;
    return code;
}

static void test_host_keeps_its_petsc_options_and_error_handler(void **state)
{
    (void)state;
    int errors = 0;
    char *options;
    assert_int_equal(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL), 0);
    assert_int_equal(PetscInitializeNoArguments(), 0);
    assert_int_equal(PetscPushErrorHandler(count_error, &errors), 0);
    assert_int_equal(solve_on(PETSC_COMM_WORLD, STABLE), CONELYAP_STABLE);
    assert_true(PetscInitializeCalled && !SlepcInitializeCalled);
    assert_int_equal(SlepcInitializeNoArguments(), 0);
    assert_int_equal(solve_on(PETSC_COMM_WORLD, STABLE), CONELYAP_STABLE);
    assert_true(SlepcInitializeCalled);
    (void)PetscError(PETSC_COMM_SELF, 0, "host", "host.c", PETSC_ERR_USER, PETSC_ERROR_INITIAL, "its own");
    assert_int_equal(errors, 1);
    assert_int_equal(PetscOptionsGetAll(NULL, &options), 0);
    assert_int_equal(count_occurrences(options, "-"), 1);
    assert_int_equal(PetscFree(options), 0);
    assert_int_equal(PetscPopErrorHandler(), 0);
    assert_int_equal(SlepcFinalize(), 0);
    assert_int_equal(PetscFinalize(), 0);
}

static void test_result_survives_a_file_and_belongs_to_its_system(void **state)
{
    (void)state;
    const char *const options[] = {"method=lp", "r=1", "degree=4", "expect=unstable", NULL};
    conelyap_system *system, *other;
    conelyap_result *solved, *read;
    conelyap_system_polynomial(&system, 2, (const char *[]){"-x1", "-x2/3"}, 2, (double[]){1, 0, -0.5, 1}, &error);
    conelyap_system_parse(&other, STABLE_SYSTEM, &error);
    assert_int_equal(conelyap_system_states(system), 2);
    assert_int_equal(conelyap_solve(NULL, NULL, MPI_COMM_SELF, system, (const char *[]){"degre=2", NULL}, &error),
                     CONELYAP_BAD_INPUT);
    assert_int_equal(conelyap_solve(NULL, &solved, MPI_COMM_SELF, system, options, &error), CONELYAP_REJECTED);
    assert_int_equal(conelyap_result_write(solved, "result.json", &error), CONELYAP_OK);
    assert_int_equal(conelyap_result_read(&read, "result.json", &error), CONELYAP_OK);
    assert_string_equal(conelyap_verdict_name(conelyap_result_verdict(read)), "stable");
    assert_int_equal(conelyap_verify(read, system, &error), CONELYAP_OK);
    assert_int_equal(conelyap_verify(read, other, &error), CONELYAP_REJECTED);
    char *function = conelyap_result_function(read);
    char *json = conelyap_result_json(read);
    assert_contains(function, ")/(x1^2 + x2^2)^1");
    assert_contains(json, "\"-1/2\"");
    assert_null(conelyap_result_level(read));
    free(function);
    free(json);
    conelyap_result_destroy(solved);
    conelyap_result_destroy(read);
    conelyap_system_destroy(system);
    conelyap_system_destroy(other);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        return solve_in_halves();
    char self[PATH_MAX];
    const struct CMUnitTest before_mpi[] = {
        cmocka_unit_test(test_solve_before_mpi_has_started_is_an_error),
        cmocka_unit_test(test_bad_system_is_a_status_with_a_cause),
        cmocka_unit_test_prestate(test_halves_of_a_communicator_solve_side_by_side, realpath(argv[0], self)),
    };
    const struct CMUnitTest with_mpi[] = {
        cmocka_unit_test(test_host_without_petsc_is_left_as_it_was),
        cmocka_unit_test(test_host_keeps_its_petsc_options_and_error_handler),
        cmocka_unit_test(test_result_survives_a_file_and_belongs_to_its_system),
    };
    enter_scratch_folder();
    int failures = cmocka_run_group_tests(before_mpi, NULL, NULL);
    MPI_Init(NULL, NULL);
    failures += cmocka_run_group_tests(with_mpi, NULL, NULL);
    MPI_Finalize();
    return failures;
}
