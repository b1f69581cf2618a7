/* conelyap/checker.h */
#include "input/api.h"
#include "input/read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/checker.h"
#include "proof/maps/study.h"
#include "proof/result.h"

_Static_assert((int)CONELYAP_REJECTED == ERROR_REJECTED && (int)CONELYAP_BAD_INPUT == ERROR_INPUT &&
                   (int)CONELYAP_FAILED == ERROR_RUNTIME,
               "statuses are converted by a cast");
_Static_assert((int)CONELYAP_STABLE == VERDICT_STABLE && (int)CONELYAP_UNSTABLE == VERDICT_UNSTABLE &&
                   (int)CONELYAP_NOT_ATTRACTIVE == VERDICT_NOT_ATTRACTIVE,
               "verdicts are converted by a cast");

conelyap_status api_status(bool ok, const Error *cause, conelyap_error *error)
{
    if (error)
        snprintf(error->message, sizeof error->message, "%s", ok ? "" : cause->message);
    return ok ? CONELYAP_OK : (conelyap_status)cause->kind;
}

static bool is_given(const void *pointer, const char *name, Error *error)
{
    return pointer || error_set(error, ERROR_INPUT, "%s is NULL", name);
}

const char *conelyap_version(void)
{
    return CONELYAP_VERSION_STRING;
}

const char *conelyap_verdict_name(conelyap_verdict verdict)
{
    return verdict_name((unsigned)verdict <= CONELYAP_NOT_ATTRACTIVE ? (Verdict)verdict : VERDICT_UNKNOWN);
}

conelyap_status conelyap_system_read(conelyap_system **system, const char *path, conelyap_error *error)
{
    Error cause;
    *system = is_given(path, "the path", &cause) ? (conelyap_system *)system_read(path, &cause) : NULL;
    return api_status(*system, &cause, error);
}

conelyap_status conelyap_system_parse(conelyap_system **system, const char *text, conelyap_error *error)
{
    Error cause;
    *system = is_given(text, "the text", &cause) ? (conelyap_system *)system_parse(text, "system", &cause) : NULL;
    return api_status(*system, &cause, error);
}

static bool set_matrix(json_t *object, const char *name, int rows, int columns, const double *entries, Error *error)
{
    if (!is_given(entries, name, error))
        return false;
    for (int i = 0; i < rows * columns; i++)
        if (!isfinite(entries[i]))
            return error_set(error, ERROR_INPUT, "%s is not finite in row %d, column %d", name, i / columns + 1,
                             i % columns + 1);
    json_t *matrix = json_array();
    fmpq *row = _fmpq_vec_init(columns);
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++)
            number_set_double(row + j, entries[i * columns + j]);
        json_array_append_new(matrix, numbers_to_json(row, columns));
    }
    _fmpq_vec_clear(row, columns);
    json_object_set_new(object, name, matrix);
    return true;
}

static bool set_field(json_t *document, int n, const char *const *f, Error *error)
{
    json_t *field = json_array();
    json_object_set_new(document, "f", field);
    for (int i = 0; i < n; i++)
        if (!f || json_array_append_new(field, json_string(f[i])) != 0)
            return error_set(error, ERROR_INPUT, "entry %d of f is NULL or not UTF-8", i + 1);
    return true;
}

static bool set_cone(json_t *document, int n, int m, const double *F, Error *error)
{
    if (!F)
        return true;
    if (m < 0 || m > LIMIT_WALLS)
        return error_set(error, ERROR_INPUT, "m is %d, but must be from 0 to %d", m, LIMIT_WALLS);
    json_object_set_new(document, "cone", m ? json_object() : json_string("free"));
    return !m || set_matrix(json_object_get(document, "cone"), "F", m, n, F, error);
}

static bool check_states(int n, Error *error)
{
    return (n > 0 && n <= LIMIT_STATES) ||
           error_set(error, ERROR_INPUT, "n is %d, but must be from 1 to %d", n, LIMIT_STATES);
}

/* Takes over the document. Going through the reader of files gives a built system the same checks. */
static conelyap_status build(conelyap_system **system, json_t *document, bool ok, Error *cause, conelyap_error *error)
{
    char *text = ok ? json_dumps(document, 0) : NULL;
    *system = text ? (conelyap_system *)system_parse(text, "system", cause) : NULL;
    free(text);
    json_decref(document);
    return api_status(*system, cause, error);
}

conelyap_status conelyap_system_linear(conelyap_system **system, int n, const double *A, int m, const double *F,
                                       conelyap_error *error)
{
    Error cause = {ERROR_RUNTIME, "out of memory"};
    json_t *document = json_object();
    const bool ok =
        check_states(n, &cause) && set_matrix(document, "A", n, n, A, &cause) && set_cone(document, n, m, F, &cause);
    return build(system, document, ok, &cause, error);
}

conelyap_status conelyap_system_polynomial(conelyap_system **system, int n, const char *const *f, int m,
                                           const double *F, conelyap_error *error)
{
    Error cause = {ERROR_RUNTIME, "out of memory"};
    json_t *document = json_object();
    const bool ok = check_states(n, &cause) && set_field(document, n, f, &cause) && set_cone(document, n, m, F, &cause);
    return build(system, document, ok, &cause, error);
}

int conelyap_system_states(const conelyap_system *system)
{
    return (int)((const System *)system)->n;
}

void conelyap_system_destroy(conelyap_system *system)
{
    system_destroy((System *)system);
}

conelyap_status conelyap_result_read(conelyap_result **result, const char *path, conelyap_error *error)
{
    Error cause;
    *result = is_given(path, "the path", &cause) ? (conelyap_result *)result_read(path, &cause) : NULL;
    return api_status(*result, &cause, error);
}

conelyap_status conelyap_result_write(const conelyap_result *result, const char *path, conelyap_error *error)
{
    Error cause;
    const bool ok = is_given(result, "the result", &cause) && is_given(path, "the path", &cause) &&
                    result_write(path, ((const Result *)result)->json, &cause);
    return api_status(ok, &cause, error);
}

conelyap_verdict conelyap_result_verdict(const conelyap_result *result)
{
    return (conelyap_verdict)((const Result *)result)->verdict;
}

char *conelyap_result_function(const conelyap_result *result)
{
    const Result *inner = (const Result *)result;
    if (!inner->has_function)
        return NULL;
    const System *system = inner->system;
    char *text = polynomial_to_text(inner->function.h, system->variables, system->ctx);
    if (inner->function.r == 0)
        return text;
    char *quotient = NULL;
    size_t size;
    FILE *stream = open_memstream(&quotient, &size);
    if (stream) {
        fprintf(stream, "(%s)/(", text);
        for (slong i = 0; i < system->n; i++)
            fprintf(stream, "%s%s^2", i ? " + " : "", system->variables[i]);
        fprintf(stream, ")^%ld", (long)inner->function.r);
        fclose(stream);
    }
    free(text);
    return quotient;
}

char *conelyap_result_level(const conelyap_result *result)
{
    const Result *inner = (const Result *)result;
    json_t *level = inner->local ? number_to_json(inner->level) : NULL;
    char *text = level ? strdup(json_string_value(level)) : NULL;
    json_decref(level);
    return text;
}

char *conelyap_result_json(const conelyap_result *result)
{
    return json_dumps(((const Result *)result)->json, JSON_COMPACT);
}

void conelyap_result_destroy(conelyap_result *result)
{
    result_destroy((Result *)result);
}

static bool verify(const Result *result, const System *system, Error *error)
{
    if (system && !system_equal(system, result->system))
        return error_set(error, ERROR_REJECTED, "the result is about another system");
    if (result_is_study(result))
        return study_check(result, error);
    return result->verdict == VERDICT_UNKNOWN || checker_accepts(result->json, result->system, error);
}

conelyap_status conelyap_verify(const conelyap_result *result, const conelyap_system *system, conelyap_error *error)
{
    Error cause;
    const bool ok =
        is_given(result, "the result", &cause) && verify((const Result *)result, (const System *)system, &cause);
    return api_status(ok, &cause, error);
}
