#include "input/sets.h"

#include <flint/fmpq_vec.h>
#include <string.h>

#include "input/constraints.h"
#include "input/equilibrium.h"
#include "input/expression.h"
#include "input/matrix.h"
#include "input/state_space.h"
#include "input/word.h"
#include "model/cone.h"
#include "model/json.h"
#include "model/limits.h"
#include "model/matrix.h"
#include "model/reflection.h"

typedef enum { BY_WALLS, BY_RAYS, ORTHANT, FREE } ConeForm;

/* Tells how the cone is given, and by which matrix. */
static bool take_cone_form(ConeForm *form, const json_t **matrix, Reader *reader, const json_t *cone)
{
    static const char *const keys[] = {"F", "rays", NULL}, *const keywords[] = {"orthant", "free", NULL};
    const json_t *values[2];
    if (json_is_object(cone)) {
        if (!reader_take_keys(values, reader, cone, keys))
            return false;
        *form = values[0] ? BY_WALLS : BY_RAYS;
        *matrix = values[*form];
        return !values[0] != !values[1] || reader_refuse(reader, cone, "the cone needs exactly one of F and rays");
    }
    const char *word = json_string_value(cone);
    const int chosen = word ? word_find(word, keywords) : -1;
    *form = chosen == 0 ? ORTHANT : FREE;
    if (chosen < 0 && word && word_nearest(word, keywords))
        return word_unknown(reader->error, "cone", word, keywords) || reader_locate(reader, cone);
    return chosen >= 0 ||
           reader_refuse(reader, cone,
                         "the cone must be orthant, free, {F: [[...]]} or {rays: [[...]]}; inequalities go under "
                         "constraints");
}

static MatrixShape shape_of_rows(const char *name, const char *rows_are, slong most, const System *system)
{
    return (MatrixShape){name, .columns = system->n, .most_rows = most, .rows_are = rows_are, .columns_are = "state"};
}

static bool take_cone(Reader *reader, ConeForm form, const json_t *matrix)
{
    System *system = reader->system;
    const bool by_rays = form == BY_RAYS;
    const MatrixShape shape = shape_of_rows(by_rays ? "rays" : "F", by_rays ? "ray" : "wall", LIMIT_WALLS, system);
    fmpq_mat_t rows;
    fmpq_mat_init(rows, form == ORTHANT ? system->n : 0, system->n);
    fmpq_mat_one(rows);
    const bool ok =
        (!matrix || matrix_read(rows, reader, matrix, shape)) &&
        ((by_rays ? cone_set_rays : cone_set_walls)(system, rows, reader->error) || reader_locate(reader, matrix));
    fmpq_mat_clear(rows);
    return ok;
}

static bool take_reflection(Reader *reader, const json_t *value, ConeForm form)
{
    System *system = reader->system;
    if (form == BY_RAYS)
        return reader_refuse(reader, value,
                             "the columns of a reflection follow the rows of F, so give the cone by F and not by rays");
    if (system->m == 0)
        return reader_refuse(reader, value, "a reflection needs walls, but the cone is free");
    const MatrixShape shape = {"reflection", system->n, system->m, .rows_are = "state", .columns_are = "wall"};
    fmpq_mat_t B;
    fmpq_mat_init(B, 0, 0);
    const bool ok = matrix_read(B, reader, value, shape) &&
                    (reflection_set(system, B, reader->error) || reader_locate(reader, value));
    fmpq_mat_clear(B);
    return ok;
}

static bool take_complementarity(Reader *reader, const json_t *map)
{
    static const char *const keys[] = {"B", "C", "D", "c", NULL};
    const json_t *values[4] = {0};
    if (json_is_object(map) && !reader_take_keys(values, reader, map, keys))
        return false;
    if (!values[0] || !values[1])
        return reader_refuse(reader, map,
                             "complementarity needs the matrices B and C, and may have D and c, for x' = f(x) + B "
                             "lambda with 0 <= lambda perpendicular to C x + D lambda + c >= 0");
    const slong n = reader->system->n;
    const char *const row = "multiplier";
    ContactRows block;
    contact_rows_init(&block, n, 0);
    bool ok = matrix_read(block.C, reader, values[1], shape_of_rows("C", row, LIMIT_WALLS, reader->system));
    const slong k = fmpq_mat_nrows(block.C);
    matrix_resize(block.D, k, k);
    matrix_resize(block.c, k, 1);
    const MatrixShape of_B = {"B", n, k, .rows_are = "state", .columns_are = row};
    const MatrixShape of_D = {"D", k, k, .rows_are = row, .columns_are = row};
    ok = ok && (k > 0 || reader_refuse(reader, values[1], "C has no rows")) &&
         matrix_read(block.B, reader, values[0], of_B) &&
         (!values[2] || matrix_read(block.D, reader, values[2], of_D)) &&
         (!values[3] || matrix_read(block.c, reader, values[3], shape_of_vector("c", k, row)));
    ok = ok && (state_space_add_rows(reader->system, &block, reader->error) ||
                reader_locate(reader, values[2] ? values[2] : map));
    contact_rows_clear(&block);
    return ok;
}

/* Numbers the kinks that reach the field, directly or within another, and marks the rest with -1. */
static slong number_kinks(slong *position, const Reader *reader)
{
    const Kinks *kinks = &reader->states.kinks;
    fmpq_t factor;
    fmpq_init(factor);
    memset(position, 0, kinks->count * sizeof *position);
    for (slong k = kinks->count - 1; k >= 0; k--) {
        for (slong i = 0; i < reader->system->n; i++)
            position[k] |= !fmpq_is_zero(fmpq_mat_entry(reader->pushes, i, k));
        for (slong t = 0; position[k] && t < kinks->arguments[k].kinks->zpoly->length; t++)
            position[kinks_term(factor, kinks->arguments + k, t, kinks->arithmetic)] = 1;
    }
    fmpq_clear(factor);
    slong count = 0;
    for (slong k = 0; k < kinks->count; k++)
        position[k] = position[k] ? count++ : -1;
    return count;
}

/* lambda = max(0, e) is the row w = lambda - e. */
static bool take_kinks(Reader *reader)
{
    const Kinks *kinks = &reader->states.kinks;
    slong position[LIMIT_WALLS];
    const slong count = number_kinks(position, reader);
    if (count == 0)
        return true;
    ContactRows block;
    fmpq_t factor;
    const slong n = reader->system->n;
    fmpq *affine = _fmpq_vec_init(n + 1);
    contact_rows_init(&block, n, count);
    fmpq_init(factor);
    for (slong k = 0; k < kinks->count; k++) {
        const Quotient *e = kinks->arguments + k;
        const slong row = position[k];
        if (row < 0)
            continue;
        polynomial_get_affine(affine, e->p, reader->system->ctx);
        for (slong j = 0; j <= n; j++)
            fmpq_set(j < n ? fmpq_mat_entry(block.C, row, j) : fmpq_mat_entry(block.c, row, 0), affine + j);
        fmpq_set_si(fmpq_mat_entry(block.D, row, row), -1, 1);
        for (slong t = 0; t < e->kinks->zpoly->length; t++) {
            const slong inner = kinks_term(factor, e, t, kinks->arithmetic);
            fmpq_set(fmpq_mat_entry(block.D, row, position[inner]), factor);
        }
        for (slong i = 0; i < reader->system->n; i++)
            fmpq_set(fmpq_mat_entry(block.B, i, row), fmpq_mat_entry(reader->pushes, i, k));
    }
    fmpq_clear(factor);
    _fmpq_vec_clear(affine, n + 1);
    fmpq_mat_neg(block.C, block.C);
    fmpq_mat_neg(block.D, block.D);
    fmpq_mat_neg(block.c, block.c);
    const bool ok = contacts_add(reader->system, &block, reader->error) ||
                    error_locate(reader->error, "with the rows that min, max, abs and sat add") ||
                    reader_locate(reader, reader->document->root);
    contact_rows_clear(&block);
    return ok;
}

/* {x: 1, y: 2} */
static bool take_named_point(fmpq_mat_t point, Reader *reader, const json_t *map)
{
    const System *system = reader->system;
    for (slong j = 0; j < system->n; j++) {
        const json_t *value = json_object_get(map, system->variables[j]);
        Place place = document_place(reader->document, value);
        if (!json_is_string(value))
            return reader_refuse(reader, map, "equilibrium needs a number for %s", system->variables[j]);
        if (!expression_constant(fmpq_mat_entry(point, j, 0), json_string_value(value), &reader->constants, &place))
            return place_locate(reader->error, place);
    }
    return (slong)json_object_size(map) == system->n ||
           reader_refuse(reader, map, "equilibrium has %zu entries, but the system has %ld states",
                         json_object_size(map), system->n);
}

static bool take_equilibrium(Reader *reader, const json_t *value)
{
    System *system = reader->system;
    if (!value) {
        if (equilibrium_settle(system, NULL, reader->error))
            return true;
        system->kind = SYSTEM_GENERAL;
        return reader->options.may_lack_equilibrium || error_locate(reader->error, "%s", reader->document->origin);
    }
    fmpq_mat_t point;
    fmpq_mat_init(point, system->n, 1);
    const bool ok =
        (json_is_text(value, "origin") ? true
         : json_is_object(value)
             ? take_named_point(point, reader, value)
             : matrix_read(point, reader, value, shape_of_vector("equilibrium", system->n, "state"))) &&
        (equilibrium_settle(system, fmpq_mat_entry(point, 0, 0), reader->error) || reader_locate(reader, value));
    fmpq_mat_clear(point);
    return ok;
}

static void set_large_walls(System *system, SparseMatrix *F)
{
    Linear *on_orthant = system->linear;
    system->linear = linear_create(on_orthant->A, on_orthant->mode_count, F);
    linear_release(on_orthant);
    system->m = system->walls = system->linear->m;
    system->rank = FLINT_MIN(system->m, system->n);
    system->orthant = system->linear->orthant;
}

static bool take_large_cone(Reader *reader, SetKeys keys, ConeForm form, const json_t *matrix)
{
    System *system = reader->system;
    const json_t *others[] = {keys.constraints, keys.reflection, keys.complementarity, keys.equilibrium,
                              form == BY_RAYS ? matrix : NULL};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        if (others[k])
            return reader_refuse_key(reader, others[k],
                                     "this key is limited to %d states; a larger system takes only A or modes, and a "
                                     "cone that is orthant, free or {F: ...}",
                                     LIMIT_STATES);
    SparseMatrix F;
    if (form == FREE)
        sparse_matrix_init(&F, 0, system->n);
    if (form == BY_WALLS &&
        !matrix_read_sparse(&F, reader, matrix, shape_of_rows("F", "wall", LIMIT_LARGE_STATES, system)))
        return false;
    if (form != ORTHANT)
        set_large_walls(system, &F);
    return linear_fits(system->linear, reader->error) || reader_locate(reader, reader->document->root);
}

bool reader_take_set(Reader *reader, SetKeys keys)
{
    System *system = reader->system;
    reader->constants.varied = VARIED_IS_REFUSED;
    if (keys.cone && keys.constraints)
        return reader_refuse_key(reader, keys.constraints,
                                 "give only one of cone and constraints; write the cone's walls as constraints too, "
                                 "such as x1 >= 0");
    system->set_by_default = !keys.cone && !keys.constraints && !keys.complementarity;
    ConeForm form = system->set_by_default ? ORTHANT : FREE;
    const json_t *matrix = NULL;
    if (keys.cone && !take_cone_form(&form, &matrix, reader, keys.cone))
        return false;
    if (system->kind == SYSTEM_LARGE)
        return take_large_cone(reader, keys, form, matrix);
    return (keys.constraints ? reader_take_constraints(reader, keys.constraints) : take_cone(reader, form, matrix)) &&
           (!keys.reflection || take_reflection(reader, keys.reflection, form)) &&
           (!keys.complementarity || take_complementarity(reader, keys.complementarity)) && take_kinks(reader) &&
           take_equilibrium(reader, keys.equilibrium);
}
