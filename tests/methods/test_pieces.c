#include "methods/solving.h"

#include <math.h>

#include "flow/simulation.h"
#include "model/number.h"
#include "proof/checker.h"
#include "proof/pieces/function.h"
#include "support/random_systems.h"

static const char timed[] =
    "modes: [{A: [[-0.012, 0.785], [-0.785, -0.012]]}, {A: [[0.246, 1.209], [-1.209, -0.963]]}]\n"
    "cone: free";

/* The wall pushes in every turn of the cycle that grows. */
static const char timed_against_wall[] = "modes:\n- A: [[-0.1, 1, 0.1], [-4, -0.1, 0], [1, 0, -1]]\n"
                                         "- A: [[-0.1, 4, 0], [-1, -0.1, 0.2], [0, 1, -1]]\ncone: {F: [[0, 0, 1]]}";

static const Node schedule = {.method = METHOD_SCHEDULE, .goal = GOAL_UNSTABLE};

static Node pieces(Goal goal, int degree, int depth)
{
    return (Node){.method = METHOD_PIECES, .goal = goal, .degree = degree, .depth = depth};
}

static Outcome run_node(const System *system, Node node)
{
    const Group group = group_of_one(system);
    Outcome outcome;
    assert_int_equal(node_run(&node, &group, &outcome), 0);
    return outcome;
}

static bool proves(const char *text, Node node)
{
    System *system = test_system(text);
    const Outcome outcome = run_node(system, node);
    assert_int_not_equal(outcome.status, NODE_FAILED);
    json_decref(outcome.certificate);
    system_destroy(system);
    return outcome.status == NODE_PROVED;
}

static void test_function_need_not_be_even(void **state)
{
    (void)state;
    assert_true(proves("A: [[3/5, -2], [1, -1/2]]\ncone: {F: [[1, 0]]}", pieces(GOAL_STABLE, 2, 6)));
    assert_true(proves("f: [3/5*x1 - 2*x2 + x2^2, x1 - x2/2 + x2^3]\ncone: {F: [[1, 0]]}", pieces(GOAL_STABLE, 2, 6)));
    assert_false(proves("A: [[3/5, -2], [1, -1/2]]\ncone: free", pieces(GOAL_STABLE, 2, 6)));
    assert_true(proves("A: [[0, -1e6], [100, 0]]\ncomplementarity: {B: [[-1e6], [0]], C: [[-1, 0]], D: [[1000]]}",
                       pieces(GOAL_STABLE, 2, 6)));
}

/* Some states grow a thousandfold before they decay. */
static void test_linear_pieces_cope_with_a_large_transient(void **state)
{
    (void)state;
    assert_true(proves("A: [[-0.31, 6, 7], [-8, 12.69, -7], [-7, -11, 1.69]]", pieces(GOAL_STABLE, 1, 9)));
}

static void test_instability_function_switches_by_the_state(void **state)
{
    (void)state;
    assert_true(proves(timed, pieces(GOAL_UNSTABLE, 2, 9)));
    assert_true(proves(timed_against_wall, pieces(GOAL_UNSTABLE, 2, 9)));
    assert_false(proves(timed_against_wall, schedule));
    assert_true(proves("f: [x1/10 + x2 - x1^3, -x1 + x2/10]\ncone: free", pieces(GOAL_UNSTABLE, 2, 6)));
    assert_false(proves("A: [[-1, 2], [-2, -1]]\ncone: free", pieces(GOAL_UNSTABLE, 2, 6)));
}

static void simulate_until(Simulation *simulation, double until)
{
    while (simulation->time < until)
        assert_in_range(simulation_step(simulation, until), SIMULATION_MOVED, SIMULATION_TURNED);
}

static double value_at(const Pieces *function, const double *x)
{
    const slong n = function->fan.n;
    fmpq *z = _fmpq_vec_init(n + 1);
    for (slong i = 0; i < n; i++)
        number_set_double(z + i, i == 0 ? fmax(x[i], 0) : x[i]);
    assert_true(pieces_evaluate(z + n, function, z));
    const double value = fmpq_get_d(z + n);
    _fmpq_vec_clear(z, n + 1);
    return value;
}

/* The starts are vertices, where seams meet each other and the wall. */
static void assert_falls_in_simulation(const json_t *lyapunov, const System *system)
{
    Pieces function;
    Simulation simulation;
    Error error;
    assert_true(pieces_from_json(&function, lyapunov, system, &error));
    assert_true(simulation_init(&simulation, system, 1e-9, &error));
    for (slong v = 0; v < FLINT_MIN(function.fan.vertex_count, 12); v++) {
        double x[FAN_MAX_STATES];
        for (slong i = 0; i < system->n; i++)
            x[i] = fmpq_get_d(function.fan.vertices[v] + i);
        simulation_start(&simulation, x);
        for (int step = 1; step <= 5; step++) {
            const double before = value_at(&function, simulation.x);
            simulate_until(&simulation, 0.02 * step);
            assert_true(value_at(&function, simulation.x) < before);
        }
    }
    simulation_clear(&simulation);
    pieces_clear(&function);
}

static void test_proved_functions_fall_in_simulation_and_fail_for_a_growing_system(void **state)
{
    (void)state;
    uint64_t seed = 7;
    int proved = 0;
    fmpq_mat_t A, wall;
    fmpq_mat_init(wall, 1, 3);
    fmpq_one(fmpq_mat_entry(wall, 0, 0));
    for (int trial = 0; trial < 12; trial++) {
        random_matrix(A, &seed, 3, 3, -7);
        System *system = test_system(linear_system_text(A, "F", wall));
        const Outcome outcome = run_node(system, pieces(GOAL_STABLE, 1 + trial % 3, 6));
        for (slong i = 0; i < 3; i++)
            fmpq_add_si(fmpq_mat_entry(A, i, i), fmpq_mat_entry(A, i, i), 40);
        System *growing = test_system(linear_system_text(A, "F", wall));
        if (outcome.status == NODE_PROVED) {
            Error error;
            assert_falls_in_simulation(json_object_get(outcome.certificate, "lyapunov"), system);
            assert_false(checker_accepts(outcome.certificate, growing, &error));
            proved++;
        }
        json_decref(outcome.certificate);
        system_destroy(system);
        system_destroy(growing);
        fmpq_mat_clear(A);
    }
    fmpq_mat_clear(wall);
    assert_true(proved >= 5);
}

static double number_at(const json_t *json)
{
    fmpq_t number;
    Error error;
    fmpq_init(number);
    assert_true(number_from_json(number, json, &error));
    const double value = fmpq_get_d(number);
    fmpq_clear(number);
    return value;
}

static void assert_replay_grows(const char *text)
{
    enum { CYCLES = 30 };
    System *system = test_system(text);
    const Outcome outcome = run_node(system, schedule);
    assert_int_equal(outcome.status, NODE_PROVED);
    const json_t *witness = json_object_get(outcome.certificate, "witness"), *cycle = json_object_get(witness, "cycle");
    double x[3];
    for (slong i = 0; i < system->n; i++)
        x[i] = number_at(json_array_get(json_object_get(witness, "point"), (size_t)i));
    Simulation simulation;
    Error error;
    assert_true(simulation_init(&simulation, system, 1e-8, &error));
    simulation_start(&simulation, x);
    for (size_t k = 0; k < CYCLES * json_array_size(cycle); k++) {
        const json_t *spell = json_array_get(cycle, k % json_array_size(cycle));
        simulation_switch(&simulation, json_integer_value(json_object_get(spell, "mode")) - 1);
        simulate_until(&simulation, simulation.time + number_at(json_object_get(spell, "time")));
    }
    const double growth = pow(vector_norm(simulation.x, simulation.n) / vector_norm(x, simulation.n), 1.0 / CYCLES);
    assert_true(growth > 1 && fabs(growth / json_real_value(json_object_get(witness, "growth")) - 1) < 0.02);
    simulation_clear(&simulation);
    json_decref(outcome.certificate);
    system_destroy(system);
}

static void test_schedule_grows_as_stated_when_it_is_replayed(void **state)
{
    (void)state;
    assert_replay_grows(timed);
    assert_replay_grows(
        "modes: [{A: [[-1, 0, 0], [10, -1, 0], [0, 0, -10]]}, {A: [[-10, 0, 10], [0, -10, 0], [0, 10, -1]]}]");
    assert_replay_grows("modes: [{A: [[-1e5, 1e9], [-4e3, -1e5]]}, {A: [[-0.1, 4e3], [-1e-3, -0.1]]}]\ncone: free");
    assert_false(proves("modes: [{A: [[-1, 1], [-1, -1]]}, {A: [[-1, 2], [-1, -1]]}]\ncone: free", schedule));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_function_need_not_be_even),
        cmocka_unit_test(test_linear_pieces_cope_with_a_large_transient),
        cmocka_unit_test(test_instability_function_switches_by_the_state),
        cmocka_unit_test(test_proved_functions_fall_in_simulation_and_fail_for_a_growing_system),
        cmocka_unit_test(test_schedule_grows_as_stated_when_it_is_replayed),
    };
    return cmocka_run_group_tests(tests, start_solver, stop_solver);
}
