#include "input/fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/field.h"
#include "input/matrix.h"
#include "model/large.h"
#include "model/limits.h"

typedef struct {
    Reader *reader;
    const json_t *variables;
    slong mode_count;
    slong n;
    double bytes;           /* held by the polynomials */
    SparseMatrix *matrices; /* of a large system, one for each mode so far */
    slong matrix_count;
} Fields;

static bool take_variables(Reader *reader, const json_t *variables)
{
    if (!json_is_array(variables))
        return reader_refuse(reader, variables, "variables must be a list, such as [x, y]");
    json_t *seen = json_object();
    bool ok = true;
    for (size_t j = 0; ok && j < json_array_size(variables); j++) {
        const json_t *value = json_array_get(variables, j);
        const char *name = json_string_value(value);
        char what[32];
        snprintf(what, sizeof what, "variable %zu", j + 1);
        ok = (reader_check_name(reader, name, what) || reader_locate(reader, value)) &&
             (!json_object_get(seen, name) || reader_refuse(reader, value, "the variable '%s' is repeated", name)) &&
             json_object_set_new(seen, name, json_true()) == 0;
    }
    json_decref(seen);
    reader->names = json_incref((json_t *)variables);
    return ok;
}

static bool name_states(Reader *reader, const json_t *place)
{
    System *system = reader->system;
    for (slong j = 0; j < system->n; j++) {
        char numbered[LIMIT_VARIABLE_BYTES];
        snprintf(numbered, sizeof numbered, "x%ld", j + 1);
        const char *name = reader->names ? json_string_value(json_array_get(reader->names, j)) : numbered;
        free(system->variables[j]);
        system->variables[j] = strdup(name);
        if (parameters_find(&reader->parameters, name, strlen(name)))
            return reader_refuse(reader, place, "%s is both a state and a parameter", name);
    }
    return true;
}

/* The first field sets the number of states. */
static bool settle_states(Fields *fields, const json_t *place, slong n, slong mode)
{
    Reader *reader = fields->reader;
    if (n == 0)
        return reader_refuse(reader, place, "this is empty, but a system needs at least one state");
    if (mode > 0)
        return n == fields->n ||
               reader_refuse(reader, place, "mode %ld has %ld states, but mode 1 has %ld", mode + 1, n, fields->n);
    if (fields->variables && (slong)json_array_size(fields->variables) != n)
        return reader_refuse(reader, fields->variables, "variables lists %zu, but the system has %ld states",
                             json_array_size(fields->variables), n);
    fields->n = n;
    if (n > LIMIT_STATES)
        return !reader->options.count ||
               reader_refuse(reader, place, "%ld states are past the limit of %d for a map", n, LIMIT_STATES);
    reader_set_system(reader, system_create(n, fields->mode_count));
    return name_states(reader, fields->variables ? fields->variables : place);
}

static bool keep_sparse(Fields *fields, Grid *A, FieldKeys keys)
{
    Reader *reader = fields->reader;
    if (keys.b)
        return reader_refuse_key(reader, keys.b, "past the limit of %d states a system must be linear, without b",
                                 LIMIT_STATES);
    return grid_finish_sparse(fields->matrices + fields->matrix_count++, A) || reader_locate(reader, keys.A);
}

static bool take_affine(Fields *fields, TypedField *field, FieldKeys keys, slong mode)
{
    Reader *reader = fields->reader;
    if (!grid_read(&field->A, keys.A) || !settle_states(fields, keys.A, field->A.rows, mode))
        return false;
    if (field->A.is_sparse)
        return keep_sparse(fields, &field->A, keys);
    field->b.shape = shape_of_vector("b", fields->n, "state");
    return (!keys.b || grid_read(&field->b, keys.b)) && field_expand(reader, field, mode, &fields->bytes);
}

static bool take_equations(Fields *fields, TypedField *field, const json_t *f, slong mode)
{
    Reader *reader = fields->reader;
    if (!equations_read(&field->equations, reader, f))
        return false;
    if (mode == 0 && !reader->names)
        reader->names = equations_names(&field->equations);
    return settle_states(fields, f, field->equations.count, mode) && equations_sort(&field->equations, reader, f) &&
           field_expand(reader, field, mode, &fields->bytes);
}

static bool take_field(Fields *fields, const json_t *map, FieldKeys keys, slong mode)
{
    Reader *reader = fields->reader;
    if (!keys.A && !keys.f && keys.b)
        return reader_refuse_key(reader, keys.b, "b goes with A; write a constant drift as f, such as f: [-1, 0.5]");
    if (!keys.A && !keys.f)
        return reader_refuse(reader, map, "the dynamics are missing: give a matrix A or a list f%s",
                             map == reader->document->root ? ", or modes" : "");
    if (keys.A && keys.f)
        return reader_refuse_key(reader, keys.f, "give only one of A and f; walls go under cone: {F: ...}");
    if (keys.f && keys.b)
        return reader_refuse_key(reader, keys.b, "b goes with A; write constant terms into f");
    const MatrixShape square = {"A", .most_rows = LIMIT_LARGE_STATES, .rows_are = "state", .columns_are = "state"};
    TypedField field = {.place = keys.A ? keys.A : keys.f};
    grid_init(&field.A, reader, square);
    grid_init(&field.b, reader, square);
    const bool ok = keys.A ? take_affine(fields, &field, keys, mode) : take_equations(fields, &field, keys.f, mode);
    equations_clear(&field.equations);
    grid_clear(&field.b);
    grid_clear(&field.A);
    return ok;
}

static bool take_modes(Fields *fields, FieldKeys top, const json_t *modes)
{
    Reader *reader = fields->reader;
    if (top.A || top.f)
        return reader_refuse(reader, top.A ? top.A : top.f,
                             "give only one of A, f and modes; walls go under cone: {F: ...}");
    if (top.b)
        return reader_refuse_key(reader, top.b, "b goes beside A, in each mode that has it");
    if (fields->mode_count > LIMIT_MODES)
        return reader_refuse(reader, modes, "%ld modes are past the limit of %d", fields->mode_count, LIMIT_MODES);
    if (fields->mode_count == 0)
        return reader_refuse(reader, modes, "modes must be a list, such as [{A: ...}, {f: ...}]");
    for (slong k = 0; k < fields->mode_count; k++) {
        static const char *const keys[] = {"A", "b", "f", NULL};
        const json_t *mode = json_array_get(modes, k), *values[3];
        if (!json_is_object(mode))
            return reader_refuse(reader, mode, "mode %ld must have the key A or f", k + 1);
        if (!reader_check_foreign_keys(reader, mode) || !reader_take_keys(values, reader, mode, keys) ||
            !take_field(fields, mode, (FieldKeys){values[0], values[1], values[2]}, k))
            return false;
    }
    return true;
}

bool reader_take_fields(Reader *reader, FieldKeys top, const json_t *modes, const json_t *variables)
{
    SparseMatrix matrices[LIMIT_MODES];
    Fields fields = {reader, variables, modes ? (slong)json_array_size(modes) : 1, .matrices = matrices};
    const json_t *root = reader->document->root;
    const bool ok = (!variables || take_variables(reader, variables)) &&
                    (modes ? take_modes(&fields, top, modes) : take_field(&fields, root, top, 0));
    if (ok && fields.matrix_count) {
        reader_set_system(reader, system_create_large(linear_create(matrices, fields.matrix_count, NULL)));
        return name_states(reader, variables ? variables : root);
    }
    for (slong k = 0; k < fields.matrix_count; k++)
        sparse_matrix_clear(matrices + k);
    return ok;
}
