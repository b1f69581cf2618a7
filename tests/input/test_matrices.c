/* Matrices as programs save and print them. */
#include "reading.h"

#include <glob.h>
#include <math.h>
#ifdef CONELYAP_MATIO
#include <matio.h>
#endif

#include "input/decimal.h"
#include "model/large.h"
#include "model/limits.h"

#define SAVED "A: [-1.5 2 0.25; 1 -4.25 0; 0.5 0 -3]"
#define SMALL "A: [-1 2; 0 -3]"
#define COORDINATE "%%MatrixMarket matrix coordinate real general\n"

static System *read_or_fail(const char *path)
{
    Error error;
    System *system = system_read(path, &error);
    if (!system)
        fail_msg("%s", error.message);
    return system;
}

static void assert_path_refused(const char *path, const char *message)
{
    Error error;
    assert_null(system_read(path, &error));
    assert_contains(error.message, message);
    assert_int_equal(error.kind, ERROR_INPUT);
}

/* `notes` is a part of their text, or NULL when there must be none. */
static void assert_read(const char *path, const char *clean, const char *notes)
{
    Error error;
    const ReadOptions options = {.notes = json_array()};
    System *system = system_read_by(path, options, &error);
    if (!system)
        fail_msg("%s", error.message);
    assert_system_is(system, clean);
    char *text = json_dumps(options.notes, 0);
    assert_contains(text, notes ? notes : "[]");
    free(text);
    json_decref(options.notes);
}

static void test_every_saved_form_gives_its_matrix_alone_and_from_a_system_file(void **state)
{
    (void)state;
    glob_t files;
    assert_int_equal(glob(SOURCE_DIR "/tests/input/saved/*", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
#ifndef CONELYAP_MATIO
        if (strstr(path, ".mat"))
            continue;
#endif
        char text[1000];
        const char *clean = strstr(path, "scale") ? "A: [-1500 2000 250; 1000 -4250 0; 500 0 -3000]" : SAVED;
        snprintf(text, sizeof text, "A: %s", path);
        write_text("system.yaml", text);
        assert_system_is(read_or_fail("system.yaml"), clean);
        System *alone = read_or_fail(path), *expected = test_system(clean);
        for (slong j = 0; j < 3; j++)
            assert_true(fmpq_mpoly_equal(alone->modes->f + j, expected->modes->f + j, alone->ctx));
        system_destroy(expected);
        system_destroy(alone);
    }
    globfree(&files);
}

static void test_labels_are_left_out_with_a_note(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"-1,2\n0,-3\n", NULL},
        {"x1,x2\n-1,2\n0,-3\n", NULL},
        {"0,1\n-1,2\n0,-3\n", "A.csv:1:1: '0,1' is read as a header, not as a row of A"},
        {",0,1\n0,-1,2\n1,0,-3\n", "A.csv:2:1: the first column is read as an index"},
        {"0,-1,2\n1,0,-3\n", "the first column is read as an index"},
        {"\t0\t1\n0\t-1\t2\n1\t0\t-3\n", "is read as a header"},
        {"     0    1\n0 -1.0  2.0\n1  0.0 -3.0\n", "is read as a header"},
        {"\"\",\"V1\",\"V2\"\n\"1\",-1,2\n\"2\",0,-3\n", "is read as a header"},
        {"Plant 2\nu,v\n-1,2\n0,-3\n", "A.csv:1:1: 'Plant 2' is read as a title"},
        {"```\n-1,2\n0,-3\n```\n", NULL},
        {" Columns 1 through 1\n\n  -1\n   0\n\n Column 2\n\n   2\n  -3\n", NULL},
        {"Matrix([[-1, 2], [0, -3]])", NULL},
        {"[[-1.\n   2.]\n [ 0.\n  -3.]]", NULL},
        {"%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 -2\n1 2 2D0\n1 1 1\n2 2 -0.3d+1\n", NULL},
    };
    write_text("system.yaml", "A: A.csv");
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_text("A.csv", cases[i][0]);
        assert_read("system.yaml", SMALL, cases[i][1]);
    }
}

static void test_header_names_the_states_of_a_file_that_stands_alone(void **state)
{
    (void)state;
    write_text("A.csv", "level,flow\nm,m/s\n-1,2\n0,-3\n");
    assert_read("A.csv", "variables: [level, flow]\n" SMALL, "these labels name the states");
    write_text("rows.json", "[[-1, 2], [0, -3]]");
    assert_read("rows.json", SMALL, NULL);
    write_text("system.txt", "# a system all the same\n" SMALL);
    assert_read("system.txt", SMALL, NULL);
}

static void test_table_with_two_readings_or_a_gap_is_refused(void **state)
{
    (void)state;
    static const Refusal walls[] = {
        {"0,1\n1,0\n", "M.csv:1:1: this line may be the header that pandas writes, or row 1 of F"},
        {"k,-k\n1,0\n", "M.csv:1:1: row 1 of F: 'k' is not a number or a parameter"},
        {"k,k\n1,0\n", "'k' may be a header, or row 1 of F"},
        {"x2,x1\n1,0\n", "the label x2 is in place 1 here, but it is state 2"},
    };
    static const Refusal squares[] = {
        {"x2,x1\n2,-3\n-3,1\n", "M.csv:1:1: the label x2 is in place 1"},
        {"x2,x1\nm,m/s\n2,-3\n-3,1\n", "M.csv:1:1: the label x2 is in place 1"},
        {",a,b\nb,1,2\na,3,4\n", "M.csv:2:1: the label b is in place 1"},
        {"id,0,1\n0,1,2\n1,3,4\n", "'id' may head an index, or be a parameter"},
        {"1,2\n3,4\nTotal,6\n", "M.csv:3:1: in A, 'Total' is not a number"},
        {"1,n/a\n3,4\n", "'n/a' stands for a missing value"},
        {"[[1. 0. ... 0. 0.]\n [0. 1. ... 0. 0.]]", "M.csv:1:9: the printed matrix is cut short"},
        {"1 0\n...\n0 1\n", "M.csv:2:1: the printed matrix is cut short"},
        {"9\u00d79 Matrix{Int64}:\n 1 \u2026 0\n 0 \u2026 1\n", "cut short"},
        {"3\u00d73 Matrix{Int64}:\n 1 0\n 0 1\n", "said to be 3 by 3"},
        {"A = [1 0; 0 1]';", "a transpose"},
        {"A = [1 0; 0 1];\nB = [1; 0];", "a second assignment"},
        {"\\begin{matrix}1 & 0\\\\0 & 1\\end{matrix}", "LaTeX is not read"},
        {"PK\3\4", "zip archive"},
        {"%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "may count once or twice"},
    };
    write_text("walls.yaml", SMALL "\ncone: {F: M.csv}");
    write_text("square.yaml", "A: M.csv");
    for (size_t i = 0; i < COUNT(walls) + COUNT(squares); i++) {
        const Refusal refusal = i < COUNT(walls) ? walls[i] : squares[i - COUNT(walls)];
        write_text("M.csv", refusal.text);
        assert_path_refused(i < COUNT(walls) ? "walls.yaml" : "square.yaml", refusal.message);
    }
    write_text("M.mtx", "2 2 2\n1 1 -1\n2 2 -1\n");
    assert_path_refused("M.mtx", "the name says Matrix Market");
}

static void write_numpy(const char *header, const void *data, size_t size)
{
    FILE *file = fopen("A.npy", "wb");
    fprintf(file, "\x93NUMPY\1%c%c%c%s", 0, (int)strlen(header), 0, header);
    fwrite(data, 1, size, file);
    fclose(file);
}

#define NUMPY(type, order, shape) "{'descr': '" type "', 'fortran_order': " order ", 'shape': (" shape "), }"

static void test_numpy_files_follow_their_header(void **state)
{
    (void)state;
    write_numpy(NUMPY(">i2", "True", "2, 2"), "\xFF\xFF\0\0\0\2\xFF\xFD", 8);
    assert_read("A.npy", SMALL, NULL);
    write_numpy(NUMPY("<f4", "False", "1, 1"), "\xCD\xCC\xCC\xBD", 4);
    assert_read("A.npy", "A: -0.1", NULL);
    static const Refusal cases[] = {
        {NUMPY("<f4", "False", "1, 1"), "row 1, column 1 of A is NaN"},
        {NUMPY("<f8", "False", "1, 1"), "cut short"},
        {NUMPY("<c8", "False", "1, 1"), "complex"},
        {NUMPY("|O", "False", "1, 1"), "astype(float)"},
        {NUMPY("|u1", "False", "1, 2, 2"), "3 dimensions"},
        {NUMPY("|u1", "False", "4,"), "A is 1 by 4, but must be square"},
        {NUMPY("|u1", "False", "2001, 2001"), "2000 dense states"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_numpy(cases[i].text, "\xFF\xFF\xFF\x7F", 4);
        assert_path_refused("A.npy", cases[i].message);
    }
}

static void test_matlab_variable_is_chosen_by_its_name(void **state)
{
    (void)state;
#ifdef CONELYAP_MATIO
    mat_sparse_t sparse = {3, (mat_uint32_t[]){0, 0, 1}, 3, (mat_uint32_t[]){0, 1, 3}, 3, 3, (double[]){-1, 2, -3}};
    matvar_t *variables[] = {
        Mat_VarCreate("S", MAT_C_SPARSE, MAT_T_DOUBLE, 2, (size_t[]){2, 2}, &sparse, 0),
        Mat_VarCreate("F", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){1, 2}, (double[]){1, 0.1}, 0),
    };
    mat_t *file = Mat_CreateVer("plant.mat", NULL, MAT_FT_MAT5);
    for (size_t k = 0; k < COUNT(variables); k++) {
        assert_int_equal(Mat_VarWrite(file, variables[k], MAT_COMPRESSION_ZLIB), 0);
        Mat_VarFree(variables[k]);
    }
    Mat_Close(file);
    assert_read("plant.mat:S", SMALL, NULL);
    write_text("system.yaml", "A: plant.mat:S\ncone: {F: plant.mat}");
    assert_read("system.yaml", SMALL "\ncone: {F: [10 1]}", "of the variables S, F, only F is read");
    assert_path_refused("plant.mat", "there is no variable A among [S, F]");
    assert_path_refused("plant.mat:F", "A is 1 by 2, but must be square");
    assert_int_equal(run("head -c 170 plant.mat >cut.mat").status, 0);
    assert_path_refused("cut.mat:S", "damaged or cut short");
#else
    skip();
#endif
}

static void test_double_becomes_the_shortest_decimal_that_gives_it_back(void **state)
{
    (void)state;
    fmpq_t found, expected;
    fmpq_init(found);
    fmpq_init(expected);
    srandom(1);
    for (int trial = 0; trial < 3000; trial++) {
        char text[40];
        Error error;
        snprintf(text, sizeof text, "%.*e", trial % 17,
                 ldexp((double)random_between(-99999, 99999) / 7, trial % 200 - 100));
        const double x = strtod(text, NULL);
        int digits = 0;
        do
            snprintf(text, sizeof text, "%.*e", digits++, x);
        while (strtod(text, NULL) != x);
        assert_true(number_parse(expected, text, &error));
        decimal_set_double(found, x, false);
        assert_true(fmpq_equal(found, expected));
    }
    fmpq_clear(expected);
    fmpq_clear(found);
}

/* Entry (i, j) is (i - 2 j) / 4, for j from i to i + band - 1, cyclically. */
static void write_band(const char *path, slong n, slong band)
{
    FILE *file = fopen(path, "w");
    fprintf(file, "%s%ld %ld %ld\n", COORDINATE, n, n, n * band);
    for (slong k = 0; k < n * band; k++) {
        const slong i = k % n, j = (i + k / n) % n;
        fprintf(file, "%ld %ld %.2f\n", i + 1, j + 1, (double)(i - 2 * j) / 4);
    }
    fclose(file);
}

static void test_system_past_the_limit_for_polynomials_is_held_sparse(void **state)
{
    (void)state;
    write_band("full.mtx", 220, 220);
    System *system = read_or_fail("full.mtx");
    assert_true(system->kind == SYSTEM_CONIC && system->n == 220);
    system_destroy(system);
    write_band("band.mtx", LIMIT_STATES + 1, 2);
    write_text("F.mtx", COORDINATE "1 257 1\n1 257 1\n");
    write_text("system.yaml", "modes: [A: band.mtx, A: band.mtx]\ncone: {F: F.mtx}");
    system = read_or_fail("system.yaml");
    const SparseMatrix *A = system->linear->A + 1;
    assert_true(system->kind == SYSTEM_LARGE && system->m == 1 && !system->orthant && system->mode_count == 2);
    assert_true(A->column[A->start[5] + 1] == 6 && sparse_matrix_get_d(A, A->start[5] + 1) == -1.75);
    system_destroy(system);
    write_text("system.yaml", "A: band.mtx\nconstraints: [x1 <= 1]");
    assert_path_refused("system.yaml", "2:1: this key is limited to 256 states");
}

static void test_largest_sparse_system_is_read_and_the_next_refused(void **state)
{
    (void)state;
    write_text("A.mtx", COORDINATE "300000 300000 1\n300000 1 -1\n");
    System *system = read_or_fail("A.mtx");
    assert_true(system->n == LIMIT_LARGE_STATES && system->orthant && system->set_by_default);
    system_destroy(system);
    write_text("A.mtx", COORDINATE "300001 300001 1\n1 1 -1\n");
    assert_path_refused("A.mtx", "A.mtx:2:1: A has 300001 rows, past the limit of 300000 states");
    write_text("A.mtx", COORDINATE "3000 3000 4000001\n");
    assert_path_refused("A.mtx", "past the limit of 4000000");
}

static void test_candidate_matrix_is_made_symmetric(void **state)
{
    (void)state;
    System *system = test_system("parameters: {k: 3}\n" SMALL);
    json_t *notes = json_array();
    SparseMatrix typed, saved;
    Error error;
    write_text("P.csv", "2,1\n0,3\n");
    assert_true(quadratic_detect("P.csv") && quadratic_detect(" [1]") && !quadratic_detect("x1^2"));
    assert_true(quadratic_read(&typed, "[2 1/2; 1/2 k]", system, notes, &error) && json_array_size(notes) == 0);
    assert_true(quadratic_read(&saved, "P.csv", system, notes, &error) && json_array_size(notes) == 1);
    assert_true(sparse_matrix_equal(&typed, &saved));
    sparse_matrix_clear(&saved);
    sparse_matrix_clear(&typed);
    assert_false(quadratic_read(&typed, "[1 0 0; 0 1 0; 0 0 1]", system, notes, &error));
    assert_contains(error.message, "P has 3 rows, but the system has 2 states");
    json_decref(notes);
    system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_saved_form_gives_its_matrix_alone_and_from_a_system_file),
        cmocka_unit_test(test_labels_are_left_out_with_a_note),
        cmocka_unit_test(test_header_names_the_states_of_a_file_that_stands_alone),
        cmocka_unit_test(test_table_with_two_readings_or_a_gap_is_refused),
        cmocka_unit_test(test_numpy_files_follow_their_header),
        cmocka_unit_test(test_matlab_variable_is_chosen_by_its_name),
        cmocka_unit_test(test_double_becomes_the_shortest_decimal_that_gives_it_back),
        cmocka_unit_test(test_system_past_the_limit_for_polynomials_is_held_sparse),
        cmocka_unit_test(test_largest_sparse_system_is_read_and_the_next_refused),
        cmocka_unit_test(test_candidate_matrix_is_made_symmetric),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
