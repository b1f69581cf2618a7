/* Files on disk, and the envelope of a result. */
#include "reading.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "model/file.h"
#include "model/limits.h"
#include "proof/result.h"

#define HEAD "{'format': 1, 'system': {'A': [['-1', '0'], ['0', '-1']], 'cone': 'orthant'}, "
#define TERM(exponents) "{'exponents': " exponents ", 'coefficient': '1/2'}"
#define FUNCTION(terms) "'r': 0, 'degree': 2, 'numerator': [" terms "]"
#define STABLE HEAD "'verdict': 'stable', "
#define GLOBAL(function) STABLE "'scope': 'global', 'lyapunov': {" function "}}"

/* Takes single quotes for double ones. */
static Result *result_of(const char *text, Error *error)
{
    char *json = strdup(text);
    for (char *quote = json; (quote = strchr(quote, '\''));)
        *quote = '"';
    write_text("result.json", json);
    free(json);
    return result_read("result.json", error);
}

static void assert_results_fail(const Refusal *cases, size_t count, ErrorKind kind)
{
    for (size_t i = 0; i < count; i++) {
        Error error;
        assert_null(result_of(cases[i].text, &error));
        assert_contains(error.message, cases[i].message);
        assert_int_equal(error.kind, kind);
    }
}

static void test_result_gives_its_function_and_level(void **state)
{
    (void)state;
    Error error;
    Result *result =
        result_of(STABLE "'scope': 'local', 'lyapunov': {'level': '1/8', " FUNCTION(TERM("[2, 0]")) "}}", &error);
    assert_true(result->verdict == VERDICT_STABLE && result->has_function && result->local);
    assert_true(fmpz_equal_si(fmpq_denref(result->level), 8));
    result_destroy(result);
    result =
        result_of(HEAD "'verdict': 'unstable', 'witness': {'kind': 'function', " FUNCTION(TERM("[1, 1]")) "}}", &error);
    assert_true(result->has_function && result->function.degree == 2);
    result_destroy(result);
    result = result_of("\xEF\xBB\xBF" HEAD "'verdict': 'unstable', 'witness': {'kind': 'ray'}}", &error);
    assert_false(result->has_function);
    result_destroy(result);
}

static void test_broken_envelope_is_bad_input(void **state)
{
    (void)state;
    char *deep = repeated(HEAD "'proof': ", "[", 1000000, ""),
         *wide = repeated("[", "[],", LIMIT_RESULT_VALUES / 4, "");
    const Refusal cases[] = {
        {"", "result.json:1:1: not a result in JSON"},
        {"[]", "no \"format\""},
        {"{'format': 3}", "format 3, but this version reads up to 2"},
        {"{'format': 1,\n'format': 1}", "result.json:2:8: not a result in JSON: duplicate"},
        {HEAD "'verdict': 'STABLE'}", "\"verdict\" must be"},
        {"{'format': 1, 'verdict': 'unknown'}", "no \"system\""},
        {"{'format': 1, 'verdict': 'unknown', 'system': {'A': [['1', '2']]}}", "result.json: system: A: row 1"},
        {GLOBAL(FUNCTION(TERM("[9223372036854775807, 2]"))), "limit"},
        {GLOBAL(FUNCTION("{'exponents': [2, 0], 'coefficient': '1e999999999'}")), "limit"},
        {deep, "limit"},
        {wide, "limit"},
    };
    assert_results_fail(cases, COUNT(cases), ERROR_INPUT);
    free(wide);
    free(deep);
}

static void test_malformed_function_is_a_rejected_proof(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {STABLE "'scope': 'global'}", "no \"lyapunov\""},
        {GLOBAL(FUNCTION("")), "is zero"},
        {GLOBAL(FUNCTION("{'exponents': [2, 0], 'coefficient': '1/0'}")), "divides by zero"},
        {GLOBAL(FUNCTION(TERM("[2, 0]") "," TERM("[0, 1]"))), "not homogeneous"},
        {GLOBAL(FUNCTION(TERM("[2, 2]"))), "not the stated 2"},
        {GLOBAL(FUNCTION(TERM("[3, -1]"))), "whole number"},
        {GLOBAL(FUNCTION(TERM("[2]"))), "one for each of 2"},
        {GLOBAL("'r': 1, 'degree': 2, 'numerator': [" TERM("[2, 0]") "]"), "must be above"},
        {GLOBAL("'r': -1, 'degree': 2, 'numerator': [" TERM("[2, 0]") "]"), "\"r\" must be"},
        {STABLE "'lyapunov': {" FUNCTION(TERM("[2, 0]")) "}}", "scope must be"},
        {STABLE "'scope': 'local', 'lyapunov': {" FUNCTION(TERM("[2, 0]")) "}}", "positive \"level\""},
    };
    assert_results_fail(cases, COUNT(cases), ERROR_REJECTED);
}

static void test_written_result_has_a_line_for_each_row_and_one_for_the_proof(void **state)
{
    (void)state;
    Error error;
    Result *result =
        result_of(HEAD "'verdict': 'unknown', 'proof': {'a': [[1], '[\\'{']}, 'b': {}, 'c': [0.1]}", &error);
    assert_true(result_write("written.json", result->json, &error));
    char *text = read_text("written.json");
    assert_contains(text, "\n    \"A\": [\n      [\"-1\", \"0\"],\n");
    assert_contains(text, "\n  \"proof\": {\"a\":[[1],\"[\\\"{\"]},\n  \"b\": {},\n  \"c\": [0.1]\n}\n");
    Result *again = result_read("written.json", &error);
    assert_true(json_equal(result->json, again->json));
    result_destroy(again);
    result_destroy(result);
    free(text);
}

static void test_reading_stops_at_the_limit_in_files_and_pipes(void **state)
{
    (void)state;
    Error error;
    size_t size;
    write_text("five", "12345");
    char *bytes = file_read("five", 5, &size, &error);
    assert_string_equal(bytes, "12345");
    free(bytes);
    assert_null(file_read("five", 4, &size, &error));
    assert_null(file_read("/dev/zero", 1 << 20, &size, &error));
    assert_contains(error.message, "limit of 1 MiB");
    assert_null(file_read(".", 100000, &size, &error));
    assert_contains(error.message, "directory");
}

static void test_unwritable_outputs_are_found_early_and_probing_leaves_nothing(void **state)
{
    (void)state;
    Error error;
    assert_int_equal(run("mkdir probed").status, 0);
    assert_true(output_probe("probed/new.json", &error));
    assert_string_equal(run("ls -A probed").out, "");
    static const char *const paths[] = {"probed", "absent/new.json", ""};
    for (size_t i = 0; i < COUNT(paths); i++) {
        assert_false(output_probe(paths[i], &error));
        assert_int_equal(error.kind, ERROR_INPUT);
    }
}

static bool write_spaces(const char *path, int count, Error *error)
{
    OutputFile file;
    assert_true(output_open(&file, path, error));
    fprintf(file.stream, "%*s", count, "");
    return output_commit(&file, error);
}

static void test_failed_write_leaves_the_earlier_file(void **state)
{
    (void)state;
    assert_int_equal(run("mkdir full && printf earlier >full/out").status, 0);
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, limit.rlim_max});
    Error error;
    const bool written = write_spaces("full/out", 100000, &error);
    setrlimit(RLIMIT_FSIZE, &limit);
    assert_false(written);
    assert_int_equal(error.kind, ERROR_RUNTIME);
    assert_string_equal(run("ls -A full; cat full/out").out, "out\nearlier");
}

static void test_links_permissions_and_pipes_outlive_a_write(void **state)
{
    (void)state;
    Error error;
    assert_int_equal(run("touch target && chmod 640 target && ln -s target link && mkfifo pipe").status, 0);
    assert_true(write_spaces("link", 3, &error));
    assert_string_equal(run("test -L link && stat -c '%%a %%s' target").out, "640 3\n");
    FILE *reader = fopen("pipe", "r+");
    assert_true(output_probe("pipe", &error) && write_spaces("pipe", 1, &error));
    assert_int_equal(run("test -p pipe").status, 0);
    assert_int_equal(fgetc(reader), ' ');
    fclose(reader);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_result_gives_its_function_and_level),
        cmocka_unit_test(test_broken_envelope_is_bad_input),
        cmocka_unit_test(test_malformed_function_is_a_rejected_proof),
        cmocka_unit_test(test_written_result_has_a_line_for_each_row_and_one_for_the_proof),
        cmocka_unit_test(test_reading_stops_at_the_limit_in_files_and_pipes),
        cmocka_unit_test(test_unwritable_outputs_are_found_early_and_probing_leaves_nothing),
        cmocka_unit_test(test_failed_write_leaves_the_earlier_file),
        cmocka_unit_test(test_links_permissions_and_pipes_outlive_a_write),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
