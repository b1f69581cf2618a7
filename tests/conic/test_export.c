/* Other solvers read the exports of problems whose optimum is known. */
#include "conic/planted.h"

#include <string.h>

#include "conic/export.h"

static void save(ConicProblem *problem, PetscErrorCode (*writer)(const ConicProblem *, FILE *))
{
    FILE *file = fopen("export", "w");
    assert_non_null(file);
    OK(writer(problem, file));
    OK(fclose(file));
    OK(conic_problem_destroy(&problem));
}

static double number_after(Run done, const char *label)
{
    assert_contains(done.out, label);
    return strtod(strstr(done.out, label) + strlen(label), NULL);
}

static void test_lp_solvers_find_the_negative_of_the_optimum(void **state)
{
    (void)state;
    double optimum;
    const Shape shape = {
        .seed = 1, .shared_rows = 8, .shared_free = 1, .parts = 1, .scalars = 60, .rows_per_scalar = 4};
    save(plant(PETSC_COMM_SELF, shape, &optimum), conic_write_mps);
    assert_close(number_after(run("glpsol --freemps export -o report && cat report"), "COST ="), -optimum, 1e-7);
    assert_close(number_after(run("clp export -solve"), "Optimal objective"), -optimum, 1e-7);
    assert_close(number_after(run(SOURCE_DIR "/tools/highs.py export"), "objective:"), -optimum, 1e-7);
}

static void test_csdp_finds_the_optimum(void **state)
{
    (void)state;
    Shape shape = {.shared_rows = 1,
                   .shared_free = 3,
                   .parts = 3,
                   .rows = 8,
                   .free = 1,
                   .scalars = 6,
                   .blocks = 2,
                   .order = 4,
                   .rows_per_scalar = 3,
                   .rows_per_entry = 1};
    for (shape.seed = 1; shape.seed <= 8; shape.seed++) {
        double optimum;
        shape.slacks = shape.seed % 2;
        shape.twins = shape.seed > 6;
        save(plant(PETSC_COMM_SELF, shape, &optimum), conic_write_sdpa);
        assert_close(number_after(run("csdp export"), "Dual objective value:"), optimum, 1e-5);
    }
}

/* x = 1 and x = 2 */
static void test_contradictory_rows_stay_infeasible(void **state)
{
    (void)state;
    ConicProblem *problem;
    OK(conic_problem_create(PETSC_COMM_SELF, 2, 0, &problem));
    OK(conic_add_scalar(problem, 1, 2, (PetscInt[]){0, 1}, (double[]){1, 1}, NULL));
    OK(conic_add_rhs(problem, 0, 1));
    OK(conic_add_rhs(problem, 1, 2));
    OK(conic_problem_assemble(problem));
    save(problem, conic_write_sdpa);
    assert_contains(run("csdp export").out, "infeasible");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_lp_solvers_find_the_negative_of_the_optimum),
        cmocka_unit_test(test_csdp_finds_the_optimum),
        cmocka_unit_test(test_contradictory_rows_stay_infeasible),
    };
    enter_scratch_folder();
    start_petsc(&argc, &argv);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    OK(PetscFinalize());
    return failures;
}
