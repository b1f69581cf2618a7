/* Runs a map or a rate inside a test's own process. */
#ifndef CONELYAP_TESTS_SUPPORT_STUDIES_H
#define CONELYAP_TESTS_SUPPORT_STUDIES_H

#include "methods/solving.h"

#include "model/number.h"
#include "parallel/clock.h"
#include "proof/maps/study.h"
#include "search/search.h"

static inline bool keep_result(void *result, json_t *json, Error *error)
{
    *(Result **)result = result_from_json(json, error);
    return *(Result **)result != NULL;
}

/* Completes the job. Gives a result that the checker has accepted, or NULL and the error. */
static inline Result *run_study(Job job, const char *checkpoint, Error *error)
{
    Result *result = NULL;
    *error = (Error){0};
    job.started = clock_seconds();
    job.run_node = job.run_node ? job.run_node : node_run;
    job.observer.deliver = keep_result;
    job.observer.data = &result;
    assert_true(settings_init(&job.settings, job.system, error));
    job.settings.checkpoint = checkpoint;
    assert_int_equal(search_run(PETSC_COMM_SELF, &job, error), 0);
    if (result && !study_check(result, error))
        fail_msg("%s", error->message);
    return result;
}

static inline double rounded(const json_t *number)
{
    fmpq_t value;
    Error error;
    fmpq_init(value);
    assert_true(number_from_json(value, number, &error));
    const double near = fmpq_get_d(value);
    fmpq_clear(value);
    return near;
}

static inline json_int_t count_of(const Result *result, const char *key)
{
    return json_integer_value(json_object_get(json_object_get(result->json, "search"), key));
}

#endif
