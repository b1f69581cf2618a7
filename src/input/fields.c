#include <stdlib.h>
#include <string.h>

#include "input/expression.h"
#include "input/matrix.h"
#include "input/reader.h"
#include "model/limits.h"

typedef struct {
    Reader *reader;
    const json_t *variables;
    slong mode_count;
} Fields;

static bool take_variable(Reader *reader, const json_t *value, slong j)
{
    const char *name = json_string_value(value);
    if (!name || !*name || name[expression_name_length(name)])
        return reader_refuse(reader, value,
                             "variable %ld must be a name of ASCII letters, digits and _ that starts "
                             "with no digit",
                             j + 1);
    if (strlen(name) > LIMIT_VARIABLE_BYTES)
        return reader_refuse(reader, value, "the name is past the limit of %d characters", LIMIT_VARIABLE_BYTES);
    for (slong i = 0; i < j; i++)
        if (strcmp(name, reader->system->variables[i]) == 0)
            return reader_refuse(reader, value, "the variable '%s' is repeated", name);
    reader->system->variables[j] = strdup(name);
    return true;
}

static bool take_variables(Reader *reader, const json_t *variables)
{
    const slong n = reader->system->n;
    if (variables && !json_is_array(variables))
        return reader_refuse(reader, variables, "variables must be a list, such as [x, y]");
    if (variables && (slong)json_array_size(variables) != n)
        return reader_refuse(reader, variables, "variables lists %zu, but the system has %ld states",
                             json_array_size(variables), n);
    for (slong j = 0; j < n; j++) {
        char name[LIMIT_VARIABLE_BYTES];
        snprintf(name, sizeof name, "x%ld", j + 1);
        if (!variables)
            reader->system->variables[j] = strdup(name);
        else if (!take_variable(reader, json_array_get(variables, j), j))
            return false;
    }
    return true;
}

/* The first field sets the number of states. */
static bool settle_states(const Fields *fields, const json_t *field, slong n, slong mode)
{
    Reader *reader = fields->reader;
    if (n == 0)
        return reader_refuse(reader, field, "this is empty, but a system needs at least one state");
    if (n > LIMIT_STATES)
        return reader_refuse(reader, field, "%ld states are past the limit of %d", n, LIMIT_STATES);
    if (mode > 0)
        return n == reader->system->n || reader_refuse(reader, field, "mode %ld has %ld states, but mode 1 has %ld",
                                                       mode + 1, n, reader->system->n);
    reader->system = system_create(n, fields->mode_count);
    return take_variables(reader, fields->variables);
}

static bool hold(Reader *reader, const fmpq_mpoly_t p)
{
    const fmpq_mpoly_ctx_struct *ctx = reader->system->ctx;
    reader->bytes += (double)(fmpq_mpoly_length(p, ctx) * polynomial_term_words(p, ctx) * sizeof(ulong));
    return reader->bytes <= LIMIT_EXACT_BYTES ||
           error_set(reader->error, ERROR_INPUT, "the fields pass the limit of %d MiB", LIMIT_EXACT_BYTES >> 20);
}

static bool take_matrix(const Fields *fields, const json_t *value, slong mode)
{
    Reader *reader = fields->reader;
    fmpq_mat_t A;
    fmpq_mat_init(A, 0, 0);
    const MatrixShape shape = {.name = "A", .most_rows = LIMIT_STATES, .rows_are = "states"};
    bool ok = matrix_read(A, reader->document, value, shape, reader->error) &&
              settle_states(fields, value, fmpq_mat_nrows(A), mode);
    for (slong i = 0; ok && i < fmpq_mat_nrows(A); i++) {
        fmpq_mpoly_struct *p = reader->system->modes[mode].f + i;
        ok = (polynomial_set_linear(p, fmpq_mat_entry(A, i, 0), reader->system->ctx, reader->error) &&
              hold(reader, p)) ||
             reader_refuse(reader, value, "row %ld of A: %s", i + 1, reader->error->message);
    }
    fmpq_mat_clear(A);
    return ok;
}

static bool take_expression(fmpq_mpoly_t p, Reader *reader, const json_t *value, slong i)
{
    const System *system = reader->system;
    if (!json_is_string(value))
        return reader_refuse(reader, value,
                             "entry %ld of f must be an expression; a matrix goes under A, and walls "
                             "under cone: {F: ...}",
                             i + 1);
    Arithmetic arithmetic = {.ctx = system->ctx, .work = reader->work, .error = reader->error};
    Place place = document_place(reader->document, value);
    Quotient parsed;
    quotient_init(&parsed, &arithmetic);
    bool ok = expression_parse(&parsed, json_string_value(value), system->variables, &arithmetic, &place);
    fmpq_mpoly_swap(p, parsed.p, system->ctx);
    quotient_clear(&parsed, &arithmetic);
    reader->work = arithmetic.work;
    if (ok && polynomial_low_degree(p, system->ctx) == 0)
        ok = error_set(reader->error, ERROR_INPUT,
                       "entry %ld of f has a constant term, but f(0) must be 0; "
                       "shift the equilibrium to the origin",
                       i + 1);
    return (ok && hold(reader, p)) || place_locate(reader->error, place);
}

/* In a list in brackets, "1,5*x1" falls apart into a constant and the rest. */
static bool check_commas(Reader *reader, const json_t *f)
{
    for (size_t i = 1; i < json_array_size(f); i++) {
        const json_t *left = json_array_get(f, i - 1), *right = json_array_get(f, i);
        const char *text = json_string_value(left);
        if (!text || !json_is_string(right) || !strspn(json_string_value(right), "0123456789"))
            continue;
        size_t start = strlen(text);
        while (start && strchr("0123456789", text[start - 1]))
            start--;
        const bool ends_in_number = text[start] && (!start || strchr(" +-(", text[start - 1]));
        const Place end = place_within(document_place(reader->document, left), text, text + strlen(text));
        const Place next = document_place(reader->document, right);
        if (ends_in_number && end.line && next.line == end.line && next.column == end.column + 1)
            return error_set(reader->error, ERROR_INPUT,
                             "this may be a decimal comma; write decimals with a point, "
                             "or a space after the comma") ||
                   place_locate(reader->error, end);
    }
    return true;
}

static bool take_expressions(const Fields *fields, const json_t *f, slong mode)
{
    Reader *reader = fields->reader;
    if (!json_is_array(f))
        return reader_refuse(reader, f,
                             "f must be a list with one expression for each state, such as [-x1 + x2^2, -x2]");
    const slong n = (slong)json_array_size(f);
    bool ok = (n > LIMIT_STATES || check_commas(reader, f)) && settle_states(fields, f, n, mode);
    for (slong i = 0; ok && i < n; i++)
        ok = take_expression(reader->system->modes[mode].f + i, reader, json_array_get(f, i), i);
    return ok;
}

static bool take_field(const Fields *fields, const json_t *map, const json_t *A, const json_t *f, slong mode)
{
    Reader *reader = fields->reader;
    if (!A && !f)
        return reader_refuse(reader, map, "the dynamics are missing: give a matrix A or a list f%s",
                             map == reader->document->root ? ", or modes" : "");
    if (A && f)
        return error_set(reader->error, ERROR_INPUT, "give only one of A and f; walls go under cone: {F: ...}") ||
               place_locate(reader->error, document_key_place(reader->document, f));
    if (!(A ? take_matrix(fields, A, mode) : take_expressions(fields, f, mode)))
        return false;
    mode_find_degrees(reader->system->modes + mode, reader->system->ctx);
    return true;
}

bool reader_take_fields(Reader *reader, const json_t *A, const json_t *f, const json_t *modes, const json_t *variables)
{
    const Fields fields = {reader, variables, modes ? (slong)json_array_size(modes) : 1};
    if (!modes)
        return take_field(&fields, reader->document->root, A, f, 0);
    if (A || f)
        return reader_refuse(reader, A ? A : f, "give only one of A, f and modes; walls go under cone: {F: ...}");
    if (fields.mode_count > LIMIT_MODES)
        return reader_refuse(reader, modes, "%ld modes are past the limit of %d", fields.mode_count, LIMIT_MODES);
    if (fields.mode_count == 0)
        return reader_refuse(reader, modes, "modes must be a list, such as [{A: ...}, {f: ...}]");
    for (slong k = 0; k < fields.mode_count; k++) {
        static const char *const keys[] = {"A", "f", NULL};
        const json_t *mode = json_array_get(modes, k), *values[2];
        if (!json_is_object(mode))
            return reader_refuse(reader, mode, "mode %ld must have the key A or f", k + 1);
        if (!reader_take_keys(values, reader, mode, keys) || !take_field(&fields, mode, values[0], values[1], k))
            return false;
    }
    return true;
}
