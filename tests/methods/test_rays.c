#include "support/testing.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "flow/algebra.h"
#include "flow/growth.h"
#include "methods/rays/caption.h"
#include "methods/rays/rays.h"
#include "proof/checker.h"

typedef struct {
    char verdict[16]; /* "none" without a certificate */
    char kind[16];
    double direction[3];
    Trend trend;
} Finding;

static Finding search(const char *text)
{
    System *system = test_system(text);
    const Group group = {.system = system};
    Outcome outcome = {0};
    assert_int_equal(rays_search(&group, &outcome), 0);
    assert_int_equal(outcome.status, outcome.certificate ? NODE_PROVED : NODE_INFEASIBLE);
    Finding finding = {"none", "", {0}, outcome.trend};
    if (outcome.certificate) {
        Error error;
        assert_true(checker_accepts(outcome.certificate, system, &error));
        const json_t *witness = json_object_get(outcome.certificate, "witness");
        snprintf(finding.verdict, 16, "%s", json_string_value(json_object_get(outcome.certificate, "verdict")));
        snprintf(finding.kind, 16, "%s", json_string_value(json_object_get(witness, "kind")));
        for (size_t i = 0; i < 3; i++)
            finding.direction[i] = json_number_value(json_array_get(json_object_get(witness, "direction"), i));
    }
    json_decref(outcome.certificate);
    system_destroy(system);
    return finding;
}

static void expect(const char *verdict, const char *kind, const char *text)
{
    const Finding finding = search(text);
    if (strcmp(finding.verdict, verdict) != 0 || (kind && strcmp(finding.kind, kind) != 0))
        fail_msg("%s (%s) instead of %s for\n%s", finding.verdict, finding.kind, verdict, text);
}

static void test_example_8_as_printed_grows_on_the_x2_axis(void **state)
{
    (void)state;
    const Finding finding = search("A: [[-1, -3, -2], [-5, 1, -1], [3, -10, -2]]");
    assert_string_equal(finding.verdict, "unstable");
    assert_true(finding.direction[0] == 0 && finding.direction[1] == 1 && finding.direction[2] == 0);
    assert_int_equal(search("A: [[-1, -3, -2], [-5, -1, -1], [3, -10, -2]]").trend, TREND_DECAYS);
}

static void test_simple_irrational_rays_get_enclosures(void **state)
{
    (void)state;
    expect("unstable", "enclosure", "A: [[-1, 3], [1, -2]]");
    expect("unstable", "enclosure", "A: [[0, 2, 0], [1, 0, 0], [0, 0, -1]]");
    expect("unstable", "enclosure", "f: [x2^3 + x1*x2^2, 3*x1^3]");
    expect("unstable", "enclosure", "f: ['x2*(1 - x1^2 - x2^2)', '2*x1*(1 - x1^2 - x2^2)']");
}

static void test_degenerate_rays_get_algebraic_witnesses(void **state)
{
    (void)state;
    expect("unstable", "algebraic", "A: [[0, 2, 0, 0], [1, 0, 0, 0], [0, 0, 0, 2], [0, 0, 1, 0]]\ncone: free");
    expect("unstable", "algebraic", "A: [[0, 2, 1, 0], [1, 0, 0, 1], [0, 0, 0, 2], [0, 0, 1, 0]]\ncone: free");
    expect("unstable", "algebraic",
           "A: [[0, 2, 0, 0], [1, 0, 0, 0], [1, 0, -1, 0], [-1, 2, -1, -3]]\n"
           "cone: {F: [[1, 0, 0, 0], [-1, 2, -1, 1]]}\nreflection: [[1, 0], [0, 0], [0, 0], [0, 1]]");
    expect("not-attractive", "algebraic", "f: ['-x1*(x1^2 - 2*x2^2)', 'x2*(x1^2 - 2*x2^2)']");
    expect("not-attractive", "algebraic", "f: ['-x1*(x1^2 - 2*x2^2)^2', '-x2*(x1^2 - 2*x2^2)^2']");
    expect("not-attractive", "algebraic", "f: [2*x2^2 - x1^2, 3*x3^2 - 2*x2^2, x1^2 - 3*x3^2]");
}

static void test_equilibria_are_found_in_kernels_of_any_dimension(void **state)
{
    (void)state;
    expect("not-attractive", "rational", "A: [[0, 1], [-1, 0]]");
    expect("not-attractive", "rational", "f: [0, 0, 0]");
    expect("not-attractive", "rational", "A: [[-1, 1, 1], [1, -1, -1], [1, -1, -1]]");
    expect("not-attractive", "rational", "A: [[0, 1, 0], [-1, -2, 1], [0, 1, -2]]\ncone: {F: [[0, 1, -1], [0, 1, 0]]}");
    expect("not-attractive", "rational", "A: [[-1234567891, 9876543211], [1234567891, -9876543211]]");
    expect("none", NULL, "A: [[-1, -1, -1], [-1, -1, -1], [-1, -1, -1]]");
}

static void test_growth_far_below_rounding_is_told_from_rest_and_decay(void **state)
{
    (void)state;
    expect("unstable", NULL, "f: [-x1 + 2*x2, x1 - (2 - 1e-40)*x2]");
    expect("not-attractive", NULL, "f: [-x1 + 2*x2, x1 - 2*x2]");
    expect("none", NULL, "f: [-x1 + 2*x2, x1 - (2 + 1e-40)*x2]");
}

static void test_growing_ray_is_preferred_to_equilibria(void **state)
{
    (void)state;
    expect("unstable", NULL, "A: [[0, -1], [-1, 1e-20]]");
    expect("unstable", NULL, "modes: [{A: [[0]]}, {A: [[1]]}]");
}

static void test_mixed_degrees_need_a_ray_of_every_part(void **state)
{
    (void)state;
    expect("unstable", "rational", "f: [-x1, x2^3]");
    expect("none", NULL, "f: [-x1, -x2^3]");
    expect("none", NULL, "f: [x2 + x1^2, x1]");
}

static void test_blend_grows_where_no_mode_does(void **state)
{
    (void)state;
    expect("unstable", NULL, "modes: [{A: [[-1, 0], [3, -1]]}, {A: [[-1, 3], [0, -1]]}]");
    expect("unstable", NULL, "modes: [{A: [[-1e6, 0], [3e6, -1e6]]}, {A: [[-1, 3], [0, -1]]}]");
    expect("unstable", NULL, "modes: [{A: [[-1, 0], [2.001, -1]]}, {A: [[-3, 6], [0, -3]]}]");
    expect("unstable", NULL,
           "modes: [{A: [[-1, 4, 0], [0, -1, 0], [0, 0, -1]]}, {A: [[-1, 0, 0], [0, -1, 4], [0, 0, -1]]},"
           " {A: [[-1, 0, 0], [0, -1, 0], [4, 0, -1]]}]");
}

/* Every switched trajectory tends to 0, although the mean of the modes rests on the s axis. */
static void test_equilibria_of_a_proper_blend_are_no_witness(void **state)
{
    (void)state;
    expect("none", NULL,
           "variables: [s, a, b]\nmodes: [{f: [-2*(a + b), s, -s]}, {f: [-2*(a + b), -s, s]}]\n"
           "cone: {F: [[0, 1, 0], [0, 0, 1], [1, -1, -1]]}");
    expect("not-attractive", NULL, "modes: [{A: [[-1, 0], [0, -1]]}, {A: [[0, 0], [0, -1]]}]");
}

static void test_blend_of_mixed_degrees_grows_where_its_quadratic_terms_cancel(void **state)
{
    (void)state;
    expect("unstable", NULL, "modes: [{f: [x1^3 - x2, x1^2 - x2]}, {f: [x1^3 - x2, -x1^2 - x2]}]\ncone: free");
}

/* On the unit sphere nearly every point of this field looks like an equilibrium. */
static void test_search_ends_where_rounding_hides_the_field(void **state)
{
    (void)state;
    expect("none", NULL, "f: [-x1^100 + x2^100/2, -x2^100]");
}

/* A random matrix minus `shift` times the identity, with time scaled by 10^time and state i by 10^(i * spread). */
static char *random_system(uint64_t seed, int n, int shift, int time, int spread, const char *rest)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    fputs("A:\n", stream);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            fprintf(stream, "%s%de%d%s", j ? ", " : "  - [", (int)(5 * random_uniform(&seed)) - 2 - shift * (i == j),
                    time + spread * (i - j), j == n - 1 ? "]\n" : "");
    fputs(rest, stream);
    fclose(stream);
    return text;
}

static void test_units_and_redundant_walls_do_not_change_the_finding(void **state)
{
    (void)state;
    int growing = 0, resting = 0;
    for (uint64_t seed = 1; seed <= 100; seed++) {
        char *texts[] = {
            random_system(seed, 3, 2, 0, 0, ""), random_system(seed, 3, 2, 6, 0, ""),
            random_system(seed, 3, 2, -6, 5, ""),
            random_system(seed, 3, 2, 0, 0, "cone: {F: [[1, 1, 0], [0, 0, 7], [0, 1, 0], [0, 2, 0], [1e-6, 0, 0]]}")};
        const Finding plain = search(texts[0]);
        growing += strcmp(plain.verdict, "unstable") == 0;
        resting += strcmp(plain.verdict, "not-attractive") == 0;
        for (int i = 0; i < 4; i++) {
            expect(plain.verdict, NULL, texts[i]);
            free(texts[i]);
        }
    }
    assert_true(growing >= 5 && resting >= 5 && growing + resting <= 90);
}

static void test_ray_is_found_among_too_many_faces_to_visit(void **state)
{
    (void)state;
    char *growing = random_system(7, 50, 3, 0, 0, ""), *decaying = random_system(7, 50, 20, 0, 0, "");
    expect("unstable", "enclosure", growing);
    expect("none", NULL, decaying);
    free(growing);
    free(decaying);
}

static void test_slow_ray_with_a_small_basin_on_a_wall_is_found(void **state)
{
    (void)state;
    expect("unstable", "enclosure",
           "f: [-2.54*(x1^2+x2^2+x3^2+x4^2)*x1 + 3*x1*x1*x2 + 2*x1*x1*x4 - x1*x3*x3 - x1*x3*x4 - 4*x1*x4*x4 + "
           "5*x2*x2*x3 - 4*x3*x4*x4 - x4*x4*x4, -2.54*(x1^2+x2^2+x3^2+x4^2)*x2 + 4*x1*x1*x1 - 4*x1*x1*x4 + "
           "4*x1*x2*x3 - x1*x3*x3 + 5*x1*x4*x4 + 2*x2*x2*x2 - 2*x2*x2*x3 + 2*x2*x2*x4 + 5*x3*x3*x3, "
           "-2.54*(x1^2+x2^2+x3^2+x4^2)*x3 + x1*x1*x1 + x1*x1*x4 + 5*x1*x2*x3 - 3*x1*x3*x3 - x2*x2*x2 + 2*x2*x2*x3 - "
           "3*x2*x2*x4 + 3*x2*x4*x4 - 5*x3*x3*x3 - x3*x3*x4 + 4*x3*x4*x4, -2.54*(x1^2+x2^2+x3^2+x4^2)*x4 - x1*x1*x1 "
           "+ 2*x1*x1*x3 + x1*x1*x4 + 5*x1*x2*x2 + x1*x2*x3 + 3*x1*x3*x3 - 5*x1*x4*x4 - 5*x2*x2*x3 + 3*x3*x4*x4 + "
           "2*x4*x4*x4]");
}

static bool always(void *data)
{
    (void)data;
    return true;
}

static void test_search_stops_when_told(void **state)
{
    (void)state;
    System *system = test_system("A: [[1, 0], [0, 1]]");
    const Group group = {.system = system, .must_stop = always};
    Outcome outcome = {0};
    assert_int_equal(rays_search(&group, &outcome), 0);
    assert_int_equal(outcome.status, NODE_STOPPED);
    assert_null(outcome.certificate);
    system_destroy(system);
}

static void test_survey_sees_a_spiral_that_has_no_ray(void **state)
{
    (void)state;
    const char *text =
        "modes: [{A: [[-1, 0, 0], [0, -1, 0], [0, 0, -1]]}, {A: [[0.01, 9, 0], [-1, 0.01, 0], [0, 0, -1]]}]\n"
        "cone: free";
    expect("none", NULL, text);
    System *system = test_system(text);
    fmpq *weights = _fmpq_vec_init(2);
    double point[3];
    assert_int_equal(growth_survey(weights, point, system), TREND_GROWS);
    assert_true(fmpq_is_one(weights + 1) && fabs(vector_norm(point, 3) - 1) < 1e-12 && fabs(point[2]) < 1e-6);
    _fmpq_vec_clear(weights, 2);
    system_destroy(system);
    assert_int_equal(search("A: [[-0.01, 9], [-1, -0.01]]\ncone: free").trend, TREND_DECAYS);
}

static void test_slow_decay_with_many_collisions_is_not_taken_for_growth(void **state)
{
    (void)state;
    assert_int_equal(search("f: [x2, -x1]\ncone: free").trend, TREND_UNCLEAR);
    assert_int_equal(search("A: [[1, -5, 2], [2, 1, -5], [-5, 2, 1]]").trend, TREND_DECAYS);
    assert_int_equal(search("A: [[1.013, -5, 2], [2, 1.013, -5], [-5, 2, 1.013]]").trend, TREND_GROWS);
}

static void test_located_ray_comes_from_the_proof_and_not_from_its_caption(void **state)
{
    (void)state;
    System *system = test_system("f: [3*x1^2, 6*x2^2]");
    json_t *witness = json_pack("{s:s, s:[], s:[i, i], s:[f, f], s:f}", "kind", "rational", "walls", "point", 10, 5,
                                "direction", 0.0, 1.0, "rate", -1.0);
    double direction[2], rate;
    Error error;
    assert_true(ray_locate(direction, &rate, witness, system, true, &error));
    assert_true(direction[0] == 1 && direction[1] == 0.5 && rate == 3);
    json_decref(witness);
    system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_example_8_as_printed_grows_on_the_x2_axis),
        cmocka_unit_test(test_simple_irrational_rays_get_enclosures),
        cmocka_unit_test(test_degenerate_rays_get_algebraic_witnesses),
        cmocka_unit_test(test_equilibria_are_found_in_kernels_of_any_dimension),
        cmocka_unit_test(test_growth_far_below_rounding_is_told_from_rest_and_decay),
        cmocka_unit_test(test_growing_ray_is_preferred_to_equilibria),
        cmocka_unit_test(test_mixed_degrees_need_a_ray_of_every_part),
        cmocka_unit_test(test_blend_grows_where_no_mode_does),
        cmocka_unit_test(test_equilibria_of_a_proper_blend_are_no_witness),
        cmocka_unit_test(test_blend_of_mixed_degrees_grows_where_its_quadratic_terms_cancel),
        cmocka_unit_test(test_search_ends_where_rounding_hides_the_field),
        cmocka_unit_test(test_units_and_redundant_walls_do_not_change_the_finding),
        cmocka_unit_test(test_ray_is_found_among_too_many_faces_to_visit),
        cmocka_unit_test(test_slow_ray_with_a_small_basin_on_a_wall_is_found),
        cmocka_unit_test(test_search_stops_when_told),
        cmocka_unit_test(test_survey_sees_a_spiral_that_has_no_ray),
        cmocka_unit_test(test_slow_decay_with_many_collisions_is_not_taken_for_growth),
        cmocka_unit_test(test_located_ray_comes_from_the_proof_and_not_from_its_caption),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
