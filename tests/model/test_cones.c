#include "input/reading.h"

#include "model/cone.h"
#include "model/limits.h"
#include "model/matrix.h"
#include "model/reflection.h"

#define PLANE "f: [0, 0]\n"
#define SPACE "f: [0, 0, 0]\n"

static void assert_cone(const char *text, const char *facets, const char *rays, const char *lines)
{
    System *system = test_system(text);
    assert_int_equal(system->m, strlen(facets));
    for (slong i = 0; i < system->m; i++)
        assert_int_equal(system->is_facet[i], facets[i] == 'F');
    ConeGenerators generators;
    Error error;
    assert_true(cone_generators_init(&generators, system, &error));
    assert_int_equal(system->rank, system->n - fmpq_mat_nrows(generators.lines));
    assert_json(matrix_to_json(generators.rays), rays);
    assert_json(matrix_to_json(generators.lines), lines);
    cone_generators_clear(&generators);
    system_destroy(system);
}

static void test_generators_are_canonical(void **state)
{
    (void)state;
    assert_cone(PLANE, "FF", "[['1','0'],['0','1']]", "[]");
    assert_cone(PLANE "cone: free", "", "[]", "[['1','0'],['0','1']]");
    assert_cone(PLANE "cone: {F: [0 0]}", "-", "[]", "[['1','0'],['0','1']]");
    assert_cone(PLANE "cone: {F: [-2 -4]}", "F", "[['-1','-2']]", "[['2','-1']]");
    assert_cone(PLANE "cone: {F: [1 1; 0 1/2; 0 0; 0 3; 1 0]}", "-F--F", "[['1','0'],['0','1']]", "[]");
    assert_cone(SPACE "cone: {F: [1 0 1; -1 0 1; 0 0 1; 0 1 1; 0 -1 1]}", "FF-FF",
                "[['1','1','1'],['1','-1','1'],['-1','1','1'],['-1','-1','1']]", "[]");
    assert_cone(SPACE "cone: {F: [1 -1 0; 0 1 -1; 1 0 -1]}", "FF-", "[['2','-1','-1'],['1','1','-2']]",
                "[['1','1','1']]");
}

static void test_rays_give_their_walls(void **state)
{
    (void)state;
    assert_cone(PLANE "cone: {rays: [1 0; 2 1; 0 0; 3 3]}", "FF", "[['1','1'],['1','0']]", "[]");
    assert_cone(PLANE "cone: {rays: [1 0; -1 0; 5 1]}", "F", "[['0','1']]", "[['1','0']]");
    assert_cone(PLANE "cone: {rays: [1 0; 0 1; -1 -1]}", "", "[]", "[['1','0'],['0','1']]");
    System *system = test_system(PLANE "cone: {rays: [0 2; 3 0]}");
    assert_true(system->orthant);
    system_destroy(system);
}

static void test_bad_cones_and_reflections_get_their_cause(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {PLANE "cone: {F: [1 0; -1 0]}", "2:11: the cone has no interior"},
        {PLANE "cone: {F: [1 0; 0 1; -1 -1]}", "no interior"},
        {SPACE "cone: {rays: [1 0 0; 0 1 0; 1 1 0]}", "no interior: its rays span only 2 of 3"},
        {PLANE "cone: {rays: []}", "no interior"},
        {PLANE "cone: {rays: [1 0; 0 1]}\nreflection: [1 0; 0 1]", "give the cone by F"},
        {PLANE "cone: free\nreflection: [1; 0]", "the cone is free"},
        {PLANE "reflection: [1 0]", "reflection has 1 row, but the system has 2 states"},
        {PLANE "reflection: [1; 0]", "has 1 entry, but the system has 2 walls"},
        {PLANE "cone: {F: [1 0; 2 0]}\nreflection: [1 1; 0 0]", "independent rows"},
        {PLANE "reflection: [1 0; 0 0]", "minor on rows and columns {2} is 0"},
        {SPACE "reflection: [1 0 1/2; 0 1 0; 3 0 1]", "2:13: F B is not a P-matrix"},
        {SPACE "reflection: [1 0 1/2; 0 1 0; 3 0 1]", "{1, 3} is -1/2"},
        {SPACE "reflection: [1 -2 0; 0 1 -2; -2 0 1]", "{1, 2, 3} is -7"},
    };
    assert_all_refused(cases, COUNT(cases));
}

/* The simplex method finds the facets, and cddlib finds the rays and then the walls again. */
static void test_random_cones_are_the_same_by_walls_and_by_rays(void **state)
{
    (void)state;
    srandom(2);
    int accepted = 0, with_implied_walls = 0;
    for (int trial = 0; trial < 600; trial++) {
        const slong n = random_between(1, 5), m = random_between(1, 9);
        System *a = system_create(n, 1), *b = system_create(n, 1);
        fmpq_mat_t F, lines, rays;
        fmpq_mat_init(F, m, n);
        fill_randomly(F, -1, 2);
        ConeGenerators cone;
        Error error;
        const bool has_interior = cone_set_walls(a, F, &error);
        assert_true(cone_generators_init(&cone, a, &error));
        const slong k = fmpq_mat_nrows(cone.lines);
        fmpq_mat_init(lines, 2 * k, n);
        fmpq_mat_init(rays, 2 * k + fmpq_mat_nrows(cone.rays), n);
        for (slong i = 0; i < 2 * k * n; i++)
            fmpq_mul_si(fmpq_mat_entry(lines, i / n, i % n), fmpq_mat_entry(cone.lines, i / n / 2, i % n),
                        i / n % 2 ? -1 : 1);
        fmpq_mat_concat_vertical(rays, cone.rays, lines);
        assert_int_equal(cone_set_rays(b, rays, &error), has_interior);
        if (has_interior) {
            slong facets = 0;
            for (slong i = 0; i < m; i++)
                facets += a->is_facet[i];
            assert_true(system_equal(a, b) && facets == b->m && a->rank == n - k);
            accepted++;
            with_implied_walls += facets < m;
        }
        fmpq_mat_clear(rays);
        fmpq_mat_clear(lines);
        fmpq_mat_clear(F);
        cone_generators_clear(&cone);
        system_destroy(b);
        system_destroy(a);
    }
    assert_true(accepted < 550 && with_implied_walls > 100);
}

static void test_wide_box_is_read_but_its_rays_are_not_enumerated(void **state)
{
    (void)state;
    enum { N = 60 };
    System *system = system_create(N, 1);
    fmpq_mat_t F;
    fmpq_mat_init(F, 2 * N - 1, N);
    for (slong i = 0; i < 2 * N - 1; i++) {
        fmpq_set_si(fmpq_mat_entry(F, i, (i + 1) / 2), i % 2 ? 1 : -1, 1);
        fmpq_one(fmpq_mat_entry(F, i, 0));
    }
    Error error;
    assert_true(cone_set_walls(system, F, &error));
    for (slong i = 0; i < system->m; i++)
        assert_int_equal(system->is_facet[i], i > 0);
    ConeGenerators generators;
    assert_false(cone_generators_init(&generators, system, &error));
    assert_contains(error.message, "past the limit");
    fmpq_mat_clear(F);
    system_destroy(system);
}

static bool reflects_orthant(const fmpq_mat_t B, Error *error)
{
    System *system = system_create(fmpq_mat_nrows(B), 1);
    fmpq_mat_t F;
    fmpq_mat_init(F, system->n, system->n);
    fmpq_mat_one(F);
    const bool accepted = cone_set_walls(system, F, error) && reflection_set(system, B, error);
    fmpq_mat_clear(F);
    system_destroy(system);
    return accepted;
}

static bool every_minor_is_positive(const fmpq_mat_t B)
{
    const slong n = fmpq_mat_nrows(B);
    fmpq_mat_t padded;
    fmpq_t minor;
    fmpq_mat_init(padded, n, n);
    fmpq_init(minor);
    bool positive = true;
    for (slong set = 1; positive && set < 1 << n; set++) {
        fmpq_mat_one(padded);
        for (slong k = 0; k < n * n; k++)
            if (set >> k / n & set >> k % n & 1)
                fmpq_set(fmpq_mat_entry(padded, k / n, k % n), fmpq_mat_entry(B, k / n, k % n));
        fmpq_mat_det(minor, padded);
        positive = fmpq_sgn(minor) > 0;
    }
    fmpq_clear(minor);
    fmpq_mat_clear(padded);
    return positive;
}

static void test_random_reflections_are_accepted_just_when_all_minors_are_positive(void **state)
{
    (void)state;
    srandom(3);
    int counts[3] = {0};
    for (int trial = 0; trial < 2000; trial++) {
        const slong n = random_between(2, 5);
        fmpq_mat_t B;
        fmpq_mat_init(B, n, n);
        fill_randomly(B, -3, 3);
        for (slong i = 0; i < n; i++)
            fmpq_set_si(fmpq_mat_entry(B, i, i), random_between(-1, 14), 2);
        Error error;
        const bool is_p = every_minor_is_positive(B), is_h = matrix_is_h_matrix(B);
        assert_int_equal(reflects_orthant(B, &error), is_p);
        assert_true(is_p || !is_h);
        counts[is_p + is_h]++;
        fmpq_mat_clear(B);
    }
    assert_true(counts[0] > 100 && counts[1] > 100 && counts[2] > 100);
}

/* Tridiagonal, with ones on the diagonal. */
static bool reflects_chain(slong below, slong above, Error *error)
{
    enum { N = LIMIT_MINOR_ORDER + 12 };
    fmpq_mat_t B;
    fmpq_mat_init(B, N, N);
    fmpq_mat_one(B);
    for (slong i = 1; i < N; i++) {
        fmpq_set_si(fmpq_mat_entry(B, i, i - 1), below, 1);
        fmpq_set_si(fmpq_mat_entry(B, i - 1, i), above, 1);
    }
    const bool accepted = reflects_orthant(B, error);
    fmpq_mat_clear(B);
    return accepted;
}

static void test_large_reflections_take_sufficient_tests_and_say_when_those_fail(void **state)
{
    (void)state;
    Error error;
    assert_true(reflects_chain(-5, 0, &error)); /* an H-matrix */
    assert_true(reflects_chain(-5, 5, &error)); /* a definite symmetric part */
    assert_false(reflects_chain(-1, 5, &error));
    assert_contains(error.message, "could not be proved a P-matrix");
    assert_false(reflects_chain(1, 2, &error));
    assert_contains(error.message, "{1, 2} is -1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_generators_are_canonical),
        cmocka_unit_test(test_rays_give_their_walls),
        cmocka_unit_test(test_bad_cones_and_reflections_get_their_cause),
        cmocka_unit_test(test_random_cones_are_the_same_by_walls_and_by_rays),
        cmocka_unit_test(test_wide_box_is_read_but_its_rays_are_not_enumerated),
        cmocka_unit_test(test_random_reflections_are_accepted_just_when_all_minors_are_positive),
        cmocka_unit_test(test_large_reflections_take_sufficient_tests_and_say_when_those_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
