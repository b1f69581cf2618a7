/* What the commands make of --set and of a matrix file. */
#include "support/testing.h"

static void test_set_turns_the_verdict_and_verify_tells_the_two_apart(void **state)
{
    (void)state;
    write_text("gain.yaml", "parameters: {k: 2}\nA: [[1 - k]]");
    assert_int_equal(run(PROGRAM " solve gain.yaml --set k=1/2 --expect unstable -o result.json").status, 0);
    assert_int_equal(run(PROGRAM " verify result.json --system gain.yaml").status, 1);
}

static void test_matrix_file_is_solved_with_a_word_on_its_labels(void **state)
{
    (void)state;
    write_text("A.csv", ",0,1\n0,-1,2\n1,0,-3\n");
    const Run solved = run(PROGRAM " solve A.csv --expect stable");
    assert_int_equal(solved.status, 0);
    assert_contains(solved.err, "A.csv:1:1: ',0,1' is read as a header");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_set_turns_the_verdict_and_verify_tells_the_two_apart),
        cmocka_unit_test(test_matrix_file_is_solved_with_a_word_on_its_labels),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
