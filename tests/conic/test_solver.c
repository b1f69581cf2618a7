/* test_ranks.c runs this again under mpirun. A first argument that is no option selects tests by name. */
#include "conic/planted.h"

static void assert_finds_optimum(Shape shape, unsigned seeds, double tolerance)
{
    int ranks;
    MPI_Comm_size(PETSC_COMM_WORLD, &ranks);
    for (shape.seed = 1; shape.seed <= (ranks > 1 ? 1 : seeds);
         shape.seed++) { /* messages are slow on a busy machine */
        double optimum;
        const ConicProgress progress = solve(plant(PETSC_COMM_WORLD, shape, &optimum), tolerance);
        if (progress.status != CONIC_OPTIMAL)
            fail_msg("seed %u ends with status %d and error %g", shape.seed, progress.status, progress.error);
        assert_close(progress.primal_objective, optimum, 100 * tolerance);
        assert_close(progress.dual_objective, optimum, 100 * tolerance);
    }
}

static const Shape ARROW = {.shared_rows = 1,
                            .shared_free = 6,
                            .parts = 7,
                            .rows = 12,
                            .free = 1,
                            .scalars = 9,
                            .blocks = 2,
                            .order = 5,
                            .rows_per_scalar = 3,
                            .rows_per_entry = 1,
                            .slacks = true};

static void test_tall_lp_reaches_ten_digits(void **state)
{
    (void)state;
    assert_finds_optimum((Shape){.shared_rows = 12, .parts = 4, .scalars = 400, .rows_per_scalar = 30}, 3, 1e-10);
}

static void test_lp_may_have_fewer_parts_than_ranks(void **state)
{
    (void)state;
    assert_finds_optimum((Shape){.shared_rows = 3, .parts = 1, .scalars = 12, .rows_per_scalar = 2}, 3, 1e-10);
}

static void test_arrow_with_free_variables_is_solved(void **state)
{
    (void)state;
    assert_finds_optimum(ARROW, 3, 1e-8);
}

static void test_rows_without_a_variable_of_their_own_are_solved(void **state)
{
    (void)state;
    Shape shape = ARROW;
    shape.slacks = false;
    shape.rows_per_entry = 3;
    assert_finds_optimum(shape, 3, 1e-7);
}

static void test_dependent_rows_and_free_columns_are_survived(void **state)
{
    (void)state;
    Shape shape = ARROW;
    shape.twins = true;
    assert_finds_optimum(shape, 3, 1e-7);
    shape.free = shape.shared_free = 0;
    assert_finds_optimum(shape, 3, 1e-7);
}

static void test_blocks_may_touch_shared_rows_alone(void **state)
{
    (void)state;
    assert_finds_optimum((Shape){.shared_rows = 15, .parts = 3, .blocks = 2, .order = 12, .rows_per_entry = 6}, 2,
                         1e-8);
}

/* Under mpirun all ranks share the front, which has several panels. */
static void test_one_large_component_is_solved(void **state)
{
    (void)state;
    assert_finds_optimum((Shape){.shared_rows = 2,
                                 .shared_free = 20,
                                 .parts = 1,
                                 .rows = 620,
                                 .free = 5,
                                 .scalars = 50,
                                 .blocks = 1,
                                 .order = 50,
                                 .rows_per_scalar = 3,
                                 .rows_per_entry = 1,
                                 .slacks = true},
                         1, 1e-7);
}

static const Shape BAND = {
    .shared_free = 2, .parts = 2, .rows = 500, .free = 150, .scalars = 2000, .rows_per_scalar = 3, .banded = true};

static void test_sparse_component_is_solved(void **state)
{
    (void)state;
    assert_finds_optimum(BAND, 1, 1e-8);
}

/* test_ranks.c runs this with too little workspace. */
static void test_first_step_on_a_sparse_component_is_taken(void **state)
{
    (void)state;
    double optimum;
    ConicSolver *solver;
    ConicProgress progress;
    ConicProblem *problem = plant(PETSC_COMM_WORLD, BAND, &optimum);
    OK(conic_solver_create(problem, NULL, &solver));
    OK(conic_solver_step(solver, &progress));
    assert_int_equal(progress.status, CONIC_RUNNING);
    OK(conic_solver_destroy(&solver));
    OK(conic_problem_destroy(&problem));
}

/* minimise <C, X> subject to trace X = rhs. Each rank adds a block of order 2, and its share of the right-hand side. */
static ConicProblem *trace_problem(double rhs, double off_diagonal_cost)
{
    ConicProblem *problem;
    PetscInt block;
    OK(conic_problem_create(PETSC_COMM_WORLD, 1, 0, &problem));
    OK(conic_add_block(problem, 2, &block));
    OK(conic_add_rhs(problem, 0, rhs));
    OK(conic_add_block_entry(problem, 0, block, 0, 0, 1));
    OK(conic_add_block_entry(problem, 0, block, 1, 1, 1));
    OK(conic_add_block_entry(problem, CONIC_COST, block, 0, 1, off_diagonal_cost));
    return problem;
}

static void test_negative_trace_is_primal_infeasible(void **state)
{
    (void)state;
    ConicProblem *problem = trace_problem(-1, 1);
    OK(conic_problem_assemble(problem));
    assert_int_equal(solve(problem, 0).status, CONIC_PRIMAL_INFEASIBLE);
}

static void test_unbounded_free_variable_is_dual_infeasible(void **state)
{
    (void)state;
    PetscInt variable;
    ConicProblem *problem = trace_problem(1, 1);
    OK(conic_add_free(problem, 1, &variable));
    OK(conic_add_free_entry(problem, 0, variable, 1));
    OK(conic_add_free_entry(problem, CONIC_COST, variable, 5));
    OK(conic_problem_assemble(problem));
    assert_int_equal(solve(problem, 0).status, CONIC_DUAL_INFEASIBLE);
}

/* The rows have trace 0 and the cost has trace -3, so the identity is a ray. Unless mu may grow, the steps jam. */
static void test_dense_problem_with_a_ray_is_dual_infeasible(void **state)
{
    (void)state;
    enum { ROWS = 10, ORDER = 20 };
    for (unsigned short seed = 1; seed <= 3; seed++) {
        Planter planter = {.state = {seed, seed, seed}};
        ConicProblem *problem;
        PetscInt block;
        OK(conic_problem_create(PETSC_COMM_SELF, ROWS, 0, &problem));
        OK(conic_add_block(problem, ORDER, &block));
        for (PetscInt row = CONIC_COST; row < ROWS; row++)
            for (int i = 0; i < ORDER; i++)
                for (int j = 0; j <= i; j++)
                    OK(conic_add_block_entry(problem, row, block, i, j, i == j ? 0 : uniform(&planter)));
        for (PetscInt row = 0; row < ROWS; row++)
            OK(conic_add_rhs(problem, row, 10 * uniform(&planter)));
        OK(conic_add_block_entry(problem, CONIC_COST, block, 0, 0, -3));
        OK(conic_problem_assemble(problem));
        assert_int_equal(solve(problem, 0).status, CONIC_DUAL_INFEASIBLE);
    }
}

static void test_start_that_is_far_too_small_is_survived(void **state)
{
    (void)state;
    double optimum;
    ConicSolver *solver;
    ConicProblem *problem = plant(PETSC_COMM_WORLD, ARROW, &optimum);
    OK(conic_solver_create(problem, &(ConicOptions){.tolerance = 1e-6, .primal_start = 1e-3, .dual_start = 1e-3},
                           &solver));
    const ConicProgress progress = run_to_end(solver);
    assert_int_equal(progress.status, CONIC_OPTIMAL);
    assert_close(progress.primal_objective, optimum, 1e-4);
    OK(conic_solver_destroy(&solver));
    OK(conic_problem_destroy(&problem));
}

static void test_iterate_is_the_least_eigenvector(void **state)
{
    (void)state;
    ConicSolver *solver;
    ConicProblem *problem = trace_problem(1, 3);
    OK(conic_problem_assemble(problem));
    OK(conic_solver_create(problem, &(ConicOptions){0}, &solver));
    assert_int_equal(run_to_end(solver).status, CONIC_OPTIMAL);
    assert_close(conic_solver_dual(solver, 0), -3, 1e-7);
    for (int k = 0; k < 4; k++)
        assert_close(conic_solver_block(solver, 0)[k], k % 3 ? -0.5 : 0.5, 1e-6);
    OK(conic_solver_destroy(&solver));
    OK(conic_problem_destroy(&problem));
}

static void test_nan_in_the_data_is_a_status(void **state)
{
    (void)state;
    ConicProblem *problem = trace_problem(1, NAN);
    OK(conic_problem_assemble(problem));
    assert_int_equal(solve(problem, 0).status, CONIC_STALLED);
}

static void test_row_out_of_range_is_an_error(void **state)
{
    (void)state;
    ConicProblem *problem = trace_problem(1, 1);
    OK(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    assert_int_equal(conic_add_rhs(problem, 1, 1), PETSC_ERR_ARG_OUTOFRANGE);
    assert_int_equal(conic_add_block_entry(problem, 0, 0, 2, 0, 1), PETSC_ERR_ARG_OUTOFRANGE);
    OK(PetscPopErrorHandler());
    OK(conic_problem_destroy(&problem));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_tall_lp_reaches_ten_digits),
        cmocka_unit_test(test_lp_may_have_fewer_parts_than_ranks),
        cmocka_unit_test(test_arrow_with_free_variables_is_solved),
        cmocka_unit_test(test_rows_without_a_variable_of_their_own_are_solved),
        cmocka_unit_test(test_dependent_rows_and_free_columns_are_survived),
        cmocka_unit_test(test_blocks_may_touch_shared_rows_alone),
        cmocka_unit_test(test_one_large_component_is_solved),
        cmocka_unit_test(test_sparse_component_is_solved),
        cmocka_unit_test(test_first_step_on_a_sparse_component_is_taken),
        cmocka_unit_test(test_negative_trace_is_primal_infeasible),
        cmocka_unit_test(test_unbounded_free_variable_is_dual_infeasible),
        cmocka_unit_test(test_dense_problem_with_a_ray_is_dual_infeasible),
        cmocka_unit_test(test_start_that_is_far_too_small_is_survived),
        cmocka_unit_test(test_iterate_is_the_least_eigenvector),
        cmocka_unit_test(test_nan_in_the_data_is_a_status),
        cmocka_unit_test(test_row_out_of_range_is_an_error),
    };
    if (argc > 1 && argv[1][0] != '-')
        cmocka_set_test_filter(argv[1]);
    start_petsc(&argc, &argv);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    OK(PetscFinalize());
    return failures;
}
