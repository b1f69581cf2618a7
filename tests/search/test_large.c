/* Large linear systems through the program, alone and in a group. */
#include "search/results.h"

#include "support/large_systems.h"
#include "support/output.h"

#define SOLVE PROGRAM " solve plant.yaml -o result.json --expect stable"
#define IN_GROUP(ranks, size) "timeout 300 " MPIRUN " -n " #ranks " " SOLVE " --group-size " #size

static const json_t *proving_node(void)
{
    return json_object_get(json_object_get(load_result("result.json"), "search"), "proved_by");
}

static void test_group_of_two_proves_a_sparse_system_and_verify_agrees(void **state)
{
    (void)state;
    write_ring("A.mtx", 400, false, 1);
    const char *text = succeed(IN_GROUP(3, 2));
    assert_in_range(count_occurrences(text, "\n"), 3, 30);
    const json_t *node = proving_node();
    assert_string_equal(record_text(node, "method"), "sparse");
    assert_true(number_after(record_text(node, "note"), "factorisation has") > 0);
    assert_int_equal(json_integer_value(json_object_get(node, "ranks")), 2);
    assert_contains(succeed(PROGRAM " verify result.json --system plant.yaml"), "stable");

    /* The system's last state now feeds itself. */
    json_t *forged = json_load_file("result.json", 0, NULL);
    json_t *rows = json_object_get(json_object_get(json_object_get(forged, "system"), "A"), "rows");
    assert_int_equal(json_array_set_new(rows, 799, json_string("799:1")), 0);
    assert_int_equal(json_dump_file(forged, "forged.json", 0), 0);
    json_decref(forged);
    const Run rejected = run(PROGRAM " verify forged.json");
    assert_status(rejected, 1);
    assert_contains(rejected.err, "decrease in mode 1");
}

static void test_group_of_three_shares_the_descent_on_general_walls(void **state)
{
    (void)state;
    write_dense("A.mtx", 17, 1.2, 0, 1);
    write_chain("F.mtx", 17, (double[]){-1, 3, 0.5}, 3);
    write_text("plant.yaml", "{A: A.mtx, cone: {F: F.mtx}}");
    succeed(IN_GROUP(4, 3) " --method dense");
    assert_int_equal(json_integer_value(json_object_get(proving_node(), "ranks")), 3);
    write_text("plant.yaml", "A: A.mtx");
}

static void test_solver_option_chooses_between_descent_and_interior_points(void **state)
{
    (void)state;
    write_ring("A.mtx", 8, false, 1);
    succeed(SOLVE " --solver first-order");
    assert_string_equal(record_text(proving_node(), "method"), "dense");
    succeed(SOLVE " --solver ipm");
    assert_string_not_equal(record_text(proving_node(), "method"), "dense");
}

static void test_export_of_a_sparse_node_is_feasible_when_the_node_is(void **state)
{
    (void)state;
    for (int growing = 0; growing < 2; growing++) {
        write_ring("A.mtx", 4, growing, 1);
        succeed(PROGRAM " export plant.yaml --method sparse --variant strong --r 0 --degree 2 --depth 0 -o node.dat-s");
        assert_contains(succeed(PROGRAM " sdp node.dat-s"), growing ? "infeasible" : "status: optimal");
    }
}

/* A chain with four states in a circle. They decay, but blocks on the circle's edges cannot show it. */
static void write_chain_with_circle(const char *path, int n, int first)
{
    FILE *file = begin_matrix(path, n, n, 3 * n);
    for (int i = 0; i < n; i++) {
        const double link = i > first && i <= first + 3 ? 0.66 : 0.01;
        put_entry(file, i, i, -1);
        put_entry(file, i > 0 ? i : first, i > 0 ? i - 1 : first + 3, i > 0 ? link : -0.66);
        put_entry(file, i > 0 ? i - 1 : first + 3, i > 0 ? i : first, i > 0 ? link : -0.66);
    }
    fclose(file);
}

static void test_blocks_are_widened_where_the_cliques_of_the_field_fall_short(void **state)
{
    (void)state;
    write_chain_with_circle("A.mtx", 300, 148);
    succeed(PROGRAM " export plant.yaml --method sparse --variant diagonal --r 0 --degree 2 --depth 0 -o node.dat-s");
    assert_contains(succeed(PROGRAM " sdp node.dat-s"), "infeasible");
    succeed(SOLVE " --method sparse");
    assert_string_equal(record_text(proving_node(), "variant"), "diagonal");
    succeed(IN_GROUP(3, 2) " --method sparse");
    assert_string_equal(record_text(proving_node(), "variant"), "diagonal");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_group_of_two_proves_a_sparse_system_and_verify_agrees),
        cmocka_unit_test(test_group_of_three_shares_the_descent_on_general_walls),
        cmocka_unit_test(test_solver_option_chooses_between_descent_and_interior_points),
        cmocka_unit_test(test_export_of_a_sparse_node_is_feasible_when_the_node_is),
        cmocka_unit_test(test_blocks_are_widened_where_the_cliques_of_the_field_fall_short),
    };
    enter_scratch_folder();
    write_text("plant.yaml", "A: A.mtx");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
