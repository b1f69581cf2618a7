#include "input/read.h"
#include "search/results.h"

static Settings settings;
static Error error;

static bool read_defaults(const char *text)
{
    System *system = test_system(text);
    const bool ok = settings_init(&settings, system, &error);
    system_destroy(system);
    return ok;
}

static void test_sizes_and_times_take_units(void **state)
{
    (void)state;
    assert_true(settings_set(&settings, "memory-limit", "1.5GiB", &error));
    assert_int_equal(settings.memory_limit, 3 << 29);
    assert_true(settings_set(&settings, "memory-limit", "512m", &error));
    assert_int_equal(settings.memory_limit, 1 << 29);
    assert_true(settings_set(&settings, "time-limit", "2h", &error));
    assert_int_equal(settings.time_limit, 7200);
}

static void test_bad_value_is_refused_and_shown(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"degree", "0"},         {"degree", "4:2"},       {"degree", "2:"},
        {"degree", "2.5"},       {"degree", "1:2:3"},     {"r", "-1"},
        {"depth", "4294967297"}, {"group-size", "0"},     {"time-limit", "0"},
        {"time-limit", "nan"},   {"time-limit", "1e999"}, {"time-limit", "1,5"},
        {"memory-limit", "-1G"}, {"memory-limit", "2X"},  {"method", "rays"},
        {"expect", "stabel"},    {"all", "maybe"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_false(settings_set(&settings, cases[i][0], cases[i][1], &error));
        assert_int_equal(error.kind, ERROR_INPUT);
        assert_contains(error.message, cases[i][1]);
    }
}

static void test_file_gives_defaults_that_options_replace(void **state)
{
    (void)state;
    assert_true(read_defaults(STABLE_SYSTEM "search: {Method: LP, partition: uniform, degree: '2:6', time_limit: 5}"));
    assert_int_equal(settings.degree.high, 6);
    assert_int_equal(settings.time_limit, 5);
    assert_true(settings_set(&settings, "method", "sos", &error));
    assert_true(settings_check(&settings, &error));
    assert_int_equal(settings.method, METHOD_SOS);
}

static void test_mistake_in_a_file_names_its_line(void **state)
{
    (void)state;
    assert_false(read_defaults(STABLE_SYSTEM "search: {method: soss}"));
    assert_contains(error.message, "test.yaml:2:");
    assert_contains(error.message, "did you mean 'sos'?");
    assert_false(read_defaults(STABLE_SYSTEM "search: {degree: 2, r: 1}"));
    assert_contains(error.message, "test.yaml:2:");
}

static void test_file_cannot_choose_where_a_checkpoint_is_written(void **state)
{
    (void)state;
    assert_null(system_parse(STABLE_SYSTEM "search: {checkpoint: elsewhere}", "test.yaml", &error));
    assert_contains(error.message, "checkpoint");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sizes_and_times_take_units),
        cmocka_unit_test(test_bad_value_is_refused_and_shown),
        cmocka_unit_test(test_file_gives_defaults_that_options_replace),
        cmocka_unit_test(test_mistake_in_a_file_names_its_line),
        cmocka_unit_test(test_file_cannot_choose_where_a_checkpoint_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
