#include "support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "flow/simulation.h"

enum { MOST_ROWS = 1000, MOST_COLUMNS = 8 };

static double rows[MOST_ROWS][MOST_COLUMNS];
static int count;

#define assert_near(value, expected) assert_near_at(value, expected, __LINE__)

static void assert_near_at(double value, double expected, int line)
{
    if (!(fabs(value - expected) <= 1e-9 * (1 + fabs(expected))))
        fail_msg("line %d: %.13g is not %.13g", line, value, expected);
}

/* Fills the rows, whose times must rise. */
static Run simulate(const char *system, const char *options)
{
    write_text("system.yaml", system);
    const Run result = run(PROGRAM " simulate system.yaml %s", options);
    assert_int_equal(result.status, 0);
    count = 0;
    for (char *text = strchr(result.out, '\n'); text[1]; count++) {
        assert_true(count < MOST_ROWS);
        for (int column = 0; column == 0 || *text == ','; column++)
            rows[count][column] = strtod(text + 1, &text);
        assert_true(count == 0 || rows[count][0] > rows[count - 1][0]);
    }
    return result;
}

static bool has_row_at(double time)
{
    for (int i = 0; i < count; i++)
        if (fabs(rows[i][0] - time) < 1e-9)
            return true;
    return false;
}

static void test_example_3_turns_until_the_wall_stops_it(void **state)
{
    (void)state;
    const Run result = simulate("A: [[0, 1], [-1, 0]]", "--from 0,2 --until 3");
    assert_contains(result.out, "t,x1,x2,lambda1,lambda2\n0,0,2,0,0\n");
    assert_true(count == 202 && has_row_at(M_PI / 2) && rows[count - 1][0] == 3);
    for (int i = 0; i < count; i++) {
        const double angle = fmin(rows[i][0], M_PI / 2);
        assert_near(rows[i][1], 2 * sin(angle));
        assert_near(rows[i][2], 2 * cos(angle));
        assert_true(rows[i][2] >= 0 && rows[i][3] == 0);
        assert_near(rows[i][4], rows[i][0] > M_PI / 2 - 1e-9 ? 2 : 0);
    }
}

static void test_state_leaves_a_wall_when_its_multiplier_reaches_zero(void **state)
{
    (void)state;
    simulate("f: [0, -x2, x1 - x2]", "--from 1,2,0 --until 2 --samples 7");
    assert_true(has_row_at(log(2)));
    for (int i = 0; i < count; i++) {
        const double t = rows[i][0];
        assert_near(rows[i][3], t < log(2) ? 0 : t - log(2) + 2 * exp(-t) - 1);
        assert_near(rows[i][6], fmax(0, 2 * exp(-t) - 1));
    }
}

static void test_brief_contact_between_two_rows_is_not_missed(void **state)
{
    (void)state;
    simulate("f: [x2, -x1, 0]\ncone: {F: [[1, 0, 1]]}", "--from 0,-1.00001,1 --until 3 --samples 1");
    assert_true(has_row_at(asin(1 / 1.00001)));
}

static void test_start_outside_the_cone_is_projected(void **state)
{
    (void)state;
    const Run result = simulate("A: [[-1, 0], [0, -1]]\ncone: {F: [[1, -1], [2, -2]]}", "--from -1,3 --until 1");
    assert_contains(result.err, "projected");
    assert_near(rows[0][1], 1);
    assert_near(rows[0][2], 1);
    assert_near(rows[count - 1][2], exp(-1));
}

static void test_rounding_at_rest_makes_neither_events_nor_motion(void **state)
{
    (void)state;
    simulate("A: [[-12/25, -9/25], [16/25, 12/25]]\ncone: {F: [[-3/5, 4/5], [-4/5, -3/5]]}",
             "--from -0.3,0.7 --until 4");
    assert_int_equal(count, 201);
    simulate("A: [[1, 0], [0, 1]]\nreflection: [[4, 2], [1, 7]]", "--from -1,-1 --until 100");
    assert_true(rows[count - 1][1] == 0 && rows[count - 1][2] == 0);
}

static void test_oblique_wall_pushes_along_its_column(void **state)
{
    (void)state;
    simulate("A: [[-1, 0], [-1, -1]]\nreflection: [[1, 6], [0, 2]]", "--from 1,0 --until 1");
    assert_near(rows[count - 1][1], exp(2));
    assert_near(rows[count - 1][2], 0);
    assert_near(rows[count - 1][4], exp(2) / 2);
}

static void test_modes_are_chosen_switched_and_blended(void **state)
{
    (void)state;
    const char *system = "variables: [v]\nmodes: [{A: [[-1]]}, {A: [[3]]}]\ncone: free";
    assert_contains(simulate(system, "--from 1 --until 1").err, "mode 1");
    assert_near(rows[count - 1][1], exp(-1));
    assert_contains(simulate(system, "--from 1 --until 1 --mode 2").out, "t,v,mode\n0,1,2\n");
    assert_near(rows[count - 1][1], exp(3));
    simulate(system, "--from 1 --until 1 --mode 1:0.3,2:0.1 --samples 10");
    assert_true(count == 11 && rows[3][2] == 2 && rows[4][2] == 1);
    assert_near(rows[count - 1][1], exp(-0.8 + 0.6));
    simulate(system, "--from 1 --until 1 --weights 1/4,3/4");
    assert_near(rows[count - 1][1], exp(2));
}

static void test_blow_up_ends_the_rows_with_a_note(void **state)
{
    (void)state;
    assert_contains(simulate("f: [x1^2]", "--from 2 --until 1.1").err, "blows up");
    assert_near(rows[count - 1][0], 0.5);
    assert_near(rows[50][1], 2 / (1 - 2 * rows[50][0]));
    assert_contains(simulate("A: [[1]]", "--from 1 --until 1000").err, "blows up");
    assert_true(isfinite(rows[count - 1][1]));
}

static void test_stiff_system_is_followed_over_a_long_time(void **state)
{
    (void)state;
    simulate("A: [[-1e9, 1e9], [0, -1e-3]]", "--from 0,1 --until 1000");
    assert_near(rows[count - 1][1], exp(-1));
    simulate("A: [[-1e6, 1e6], [-1e6, -1e6]]\ncone: free", "--from 1,1 --until 1000");
    assert_near(rows[count - 1][1], 0);
}

static void test_long_steps_do_not_damp_a_tiny_state_that_grows(void **state)
{
    (void)state;
    simulate("A: [[0, 0], [0, 1]]", "--from 1,1e-40 --until 100 --samples 1");
    assert_true(fabs(rows[1][2] / (1e-40 * exp(100)) - 1) < 0.1); /* far below the tolerance, its digits are not kept */
}

static void test_bad_options_name_their_cause_and_write_nothing(void **state)
{
    (void)state;
    write_text("two.yaml", "modes: [{A: [[-1, 0], [0, -1]]}, {A: [[0, 1], [-1, 0]]}]");
    const char *cases[][2] = {{"--from 1 --until 1", "2 states"},
                              {"--from 1,nan --until 1", "--from"},
                              {"--from 1,1e999 --until 1", "too large"},
                              {"--from 1,1 --until -1", "positive"},
                              {"--from 1,1", "--until"},
                              {"--from 1,1 --until 1 --samples 0", "--samples"},
                              {"--from 1,1 --until 1 --mode 3", "1 to 2"},
                              {"--from 1,1 --until 1 --mode 1,2", "duration"},
                              {"--from 1,1 --until 1 --mode 1:1e-9,2:1e-9", "switches"},
                              {"--from 1,1 --until 1 --weights 2,-1", "nonnegative"},
                              {"--from 1,1 --until 1 --weights 1,0 --mode 1", "contradict"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const Run result = run(PROGRAM " simulate two.yaml -o out.csv %s", cases[i][0]);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[i][1]);
    }
    assert_int_not_equal(run("test -e out.csv").status, 0);
    assert_int_equal(run(PROGRAM " simulate two.yaml -o out.csv --from 1,1 --until 1 && test -s out.csv").status, 0);
}

/* The projected Euler method, which knows nothing of faces or events. */
static void catch_up(double *x, Simulation *simulation, double until, int steps)
{
    double f[3];
    for (int step = 0; step < steps; step++) {
        field_evaluate(f, simulation->dynamics.modes, x);
        vector_add(x, until / steps, f, 3);
        walls_project(&simulation->dynamics.walls, x, NULL);
    }
}

static void test_random_trajectories_agree_with_small_projected_steps(void **state)
{
    (void)state;
    const char *cones[] = {"", "cone: {F: [[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1], [0, 0, 1]]}",
                           "cone: {F: [[1, 2, 0]]}", "reflection: [[2, 0, -1], [-2, 2, 0], [0, -1, 2]]"};
    uint64_t seed = 1;
    int turns = 0;
    for (int trial = 0; trial < 80; trial++) {
        double a[9], x[3];
        char text[400];
        random_direction(a, 9, &seed);
        random_direction(x, 3, &seed);
        snprintf(text, sizeof text, "A: [[%.1f, %.1f, %.1f], [%.1f, %.1f, %.1f], [%.1f, %.1f, %.1f]]\n%s", a[0], a[1],
                 a[2], a[3], a[4], a[5], a[6], a[7], a[8], cones[trial % 4]);
        System *system = test_system(text);
        Simulation simulation;
        Error error;
        assert_true(simulation_init(&simulation, system, 1e-10, &error));
        simulation_start(&simulation, x);
        vector_copy(x, simulation.x, 3);
        for (int steps = 0; simulation.time < 5; steps++) {
            assert_true(steps < 1000);
            turns += simulation_step(&simulation, 5) == SIMULATION_TURNED;
        }
        catch_up(x, &simulation, 5, 20000);
        assert_true(vector_distance(x, simulation.x, 3) < 2e-3 * (1 + vector_norm(x, 3)));
        simulation_clear(&simulation);
        system_destroy(system);
    }
    assert_true(turns >= 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_example_3_turns_until_the_wall_stops_it),
        cmocka_unit_test(test_state_leaves_a_wall_when_its_multiplier_reaches_zero),
        cmocka_unit_test(test_brief_contact_between_two_rows_is_not_missed),
        cmocka_unit_test(test_start_outside_the_cone_is_projected),
        cmocka_unit_test(test_rounding_at_rest_makes_neither_events_nor_motion),
        cmocka_unit_test(test_oblique_wall_pushes_along_its_column),
        cmocka_unit_test(test_modes_are_chosen_switched_and_blended),
        cmocka_unit_test(test_blow_up_ends_the_rows_with_a_note),
        cmocka_unit_test(test_stiff_system_is_followed_over_a_long_time),
        cmocka_unit_test(test_long_steps_do_not_damp_a_tiny_state_that_grows),
        cmocka_unit_test(test_bad_options_name_their_cause_and_write_nothing),
        cmocka_unit_test(test_random_trajectories_agree_with_small_projected_steps),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
