/* The methods for linear systems with many states. Whatever they prove has passed the exact checker. */
#include "methods/solving.h"

#include "input/read.h"
#include "methods/matrix/appraise.h"
#include "model/json.h"
#include "model/large.h"
#include "proof/checker.h"
#include "proof/matrix/function.h"
#include "support/large_systems.h"

static const Node RAYS = {METHOD_RAYS, GOAL_UNSTABLE}, LIFTED = {METHOD_LIFTED, .degree = 2};
static const Node DENSE = {METHOD_DENSE, .degree = 2};

static Node variant(Method method, Goal goal, const char *name)
{
    Node node = {method, goal, .degree = strcmp(name, "sum") ? 2 : 1};
    while (strcmp(node_variant_name(&node), name) != 0)
        node.variant++;
    return node;
}

static Node direct(const char *name)
{
    return variant(METHOD_DIRECT, GOAL_STABLE, name);
}

static Node sparse(const char *name)
{
    return variant(METHOD_SPARSE, GOAL_STABLE, name);
}

static System *read_system(const char *text)
{
    Error error;
    write_text("plant.yaml", text);
    System *system = system_read("plant.yaml", &error);
    if (!system)
        fail_msg("%s", error.message);
    return system;
}

/* Its certificate lasts until the next one. */
static Outcome attempt(const char *text, Node node, double memory_limit)
{
    static Outcome outcome;
    System *system = read_system(text);
    Group group = group_of_one(system);
    Error error;
    group.memory_limit = memory_limit;
    json_decref(outcome.certificate);
    assert_int_equal(node_run(&node, &group, &outcome), 0);
    assert_int_equal(outcome.status == NODE_PROVED, outcome.certificate != NULL);
    assert_true(!outcome.certificate || checker_accepts(outcome.certificate, system, &error));
    system_destroy(system);
    return outcome;
}

static const json_t *expect(const char *text, Node node, NodeStatus status)
{
    const Outcome outcome = attempt(text, node, 1e9);
    if (outcome.status != status)
        fail_msg("status %d instead of %d for %s: %s", outcome.status, status, text, outcome.note);
    return outcome.certificate;
}

static const json_t *function_by(const char *text, Node node)
{
    return json_object_get(expect(text, node, NODE_PROVED), "lyapunov");
}

static const json_t *witness_by(const char *text, Node node, const char *verdict, const char *kind)
{
    const json_t *certificate = expect(text, node, NODE_PROVED), *witness = json_object_get(certificate, "witness");
    assert_true(json_has_text(certificate, "verdict", verdict));
    assert_true(json_has_text(witness, "kind", kind));
    return witness;
}

static void test_norm_serves_on_any_cone_where_the_symmetric_part_is_definite(void **state)
{
    (void)state;
    write_chain("A.mtx", 300, (double[]){1, -2, 1}, -2);
    write_chain("F.mtx", 300, (double[]){-1, 1, 0}, 1);
    assert_non_null(json_object_get(function_by("A: A.mtx", direct("norm")), "P"));
    expect("{A: A.mtx, cone: free}", direct("norm"), NODE_PROVED);
    expect("{A: A.mtx, cone: {F: F.mtx}}", direct("norm"), NODE_PROVED);
    write_chain("A.mtx", 300, (double[]){-3, -1, -3}, -1);
    expect("A: A.mtx", direct("norm"), NODE_PROVED);
    expect("{A: A.mtx, cone: free}", direct("norm"), NODE_INFEASIBLE);
}

static void test_sum_and_diagonal_follow_from_a_majorant_near_its_border(void **state)
{
    (void)state;
    write_chain("A.mtx", 300, (double[]){1, -2, 1}, -2);
    assert_non_null(json_object_get(function_by("A: A.mtx", direct("sum")), "p"));
    expect("A: A.mtx", direct("diagonal"), NODE_PROVED);
    write_chain("A.mtx", 120, (double[]){1, -2, 1}, -2);
    write_chain("B.mtx", 120, (double[]){1, -3, -7}, -3);
    assert_non_null(json_object_get(function_by("modes: [{A: A.mtx}, {A: B.mtx}]", direct("sum")), "numerator"));
    write_chain("A.mtx", 300, (double[]){1, -1.99, 1}, -2);
    expect("A: A.mtx", direct("sum"), NODE_RULED_OUT);
}

static void test_sum_is_ruled_out_only_where_the_lp_finds_none(void **state)
{
    (void)state;
    int found = 0;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        write_dense("A.mtx", 4, 0.9, 0, seed);
        const bool by_sum = attempt("A: A.mtx", direct("sum"), 1e9).status == NODE_PROVED;
        assert_int_equal(by_sum,
                         attempt("A: A.mtx", (Node){METHOD_LP, .degree = 1, .depth = 4}, 1e9).status == NODE_PROVED);
        found += by_sum;
    }
    assert_in_range(found, 3, 17);
}

static void test_lyapunov_equation_decides_a_system_without_walls(void **state)
{
    (void)state;
    const Node unstable = variant(METHOD_DIRECT, GOAL_UNSTABLE, "equation");
    write_dense("A.mtx", 110, 1.1, 0, 1);
    expect("{A: A.mtx, cone: free}", direct("equation"), NODE_PROVED);
    expect("{A: A.mtx, cone: free}", unstable, NODE_INFEASIBLE);
    write_dense("A.mtx", 30, 1.6, 6, 1);
    expect("{A: A.mtx, cone: free}", direct("equation"), NODE_PROVED);
    write_dense("A.mtx", 30, 0.7, 0, 1);
    expect("{A: A.mtx, cone: free}", direct("equation"), NODE_INFEASIBLE);
    witness_by("{A: A.mtx, cone: free}", unstable, "unstable", "function");
}

/* The two seek the same identity. */
static void test_descent_agrees_with_the_interior_point_method_away_from_the_border(void **state)
{
    (void)state;
    static const char *const texts[] = {"A: A.mtx", "{A: A.mtx, cone: {F: F.mtx}}", "{A: A.mtx, reflection: F.mtx}",
                                        "modes: [{A: A.mtx}, {A: B.mtx}]"};
    int proved = 0;
    write_chain("F.mtx", 6, (double[]){-1, 3, 0.5}, 3);
    write_dense("B.mtx", 6, 1.5, 0, 99);
    for (uint64_t seed = 0; seed < 16; seed++) {
        write_dense("A.mtx", 6, seed < 8 ? 0.5 : 1.1, 0, seed + 1);
        const Outcome lifted = attempt(texts[seed % 4], LIFTED, 1e9);
        const bool by_descent = attempt(texts[seed % 4], DENSE, 1e9).status == NODE_PROVED;
        if (fabs(lifted.margin) > 0.01)
            assert_int_equal(by_descent, lifted.status == NODE_PROVED);
        proved += by_descent;
    }
    assert_in_range(proved, 4, 14);
}

static void test_quadratic_is_a_numerator_up_to_a_hundred_states_and_then_a_matrix(void **state)
{
    (void)state;
    write_dense("A.mtx", NUMERATOR_STATES, 1.2, 0, 2);
    const json_t *function = function_by("A: A.mtx", DENSE);
    assert_true(json_object_get(function, "numerator") && json_object_get(function, "r"));
    write_dense("A.mtx", NUMERATOR_STATES + 1, 1.2, 0, 2);
    function = function_by("A: A.mtx", DENSE);
    assert_non_null(json_object_get(function, "P"));
    assert_true(json_real_value(json_object_get(json_object_get(function, "spectrum"), "least_eigenvalue")) > 0);
}

static void test_speeds_of_the_states_do_not_matter(void **state)
{
    (void)state;
    write_dense("A.mtx", 14, 1.5, 8, 3);
    expect("A: A.mtx", DENSE, NODE_PROVED);
    expect("A: A.mtx", sparse("diagonal"), NODE_PROVED);
}

static void test_sparse_function_needs_the_pattern_of_the_strong_couplings(void **state)
{
    (void)state;
    write_ring("A.mtx", 150, false, 1);
    expect("A: A.mtx", sparse("diagonal"), NODE_INFEASIBLE);
    const Outcome outcome = attempt("A: A.mtx", sparse("strong"), 1e9);
    assert_int_equal(outcome.status, NODE_PROVED);
    assert_contains(outcome.note, "MUMPS took");
    write_ring("A.mtx", 10, false, 1);
    write_ring("B.mtx", 10, false, 2);
    write_chain("F.mtx", 20, (double[]){0, 9, 1}, 9);
    static const char *const texts[] = {"{A: A.mtx, cone: free}", "modes: [{A: A.mtx}, {A: B.mtx}]",
                                        "{A: A.mtx, cone: {F: F.mtx}}"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++)
        expect(texts[k], sparse(k < 2 ? "full" : "wide"), NODE_PROVED);
}

static void test_growing_system_has_an_instability_function_and_no_other(void **state)
{
    (void)state;
    write_ring("A.mtx", 10, true, 1);
    expect("A: A.mtx", sparse("strong"), NODE_INFEASIBLE);
    expect("A: A.mtx", DENSE, NODE_INFEASIBLE);
    witness_by("{A: A.mtx, cone: free}", variant(METHOD_SPARSE, GOAL_UNSTABLE, "strong"), "unstable", "function");
    witness_by("{A: A.mtx, cone: free}", (Node){METHOD_DENSE, GOAL_UNSTABLE, .degree = 2}, "unstable", "function");
}

static void test_node_past_the_memory_limit_says_what_it_needs(void **state)
{
    (void)state;
    write_ring("A.mtx", 150, false, 1);
    Outcome outcome = attempt("A: A.mtx", DENSE, 1e6);
    assert_int_equal(outcome.status, NODE_TOO_LARGE);
    assert_contains(outcome.note, "GiB on a rank");
    outcome = attempt("A: A.mtx", sparse("strong"), 1e6);
    assert_int_equal(outcome.status, NODE_TOO_LARGE);
}

static void test_rays_are_found_among_hundreds_of_states(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        write_ring("A.mtx", 200, true, seed);
        const json_t *ray = witness_by(seed < 4 ? "A: A.mtx" : "{A: A.mtx, cone: free}", RAYS, "unstable", "ray");
        assert_true(json_real_value(json_object_get(ray, "rate")) > 0.99);
    }
    write_ring("B.mtx", 200, false, 1);
    assert_non_null(json_object_get(witness_by("modes: [{A: B.mtx}, {A: A.mtx}]", RAYS, "unstable", "ray"), "weights"));
    assert_int_equal(attempt("A: B.mtx", RAYS, 1e9).trend, TREND_DECAYS);
    write_chain("A.mtx", 300, (double[]){1, -1.9, 1}, -2);
    witness_by("A: A.mtx", RAYS, "unstable", "sum");
    write_chain("A.mtx", 300, (double[]){1, -2, 1}, -1);
    witness_by("A: A.mtx", RAYS, "not-attractive", "ray");
    witness_by("A: A.mtx", variant(METHOD_DIRECT, GOAL_UNSTABLE, "rays"), "not-attractive", "ray");
}

/* Returns the key that tells why P fails, or "proved". */
static const char *appraise(const System *system, const SparseMatrix *P)
{
    const Group group = group_of_one(system);
    json_t *certificate, *counterexample;
    assert_int_equal(matrix_appraise(P, &group, &certificate, &counterexample), 0);
    assert_true(!certificate != !counterexample);
    const char *finding = certificate ? "proved" : json_object_get(counterexample, "slope") ? "slope" : "value";
    json_decref(certificate);
    json_decref(counterexample);
    return finding;
}

static void test_given_matrix_is_proved_or_refuted(void **state)
{
    (void)state;
    for (int is_dense = 0; is_dense < 2; is_dense++) {
        if (is_dense)
            write_dense("A.mtx", 24, 0.9, 0, 5);
        else
            write_ring("A.mtx", 150, false, 1);
        System *system = read_system("A: A.mtx");
        MatrixFunction found = {0};
        SparseMatrix identity;
        Error error;
        assert_true(matrix_function_from_json(&found, function_by("A: A.mtx", is_dense ? DENSE : sparse("strong")),
                                              system, &error));
        assert_string_equal(appraise(system, &found.coefficients), "proved");
        sparse_matrix_init_identity(&identity, system->n);
        assert_string_equal(appraise(system, &identity), "slope");
        fmpz_neg(found.coefficients.value, found.coefficients.value);
        assert_string_equal(appraise(system, &found.coefficients), "value");
        sparse_matrix_clear(&identity);
        matrix_function_clear(&found);
        system_destroy(system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_norm_serves_on_any_cone_where_the_symmetric_part_is_definite),
        cmocka_unit_test(test_sum_and_diagonal_follow_from_a_majorant_near_its_border),
        cmocka_unit_test(test_sum_is_ruled_out_only_where_the_lp_finds_none),
        cmocka_unit_test(test_lyapunov_equation_decides_a_system_without_walls),
        cmocka_unit_test(test_descent_agrees_with_the_interior_point_method_away_from_the_border),
        cmocka_unit_test(test_quadratic_is_a_numerator_up_to_a_hundred_states_and_then_a_matrix),
        cmocka_unit_test(test_speeds_of_the_states_do_not_matter),
        cmocka_unit_test(test_sparse_function_needs_the_pattern_of_the_strong_couplings),
        cmocka_unit_test(test_growing_system_has_an_instability_function_and_no_other),
        cmocka_unit_test(test_node_past_the_memory_limit_says_what_it_needs),
        cmocka_unit_test(test_rays_are_found_among_hundreds_of_states),
        cmocka_unit_test(test_given_matrix_is_proved_or_refuted),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, start_solver, stop_solver);
}
