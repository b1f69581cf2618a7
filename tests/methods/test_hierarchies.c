#include "solving.h"

#include "methods/estimate.h"
#include "methods/methods.h"
#include "model/number.h"

#define NO_QUADRATIC "A: [[4, -14, 7], [9, -2, 12], [-9, -4, -1]]\n"
#define HELD_BY_WALLS "A: [[-14, 0, 0, -8], [-5, -3, -3, -5], [-9, -9, -2, -7], [7, 1, -5, -2]]\n"
#define SPIRAL "A: [[0, 8, -26], [-12, 2, 8], [12, -12, 10]]\n"
#define SWITCHED "cone: free\nmodes: [{A: [[-1, -1], [1, -1]]}, {A: [[-1, -10], [0.1, -1]]}]\n"
#define NEEDS_A_DENOMINATOR                                                                                            \
    "cone: free\nf:\n- -x1^5/100 + 2*x1^4*x2 - x1^3*x2^2/50 - 4*x1^2*x2^3 + x1*x2^4/100 - 2*x2^5\n"                    \
    "- 2*x1^5 + x1^4*x2/100 + 4*x1^3*x2^2 - x1^2*x2^3/50 - 2*x1*x2^4 - x2^5/100\n"

static Node stable(Method method, int r, int degree, int depth)
{
    return (Node){.method = method, .r = r, .degree = degree, .depth = depth};
}

static void test_sample_points_rule_out_a_degree_and_a_shallow_depth_does_not(void **state)
{
    (void)state;
    assert_int_equal(status_of(NO_QUADRATIC, stable(METHOD_LP, 0, 2, 8)), NODE_RULED_OUT);
    assert_int_equal(status_of(NO_QUADRATIC, stable(METHOD_LP, 0, 4, 8)), NODE_PROVED);
    assert_int_equal(status_of(SWITCHED, stable(METHOD_LP, 0, 8, 0)), NODE_INFEASIBLE);
}

static void test_uniform_partition_proves_what_is_fine_enough(void **state)
{
    (void)state;
    Node node = {.method = METHOD_LP, .degree = 2, .depth = 3, .uniform = true};
    assert_int_equal(status_of(HELD_BY_WALLS, node), NODE_PROVED);
    assert_int_equal(status_of(NO_QUADRATIC, node), NODE_INFEASIBLE);
}

static void test_every_method_takes_every_kind_of_system(void **state)
{
    (void)state;
    static const char *const systems[] = {
        HELD_BY_WALLS,
        "A: [[-4, 9, 1], [-8, 9, 5], [1, -9, -8]]\ncone: {F: [[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]}",
        "A: [[-3, 2, 1], [-4, -2, 1], [1, -1, -3]]\ncone: {F: [[1, 1, 0], [0, 1, -1]]}",
        "A: [[-13, -6, 5], [-6, 0, 3], [-1, 2, -5]]\nreflection: [[2, 0, -1], [-2, 2, 0], [0, -1, 2]]",
        "f: [-x1^2 - 2*x2^2 + x1*x2, -x1^2 - x2^2 + 2*x1*x2 - x2^2/2]",
        "f: [-x1^3 + x2^3, -x1^3 - x2^3]\ncone: {F: [[1, 0]]}",
        "modes: [{A: [[-1, -2], [1, -1]]}, {f: [-x1^3, -x2^3 - x1^3]}]",
        "A: [[-1, 1e6, 0], [-1e-6, -1, -1e6], [0, 1e-6, -1]]",
        "A: [[-1]]",
    };
    for (size_t i = 0; i < sizeof systems / sizeof *systems; i++) {
        assert_int_equal(verdict_of(systems[i], "method=lp", "degree=2:4"), CONELYAP_STABLE);
        assert_int_equal(verdict_of(systems[i], "method=sos", "degree=2:4"), CONELYAP_STABLE);
        assert_int_equal(verdict_of(systems[i], "method=lifted", "degree=2:4"), CONELYAP_STABLE);
    }
}

static void test_thin_margin_at_degree_8_is_kept_and_degree_6_has_none(void **state)
{
    (void)state;
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++) {
        const int depth = method == METHOD_LP ? 16 : 0;
        assert_int_equal(status_of(SWITCHED, stable(method, 0, 8, depth)), NODE_PROVED);
        assert_int_equal(status_of(SWITCHED, stable(method, 0, 6, depth)),
                         method == METHOD_LP ? NODE_RULED_OUT : NODE_INFEASIBLE);
    }
}

static void test_denominator_proves_what_no_polynomial_does(void **state)
{
    (void)state;
    assert_int_equal(status_of(NEEDS_A_DENOMINATOR, stable(METHOD_LP, 0, 4, 16)), NODE_RULED_OUT);
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++)
        assert_int_equal(status_of(NEEDS_A_DENOMINATOR, stable(method, 1, 4, method == METHOD_LP ? 16 : 0)),
                         NODE_PROVED);
}

static void test_spiral_without_a_ray_gets_an_instability_function(void **state)
{
    (void)state;
    assert_int_equal(status_of(SPIRAL, (Node){.method = METHOD_RAYS, .goal = GOAL_UNSTABLE}), NODE_INFEASIBLE);
    assert_int_equal(verdict_of(SPIRAL, "method=lp", NULL), CONELYAP_UNSTABLE);
    assert_int_equal(verdict_of(SPIRAL, "method=sos", NULL), CONELYAP_UNSTABLE);
    assert_int_equal(verdict_of("A: [[1, -5], [5, 1]]\ncone: free", "method=lifted", NULL), CONELYAP_UNSTABLE);
    assert_int_equal(verdict_of("modes: [{A: [[-1, 0], [0, -1]]}, {A: [[1, -5], [5, 1]]}]\ncone: free", NULL, NULL),
                     CONELYAP_UNSTABLE);
    assert_int_equal(verdict_of("f: [x1 + x2 - x2^2, x2 + x1 + x1^3]", NULL, NULL), CONELYAP_UNSTABLE);
}

/* 0 for the global scope. */
static double level_of(const char *text, Node node)
{
    System *system = test_system(text);
    const Outcome outcome = outcome_of(system, node);
    assert_int_equal(outcome.status, NODE_PROVED);
    const json_t *lyapunov = json_object_get(outcome.certificate, "lyapunov");
    const json_t *first = json_array_get(json_object_get(lyapunov, "numerator"), 0);
    fmpq_t level, coefficient;
    Error error;
    fmpq_init(level);
    fmpq_init(coefficient);
    const bool local = number_from_json(level, json_object_get(lyapunov, "level"), &error);
    assert_string_equal(json_string_value(json_object_get(outcome.certificate, "scope")), local ? "local" : "global");
    assert_true(number_from_json(coefficient, json_object_get(first, "coefficient"), &error));
    const double relative = fmpq_get_d(level) / fmpq_get_d(coefficient);
    fmpq_clear(level);
    fmpq_clear(coefficient);
    json_decref(outcome.certificate);
    system_destroy(system);
    return relative;
}

static void test_level_is_within_a_factor_2_of_the_largest_at_any_scale(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double largest; /* of x1^2 */
    } cases[] = {
        {"f: [-x1 + x1^2]", 1},
        {"f: [-x1 + 3e9*x1^2]", 1 / 9e18},
        {"f: [-x1 + x1^3/7e9]", 7e9},
        {"f: [-x1 - x1^2]\ncone: free", 1},
        {"f: [-x1^3 + 5*x1^4]", 0.04},
        {"f: [-x1*(x1 - 3)^2]", 9},
        {"modes: [{A: [[-1]]}, {f: [-x1 + 2*x1^2]}]", 0.25},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++) {
            const double level = level_of(cases[i].text, stable(method, 0, 2, 0));
            if (!(level > cases[i].largest / 2 && level < cases[i].largest))
                fail_msg("level %g for %s", level, cases[i].text);
        }
}

static void test_scope_is_global_when_the_higher_terms_help(void **state)
{
    (void)state;
    assert_true(level_of("f: [-x1 - x1^2]", stable(METHOD_LP, 0, 2, 4)) == 0);
    assert_true(level_of("f: [-x1 - 2*x2^2, -x2 - x1*x2 - 2*x2^3]", stable(METHOD_SOS, 0, 2, 0)) == 0);
}

static void test_lowest_degree_part_that_decides_nothing_leaves_it_to_the_whole_field(void **state)
{
    (void)state;
    assert_int_equal(verdict_of("f: [x2 - x1^3, -x1 - x2^3]\ncone: free", "degree=2:4", NULL), CONELYAP_STABLE);
    const Node rays = {.method = METHOD_RAYS, .goal = GOAL_UNSTABLE};
    assert_int_equal(status_of("f: [-x1 + x2 - x1^3, x1 - x2 - 2*x2^3]", rays), NODE_RULED_OUT);
    assert_int_equal(status_of("f: [-2*x1 + x2 - x1^3, x1 - x2 - 2*x2^3]", rays), NODE_INFEASIBLE);
}

static void test_thirty_states_put_lifted_ahead_of_the_faces(void **state)
{
    (void)state;
    char text[8192] = "f:\n";
    for (int i = 1; i <= 30; i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "- -3*x%d - x%d\n", i, i % 30 + 1);
    System *system = test_system(text);
    const Node lifted = stable(METHOD_LIFTED, 0, 2, 0), sos = stable(METHOD_SOS, 0, 1, 0),
               lp = stable(METHOD_LP, 0, 1, 0);
    const double seconds = node_estimate(&lifted, system, 1).seconds;
    assert_true(node_estimate(&sos, system, 1).seconds > 1000 * seconds);
    assert_true(node_estimate(&lp, system, 1).seconds > 1000 * seconds);
    system_destroy(system);
}

static void test_odd_slope_on_the_whole_space_applies_to_no_method_at_any_depth(void **state)
{
    (void)state;
    System *system = test_system("A: [[1, -5], [5, 1]]\ncone: free");
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++)
        for (int depth = 0; depth < 3; depth++) {
            assert_false(node_applies(&(Node){method, GOAL_UNSTABLE, 0, 3, depth, false}, system));
            assert_true(node_applies(&(Node){method, GOAL_UNSTABLE, 0, 4, depth, false}, system));
        }
    system_destroy(system);
}

static bool always(void *data)
{
    (void)data;
    return true;
}

static void test_node_stops_when_told_and_refuses_to_outgrow_its_memory(void **state)
{
    (void)state;
    System *system = test_system(HELD_BY_WALLS);
    Outcome outcome;
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++) {
        const Node node = stable(method, 0, 2, 1);
        Group group = group_of_one(system);
        group.must_stop = always;
        assert_int_equal(node_run(&node, &group, &outcome), 0);
        assert_int_equal(outcome.status, NODE_STOPPED);
    }
    Group group = group_of_one(system);
    group.memory_limit = 1e6;
    assert_int_equal(
        node_run(&(Node){.method = METHOD_LP, .degree = 2, .depth = 12, .uniform = true}, &group, &outcome), 0);
    assert_int_equal(outcome.status, NODE_TOO_LARGE);
    system_destroy(system);
}

static void test_group_of_two_proves_by_each_method(void **state)
{
    (void)state;
    static const char *const options[] = {"lp", "lp --partition uniform", "sos", "lifted"};
    write_text("held.yaml", HELD_BY_WALLS);
    write_text("spiral.yaml", SPIRAL);
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        assert_int_equal(run(MPIRUN " -n 3 " PROGRAM " solve held.yaml --group-size 2 --degree 2 "
                                    "--expect stable -o held.json --method %s && " PROGRAM " verify held.json",
                             options[i])
                             .status,
                         0);
    assert_int_equal(run(MPIRUN " -n 3 " PROGRAM " solve spiral.yaml --group-size 2 --degree 4 --r 0 "
                                "--expect unstable")
                         .status,
                     0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sample_points_rule_out_a_degree_and_a_shallow_depth_does_not),
        cmocka_unit_test(test_uniform_partition_proves_what_is_fine_enough),
        cmocka_unit_test(test_every_method_takes_every_kind_of_system),
        cmocka_unit_test(test_thin_margin_at_degree_8_is_kept_and_degree_6_has_none),
        cmocka_unit_test(test_denominator_proves_what_no_polynomial_does),
        cmocka_unit_test(test_spiral_without_a_ray_gets_an_instability_function),
        cmocka_unit_test(test_level_is_within_a_factor_2_of_the_largest_at_any_scale),
        cmocka_unit_test(test_scope_is_global_when_the_higher_terms_help),
        cmocka_unit_test(test_lowest_degree_part_that_decides_nothing_leaves_it_to_the_whole_field),
        cmocka_unit_test(test_thirty_states_put_lifted_ahead_of_the_faces),
        cmocka_unit_test(test_odd_slope_on_the_whole_space_applies_to_no_method_at_any_depth),
        cmocka_unit_test(test_node_stops_when_told_and_refuses_to_outgrow_its_memory),
    };
    const struct CMUnitTest parallel_tests[] = {cmocka_unit_test(test_group_of_two_proves_by_each_method)};
    enter_scratch_folder();
    /* mpirun refuses to start from a process that runs MPI, so those tests come first. */
    const int failures = cmocka_run_group_tests(parallel_tests, NULL, NULL);
    return failures + cmocka_run_group_tests(tests, start_solver, stop_solver);
}
