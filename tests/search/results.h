/* Looking into the results that the tests of the search produce. */
#ifndef CONELYAP_TESTS_SEARCH_RESULTS_H
#define CONELYAP_TESTS_SEARCH_RESULTS_H

#include "support/testing.h"

#include <string.h>

#include "search/record.h"

/* Spares the second that mpirun waits between the signals with which it ends a broken job. */
#define HASTY_MPIRUN MPIRUN " --mca odls_base_sigkill_timeout 0"

#define STABLE_SYSTEM "A: [[-1, -2], [-1, -1]]\n"

#define assert_status(outcome, expected)                                                                               \
    do {                                                                                                               \
        const Run done = (outcome);                                                                                    \
        if (done.status != (expected))                                                                                 \
            fail_msg("status %d instead of %d:\n%s%s", done.status, (expected), done.out, done.err);                   \
    } while (0)

/* It lasts until the next one is loaded. */
static inline const json_t *load_result(const char *path)
{
    static json_t *result;
    json_decref(result);
    result = json_load_file(path, 0, NULL);
    assert_non_null(result);
    return result;
}

static inline const char *ending_of(const json_t *result)
{
    return record_text(json_object_get(result, "search"), "ended");
}

/* The nodes with the status, or those that were resumed if it is NULL. */
static inline int count_nodes(const json_t *result, const char *status)
{
    const json_t *nodes = json_object_get(result, "nodes");
    int count = 0;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        count += status ? !strcmp(record_text(node, "status"), status) : json_is_true(json_object_get(node, "resumed"));
    }
    return count;
}

static inline int count_occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

#endif
