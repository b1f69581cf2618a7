/* What the tests of the readers share. */
#ifndef CONELYAP_TESTS_INPUT_READING_H
#define CONELYAP_TESTS_INPUT_READING_H

#include "input/read.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* An input, and a part of the message that it must get. */
typedef struct {
    const char *text;
    const char *message;
} Refusal;

/* Two texts of one system. */
typedef struct {
    const char *typed;
    const char *clean;
} Pair;

static inline bool is_refused(const char *text, const char *message)
{
    Error error = {0};
    System *system = system_parse(text, "test.yaml", &error);
    const bool refused = !system && error.kind == ERROR_INPUT && strstr(error.message, message);
    if (!refused)
        print_error("%.200s\n  expected: %s\n  got: %s\n", text, message, system ? "a system" : error.message);
    system_destroy(system);
    return refused;
}

static inline void assert_refused(const char *text, const char *message)
{
    assert_true(is_refused(text, message));
}

static inline void assert_all_refused(const Refusal *refusals, size_t count)
{
    bool all = true;
    for (size_t i = 0; i < count; i++)
        all = is_refused(refusals[i].text, refusals[i].message) && all;
    assert_true(all);
}

/* Takes over the reference to `json`. */
static inline void assert_json(json_t *json, const char *expected)
{
    char *text = json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY);
    for (char *quote = text; (quote = strchr(quote, '"'));)
        *quote = '\'';
    assert_string_equal(text, expected);
    free(text);
    json_decref(json);
}

static inline bool texts_are_equal_systems(const char *left, const char *right)
{
    System *a = test_system(left), *b = test_system(right);
    const bool equal = system_equal(a, b);
    system_destroy(a);
    system_destroy(b);
    return equal;
}

/* Takes over the system. */
static inline void assert_system_is(System *system, const char *clean)
{
    System *expected = test_system(clean);
    if (!system_equal(system, expected))
        fail_msg("%s is not %s", json_dumps(system_to_json(system), 0), clean);
    system_destroy(expected);
    system_destroy(system);
}

static inline void assert_all_equal(const Pair *pairs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_system_is(test_system(pairs[i].typed), pairs[i].clean);
}

/* head, then `count` times the part, then tail. The caller frees it. */
static inline char *repeated(const char *head, const char *part, size_t count, const char *tail)
{
    char *text = malloc(strlen(head) + count * strlen(part) + strlen(tail) + 1);
    char *end = stpcpy(text, head);
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, part);
    stpcpy(end, tail);
    return text;
}

static inline slong random_between(slong least, slong most)
{
    return least + random() % (most - least + 1);
}

static inline void fill_randomly(fmpq_mat_t matrix, slong least, slong most)
{
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++)
        for (slong j = 0; j < fmpq_mat_ncols(matrix); j++)
            fmpq_set_si(fmpq_mat_entry(matrix, i, j), random_between(least, most), 1);
}

#endif
