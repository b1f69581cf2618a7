/* Stages agree with an independent solution of the complementarity problem, at random states of random systems. */
#include "support/testing.h"

#include <flint/fmpq_vec.h>

#include "conditions/frame.h"
#include "conditions/stage.h"
#include "model/matrix.h"
#include "model/polynomial.h"
#include "support/random_systems.h"

enum { STATES = 2, WALLS = 4, CONTACTS = 2, ROWS = WALLS + CONTACTS, VARIABLES = STATES + ROWS + CONTACTS };

/* A box with two contacts. The field is so strongly monotone that there is one equilibrium, often on a wall. */
static System *random_system(uint64_t *seed)
{
    int r[12];
    char text[600];
    for (int i = 0; i < 12; i++)
        r[i] = random_between(seed, -2, 2);
    snprintf(text, sizeof text,
             "{A: [[-20, %d], [%d, -20]], b: [%d, %d], constraints: [-1 <= x1 <= 1, 0 <= x2 <= 2],"
             " complementarity: {B: [[1, %d], [%d, 1]], C: [[%d, 1], [1, %d]], D: [[3, %d], [%d, 3]], c: [%d, %d]}}",
             r[0], r[1], 14 * r[2], 25 * r[3], r[4], r[5], r[6], r[7], r[8], r[9], r[10], r[11]);
    return test_system(text);
}

/* Sets the contacts' entries: those in the set solve D lambda + q = 0 in their rows, and the others are zero. */
static void solve_on_set(fmpq *lambda, const System *system, const fmpq *q, int set)
{
    fmpq_mat_t matrix, side, solution;
    fmpq_mat_init(matrix, CONTACTS, CONTACTS);
    fmpq_mat_init(side, CONTACTS, 1);
    fmpq_mat_init(solution, CONTACTS, 1);
    fmpq_mat_one(matrix);
    for (int i = 0; i < CONTACTS; i++)
        for (int j = 0; j < CONTACTS && set >> i & 1; j++) {
            fmpq_set(fmpq_mat_entry(matrix, i, j), fmpq_mat_entry(system->D, WALLS + i, WALLS + j));
            fmpq_neg(fmpq_mat_entry(side, i, 0), q + WALLS + i);
        }
    assert_true(fmpq_mat_solve(solution, matrix, side));
    for (int i = 0; i < CONTACTS; i++)
        fmpq_set(lambda + WALLS + i, fmpq_mat_entry(solution, i, 0));
    MATRICES_CLEAR(matrix, side, solution);
}

typedef struct {
    fmpq *x, *velocity, *lambda, *lambda_rate, *w;
} Motion;

/* Tries every set of contacts. Then each wall of the box, as they are orthogonal, takes off what presses on it. */
static void find_motion(const Motion *motion, const System *system)
{
    int set = -1;
    for (bool solved = false; !solved;) {
        assert_true(++set < 1 << CONTACTS);
        system_gaps(motion->w, system, motion->x, NULL);
        solve_on_set(motion->lambda, system, motion->w, set);
        system_gaps(motion->w, system, motion->x, motion->lambda);
        solved = true;
        for (int row = WALLS; row < ROWS; row++)
            solved = solved && fmpq_sgn(motion->lambda + row) >= 0 && fmpq_sgn(motion->w + row) >= 0;
    }
    assert_true(mode_evaluate(motion->velocity, system->modes, motion->x, system->ctx));
    matrix_add_product(motion->velocity, system->B, motion->lambda);
    for (int wall = 0; wall < WALLS; wall++)
        for (int i = 0; i < STATES && fmpq_is_zero(motion->w + wall); i++)
            if (fmpq_sgn(fmpq_mat_entry(system->F, wall, i)) * fmpq_sgn(motion->velocity + i) < 0) {
                fmpq_div(motion->lambda + wall, motion->velocity + i, fmpq_mat_entry(system->B, i, wall));
                fmpq_neg(motion->lambda + wall, motion->lambda + wall);
                fmpq_zero(motion->velocity + i);
            }
    matrix_add_product(motion->lambda_rate, system->F, motion->velocity);
    solve_on_set(motion->lambda_rate, system, motion->lambda_rate, set);
}

static void find_variables(fmpq *y, const Stage *stage, const Motion *motion)
{
    const Equilibrium *rest = stage->system->equilibrium;
    fmpq *z = _fmpq_vec_init(STATES);
    for (int i = 0; i < STATES; i++)
        fmpq_sub(z + i, motion->x + i, rest->x + i);
    matrix_add_product(y, stage->chart, z);
    for (int row = 0; row < ROWS; row++) {
        fmpq *force = y + STATES + row;
        const fmpq *unit = stage->point[STATES + row].content;
        fmpq_sub(force, motion->lambda + row, rest->lambda + row);
        fmpq_div(force, force, unit);
        if (row >= WALLS) {
            fmpq_div(force + CONTACTS, motion->lambda_rate + row, unit);
            scale_by_power_of_two(force + CONTACTS, force + CONTACTS, -stage->view.pace);
        }
    }
    _fmpq_vec_clear(z, STATES);
}

static int sign_at(const fmpq_mpoly_t p, const fmpq *y, const Stage *stage)
{
    fmpq_t value;
    fmpq_init(value);
    polynomial_evaluate(value, p, y, stage->ctx);
    const int sign = fmpq_sgn(value);
    fmpq_clear(value);
    return sign;
}

static void compare_at_random_state(const Stage *stage, uint64_t *seed)
{
    enum { COUNT = 3 * STATES + 3 * ROWS + VARIABLES + 1 };
    fmpq *x = _fmpq_vec_init(COUNT), *velocity = x + STATES, *rates = velocity + STATES, *lambda = rates + STATES;
    const Motion motion = {x, velocity, lambda, lambda + ROWS, lambda + 2L * ROWS};
    fmpq *y = motion.w + ROWS, *value = y + VARIABLES;
    for (int i = 0; i < STATES; i++) {
        const int steps = random_between(seed, -4, 12);
        fmpq_set_si(x + i, FLINT_MIN(FLINT_MAX(steps, 0), 8) - 4L * (i == 0), 4);
    }
    find_motion(&motion, stage->system);
    find_variables(y, stage, &motion);
    for (slong g = 0; g < stage->guard_count; g++)
        assert_true(sign_at(stage->guards + g, y, stage) >= 0);
    for (slong e = 0; e < stage->equality_count; e++)
        assert_int_equal(sign_at(stage->equalities + e, y, stage), 0);
    for (int i = 0; i < VARIABLES; i++)
        assert_true(!stage->is_nonnegative[i] || fmpq_sgn(y + i) >= 0);
    matrix_add_product(rates, stage->chart, velocity);
    for (int j = 0; j < STATES; j++) {
        polynomial_evaluate(value, stage->rates + j, y, stage->ctx);
        scale_by_power_of_two(value, value, stage->view.pace);
        assert_true(fmpq_equal(value, rates + j));
    }
    _fmpq_vec_clear(x, COUNT);
}

static void test_stage_holds_the_true_motion(void **state)
{
    (void)state;
    uint64_t seed = 11;
    int pushing = 0;
    for (int trial = 0; trial < 40; trial++) {
        System *system = random_system(&seed);
        slong units[STATES + ROWS];
        Stage stage;
        for (int i = 0; i < STATES + ROWS; i++)
            units[i] = random_between(&seed, -3, 3);
        stage_init(&stage, system, (View){.lambda = true, .units = units, .pace = random_between(&seed, -3, 3)});
        assert_int_equal(stage.variables, VARIABLES);
        for (int row = 0; row < ROWS; row++)
            pushing += stage_pushes(&stage, row);
        for (int point = 0; point < 20; point++)
            compare_at_random_state(&stage, &seed);
        stage_clear(&stage);
        system_destroy(system);
    }
    assert_true(pushing > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_stage_holds_the_true_motion),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
