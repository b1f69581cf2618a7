/* Maps of families whose borders are known, their checkpoints, and the command. */
#include "support/studies.h"

#include "input/read.h"
#include "methods/maps/cell.h"
#include "model/json.h"
#include "search/maps/mapping.h"
#include "search/results.h"

#define COUPLING "parameters: {a: 0, b: 0}\nA: [[-1, a], [b, -1]]\n"
#define WITH(text) "parameters: {a: 1, b: 1}\n" text
#define MAP PROGRAM " map family.yaml -q "

static int polls_left = INT_MAX;
static NodeRunner *runner; /* NULL for the real one */

static bool is_interrupted(void)
{
    return (polls_left -= polls_left > 0) == 0;
}

/* The ranges of a and b are "LO:HI LO:HI". */
static Result *map_of(const char *text, const char *ranges, int resolution, const char *checkpoint, Error *error)
{
    char ends[4][16];
    ParameterBox box;
    parameter_box_init(&box);
    const int count = sscanf(ranges, "%15[^:]:%15s %15[^:]:%15s", ends[0], ends[1], ends[2], ends[3]);
    for (int i = 0; i < count; i++)
        assert_true(number_parse((i % 2 ? box.high : box.low) + i / 2, ends[i], error));
    write_text("family.yaml", text);
    Family *family = family_read("family.yaml", NULL, count / 2, (char *[]){"a", "b"}, &box, error);
    parameter_box_clear(&box);
    if (!family)
        return NULL;
    const Grid grid = {family, resolution};
    const Job job = {.system = family->system,
                     .observer.interrupted = is_interrupted,
                     .run_node = runner,
                     .agenda = &mapping_agenda,
                     .subject = &grid};
    Result *result = run_study(job, checkpoint, error);
    family_destroy(family);
    return result;
}

/* Positive where the member is unstable, and negative where it is stable. */
typedef double Border(double a, double b);

static double end_of(const json_t *cell, const char *name, int end)
{
    const json_t *range = json_object_get(json_object_get(cell, "box"), name);
    return range ? rounded(json_array_get(range, end)) : end;
}

static double area_of(const json_t *cell)
{
    return (end_of(cell, "a", 1) - end_of(cell, "a", 0)) * (end_of(cell, "b", 1) - end_of(cell, "b", 0));
}

/* Fails on a verdict that the border contradicts at a corner. Returns the share that is decided. */
static double judge(const Result *result, Border *border)
{
    const json_t *cells = json_object_get(result->json, "cells");
    double decided = 0;
    for (size_t i = 0; i < json_array_size(cells); i++) {
        const json_t *cell = json_array_get(cells, i);
        const int sign = json_has_text(cell, "verdict", "unstable") - json_has_text(cell, "verdict", "stable");
        for (int corner = 0; sign && corner < 4; corner++)
            assert_true(sign * border(end_of(cell, "a", corner % 2), end_of(cell, "b", corner / 2)) > 0);
        decided += abs(sign) * area_of(cell);
    }
    return decided / area_of(result->json);
}

static void expect_map(const char *text, const char *ranges, int resolution, Border *border, double share)
{
    Error error = {0};
    Result *result = map_of(text, ranges, resolution, NULL, &error);
    assert_string_equal(error.message, "");
    const double decided = judge(result, border);
    if (decided < share)
        fail_msg("%s\nis decided on %g of its box", text, decided);
    result_destroy(result);
}

static double product_past_one(double a, double b)
{
    return fmax(a, 0) * fmax(b, 0) - 1;
}

static double a_past_b(double a, double b)
{
    return a - b;
}

/* For a family whose higher terms keep it stable on the border itself. */
static double a_strictly_past_b(double a, double b)
{
    return a > b ? 1 : -1;
}

static double a_past_one(double a, double b)
{
    (void)b;
    return a - 1;
}

static void test_map_finds_the_border_that_the_walls_bend(void **state)
{
    (void)state;
    expect_map(COUPLING, "-2:3 -2:3", 16, product_past_one, 0.92);
}

static void test_parameters_may_divide_and_have_powers(void **state)
{
    (void)state;
    expect_map(WITH("A: [[-1, a^2], [-1/(-b^2), -1]]"), "0:3 1/2:3", 8, a_past_b, 0.7);
}

static void test_fields_may_be_nonlinear_or_switch(void **state)
{
    (void)state;
    expect_map(WITH("f: [-x1^3 + a*x2^3, b*x1^3 - x2^3]"), "-2:3 -2:3", 8, product_past_one, 0.8);
    expect_map(WITH("f: [x1*(a - 1 - x1 - x2), x2*(x1 - 1 - x2)]"), "0:3", 16, a_past_one, 0.9);
    expect_map(WITH("modes: [{A: [[-1, 2*a], [0, -1]]}, {A: [[-1, 0], [2*a, -1]]}]"), "0:3", 16, a_past_one, 0.9);
}

static void test_general_model_is_mapped(void **state)
{
    (void)state;
    expect_map(WITH("f: [a - b, b - 4]\nreflection: [[1, 0], [-1, 1]]"), "0:2 1/2:3", 8, a_past_b, 0.75);
    expect_map(WITH("f: [a*x2/(b + x2) - x1, x1 - x2]\nequilibrium: [0, 0]"), "0:2 1/2:3", 8, a_strictly_past_b, 0.75);
    expect_map(WITH("f: [x2, a*x1 - x2 - sat(x1)]\ncone: free\nequilibrium: [0, 0]"), "0:3", 4, a_past_one, 0.75);
    expect_map(
        WITH("f: [x2 - x1 - 2 - a, (a - 1)*(x2 - 1)]\nconstraints: [x1 >= 0, 0 <= x2 <= 2]\nequilibrium: [0, 1]"),
        "0:3", 4, a_past_one, 0.75);
}

/* The map is one unstable cell, and no longer holds once its witness has that value under the key. */
static void expect_witness_to_need(const char *text, const char *range, const char *key, json_t *other)
{
    Error error;
    Result *result = map_of(text, range, 1, NULL, &error);
    json_t *witness = json_object_get(json_array_get(json_object_get(result->json, "proofs"), 0), "witness");
    assert_non_null(json_object_get(witness, key));
    json_object_set_new(witness, key, other);
    assert_false(study_check(result, &error));
    assert_contains(error.message, "not robust");
    result_destroy(result);
}

static void test_higher_terms_and_kinks_make_cells_unstable(void **state)
{
    (void)state;
    expect_witness_to_need(WITH("f: [a*x1^3, -x2]\ncone: free"), "1:2", "every_mode", json_false());
    expect_witness_to_need(WITH("f: [a*x1 - x2 + max(0, x2), -x2]\ncone: free\nequilibrium: [0, 0]\n"
                                "search: {method: pieces}"),
                           "1:2", "groups", json_pack("[ii]", 1, 2));
}

/* The spiral grows throughout, while the third eigenvalue passes zero. */
static void test_second_eigenvalue_may_pass_zero_in_an_unstable_cell(void **state)
{
    (void)state;
    expect_map(WITH("A: [[1, -3, 0], [3, 1, 0], [0, 0, (a - 2)/10]]\ncone: free"), "3/2:3", 2, a_past_one, 1);
}

static PetscErrorCode find_nothing(const Node *node, const Group *group, Outcome *outcome)
{
    (void)node;
    (void)group;
    *outcome = (Outcome){.status = NODE_FAILED};
    return 0;
}

static void test_undecidable_cells_cost_a_few_steps_each(void **state)
{
    (void)state;
    Error error;
    runner = find_nothing;
    Result *result = map_of(WITH("A: [[-a]]"), "1:2", 256, NULL, &error);
    runner = NULL;
    assert_true(judge(result, a_past_one) == 0);
    assert_in_range(count_of(result, "steps"), 2 * 511, 3 * 511);
    result_destroy(result);
}

static void test_stop_leaves_a_whole_map_and_resuming_repeats_no_step(void **state)
{
    (void)state;
    Error error;
    polls_left = 300;
    Result *stopped = map_of(COUPLING, "-2:3 -2:3", 16, "saved", &error);
    polls_left = INT_MAX;
    assert_string_equal(ending_of(stopped->json), "signal");
    Result *resumed = map_of(COUPLING, "-2:3 -2:3", 16, "saved", &error);
    assert_string_equal(ending_of(resumed->json), "exhausted");
    assert_true(count_of(resumed, "resumed") > 0);
    assert_true(judge(resumed, product_past_one) > judge(stopped, product_past_one));
    assert_string_equal(run("cut -d , -f 1 saved/steps.jsonl | sort | uniq -d").out, "");
    Result *again = map_of(COUPLING, "-2:3 -2:3", 16, "saved", &error);
    assert_int_equal(count_of(again, "steps"), 0);
    assert_true(judge(again, product_past_one) == judge(resumed, product_past_one));
    assert_null(map_of(COUPLING, "-2:3 -2:4", 16, "saved", &error));
    assert_contains(error.message, "another system, box or command");
    result_destroy(stopped);
    result_destroy(resumed);
    result_destroy(again);
}

/* The checker has seen the result, so the bent proofs were not believed. */
static void test_damaged_checkpoint_costs_only_its_steps(void **state)
{
    (void)state;
    Error error;
    Result *first = map_of(COUPLING, "-2:3 -2:3", 4, "damaged", &error);
    assert_status(run("sed -i 's/\"coefficient\":\"\\([1-9]\\)/\"coefficient\":\"-\\1/g' damaged/steps.jsonl && "
                      "truncate -s -9 damaged/steps.jsonl"),
                  0);
    Result *second = map_of(COUPLING, "-2:3 -2:3", 8, "damaged", &error);
    assert_true(count_of(second, "resumed") > 0);
    assert_true(judge(second, product_past_one) > judge(first, product_past_one));
    result_destroy(first);
    result_destroy(second);
}

static void expect_refusal(const char *text, const char *ranges, const char *cause)
{
    Error error;
    assert_null(map_of(text, ranges, 4, NULL, &error));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, cause);
}

static void test_family_that_cannot_be_mapped_is_refused_with_the_reason(void **state)
{
    (void)state;
    expect_refusal(WITH("A: [[-1/(a - 1/3)]]"), "0:1", "vanishes near a = 0.333333");
    expect_refusal(WITH("A: [[-1/(a^2 - 2)^2]]"), "0:2", "near a = 1.41421");
    expect_refusal(WITH("A: [[-1/a]]"), "0:1", "vanishes");
    expect_refusal(WITH("f: [a - x1]\ncone: free"), "-1:1", "move the equilibrium");
    expect_refusal(WITH("A: [[-1, 0], [0, -1]]\ncone: {F: [[1, a]]}"), "0:1", "moves the walls");
    expect_refusal(WITH("A: [[-a, 0], [0, -1]]\nreflection: [[1, -2], [2, 1]]"), "0:1", "H-matrix");
}

static void test_bad_range_names_its_option(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--vary=a=1:1", "--vary=a=1:1: the range is empty"},
        {"--vary=c=0:1", "'c'"},
        {"--vary=a=0:1,b=0:1", "repeat --vary"},
        {"--vary=a=0:1 --resolution 0", "--resolution: '0'"},
    };
    write_text("family.yaml", COUPLING);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const Run refused = run(MAP "%s", cases[i][0]);
        assert_status(refused, 2);
        assert_contains(refused.err, cases[i][1]);
    }
}

static void test_ranks_make_a_map_that_verify_and_report_take(void **state)
{
    (void)state;
    write_text("family.yaml", "name: <b>&\n" COUPLING);
    const Run mapped = run(MPIRUN " -n 4 " MAP "--vary=a=0:3 --set b=1 --resolution 16 --group-size 2 -o map.json");
    assert_status(mapped, 0);
    assert_contains(mapped.out, "stable           0 <= a <= 0.9375\n");
    assert_contains(mapped.out, "unknown          0.9375 < a < 1.125\n");
    assert_status(run(PROGRAM " verify map.json --system family.yaml --set b=1"), 0);
    assert_status(run("sed 's/-1, a/-1, 2*a - 3\\/2/' family.yaml | " PROGRAM " verify map.json --system - --set b=1"),
                  1);
    assert_contains(run(PROGRAM " report map.json -o map.csv && cat map.csv").out, "a_low,a_high,verdict,scope\n0,");
    assert_contains(run(PROGRAM " report map.json -o map.html && cat map.html").out, "<h1>&lt;b&gt;&amp;</h1>");
    assert_status(run("sed -i '/\"box\": {\"/s/\"unknown\"/\"stable\"/' map.json; " PROGRAM " verify map.json"), 1);
    assert_status(run(PROGRAM " report map.json -o map.svg"), 1);
}

int main(void)
{
    enter_scratch_folder();
    const struct CMUnitTest commands[] = {
        cmocka_unit_test(test_bad_range_names_its_option),
        cmocka_unit_test(test_ranks_make_a_map_that_verify_and_report_take),
    };
    const struct CMUnitTest maps[] = {
        cmocka_unit_test(test_map_finds_the_border_that_the_walls_bend),
        cmocka_unit_test(test_parameters_may_divide_and_have_powers),
        cmocka_unit_test(test_fields_may_be_nonlinear_or_switch),
        cmocka_unit_test(test_general_model_is_mapped),
        cmocka_unit_test(test_higher_terms_and_kinks_make_cells_unstable),
        cmocka_unit_test(test_second_eigenvalue_may_pass_zero_in_an_unstable_cell),
        cmocka_unit_test(test_undecidable_cells_cost_a_few_steps_each),
        cmocka_unit_test(test_stop_leaves_a_whole_map_and_resuming_repeats_no_step),
        cmocka_unit_test(test_damaged_checkpoint_costs_only_its_steps),
        cmocka_unit_test(test_family_that_cannot_be_mapped_is_refused_with_the_reason),
    };
    /* The commands go first, since a process that has started MPI cannot launch mpirun. */
    const int failures = cmocka_run_group_tests(commands, NULL, NULL);
    return failures + cmocka_run_group_tests(maps, start_solver, stop_solver);
}
