/* Brackets on rates that are known, their bounds against simulation, and the command. */
#include "support/studies.h"

#include "flow/simulation.h"
#include "model/json.h"
#include "search/maps/rating.h"
#include "search/results.h"
#include "support/random_systems.h"

#define SPIRAL "A: [[-1, 2], [-3, -4]]\ncone: free\n"

static Result *rate_of(const char *text, double tolerance, const char *checkpoint, Error *error)
{
    System *system = test_system(text);
    Result *result =
        run_study((Job){.system = system, .agenda = &rating_agenda, .subject = &tolerance}, checkpoint, error);
    system_destroy(system);
    return result;
}

static double bound(const Result *result, const char *key)
{
    return rounded(json_object_get(json_object_get(result->json, "rate"), key));
}

static void expect_rate(const char *text, double rate, const char *scope)
{
    Error error;
    Result *result = rate_of(text, 1e-3, NULL, &error);
    if (!result)
        fail_msg("%s", error.message);
    assert_true(bound(result, "lower") < rate && rate <= bound(result, "upper"));
    assert_true(bound(result, "upper") - bound(result, "lower") < 1.001e-3);
    assert_true(json_has_text(json_object_get(result->json, "rate"), "scope", scope));
    result_destroy(result);
}

static void test_bracket_holds_the_known_rate(void **state)
{
    (void)state;
    char *example = read_text(SOURCE_DIR "/configs/paper-1.yaml");
    expect_rate(example, 1, "global");
    expect_rate(SPIRAL, 2.5, "global");
    expect_rate("A: [[0, 2], [1, 0]]", -sqrt(2), "global");
    expect_rate("modes: [{A: [[-2, 2], [0, -2]]}, {A: [[-2, 0], [2, -2]]}]", 1, "global");
    expect_rate("f: [3 - 3*x1 + x2 - 1, 2 - 2*x2]\nconstraints: [0 <= x1 <= 2, x2 <= 3]", 2, "local");
    expect_rate("f: [-2*x1 + x2^2, -3*x2 + x1^2]\ncone: free", 2, "local");
    free(example);
}

static void expect_within_bound(const Result *result, uint64_t *seed)
{
    const System *system = result->system;
    const double rate = bound(result, "lower"), M = bound(result, "M");
    Simulation simulation;
    Error error;
    assert_true(simulation_init(&simulation, system, 1e-9, &error));
    for (int start = 0; start < 12; start++) {
        double x[3];
        random_direction(x, simulation.n, seed);
        simulation_start(&simulation, x);
        const double size = vector_norm(simulation.x, simulation.n);
        for (int spell = 1; spell <= 20 && size > 1e-6; spell++) {
            simulation_switch(&simulation, random_between(seed, 0, (int)system->mode_count - 1));
            while (simulation.time < 0.05 * spell) {
                assert_true(simulation_step(&simulation, 0.05 * spell) < SIMULATION_ESCAPED);
                assert_true(vector_norm(simulation.x, simulation.n) <= M * exp(-rate * simulation.time) * size + 1e-7);
            }
        }
    }
    simulation_clear(&simulation);
}

static void test_simulated_solutions_stay_within_the_proved_bound(void **state)
{
    (void)state;
    uint64_t seed = 13;
    for (int trial = 0; trial < 8; trial++) {
        const slong n = 2 + trial % 2;
        fmpq_mat_t A, F;
        Error error;
        random_matrix(A, &seed, n, n, -5);
        random_walls(F, &seed, n, n);
        Result *result = rate_of(linear_system_text(A, trial < 4 ? NULL : "F", F), 0.5, NULL, &error);
        expect_within_bound(result, &seed);
        result_destroy(result);
        fmpq_mat_clear(A);
        fmpq_mat_clear(F);
    }
    Error error;
    Result *switched = rate_of("modes: [{A: [[-1, 9], [-1, -3]]}, {A: [[-4, -2], [7, -1]]}]", 0.5, NULL, &error);
    expect_within_bound(switched, &seed);
    result_destroy(switched);
}

static void test_checkpoint_keeps_the_bounds_for_a_finer_tolerance(void **state)
{
    (void)state;
    Error error;
    result_destroy(rate_of(SPIRAL, 1e-2, "saved", &error));
    Result *again = rate_of(SPIRAL, 1e-2, "saved", &error), *finer = rate_of(SPIRAL, 1e-5, "saved", &error);
    assert_int_equal(count_of(again, "steps"), 0);
    assert_true(count_of(finer, "resumed") > 0 && bound(finer, "upper") - bound(finer, "lower") < 1.001e-5);
    result_destroy(again);
    result_destroy(finer);
}

static void test_system_without_an_exponential_rate_is_told_why(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"f: [-x1^3]", "degree 3"}, {"f: [-1, -2]", "constant drift"}, {"f: [-1 - x1, -x2]", "pushes"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Error error;
        assert_null(rate_of(cases[i][0], 0, NULL, &error));
        assert_int_equal(error.kind, ERROR_INPUT);
        assert_contains(error.message, cases[i][1]);
    }
}

static void test_ranks_make_a_rate_that_verify_and_report_take(void **state)
{
    (void)state;
    write_text("plant.yaml", SPIRAL);
    const Run rated = run(MPIRUN " -n 3 " PROGRAM " rate plant.yaml --tolerance 1e-3 -o rate.json");
    assert_status(rated, 0);
    assert_contains(rated.out, "lies between 2.499");
    assert_contains(run(PROGRAM " verify rate.json --system plant.yaml").out, "the worst rate of decay is at least");
    assert_contains(run(PROGRAM " report rate.json -o rate.html && cat rate.html").out, "the bound");
    assert_status(run(PROGRAM " report rate.json -o rate.csv"), 2);
    assert_contains(run(PROGRAM " rate plant.yaml --tolerance 0").err, "--tolerance: '0' is not a positive number");
}

int main(void)
{
    enter_scratch_folder();
    const struct CMUnitTest commands[] = {cmocka_unit_test(test_ranks_make_a_rate_that_verify_and_report_take)};
    const struct CMUnitTest rates[] = {
        cmocka_unit_test(test_bracket_holds_the_known_rate),
        cmocka_unit_test(test_simulated_solutions_stay_within_the_proved_bound),
        cmocka_unit_test(test_checkpoint_keeps_the_bounds_for_a_finer_tolerance),
        cmocka_unit_test(test_system_without_an_exponential_rate_is_told_why),
    };
    /* The command goes first, since a process that has started MPI cannot launch mpirun. */
    const int failures = cmocka_run_group_tests(commands, NULL, NULL);
    return failures + cmocka_run_group_tests(rates, start_solver, stop_solver);
}
