/* Seeded properties of whole searches on random small systems. */
#include "solving.h"

#include "flow/simulation.h"
#include "model/cone.h"
#include "support/random_systems.h"

enum { SYSTEMS = 24 };

static conelyap_verdict verdict_on(const fmpq_mat_t A, const char *key, const fmpq_mat_t cone)
{
    return verdict_of(linear_system_text(A, key, cone), "degree=1:4", "r=0");
}

static double value_at(const Field *h, slong r, const double *x)
{
    double value, square = 0;
    field_evaluate(&value, h, x);
    for (int i = 0; i < h->n; i++)
        square += x[i] * x[i];
    return value / pow(square, (double)r);
}

static void assert_v_decreases(const json_t *certificate, const System *system, uint64_t *seed)
{
    Function function;
    Simulation simulation;
    Field h;
    Error error;
    function_init(&function, system);
    assert_true(function_from_json(&function, json_object_get(certificate, "lyapunov"), system, &error));
    assert_true(simulation_init(&simulation, system, 1e-9, &error));
    field_init(&h, function.h, 1, ALL_DEGREES, 0, system);
    for (int start = 0; start < 4; start++) {
        double x[system->n];
        for (slong i = 0; i < system->n; i++)
            x[i] = random_between(seed, i + 1 < system->n ? -3 : 1, 9);
        simulation_start(&simulation, x);
        const double first = value_at(&h, function.r, simulation.x);
        double previous = first;
        for (int step = 0; step < 200 && simulation.time < 1 && previous > 1e-9 * first; step++) {
            assert_int_not_equal(simulation_step(&simulation, 1), SIMULATION_ESCAPED);
            const double now = value_at(&h, function.r, simulation.x);
            assert_true(now >= 0 && now <= previous * (1 + 1e-9));
            previous = now;
        }
        assert_true(previous < first || first == 0);
    }
    field_clear(&h);
    simulation_clear(&simulation);
    function_clear(&function, system);
}

/* Runs nodes of both goals regardless of each other. Returns the goal that was proved, or -1. */
static int run_both_goals(const char *text, uint64_t *seed)
{
    static const Node nodes[] = {
        {METHOD_RAYS, GOAL_UNSTABLE, 0, 0, 0, false},   {METHOD_LP, GOAL_STABLE, 0, 2, 8, false},
        {METHOD_SOS, GOAL_STABLE, 1, 4, 0, false},      {METHOD_LIFTED, GOAL_STABLE, 0, 2, 1, false},
        {METHOD_LP, GOAL_UNSTABLE, 0, 2, 8, false},     {METHOD_SOS, GOAL_UNSTABLE, 0, 4, 0, false},
        {METHOD_LIFTED, GOAL_UNSTABLE, 0, 2, 0, false},
    };
    System *system = test_system(text);
    int proved = -1;
    for (const Node *node = nodes; node < nodes + sizeof nodes / sizeof *nodes; node++) {
        const Outcome outcome = outcome_of(system, *node);
        if (outcome.status != NODE_PROVED)
            continue;
        if (proved >= 0 && proved != (int)node->goal)
            fail_msg("proved both stable and unstable: %s", text);
        proved = (int)node->goal;
        if (node->goal == GOAL_STABLE)
            assert_v_decreases(outcome.certificate, system, seed);
        json_decref(outcome.certificate);
    }
    system_destroy(system);
    return proved;
}

static void test_no_system_is_proved_both_ways_and_each_v_decreases_along_trajectories(void **state)
{
    (void)state;
    uint64_t seed = 2;
    int proved[2] = {0};
    for (int trial = 0; trial < SYSTEMS; trial++) {
        const slong n = 2 + trial % 2;
        fmpq_mat_t A, F;
        char field[256];
        random_matrix(A, &seed, n, n, -3);
        random_walls(F, &seed, n + 1, n);
        snprintf(field, sizeof field, "f: [%d*x1^2 + %d*x1*x2 + %d*x2^2, 3*x1^2 - 2*x1*x2 - 4*x2^2]",
                 random_between(&seed, -9, 2), random_between(&seed, -9, 9), random_between(&seed, -9, 9));
        const int goal =
            run_both_goals(trial % 6 == 0 ? field : linear_system_text(A, trial % 3 == 1 ? "F" : NULL, F), &seed);
        if (goal >= 0)
            proved[goal]++;
        fmpq_mat_clear(A);
        fmpq_mat_clear(F);
    }
    assert_true(proved[GOAL_STABLE] >= SYSTEMS / 4 && proved[GOAL_UNSTABLE] >= SYSTEMS / 4);
}

/* A <- Q A Q' */
static void conjugate(fmpq_mat_t A, const fmpq_mat_t Q)
{
    fmpq_mat_t transposed;
    fmpq_mat_init_set(transposed, Q);
    fmpq_mat_transpose(transposed, Q);
    fmpq_mat_mul(A, Q, A);
    fmpq_mat_mul(A, A, transposed);
    fmpq_mat_clear(transposed);
}

static void test_verdict_survives_permuting_states_and_scaling_time(void **state)
{
    (void)state;
    uint64_t seed = 3;
    fmpz_t factor;
    fmpz_init(factor);
    for (int trial = 0; trial < SYSTEMS; trial++) {
        const slong n = 2 + trial % 3;
        fmpq_mat_t A, cycle;
        random_matrix(A, &seed, n, n, -4);
        fmpq_mat_init(cycle, n, n);
        for (slong i = 0; i < n; i++)
            fmpq_one(fmpq_mat_entry(cycle, i, (i + 1) % n));
        const conelyap_verdict verdict = verdict_on(A, NULL, NULL);
        assert_int_not_equal(verdict, CONELYAP_UNKNOWN);
        conjugate(A, cycle);
        assert_int_equal(verdict_on(A, NULL, NULL), verdict);
        fmpz_set_si(factor, 1000000);
        fmpq_mat_scalar_mul_fmpz(A, A, factor);
        assert_int_equal(verdict_on(A, NULL, NULL), verdict);
        fmpz_mul(factor, factor, factor);
        fmpq_mat_scalar_div_fmpz(A, A, factor);
        assert_int_equal(verdict_on(A, NULL, NULL), verdict);
        fmpq_mat_clear(A);
        fmpq_mat_clear(cycle);
    }
    fmpz_clear(factor);
}

/* Cayley's transform (I - S)^-1 (I + S) of a random skew S. */
static void random_rotation(fmpq_mat_t Q, uint64_t *seed, slong n)
{
    fmpq_mat_t plus, minus;
    fmpq_mat_init(Q, n, n);
    fmpq_mat_init(plus, n, n);
    fmpq_mat_init(minus, n, n);
    fmpq_mat_one(plus);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < i; j++) {
            fmpq_set_si(fmpq_mat_entry(plus, i, j), random_between(seed, -3, 3), 2);
            fmpq_neg(fmpq_mat_entry(plus, j, i), fmpq_mat_entry(plus, i, j));
        }
    fmpq_mat_transpose(minus, plus);
    assert_true(fmpq_mat_solve_fraction_free(Q, minus, plus));
    fmpq_mat_clear(plus);
    fmpq_mat_clear(minus);
}

static conelyap_verdict verdict_after_rotation(const fmpq_mat_t A, const fmpq_mat_t F, uint64_t *seed)
{
    fmpq_mat_t Q, turned, walls;
    random_rotation(Q, seed, fmpq_mat_nrows(A));
    fmpq_mat_init_set(turned, A);
    fmpq_mat_init_set(walls, F);
    conjugate(turned, Q);
    assert_true(fmpq_mat_inv(Q, Q));
    fmpq_mat_mul(walls, F, Q);
    const conelyap_verdict verdict = verdict_on(turned, "F", walls);
    fmpq_mat_clear(Q);
    fmpq_mat_clear(turned);
    fmpq_mat_clear(walls);
    return verdict;
}

static conelyap_verdict verdict_with_scaled_and_repeated_rows(const fmpq_mat_t A, const fmpq_mat_t F, uint64_t *seed)
{
    fmpq_mat_t walls;
    fmpq_mat_init(walls, 2 * fmpq_mat_nrows(F), fmpq_mat_ncols(F));
    fmpq_mat_concat_vertical(walls, F, F);
    for (slong i = 0; i < fmpq_mat_nrows(walls); i++) {
        const slong factor = i % 2 ? random_between(seed, 1, 1000000) : 1;
        for (slong j = 0; j < fmpq_mat_ncols(F); j++)
            fmpq_mul_si(fmpq_mat_entry(walls, i, j), fmpq_mat_entry(walls, i, j), factor);
    }
    const conelyap_verdict verdict = verdict_on(A, "F", walls);
    fmpq_mat_clear(walls);
    return verdict;
}

static conelyap_verdict verdict_from_rays(const fmpq_mat_t A, const fmpq_mat_t F)
{
    System *system = test_system(linear_system_text(A, "F", F));
    ConeGenerators cone;
    Error error;
    assert_true(cone_generators_init(&cone, system, &error));
    const slong rays = fmpq_mat_nrows(cone.rays), lines = fmpq_mat_nrows(cone.lines);
    fmpq_mat_t all;
    fmpq_mat_init(all, rays + 2 * lines, system->n);
    for (slong i = 0; i < rays + 2 * lines; i++)
        for (slong j = 0; j < system->n; j++)
            fmpq_mul_si(fmpq_mat_entry(all, i, j),
                        i < rays ? fmpq_mat_entry(cone.rays, i, j) : fmpq_mat_entry(cone.lines, (i - rays) / 2, j),
                        i >= rays && (i - rays) % 2 ? -1 : 1);
    const conelyap_verdict verdict = verdict_on(A, "rays", all);
    fmpq_mat_clear(all);
    cone_generators_clear(&cone);
    system_destroy(system);
    return verdict;
}

static void test_verdict_does_not_depend_on_how_the_cone_is_placed_or_written(void **state)
{
    (void)state;
    uint64_t seed = 4;
    int seen[4] = {0};
    for (int trial = 0; trial < SYSTEMS; trial++) {
        const slong n = 2 + trial % 3;
        fmpq_mat_t A, F;
        random_matrix(A, &seed, n, n, -5);
        random_walls(F, &seed, random_between(&seed, 1, 6), n);
        const conelyap_verdict verdict = verdict_on(A, "F", F);
        seen[verdict]++;
        assert_int_equal(verdict_after_rotation(A, F, &seed), verdict);
        assert_int_equal(verdict_with_scaled_and_repeated_rows(A, F, &seed), verdict);
        assert_int_equal(verdict_from_rays(A, F), verdict);
        fmpq_mat_clear(A);
        fmpq_mat_clear(F);
    }
    assert_true(seen[CONELYAP_STABLE] >= SYSTEMS / 4 && seen[CONELYAP_UNSTABLE] >= SYSTEMS / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_no_system_is_proved_both_ways_and_each_v_decreases_along_trajectories),
        cmocka_unit_test(test_verdict_survives_permuting_states_and_scaling_time),
        cmocka_unit_test(test_verdict_does_not_depend_on_how_the_cone_is_placed_or_written),
    };
    return cmocka_run_group_tests(tests, start_solver, stop_solver);
}
