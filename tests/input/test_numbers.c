#include "reading.h"

#include <float.h>
#include <math.h>

#include "input/decimal.h"
#include "input/word.h"
#include "model/limits.h"
#include "model/number.h"

static void test_numbers_are_exact(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"0.1", "'1/10'"},
        {"-24/25", "'-24/25'"},
        {"1e-3", "'1/1000'"},
        {"+2.50E+1", "'25'"},
        {".5", "'1/2'"},
        {"5.", "'5'"},
        {"010", "'10'"},
        {"-0", "'0'"},
        {" 6 / -4 ", "'-3/2'"},
        {"0.5/1e2", "'1/200'"},
        {"\u22121e\u22122", "'-1/100'"},
    };
    fmpq_t value;
    fmpq_init(value);
    for (size_t i = 0; i < COUNT(cases); i++) {
        Error error;
        assert_true(decimal_parse(value, cases[i][0], &error));
        assert_json(number_to_json(value), cases[i][1]);
    }
    fmpq_clear(value);
}

static void test_what_is_no_number_gets_its_cause(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"", "missing"},
        {"NaN", "not a finite"},
        {"-.inf", "not a finite"},
        {"1,5", "decimal comma"},
        {"1/0", "by zero"},
        {"0x10", "not a number"},
        {"1e", "not a number"},
        {"1 2", "not a number"},
        {"--1", "not a number"},
        {"1/2/3", "not a number"},
        {".", "not a number"},
        {"1e999999999", "limit"},
        {"1e-99999999999999999999999", "limit"},
    };
    fmpq_t value;
    fmpq_init(value);
    for (size_t i = 0; i < COUNT(cases); i++) {
        Error error;
        assert_false(number_parse(value, cases[i].text, &error));
        assert_false(decimal_parse(value, cases[i].text, &error));
        assert_contains(error.message, cases[i].message);
    }
    fmpq_clear(value);
}

static void test_limit_on_digits_is_sharp(void **state)
{
    (void)state;
    fmpq_t value;
    fmpq_init(value);
    Error error;
    char *longest = repeated("", "9", LIMIT_DIGITS, ""), *shifted = repeated("", "9", LIMIT_DIGITS, "e1");
    assert_true(number_parse(value, longest, &error));
    assert_false(number_parse(value, shifted, &error));
    free(longest);
    free(shifted);
    fmpq_clear(value);
}

static void test_json_reals_are_not_exact_numbers(void **state)
{
    (void)state;
    json_t *json = json_pack("[isf]", 3, "1/2", 0.1);
    fmpq_t value;
    fmpq_init(value);
    Error error;
    assert_true(number_from_json(value, json_array_get(json, 0), &error));
    assert_false(number_from_json(value, json_array_get(json, 2), &error));
    assert_false(number_from_json(value, NULL, &error));
    assert_false(numbers_from_json(value, 1, json, &error));
    fmpq_clear(value);
    json_decref(json);
}

static void test_doubles_convert_as_in_gmp(void **state)
{
    (void)state;
    const double values[] = {0, 0.1, -3, 1e300, DBL_MAX, -DBL_MIN, DBL_TRUE_MIN, ldexp(1, 53)};
    fmpq_t value, expected;
    mpq_t reference;
    fmpq_init(value);
    fmpq_init(expected);
    mpq_init(reference);
    for (size_t i = 0; i < COUNT(values); i++) {
        number_set_double(value, values[i]);
        mpq_set_d(reference, values[i]);
        fmpq_set_mpq(expected, reference);
        assert_true(fmpq_equal(value, expected));
    }
    mpq_clear(reference);
    fmpq_clear(expected);
    fmpq_clear(value);
}

static void test_slips_get_the_nearest_word_and_strangers_none(void **state)
{
    (void)state;
    static const char *const words[] = {"r", "degree", "depth", "time-limit", "memory-limit", NULL};
    assert_int_equal(word_find("Time_Limit", words), 3);
    assert_int_equal(word_find("time", words), -1);
    assert_string_equal(word_nearest("dgeree", words), "degree");
    assert_string_equal(word_nearest("dept", words), "depth");
    assert_string_equal(word_nearest("timelimit", words), "time-limit");
    assert_string_equal(word_nearest("mem", words), "memory-limit");
    assert_null(word_nearest("x", words));
    assert_null(word_nearest("banana", words));
    assert_null(word_nearest("", words));
}

static void test_messages_hold_no_control_characters(void **state)
{
    (void)state;
    Error error;
    error_set(&error, ERROR_INPUT, "%s", "a\033[2J\r\xC2\x9B\xFF \u00e9");
    assert_string_equal(error.message, "a?[2J???? \u00e9");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_numbers_are_exact),
        cmocka_unit_test(test_what_is_no_number_gets_its_cause),
        cmocka_unit_test(test_limit_on_digits_is_sharp),
        cmocka_unit_test(test_json_reals_are_not_exact_numbers),
        cmocka_unit_test(test_doubles_convert_as_in_gmp),
        cmocka_unit_test(test_slips_get_the_nearest_word_and_strangers_none),
        cmocka_unit_test(test_messages_hold_no_control_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
