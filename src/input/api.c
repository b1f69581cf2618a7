/* conelyap/checker.h */
#include "input/api.h"
#include "input/read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/maps/study.h"
#include "proof/result.h"
#include "proof/whole.h"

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

conelyap_status conelyap_system_read_with(conelyap_system **system, const char *path, const char *const *parameters,
                                          conelyap_error *error)
{
    Error cause;
    *system = is_given(path, "the path", &cause) ? (conelyap_system *)system_read_with(path, parameters, &cause) : NULL;
    return api_status(*system, &cause, error);
}

conelyap_status conelyap_system_read(conelyap_system **system, const char *path, conelyap_error *error)
{
    return conelyap_system_read_with(system, path, NULL, error);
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

/* NULL is left out. */
static bool set_vector(json_t *object, const char *name, int count, const double *entries, Error *error)
{
    if (!entries)
        return true;
    return set_matrix(object, name, 1, count, entries, error) &&
           json_object_set(object, name, json_array_get(json_object_get(object, name), 0)) == 0;
}

static bool set_texts(json_t *document, const char *name, int count, const char *const *texts, Error *error)
{
    json_t *list = json_array();
    json_object_set_new(document, name, list);
    for (int i = 0; i < count; i++)
        if (!texts || json_array_append_new(list, json_string(texts[i])) != 0)
            return error_set(error, ERROR_INPUT, "entry %d of %s is NULL or not UTF-8", i + 1, name);
    return true;
}

static bool check_count(const char *name, int count, int least, int most, Error *error)
{
    return (count >= least && count <= most) ||
           error_set(error, ERROR_INPUT, "%s is %d, but must be from %d to %d", name, count, least, most);
}

static bool set_cone(json_t *document, int n, int m, const double *F, Error *error)
{
    if (!F)
        return true;
    if (!check_count("m", m, 0, LIMIT_WALLS, error))
        return false;
    json_object_set_new(document, "cone", m ? json_object() : json_string("free"));
    return !m || set_matrix(json_object_get(document, "cone"), "F", m, n, F, error);
}

static bool check_states(int n, Error *error)
{
    return check_count("n", n, 1, LIMIT_STATES, error);
}

static bool set_constraints(json_t *document, const conelyap_model *model, Error *error)
{
    int count = 0;
    while (model->constraints && model->constraints[count])
        count++;
    if (model->constraints && count == 0)
        json_object_set_new(document, "cone", json_string("free"));
    return (count == 0 || set_texts(document, "constraints", count, model->constraints, error)) &&
           (!model->reflection ||
            (check_count("walls", model->walls, 1, LIMIT_WALLS, error) &&
             set_matrix(document, "reflection", model->n, model->walls, model->reflection, error)));
}

static bool set_complementarity(json_t *document, const conelyap_model *model, Error *error)
{
    const int n = model->n, m = model->m;
    if (m == 0 && !model->B && !model->C && !model->D && !model->c)
        return true;
    json_t *rows = json_object();
    json_object_set_new(document, "complementarity", rows);
    return check_count("m", m, 1, LIMIT_WALLS, error) && set_matrix(rows, "B", n, m, model->B, error) &&
           set_matrix(rows, "C", m, n, model->C, error) &&
           (!model->D || set_matrix(rows, "D", m, m, model->D, error)) && set_vector(rows, "c", m, model->c, error);
}

static bool set_model(json_t *document, const conelyap_model *model, Error *error)
{
    const int n = model->n;
    return check_states(n, error) && (!model->A || set_matrix(document, "A", n, n, model->A, error)) &&
           set_vector(document, "b", n, model->b, error) &&
           (!model->f || set_texts(document, "f", n, model->f, error)) && set_constraints(document, model, error) &&
           set_complementarity(document, model, error) &&
           set_vector(document, "equilibrium", n, model->equilibrium, error);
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
    const bool ok =
        check_states(n, &cause) && set_texts(document, "f", n, f, &cause) && set_cone(document, n, m, F, &cause);
    return build(system, document, ok, &cause, error);
}

conelyap_status conelyap_system_general(conelyap_system **system, const conelyap_model *model, conelyap_error *error)
{
    Error cause = {ERROR_RUNTIME, "out of memory"};
    json_t *document = json_object();
    const bool ok = is_given(model, "the model", &cause) && set_model(document, model, &cause);
    return build(system, document, ok, &cause, error);
}

void conelyap_system_equilibrium(double *point, const conelyap_system *system)
{
    const System *inner = (const System *)system;
    for (slong j = 0; j < inner->n; j++)
        point[j] = inner->equilibrium ? fmpq_get_d(inner->equilibrium->x + j) : 0;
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

const conelyap_system *conelyap_result_system(const conelyap_result *result)
{
    return (const conelyap_system *)((const Result *)result)->system;
}

/* "x1" or "(x1 - 1/2)": entry j of (x, lambda), less its value at the equilibrium. The caller frees it. */
static char *name_of_change(const System *system, slong j)
{
    char multiplier[LIMIT_VARIABLE_BYTES], *text;
    snprintf(multiplier, sizeof multiplier, "lambda%ld", j - system->n + 1);
    const char *name = j < system->n ? system->variables[j] : multiplier;
    const fmpq *centre = system->equilibrium ? system->equilibrium->x + j : NULL;
    if (!centre || fmpq_is_zero(centre))
        return strdup(name);
    char *number = fmpq_get_str(NULL, 10, centre);
    const bool negative = *number == '-';
    if (asprintf(&text, "(%s %c %s)", name, negative ? '+' : '-', number + negative) < 0)
        flint_abort();
    flint_free(number);
    return text;
}

/* Takes over the numerator. */
static char *divide_by_norm(char *numerator, char *const *names, slong n, slong r)
{
    char *quotient = NULL;
    size_t size;
    FILE *stream = open_memstream(&quotient, &size);
    if (stream) {
        fprintf(stream, "(%s)/(", numerator);
        for (slong i = 0; i < n; i++)
            fprintf(stream, "%s%s^2", i ? " + " : "", names[i]);
        fprintf(stream, ")^%ld", r);
        fclose(stream);
    }
    free(numerator);
    return quotient;
}

char *conelyap_result_function(const conelyap_result *result)
{
    const Result *inner = (const Result *)result;
    const System *system = inner->system;
    if (!inner->has_function && !inner->has_shape)
        return NULL;
    const slong count = system->n + (inner->has_function ? 0 : system->m);
    char **names = flint_malloc(count * sizeof(char *));
    for (slong j = 0; j < count; j++)
        names[j] = name_of_change(system, j);
    char *text = inner->has_function ? polynomial_to_text(inner->function.h, names, system->ctx)
                                     : polynomial_to_text(inner->shape.p, names, inner->shape.ctx);
    if (inner->has_function && inner->function.r > 0)
        text = divide_by_norm(text, names, system->n, inner->function.r);
    for (slong j = 0; j < count; j++)
        free(names[j]);
    flint_free(names);
    return text;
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
    return whole_result_check(result, error);
}

conelyap_status conelyap_verify(const conelyap_result *result, const conelyap_system *system, conelyap_error *error)
{
    Error cause;
    const bool ok =
        is_given(result, "the result", &cause) && verify((const Result *)result, (const System *)system, &cause);
    return api_status(ok, &cause, error);
}
