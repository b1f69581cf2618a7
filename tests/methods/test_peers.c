/* CSDP and GLPK read our exports and find our margins. Both files minimise minus the margin. */
#include "support/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *system;
    const char *node;
    bool feasible;
} Case;

#define NO_QUADRATIC "A: [[4, -14, 7], [9, -2, 12], [-9, -4, -1]]"
#define HELD_BY_WALLS "A: [[-14, 0, 0, -8], [-5, -3, -3, -5], [-9, -9, -2, -7], [7, 1, -5, -2]]"
#define WEDGE "A: [[-3, 2, 1], [-4, -2, 1], [1, -1, -3]]\ncone: {F: [[1, 1, 0], [0, 1, -1]]}"

static double number_after(const char *text, const char *label)
{
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
}

static double our_margin(const Case *example)
{
    write_text("system.yaml", example->system);
    const Run done = run(PROGRAM " solve system.yaml %s --all --converge --quiet -o -", example->node);
    json_t *result = json_loads(done.out, 0, NULL);
    const json_t *node = json_array_get(json_object_get(result, "nodes"), 1);
    assert_string_equal(json_string_value(json_object_get(node, "goal")), "stable");
    assert_string_equal(json_string_value(json_object_get(node, "status")),
                        example->feasible ? "proved" : "infeasible");
    const double margin = json_number_value(json_object_get(node, "margin"));
    json_decref(result);
    return margin;
}

static void assert_margins_agree(const Case *example, const char *file, const char *peer, const char *label)
{
    const double ours = our_margin(example);
    const Run done = run(PROGRAM " export system.yaml %s -o %s && %s", example->node, file, peer);
    const double theirs = -number_after(done.out, label);
    if (!(fabs(ours - theirs) <= 1e-6 + 1e-4 * fabs(ours)))
        fail_msg("%s: our margin is %.9g and the peer's %.9g", example->node, ours, theirs);
}

static void test_glpk_agrees_on_feasible_and_infeasible_nodes(void **state)
{
    (void)state;
    static const Case cases[] = {
        {HELD_BY_WALLS, "--method lp --partition uniform --r 0 --degree 2 --depth 2", true},
        {NO_QUADRATIC, "--method lp --partition uniform --r 1 --degree 5 --depth 2", true},
        {NO_QUADRATIC, "--method lp --partition uniform --r 0 --degree 2 --depth 3", false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_margins_agree(cases + i, "node.mps",
                             "glpsol --freemps node.mps -o answer >log && grep OPTIMAL log && grep ^Objective answer",
                             "= ");
}

static void test_csdp_agrees_on_feasible_and_infeasible_nodes(void **state)
{
    (void)state;
    static const Case cases[] = {
        {HELD_BY_WALLS, "--method sos --r 0 --degree 2 --depth 0", true},
        {HELD_BY_WALLS, "--method lifted --r 0 --degree 2 --depth 0", true},
        {WEDGE, "--method lifted --r 0 --degree 2 --depth 0", true},
        {NO_QUADRATIC, "--method sos --r 0 --degree 4 --depth 1", true},
        {NO_QUADRATIC, "--method sos --r 0 --degree 2 --depth 0", false},
        {NO_QUADRATIC, "--method lifted --r 0 --degree 2 --depth 1", false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_margins_agree(cases + i, "node.dat-s", "csdp node.dat-s", "Primal objective value:");
}

/* The normalisation has about n^2 / 2 terms, and would bring n^4 entries if it went into every row. */
static void test_export_of_a_sparse_system_stays_sparse(void **state)
{
    (void)state;
    enum { STATES = 16 };
    char system[1024] = "f:\n";
    for (int i = 1; i <= STATES; i++)
        snprintf(system + strlen(system), sizeof system - strlen(system), "- -2*x%d - x%d\n", i, i % STATES + 1);
    write_text("system.yaml", system);
    const Run done = run(PROGRAM " export system.yaml --method lifted --r 0 --degree 2 --depth 0 -o - | wc -l");
    assert_in_range(strtol(done.out, NULL, 10), STATES * STATES, 20 * STATES * STATES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_glpk_agrees_on_feasible_and_infeasible_nodes),
        cmocka_unit_test(test_csdp_agrees_on_feasible_and_infeasible_nodes),
        cmocka_unit_test(test_export_of_a_sparse_system_stays_sparse),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
