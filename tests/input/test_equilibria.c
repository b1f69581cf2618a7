/* Which equilibrium a file means: given, given roughly, or found. */
#include "support/testing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "input/read.h"
#include "model/number.h"
#include "support/random_systems.h"

#define BISTABLE "f: [x1 - x1^3 + x2, x1 - 3*x2]\ncone: free\n"

static void assert_rests_at(const char *text, const char *point)
{
    System *system = test_system(text);
    assert_int_equal(system->kind, SYSTEM_GENERAL);
    assert_true(fmpq_is_zero(system->equilibrium->radius));
    json_t *json = numbers_to_json(system->equilibrium->x, system->n);
    char *found = json_dumps(json, JSON_COMPACT), *end = found;
    for (const char *at = found; *at; at++)
        if (*at != '"')
            *end++ = *at;
    *end = '\0';
    assert_string_equal(found, point);
    free(found);
    json_decref(json);
    system_destroy(system);
}

static void assert_encloses(const char *text, slong entry, double value)
{
    System *system = test_system(text);
    const double radius = fmpq_get_d(system->equilibrium->radius);
    assert_true(radius > 0 && radius <= ldexp(1, -100));
    assert_true(fabs(fmpq_get_d(system->equilibrium->x + entry) - value) <= 1e-14 * fabs(value));
    system_destroy(system);
}

static void assert_refused(const char *text, const char *cause)
{
    Error error;
    assert_null(system_parse(text, "test.yaml", &error));
    assert_int_equal(error.kind, ERROR_INPUT);
    assert_contains(error.message, cause);
}

static void test_rational_equilibrium_is_found_exactly(void **state)
{
    (void)state;
    assert_rests_at("A: [[-1, 0], [1, -3]]\nb: [1, 1]", "[1,2/3]");
    assert_rests_at("f: [-3*x1 - x2 - 1, -x1 - 2*x2 + 4]\nconstraints: [-1 <= x1 <= 1, -1 <= x2 <= 1]", "[-2/3,1]");
    assert_rests_at("f: [5 - x1, 7 - x2]\nconstraints: [0 <= x1 <= 1, 0 <= x2 <= 2]", "[1,2]");
    assert_rests_at("f: [-x1, -2*x2]\nconstraints: [x1 + x2 = 1]", "[2/3,1/3]");
    assert_rests_at("f: [1 - 3*x1/(2 + x1)]", "[1]");
    assert_rests_at("f: ['-x1 + max(0, 1 - 1.5*x2)', '-x2 + max(0, 1 - 0.75*x1)']\ncone: free", "[0,1]");
    assert_rests_at("f: [1 - x1 - 3*x1*x2, 3*x1*x2 - 2*x2]\nequilibrium: [0.67, 0.17]", "[2/3,1/6]");
    assert_rests_at("modes: [{f: [1 - x1]}, {f: [2 - 2*x1^3]}]", "[1]");
}

static void test_degenerate_equilibrium_is_recognised(void **state)
{
    (void)state;
    assert_rests_at("f: [-(x1 - 7/3)^3, -(x2 + 1)^5 + (x1 - 7/3)^2]\ncone: free", "[7/3,-1]");
    assert_rests_at("f: [1 - x1^2]\nconstraints: [0 <= x1 <= 1]", "[1]");
    assert_refused("f: [-(x1^2 - 2)^3]", "irrational and degenerate");
}

static void test_units_do_not_matter(void **state)
{
    (void)state;
    assert_rests_at("A: [[-1e3, 1e9], [-1e3, -1e4]]\nb: [0, 5e3]\ncone: free", "[500000/100001,1/200002]");
    assert_rests_at("f: [2e-9 - x1, 1e9*x1 - 1e-12*x2]\nconstraints: [x1 <= 1e30]", "[1/500000000,2000000000000]");
    assert_encloses("f: [2e-40 - x1^2]", 0, sqrt(2e-40));
}

static void test_irrational_equilibrium_is_enclosed(void **state)
{
    (void)state;
    assert_encloses(BISTABLE "equilibrium: [1.15, 0.38]", 0, sqrt(4.0 / 3));
    assert_encloses("f: [2 - x1^2, -x1 - x2]", 0, sqrt(2));          /* a wall pushes */
    assert_encloses("f: [2 - x1^2 - x2, -x2*(1 + x1)]", 0, sqrt(2)); /* a wall only touches */
    assert_encloses("f: [-x1^2, -2*x2]\nconstraints: [x1 + x2 = 1, x1 >= 0]", 0, sqrt(3) - 1);
    assert_encloses("f: ['3/(1 + x1) - x1 - max(0, x1 - 1)']", 0, (sqrt(33) - 1) / 4);
}

static void test_origin_is_meant_when_it_is_an_equilibrium(void **state)
{
    (void)state;
    const struct {
        const char *text;
        SystemKind kind;
    } cases[] = {
        {BISTABLE, SYSTEM_CONIC}, {BISTABLE "equilibrium: [0.01, -0.01]", SYSTEM_CONIC}, {"f: [1, -1]", SYSTEM_DRIFT}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        System *system = test_system(cases[k].text);
        assert_int_equal(system->kind, cases[k].kind);
        system_destroy(system);
    }
    assert_rests_at("f: [x1 - 1]", "[0]");
}

static void test_no_choice_is_made_for_the_user(void **state)
{
    (void)state;
    assert_refused("f: [-(x1 - 1)*(x1 - 2)*(x1 - 3)]", "several equilibria: [1], [2] and [3]");
    assert_refused("f: ['-x1 + max(0, 1 - 2*x2)', '-x2 + max(0, 1 - 2*x1)']\ncone: free", "[0.333333, 0.333333]");
    assert_refused("f: [1 - x1 - x2, 1 - x1 - x2]", "several equilibria");
    assert_refused("f: [-(x1 - 10)*(x1 - 11)*(x1 - 30)]\nequilibrium: [10.4]", "about as near to [10] and [11]");
    assert_refused(BISTABLE "equilibrium: [5, 5]", "near no equilibrium; the search found [1.1547, 0.3849]");
    assert_refused("f: [1 + x1^2]", "no equilibrium was found");
    assert_refused("f: [-x1^2/x1]", "a denominator of f vanishes at the origin: no equilibrium was found");
    assert_refused("f: [-x1/(x1 + x2), -x2]\nequilibrium: [0, 0]", "denominator");
}

static void test_rough_point_chooses_within_a_line_of_equilibria(void **state)
{
    (void)state;
    System *system = test_system("f: [1 - x1 - x2, 1 - x1 - x2]\nequilibrium: [0.33, 0.66]");
    assert_true(fabs(fmpq_get_d(system->equilibrium->x) - 0.33) < 0.02);
    system_destroy(system);
}

/* Plants x* with the multipliers `force`, in f = -(M (x - x*) + force) on the orthant. As neurons, the same point is
 * the rest of  x' = -x + max(0, x + f / 256).  A dominant diagonal makes it the only equilibrium. */
static char *planted_text(int *point, uint64_t *seed, int n, bool neurons)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    for (int j = 0; j < n; j++)
        point[j] = j == 0 || random_between(seed, 0, 1) ? random_between(seed, 1, 9) : 0;
    fprintf(out, "cone: %s\nf:\n", neurons ? "free" : "orthant");
    for (int i = 0; i < n; i++) {
        fprintf(out, neurons ? "- -x%1$d + max(0, x%1$d + (0" : "- ((0", i + 1);
        for (int j = 0; j < n; j++)
            fprintf(out, " - (%d)*(x%d - %d)", i == j ? 4 * n : random_between(seed, -3, 3), j + 1, point[j]);
        fprintf(out, " - %d)/256)\n", point[i] ? 0 : random_between(seed, 0, 5));
    }
    fclose(out);
    return text;
}

static void test_planted_equilibrium_of_a_market_or_a_network_is_found(void **state)
{
    (void)state;
    uint64_t seed = 11;
    for (int trial = 0; trial < 8; trial++) {
        int point[40];
        const int n = 5 * (trial + 1);
        char *text = planted_text(point, &seed, n, trial % 2);
        System *system = test_system(text);
        for (int j = 0; j < n; j++)
            assert_true(fmpq_equal_si(system->equilibrium->x + j, point[j]));
        system_destroy(system);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_rational_equilibrium_is_found_exactly),
        cmocka_unit_test(test_degenerate_equilibrium_is_recognised),
        cmocka_unit_test(test_units_do_not_matter),
        cmocka_unit_test(test_irrational_equilibrium_is_enclosed),
        cmocka_unit_test(test_origin_is_meant_when_it_is_an_equilibrium),
        cmocka_unit_test(test_no_choice_is_made_for_the_user),
        cmocka_unit_test(test_rough_point_chooses_within_a_line_of_equilibria),
        cmocka_unit_test(test_planted_equilibrium_of_a_market_or_a_network_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
