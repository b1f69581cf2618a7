/* conelyap sdp, in one process and under mpirun. */
#include "support/output.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TWO_RANKS MPIRUN " --bind-to none --mca mpi_yield_when_idle 1 -n 2 "

static Run run_sdp(const char *launcher)
{
    return run("timeout 120 %s" PROGRAM " sdp problem.dat-s", launcher);
}

static void assert_optimum(const char *launcher, double expected)
{
    const Run done = run_sdp(launcher);
    const char *start = "status: optimal\nobjective: ";
    assert_int_equal(done.status, 0);
    assert_contains(done.out, start);
    assert_null(strstr(done.out + 1, "status"));
    assert_true(fabs(strtod(done.out + strlen(start), NULL) - expected) <= 1e-6 * fabs(expected));
}

/* Lovasz's theta of an odd cycle is n cos(pi/n) / (1 + cos(pi/n)). */
static double write_theta_of_a_cycle(int n)
{
    FILE *file = fopen("problem.dat-s", "w");
    assert_non_null(file);
    fprintf(file, "%d\n1\n%d\n1", n + 1, n);
    for (int i = 1; i <= n; i++)
        fputs(" 0", file);
    for (int i = 1; i <= n; i++) {
        fprintf(file, "\n1 1 %d %d 1\n%d 1 %d %d 1", i, i, i + 1, i, i % n + 1);
        for (int j = i; j <= n; j++)
            fprintf(file, "\n0 1 %d %d 1", i, j);
    }
    fclose(file);
    return n * cos(M_PI / n) / (1 + cos(M_PI / n));
}

static void test_theta_of_a_cycle_is_its_closed_form(void **state)
{
    (void)state;
    const double theta = write_theta_of_a_cycle(71);
    assert_optimum("", theta);
    assert_optimum(TWO_RANKS, theta);
}

/* minimise x + y + z subject to x y >= 1, x z >= 4, x >= 4 and z <= 7. The solution is (4, 1/4, 1). */
static void test_solution_is_the_one_that_csdp_writes(void **state)
{
    (void)state;
    write_text("problem.dat-s", "3\n3\n2 2 -3\n1 1 1\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 2 -2\n1 2 1 1 1\n"
                                "3 2 2 2 1\n0 3 1 1 4\n1 3 1 1 1\n0 3 2 2 -1\n0 3 3 3 -7\n3 3 3 3 -1\n");
    succeed("csdp problem.dat-s theirs");
    for (int launched = 0; launched < 2; launched++) {
        succeed("rm -f ours && %s" PROGRAM " sdp problem.dat-s -o ours", launched ? TWO_RANKS : "");
        assert_string_equal(succeed("xargs -n 1 <theirs >left && xargs -n 1 <ours | paste left - |"
                                    "awk 'NF != 2 || ($1 - $2)^2 > 1e-5; END { print NR }'"),
                            "93\n");
    }
}

static void test_time_limit_leaves_the_best_iterate(void **state)
{
    (void)state;
    write_theta_of_a_cycle(21);
    const char *text = succeed(TWO_RANKS PROGRAM " sdp problem.dat-s --time-limit 1e-9 -o early");
    assert_contains(text, "status: time-limit\n");
    const double objective = number_after(text, "objective:");
    assert_true(fabs(strtod(succeed("cat early"), NULL) - objective) <= 1e-9 * fabs(objective));
    assert_int_equal(run(PROGRAM " sdp problem.dat-s --time-limit soon").status, 2);
    assert_int_equal(run(PROGRAM " sdp problem.dat-s -o problem.dat-s").status, 2);
}

static void test_signal_leaves_the_best_iterate(void **state)
{
    (void)state;
    write_theta_of_a_cycle(501);
    assert_contains(succeed(": >steps; " PROGRAM " sdp problem.dat-s --verbose -o stopped 2>steps &"
                            "until test -s steps; do sleep 0.01; done; kill -TERM $! && wait $! && test -s stopped"),
                    "status: interrupted\n");
}

/* minimise x + y subject to x y >= 1, x z >= 1, x >= 2 and z <= 7, with an unknown that occurs nowhere. */
static void test_blocks_on_different_ranks_share_their_unknowns(void **state)
{
    (void)state;
    write_text("problem.dat-s", "4\n3\n2 2 -3\n1 1 0 0\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 2 -1\n1 2 1 1 1\n"
                                "3 2 2 2 1\n0 3 1 1 2\n1 3 1 1 1\n0 3 3 3 -7\n3 3 3 3 -1\n");
    assert_optimum("", 2.5);
    assert_optimum(TWO_RANKS, 2.5);
}

static void test_infeasibility_is_named_as_in_sdplib(void **state)
{
    (void)state;
    write_text("problem.dat-s", "* x >= 1 and x <= 0\n1\n1\n2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n");
    assert_contains(run_sdp("").out, "status: primal-infeasible\n");
    write_text("problem.dat-s", "* minimise -x subject to x >= 1\n1\n1\n2\n-1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 1\n");
    assert_contains(run_sdp("").out, "status: dual-infeasible\n");
    write_text("problem.dat-s", "* y has a cost and no constraint\n2\n1\n-1\n1 1\n1 1 1 1 1\n");
    assert_contains(run_sdp("").out, "status: dual-infeasible\n");
}

/* minimise x subject to x >= 1e12, and subject to 1e-9 x >= 1. */
static void test_large_optimum_is_not_taken_for_infeasibility(void **state)
{
    (void)state;
    write_text("problem.dat-s", "1\n1\n-1\n1\n0 1 1 1 1e12\n1 1 1 1 1\n");
    assert_optimum("", 1e12);
    write_text("problem.dat-s", "1\n1\n-1\n1\n0 1 1 1 1\n1 1 1 1 1e-9\n");
    assert_optimum("", 1e9);
}

static void test_malformed_file_ends_every_rank_with_its_line(void **state)
{
    (void)state;
    write_text("problem.dat-s", "1\n1\n2\n1\n1 1 1 1 1\n1 1 3 1 1\n");
    for (int launched = 0; launched < 2; launched++) {
        const Run done = run_sdp(launched ? TWO_RANKS : "");
        assert_int_equal(done.status, 2);
        assert_contains(done.err, "problem.dat-s:6: the entry's row must be a whole number from 1 to 2, not 3");
        assert_string_equal(done.out, "");
    }
}

static void test_problem_beyond_any_memory_is_refused(void **state)
{
    (void)state;
    const Run done = run("awk 'BEGIN { m = 1500000; print m; print 1; print 2; for (k = 1; k <= m; k++) print 1;"
                         " for (k = 1; k <= m; k++) print k, 1, 1, 1, 1 }' | " PROGRAM " sdp -");
    assert_int_equal(done.status, 2);
    assert_contains(done.err, "GiB for each rank");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_theta_of_a_cycle_is_its_closed_form),
        cmocka_unit_test(test_solution_is_the_one_that_csdp_writes),
        cmocka_unit_test(test_time_limit_leaves_the_best_iterate),
        cmocka_unit_test(test_signal_leaves_the_best_iterate),
        cmocka_unit_test(test_blocks_on_different_ranks_share_their_unknowns),
        cmocka_unit_test(test_infeasibility_is_named_as_in_sdplib),
        cmocka_unit_test(test_large_optimum_is_not_taken_for_infeasibility),
        cmocka_unit_test(test_malformed_file_ends_every_rank_with_its_line),
        cmocka_unit_test(test_problem_beyond_any_memory_is_refused),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
