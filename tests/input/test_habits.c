/* Files as people type and save them. */
#include "reading.h"

#include <sys/stat.h>

#define CLEAN "A: [[-1, -2.5], [0, -1]]\n"

static void assert_file_is(const char *path, const char *clean)
{
    Error error;
    System *found = system_read(path, &error), *expected = test_system(clean);
    if (!found)
        fail_msg("%s", error.message);
    assert_true(system_equal(found, expected));
    system_destroy(expected);
    system_destroy(found);
}

static void test_typed_forms_give_the_clean_system(void **state)
{
    (void)state;
    static const char *const forms[] = {
        "A: [-1 -2.5; 0 -1]",
        "A: [-1, -2.5; 0, -1];  # from MATLAB",
        "A: \"[-1 -2.5; 0 -1]\"",
        "A: -1 -2.5; 0 -1",
        "```yaml\nA: [-1 -2.5; 0 -1]\n```\n",
        "A: '[[-1, -2.5], [0, -1]]'",
        "# \u00e9\u20ac\nA: [-1 -2.5   % first\n    0 -1]",
        "A: [-1 ...\n  -2.5;\n  0 -1;]",
        "A: |\n  -1 -2.5\n  0 -1\n",
        "A:\n  - [-1 -2.5]\n  - 0, -1",
        "A: ['-1 -2.5', '0 -1']",
        "A:\n\t- [-1,\t-2.5]\n\t- [0, -1]",
        "A:\u00a0[[\u22121, \u20132.5], [0, \u22121]]",
        "A: [\u22121 \u22122.5; 0 \u22121]",
        "a: [[-1, -5/2], [0, -1]]\nCONE: Orthant\nSearch:\n",
        "F: [\u201c\u2212x1 \u2212 2.5*x2\u201d, -x2]\nCone: {f: [1 0; 0 1]}",
        "{\n\t\"A\":[[-1,-2.5],[0,-1]]\n}",
        "\xEF\xBB\xBF# caf\xE9 \x93\r\nA:\r\n  - [-1, -2.5]\r\n  - [0, -1]\r\n\x1A",
        "{\n  // the plant\n  \"name\": \"\\ud835\\udc65\", \"A\": [[-1, -2.5], [0, -1]]}",
        "---\rA:\r  - [-1, -2.5]\r  - [0, -1]\r---\r",
    };
    for (size_t i = 0; i < COUNT(forms); i++)
        assert_true(texts_are_equal_systems(forms[i], CLEAN));
}

static void test_wide_encodings_are_read_with_or_without_a_mark(void **state)
{
    (void)state;
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "UTF-32BE"};
    write_text("narrow.yaml", "name: \u00e9\U0001F600\r\n" CLEAN);
    for (size_t i = 0; i < COUNT(encodings); i++) {
        assert_int_equal(run("iconv -f UTF-8 -t %s narrow.yaml >wide.yaml", encodings[i]).status, 0);
        assert_file_is("wide.yaml", CLEAN);
        Error error;
        System *system = system_read("wide.yaml", &error);
        assert_string_equal(system->name, "\u00e9\U0001F600");
        system_destroy(system);
    }
}

static void test_surrogates_of_json_give_one_character(void **state)
{
    (void)state;
    System *system = test_system("{\"name\": \"\\ud835\\udc65 \\\\ud835\", \"A\": [[-1]]}");
    assert_string_equal(system->name, "\U0001D465 \\ud835");
    system_destroy(system);
}

static void test_ambiguous_forms_get_their_cause(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"A: [[-1, -2,5], [0, -1]]", "decimal comma"},
        {"A: [[-1, '-2,5'], [0, -1]]", "decimal comma"},
        {"A: [-1 -2,5; 0 -1]", "1:10: this may be a decimal comma"},
        {"A: [-1, -2,5; 0, -1]", "decimal comma"},
        {"f: [-x1 - 2,5*x2, -x2]", "1:12: this may be a decimal comma"},
        {"f: [-x1 - 0,5*x2]", "decimal comma"},
        {"f: [0,5*x1, -x2]", "decimal comma"},
        {"f: ['-x1 - 2,5*x2', -x2]", "decimal comma"},
        {"A: [1 - 2; 3 4 5; 6 7 8]", "1:5: row 1 of A has 1 entry"},
        {"A: '[1 2; 3 4'", "a bracket is not closed"},
        {"A: '[1,,2; 3 4]'", "empty"},
        {"A:\n  - [1, 2]\n\t- [3, 4]", "3:1: a tab is mixed with spaces"},
        {"{\"name\": \"\x95\\\x8e\xa6\", \"A\": [[-1]]}", "1:12: the file is in a code page"},
    };
    assert_all_refused(cases, COUNT(cases));
    assert_true(texts_are_equal_systems("f: [-x1^2,2*x2,3*x1]", "f: [-x1^2, 2*x2, 3*x1]"));
}

static void test_matrix_files_are_found_beside_the_system(void **state)
{
    (void)state;
    static const char *const files[] = {
        "-1,-2.5\n0,-1\n",
        "\xEF\xBB\xBFThe plant\r\n\r\nx1,x2\r\n\"-1\",\"-2.5\",\r\n,\r\n0, -1",
        "sep=;\n-1;-2.5\n0;-1\n",
        "# saved by NumPy\n  -1.0e+00\t-2.5e+00\n   0.0e+00\t-1.0e+00\n",
        "[-1 -2.5;\n 0 -1];\n",
        "-1, -2.5; 0, -1",
        "%%MatrixMarket matrix coordinate real general\n% comment\n2 2 3\n1 1 -1\n2 2 -1\n1 2 -2.5\n",
        "%%matrixmarket MATRIX array real general\n2 2\n-1\n0\n-2.5\n-1\n",
    };
    assert_int_equal(mkdir("folder", 0700), 0);
    write_text("folder/system.yaml", "A: the plant.txt");
    for (size_t i = 0; i < COUNT(files); i++) {
        write_text("folder/the plant.txt", files[i]);
        assert_file_is("folder/system.yaml", CLEAN);
    }
}

static void test_matrix_market_symmetries_are_filled_in(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"%%MatrixMarket matrix array integer symmetric\n2 2\n1\n2\n3\n", "A: [1 2; 2 3]"},
        {"%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n-2\n+3\n", "A: [0 -1 2; 1 0 -3; -2 3 0]"},
        {"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "A: [0 1; 1 0]"},
    };
    write_text("system.yaml", "A: A.mtx");
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_text("A.mtx", cases[i][0]);
        assert_file_is("system.yaml", cases[i][1]);
    }
}

#define COORDINATE "%%MatrixMarket matrix coordinate real general\n"

static void test_faults_in_a_matrix_file_name_that_file(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"", "A.csv:1:1: the file holds no numbers"},
        {"1,2\n3\n", "A.csv:2:1: row 2 of A has 1 entry"},
        {"1,2\n3,x\n", "A.csv:2:3: row 2 of A: 'x' is not a number"},
        {"nan,nan\n1,2\n3,4\n", "A.csv:1:1: row 1 of A"},
        {"#DIV/0!,2\n1,2\n", "A.csv:1:1: row 1 of A: '#DIV/0!' is not a number"},
        {"1,2\n#N/A,2\n", "A.csv:2:1: row 2 of A: '#N/A' is not a number"},
        {"1,,2\n", "A.csv:1:4: the entry before this one is empty"},
        {"1,5;2\n3;4\n", "A.csv:1:1: row 1 of A: '1,5' has a decimal comma"},
        {"1,5\t2\n3\t4\n", "A.csv:1:2: this may be a decimal comma"},
        {"%%MatrixMarket matrix array complex general\n", "unknown Matrix Market field 'complex'"},
        {COORDINATE "999999999 999999999 1\n1 1 1\n", "limit"},
        {COORDINATE "2 2 2\n1 1 1\n", "A.csv:2:1: 2 entries should follow, but 1 do"},
        {COORDINATE "2 2 1\n0 1 1\n", "A.csv:3:1: '0' must be a whole number from 1"},
    };
    Error error;
    write_text("system.yaml", "A: A.csv");
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_text("A.csv", cases[i].text);
        assert_null(system_read("system.yaml", &error));
        assert_contains(error.message, cases[i].message);
    }
    write_text("system.yaml", "A: absent.csv");
    assert_null(system_read("system.yaml", &error));
    assert_contains(error.message, "system.yaml:1:4: A is not a matrix, and there is no file 'absent.csv'");
}

static void test_dash_is_standard_input(void **state)
{
    (void)state;
    write_text("piped.yaml", CLEAN);
    assert_non_null(freopen("piped.yaml", "r", stdin));
    assert_file_is("-", CLEAN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_typed_forms_give_the_clean_system),
        cmocka_unit_test(test_wide_encodings_are_read_with_or_without_a_mark),
        cmocka_unit_test(test_surrogates_of_json_give_one_character),
        cmocka_unit_test(test_ambiguous_forms_get_their_cause),
        cmocka_unit_test(test_matrix_files_are_found_beside_the_system),
        cmocka_unit_test(test_matrix_market_symmetries_are_filled_in),
        cmocka_unit_test(test_faults_in_a_matrix_file_name_that_file),
        cmocka_unit_test(test_dash_is_standard_input),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
