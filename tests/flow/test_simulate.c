#include "support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "flow/simulation.h"
#include "model/large.h"

enum { MOST_ROWS = 1000, MOST_COLUMNS = 10 };

static double rows[MOST_ROWS][MOST_COLUMNS];
static int count;

#define assert_near(value, expected) assert_near_at(value, expected, __LINE__)

static void assert_near_at(double value, double expected, int line)
{
    if (!(fabs(value - expected) <= 1e-9 * (1 + fabs(expected))))
        fail_msg("line %d: %.13g is not %.13g", line, value, expected);
}

/* Fills the rows, whose times must rise. */
static void read_rows(const char *csv)
{
    count = 0;
    for (char *text = strchr(csv, '\n'); text[1]; count++) {
        assert_true(count < MOST_ROWS);
        for (int column = 0; column == 0 || *text == ','; column++)
            rows[count][column] = strtod(text + 1, &text);
        assert_true(count == 0 || rows[count][0] > rows[count - 1][0]);
    }
}

static Run simulate(const char *system, const char *options)
{
    write_text("system.yaml", system);
    const Run result = run(PROGRAM " simulate system.yaml %s", options);
    if (result.status != 0)
        fail_msg("status %d: %s", result.status, result.err);
    read_rows(result.out);
    return result;
}

static bool has_row_at(double time)
{
    for (int i = 0; i < count; i++)
        if (fabs(rows[i][0] - time) < 1e-9)
            return true;
    return false;
}

static void test_headings_differ_from_the_names_of_the_states(void **state)
{
    (void)state;
    const Run result = simulate("{variables: [t, t_, lambda2, mode], modes: [{f: [-t, 0, 0, 0]}, {f: [t, 0, 0, 0]}]}",
                                "--from 1,1,1,1 --until 1 --mode 1:1,2:1");
    assert_contains(result.out, "t__,t,t_,lambda2,mode,lambda1,lambda2_,lambda3,lambda4,mode_\n");
    assert_contains(simulate("{variables: [t1, lambda], A: [[-1, 0], [0, -1]]}", "--from 1,1 --until 1").out,
                    "t,t1,lambda,lambda1,lambda2\n");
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
    simulate("A: [[-1e6, 1e6], [-1e6, -1e6]]\ncone: free", "--from 1,... --until 1000");
    assert_true(rows[0][2] == 1);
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
                              {"--from 1,1,1,... --until 1", "2 states"},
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

static void test_wall_of_a_box_holds_the_state_with_its_multiplier(void **state)
{
    (void)state;
    const char *system = "parameters: {k: 3}\nf: [k - x1]\nconstraints: [-1 <= x1 <= 2]";
    assert_contains(simulate(system, "--from -5 --until 3 --samples 6").err, "outside the polyhedron");
    assert_true(has_row_at(log(4)));
    for (int i = 0; i < count; i++) {
        assert_near(rows[i][1], fmin(2, 3 - 4 * exp(-rows[i][0])));
        assert_near(rows[i][3], rows[i][0] > log(4) - 1e-9);
    }
    simulate(system, "--from 0 --until 3 --set k=1");
    assert_near(rows[count - 1][1], 1 - exp(-3));
}

static void test_equality_keeps_the_sum_and_a_denominator_changes_the_time(void **state)
{
    (void)state;
    simulate("f: [-2*x1, 0]\nconstraints: [x1 + x2 = 3]", "--from 1,2 --until 1");
    assert_near(rows[count - 1][1], exp(-1));
    assert_near(rows[count - 1][2], 3 - exp(-1));
    simulate("f: [-x1/(1 + x1)]", "--from 2 --until 1");
    assert_near(log(rows[count - 1][1]) + rows[count - 1][1], log(2) + 1);
}

static void test_system_without_a_single_equilibrium_is_followed(void **state)
{
    (void)state;
    simulate("f: [1 - x1^2]\ncone: free", "--from 0 --until 2");
    assert_near(rows[count - 1][1], tanh(2));
    simulate("f: [-1, -2]", "--from 3,2 --until 4");
    assert_true(has_row_at(1) && has_row_at(3) && rows[count - 1][1] == 0);
}

/* Whichever diodes conduct, the bridge puts its resistor across the oscillator. */
static void test_diode_bridge_in_si_units_is_a_damped_oscillator(void **state)
{
    (void)state;
    simulate("A: [[0, -1e6], [100, 0]]\ncomplementarity:\n  B: [[0, 0, -1e6, 1e6], [0, 0, 0, 0]]\n"
             "  C: [[0, 0], [0, 0], [-1, 0], [1, 0]]\n"
             "  D: [[1e-3, 1e-3, -1, 0], [1e-3, 1e-3, 0, -1], [1, 0, 0, 0], [0, 1, 0, 0]]",
             "--from 10,0 --until 5e-3");
    const double damping = 500, frequency = sqrt(1e8 - damping * damping);
    for (int i = 0; i < count; i++) {
        const double t = rows[i][0], turn = frequency * t;
        assert_true(fabs(rows[i][1] - 10 * exp(-damping * t) * (cos(turn) - damping / frequency * sin(turn))) < 1e-5);
        assert_true(fabs(rows[i][5] + rows[i][6] - fabs(rows[i][1]) / 1000) < 1e-8);
    }
}

/* The diode charges the capacitor in picoseconds, and the load drains it in seconds. */
static void test_stiff_contact_is_followed_over_a_long_time(void **state)
{
    (void)state;
    simulate("A: [[-1, 0], [0, -0.5]]\ncomplementarity: {B: [[0], [1e9]], C: [[-1, 1]], D: [[1e-3]]}",
             "--from 5,0 --until 4 --samples 4");
    assert_near(rows[count - 1][2], 5 * exp(-2));
    assert_true(count < 10);
}

static void test_schedule_of_a_result_is_replayed(void **state)
{
    (void)state;
    assert_int_equal(run(PROGRAM " simulate " SOURCE_DIR "/tests/proof/format-1/global.json --until 1").status, 2);
    const Run result = run(PROGRAM " simulate " SOURCE_DIR "/tests/report/results/schedule.json --samples 10");
    assert_contains(result.err, "schedule of the witness");
    read_rows(result.out);
    assert_true(hypot(rows[count - 1][1], rows[count - 1][2]) > 1.2 * hypot(rows[0][1], rows[0][2]));
    assert_true(count >= 21 && rows[0][3] != rows[1][3]);
}

static System *random_system(const char *cone, uint64_t *seed)
{
    double a[9];
    char text[400];
    random_direction(a, 9, seed);
    snprintf(text, sizeof text, "A: [[%.1f, %.1f, %.1f], [%.1f, %.1f, %.1f], [%.1f, %.1f, %.1f]]\n%s", a[0], a[1], a[2],
             a[3], a[4], a[5], a[6], a[7], a[8], cone);
    return test_system(text);
}

static void follow_until(Simulation *simulation, const System *system, const double *x, double until)
{
    Error error;
    assert_true(simulation_init(simulation, system, 1e-10, &error));
    simulation_start(simulation, x);
    while (simulation->time < until)
        assert_true(simulation_step(simulation, until) < SIMULATION_ESCAPED);
}

static void test_steps_for_large_systems_agree_with_those_for_small_ones(void **state)
{
    (void)state;
    const char *cones[] = {"", "cone: free", "cone: {F: [[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]}"};
    uint64_t seed = 2;
    for (int trial = 0; trial < 30; trial++) {
        double x[3];
        Error error;
        System *small = random_system(cones[trial % 3], &seed);
        System *large = system_create_large(system_get_linear(small, &error));
        Simulation exact, swept;
        random_direction(x, 3, &seed);
        follow_until(&exact, small, x, 3);
        follow_until(&swept, large, x, 3);
        const double allowed = 3e-3 * (1 + vector_norm(exact.x, 3));
        assert_true(vector_distance(exact.x, swept.x, 3) < allowed);
        assert_true(vector_distance(exact.velocity, swept.velocity, 3) < allowed);
        simulation_clear(&exact);
        simulation_clear(&swept);
        system_destroy(small);
        system_destroy(large);
    }
}

/* A rest is told by the speed beside the gross speed, so that must not count terms which are small where the state is.
 */
static void test_gross_speed_takes_each_state_at_its_own_size(void **state)
{
    (void)state;
    System *system = test_system("{f: [-x1^5, -x2], cone: free}");
    const double x[] = {1, 1e4};
    Simulation simulation;
    follow_until(&simulation, system, x, 0);
    assert_near(dynamics_gross_speed(&simulation.dynamics, x), 1e4);
    simulation_clear(&simulation);
    system_destroy(system);
}

/* Each of these once met an endless run of events, at an edge of two walls or where a contact switches. */
static void test_events_do_not_stall_a_trajectory(void **state)
{
    (void)state;
    const char *systems[] = {
        "A: [[3, 0, 3], [0, -1, 3], [0, 1, 1]]\ncone: {F: [[-1, -2, 1], [3, 2, -1], [-3, -1, 3]]}",
        "A: [[2, -4, -4], [-4, -4, 0], [-1, 0, 2]]\nconstraints: [x1 - x2 + 2*x3 <= 1, x3 - x1 - x2 <= 1, "
        "x1 - 2*x2 + 2*x3 <= 2, x2 <= 2*x3, -x2 - 2*x3 <= 2]",
        "A: [[4, 0, 2], [0, -3, -1], [0, 3, 0]]\ncomplementarity:\n  B: [[-1, 1, -2], [2, -2, -1], [-2, -1, 2]]\n"
        "  C: [[2, 2, -2], [0, -1, 1], [-2, 0, -2]]\n  D: [[3, 0, 0], [-2, 3, 1], [0, -1, 1]]\n  c: [0, 1, 0]",
        "A: [[0, -1e6, 0], [100, 0, 0], [0, 0, -3e6]]\ncomplementarity:\n" /* a diode bridge with a capacitor */
        "  B: [[0, 0, -1e6, 1e6], [0, 0, 0, 0], [3e9, 0, 3e9, 0]]\n  C: [[0, 0, 1], [0, 0, 0], [-1, 0, 1], [1, 0, 0]]\n"
        "  D: [[0, -1, 0, 0], [1, 0, 1, -1], [0, -1, 0, 0], [0, 1, 0, 0]]"};
    uint64_t seed = 3;
    for (int trial = 0; trial < 160; trial++) {
        System *system = test_system(systems[trial % 4]);
        const double until = trial % 4 == 3 ? 1e-3 : 3;
        double x[3];
        Simulation simulation;
        Error error;
        assert_true(simulation_init(&simulation, system, trial % 8 < 4 ? 1e-5 : 1e-11, &error));
        random_direction(x, 3, &seed);
        if (trial % 3 == 0) /* at the apex, a second projection meets only what rounding left of the first */
            simulation_project(&simulation, x);
        simulation_start(&simulation, x);
        for (int steps = 0; simulation.time < until; steps++)
            assert_true(steps < 3000 && simulation_step(&simulation, until) < SIMULATION_ESCAPED);
        simulation_clear(&simulation);
        system_destroy(system);
    }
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
        double x[3];
        System *system = random_system(cones[trial % 4], &seed);
        random_direction(x, 3, &seed);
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
        cmocka_unit_test(test_headings_differ_from_the_names_of_the_states),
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
        cmocka_unit_test(test_wall_of_a_box_holds_the_state_with_its_multiplier),
        cmocka_unit_test(test_equality_keeps_the_sum_and_a_denominator_changes_the_time),
        cmocka_unit_test(test_system_without_a_single_equilibrium_is_followed),
        cmocka_unit_test(test_diode_bridge_in_si_units_is_a_damped_oscillator),
        cmocka_unit_test(test_stiff_contact_is_followed_over_a_long_time),
        cmocka_unit_test(test_schedule_of_a_result_is_replayed),
        cmocka_unit_test(test_steps_for_large_systems_agree_with_those_for_small_ones),
        cmocka_unit_test(test_gross_speed_takes_each_state_at_its_own_size),
        cmocka_unit_test(test_events_do_not_stall_a_trajectory),
        cmocka_unit_test(test_random_trajectories_agree_with_small_projected_steps),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
