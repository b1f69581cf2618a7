#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

#include "conic/sdpa.h"

#define HEADER "2\n2\n2 -2\n1 1\n"

static const char PLAIN[] = HEADER "0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n1 2 2 2 0.5\n";

static void assert_reads_as_plain(const char *text)
{
    Sdpa plain, other;
    SdpaError error;
    assert_true(sdpa_parse(&plain, PLAIN, strlen(PLAIN), &error));
    if (!sdpa_parse(&other, text, strlen(text), &error))
        fail_msg("line %d: %s", error.line, error.message);
    assert_int_equal(other.matrices, 2);
    assert_int_equal(other.entry_count, 4);
    assert_memory_equal(other.orders, plain.orders, 2 * sizeof(int));
    assert_memory_equal(other.costs, plain.costs, 2 * sizeof(double));
    for (size_t k = 0; k < plain.entry_count; k++) {
        assert_memory_equal(&other.entries[k], &plain.entries[k], offsetof(SdpaEntry, line));
        assert_true(other.entries[k].value == plain.entries[k].value);
    }
    sdpa_clear(&plain);
    sdpa_clear(&other);
}

static void test_comments_and_punctuation_change_nothing(void **state)
{
    (void)state;
    assert_reads_as_plain("\"a title\"\n* more\n 2 = mDIM\n2=nBLOCK\n(2, -2) = bLOCKsTRUCT\n{+1.0,\n 1e0}\n\n"
                          "1,2,2,2,5e-1\n0 1 2 1 -1 * the lower triangle\n1\t1\t1\t1\t1\n2 1 2 2 1");
}

static void test_windows_files_are_read(void **state)
{
    (void)state;
    assert_reads_as_plain("\xef\xbb\xbf* caf\xe9\r\n2\r\n2\r\n2 -2\r\n1 1\r\n0 1 1 2 -1\r\n1 1 1 1 1\r\n2 1 2 2 1\r\n"
                          "1 2 2 2 0.5\r\n\r\n");
}

static void test_each_mistake_is_named_with_its_line(void **state)
{
    (void)state;
    const struct {
        const char *text;
        int line;
        const char *cause;
    } cases[] = {
        {"", 1, "ends before the number of matrices"},
        {"* note\r\nhello\r\n", 2, "must be a number, not 'hello'"},
        {"0\n", 1, "from 1 to"},
        {"99999999999\n", 1, "from 1 to 2000000"},
        {"2000000\n1\n1\n1\n", 4, "ends after 1 of 2000000 costs"},
        {"1\n1\n1000000\n", 3, "to 8000, not 1000000"},
        {"1\n2\n8000 8000\n", 3, "limit of 64000000 entries"},
        {"1\n2\n3 0\n", 3, "block 2 has order 0"},
        {"1\n1\n3 3\n", 3, "too many numbers for the block orders"},
        {"2\n1\n2\n1\n1 1 1 1 1\n", 5, "too many numbers for the costs"},
        {HEADER, 4, "before the first entry"},
        {HEADER "3 1 1 1 1\n", 5, "matrix must be a whole number from 0 to 2, not 3"},
        {HEADER "1 3 1 1 1\n", 5, "block must be"},
        {HEADER "1 1 1.5 1 1\n", 5, "row must be"},
        {HEADER "1 1 1 3 1\n", 5, "column must be"},
        {HEADER "1 1 1 1\n2 1 1 1 1\n", 5, "value is missing"},
        {HEADER "1 1 1 1 0,5\n", 5, "five numbers"},
        {HEADER "1 1 1 1 nan\n", 5, "not 'nan'"},
        {HEADER "1 1 1 1 1e999\n", 5, "beyond the limit"},
        {HEADER "1 1 1 1 \033[2J\n", 5, "not '?[2J'"},
        {HEADER "1 2 1 2 1\n", 5, "block 2 is diagonal"},
        {HEADER "1 1 1 2 1\n\n1 1 2 1 1\n", 7, "already on line 5"},
        {"\xff\xfe"
         "2",
         1, "UTF-16"},
        {"\x1f\x8b", 1, "compressed"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        Sdpa sdpa;
        SdpaError error = {0};
        assert_false(sdpa_parse(&sdpa, cases[k].text, strlen(cases[k].text), &error));
        assert_contains(error.message, cases[k].cause);
        assert_int_equal(error.line, cases[k].line);
    }
}

/* The copy has no terminator, so that a sanitizer sees any read past its end. */
static void test_damaged_files_are_refused_or_in_range(void **state)
{
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    for (int round = 0; round < 20000; round++) {
        const size_t size = 1 + (size_t)nrand48(seed) % strlen(PLAIN);
        char *text = memcpy(malloc(size), PLAIN, size);
        Sdpa sdpa;
        SdpaError error;
        text[(size_t)nrand48(seed) % size] = "0139-.e \n\r*"[nrand48(seed) % 12];
        if (!sdpa_parse(&sdpa, text, size, &error))
            assert_in_range(error.line, 1, 9);
        for (size_t k = 0; k < sdpa.entry_count; k++)
            assert_in_range(sdpa.entries[k].j, sdpa.entries[k].i, abs(sdpa.orders[sdpa.entries[k].block]) - 1);
        sdpa_clear(&sdpa);
        free(text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_comments_and_punctuation_change_nothing),
        cmocka_unit_test(test_windows_files_are_read),
        cmocka_unit_test(test_each_mistake_is_named_with_its_line),
        cmocka_unit_test(test_damaged_files_are_refused_or_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
