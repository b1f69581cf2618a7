#include "support/certificates.h"

#include <math.h>

#include "proof/schedule/ball.h"

#define SPELL(mode, time) "{'mode': " #mode ", 'time': '" time "'}"
#define CLAIM(verdict, cycle, point)                                                                                   \
    "{'verdict': '" verdict "', 'witness': {'kind': 'schedule', 'cycle': [" cycle "], 'point': [" point                \
    "]}, 'proof': {'kind': 'schedule', 'units': [0, 0]}}"
#define SCHEDULE(cycle, point) CLAIM("unstable", cycle, point)

/* The two shears have the flow exp(-a) [1 1; 1 2] over this cycle. Its eigenvalue exp(-a) 2.618... is 1 at
 * a = 0.96242365011920689... */
#define SHEARS(half_a) "modes: [{A: [[-" half_a ", 1], [0, -" half_a "]]}, {A: [[-" half_a ", 0], [1, -" half_a "]]}]"
#define BOTH SPELL(1, "1") ", " SPELL(2, "1")
#define GOLDEN "'0.6180339887498948', 1"

/* exp of the rotation by 1/4, applied 400 times, against the library's cosine and sine of 100. */
static void test_enclosure_stays_tight_and_holds_the_rotation(void **state)
{
    (void)state;
    Ball step, flow;
    fmpq_mat_t generator;
    ball_init(&step, 2, 2);
    ball_init(&flow, 2, 2);
    fmpq_mat_init(generator, 2, 2);
    fmpq_set_si(fmpq_mat_entry(generator, 0, 1), -1, 4);
    fmpq_set_si(fmpq_mat_entry(generator, 1, 0), 1, 4);
    ball_exponential(&step, generator);
    fmpq_mat_one(flow.centre);
    for (int i = 0; i < 400; i++)
        assert_true(ball_multiply(&flow, &flow, &step));
    assert_true(fabs(fmpq_get_d(fmpq_mat_entry(flow.centre, 0, 0)) - cos(100)) < 1e-15);
    assert_true(fabs(fmpq_get_d(fmpq_mat_entry(flow.centre, 1, 0)) - sin(100)) < 1e-15);

    /* The true determinant is 1, so the centre's differs from it by no more than the radius allows. */
    fmpq_t excess;
    fmpq_init(excess);
    fmpq_mat_det(excess, flow.centre);
    fmpq_sub_si(excess, excess, 1);
    assert_true(fabs(fmpq_get_d(excess)) <= 4 * fmpq_get_d(&flow.radius) && fmpq_get_d(&flow.radius) < 1e-30);
    fmpq_clear(excess);
    fmpq_mat_clear(generator);
    ball_clear(&step);
    ball_clear(&flow);
}

static void test_cycle_must_grow_however_little(void **state)
{
    (void)state;
    assert_string_equal(checker_says(SHEARS("0.48121182505") "\ncone: free", SCHEDULE(BOTH, "")), "");
    assert_contains(checker_says(SHEARS("0.48121182506") "\ncone: free", SCHEDULE(BOTH, "")), "not shown to grow");
    assert_string_equal(checker_says(SHEARS("0.48121182505"), SCHEDULE(BOTH, GOLDEN)), "");
    assert_contains(checker_says(SHEARS("0.48121182506"), SCHEDULE(BOTH, GOLDEN)), "not shown to grow");
}

static void test_neutral_flow_does_not_grow_by_rounding(void **state)
{
    (void)state;
    assert_contains(checker_says("A: [[0, 1], [-1, 0]]\ncone: free", SCHEDULE(SPELL(1, "1e15"), "")), "not shown");
    assert_contains(checker_says("A: [[0, 0], [0, 0]]\ncone: free", SCHEDULE(SPELL(1, "1"), "")), "not shown");
    assert_contains(checker_says("A: [[0, 0], [0, -1]]\ncone: {F: [[1, 0]]}", SCHEDULE(SPELL(1, "1"), "1, 0")),
                    "not shown to grow");
    assert_string_equal(checker_says("A: [[1e-9, 1], [-1, 1e-9]]\ncone: free", SCHEDULE(SPELL(1, "2"), "")), "");
}

static void test_time_runs_forwards_in_modes_that_exist(void **state)
{
    (void)state;
    const char *system = SHEARS("1") "\ncone: free";
    assert_contains(checker_says(system, SCHEDULE(SPELL(1, "-1"), "")), "positive");
    assert_contains(checker_says(system, SCHEDULE(SPELL(3, "1"), "")), "from 1 to 2");
    assert_contains(checker_says(system, SCHEDULE("", "")), "no 'cycle'");
    assert_contains(checker_says(system, SCHEDULE(SPELL(1, "1e300"), "")), "limit");
    assert_contains(checker_says("A: [[1, 0], [0, 1]]\ncone: free", SCHEDULE(SPELL(1, "1e9"), "")), "limit");
    assert_contains(checker_says(SHEARS("0.4") "\ncone: free", CLAIM("not-attractive", BOTH, "")), "only unstable");
    assert_contains(checker_says("f: [x1 - 1, x2]\ncone: free", SCHEDULE(SPELL(1, "1"), "")), "on a cone only");
}

static void test_ray_must_come_back_and_keep_off_the_walls(void **state)
{
    (void)state;
    assert_contains(checker_says(SHEARS("0.4"), SCHEDULE(BOTH, "1, 0")), "bring back");
    assert_contains(checker_says(SHEARS("0.4"), SCHEDULE(BOTH, "0, 0")), "origin");
    assert_contains(checker_says(SHEARS("0.4"), SCHEDULE(BOTH, "'-0.6180339887498948', -1")), "spell 1");

    /* The ray starts and ends inside x1 <= 1.6 x2, and just crosses it at the switch. */
    assert_contains(checker_says(SHEARS("0.4") "\ncone: {F: [[1, 0], [-1, 1.618]]}", SCHEDULE(BOTH, GOLDEN)),
                    "spell 1");
    assert_string_equal(checker_says(SHEARS("0.4") "\ncone: {F: [[1, 0], [-1, 1.7]]}", SCHEDULE(BOTH, GOLDEN)), "");

    /* A whole turn within one spell comes back to the inside, but the orthant stops it. */
    assert_contains(checker_says("modes: [{A: [[0, 1], [-1, 0]]}, {A: [[0, 1], [1, 0]]}]",
                                 SCHEDULE(SPELL(1, "6.283185307179586") ", " SPELL(2, "1"), "1, 1")),
                    "spell 1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_enclosure_stays_tight_and_holds_the_rotation),
        cmocka_unit_test(test_cycle_must_grow_however_little),
        cmocka_unit_test(test_neutral_flow_does_not_grow_by_rounding),
        cmocka_unit_test(test_time_runs_forwards_in_modes_that_exist),
        cmocka_unit_test(test_ray_must_come_back_and_keep_off_the_walls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
