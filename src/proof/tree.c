#include "proof/tree.h"

#include <flint/fmpz_vec.h>
#include <string.h>

#include "proof/bounds.h"

/* -1 when there is no number, and at most a million, which no index reaches. */
static slong read_index(const char **cursor)
{
    slong value = -1;
    while (**cursor >= '0' && **cursor <= '9' && value < 100000)
        value = 10 * FLINT_MAX(value, 0) + (*(*cursor)++ - '0');
    return value;
}

TreeStep tree_next(const char **cursor)
{
    TreeStep step = {.kind = (StepKind)(unsigned char)*(*cursor)++, .second = -1};
    step.first = read_index(cursor);
    if (**cursor == ',') {
        ++*cursor;
        step.second = read_index(cursor);
    }
    return step;
}

static bool step_is_valid(TreeStep step, const Condition *condition)
{
    switch (step.kind) {
    case STEP_SPLIT:
        return step.first >= 0 && step.first < condition->variables && step.second >= 0 &&
               step.second < condition->variables && step.first != step.second;
    case STEP_POSITIVE:
        return step.first < 0 && step.second < 0;
    case STEP_DROPPED:
    case STEP_MULTIPLIED:
        return step.first >= 0 && step.first < condition->guard_count && step.second < 0;
    }
    return false;
}

bool tree_measure(slong *depth, const char *tree, const Condition *condition, Error *error)
{
    int pending[PROOF_MAX_TREE_DEPTH + 1] = {0}; /* the depths of the cells still to come */
    int count = 1;
    const char *cursor = tree;
    *depth = 0;
    while (count > 0) {
        const slong start = cursor - tree;
        if (!*cursor)
            return error_set(error, ERROR_REJECTED, "the tree is cut off, with %d cells still open", count);
        const TreeStep step = tree_next(&cursor);
        if (!step_is_valid(step, condition))
            return error_set(error, ERROR_REJECTED, "the tree has no valid step at character %ld", start + 1);
        const int level = pending[--count];
        if (step.kind != STEP_SPLIT)
            continue;
        if (level == PROOF_MAX_TREE_DEPTH)
            return error_set(error, ERROR_INPUT, "the tree is deeper than the limit of %d", PROOF_MAX_TREE_DEPTH);
        pending[count] = pending[count + 1] = level + 1;
        count += 2;
        *depth = FLINT_MAX(*depth, level + 1);
    }
    return !*cursor || error_set(error, ERROR_REJECTED, "the tree goes on after its last cell");
}

/* Vertex i is held as 2^scale times itself, so that midpoints, and with them all coefficients, are integers. */
typedef struct {
    slong scale;
    bool finite;
} Vertex;

/* The cells from the root to the present one. Each has the coefficients of the form and then of each guard. */
typedef struct {
    Layout *layout;
    slong size; /* coefficients per form */
    slong forms;
    slong vertex_count;
    fmpz *coefficients;
    Vertex *vertices;
    fmpz *scratch;
    const char *cursor;
} Path;

static fmpz *form_at(const Path *path, slong level, slong form)
{
    return path->coefficients + (level * path->forms + form) * path->size;
}

/* De Casteljau's algorithm, for the new vertex  2^kept_shift kept + 2^moved_shift moved. */
static void move_vertex(fmpz *form, const int *lines, slong kept_shift, slong moved_shift, fmpz_t scratch)
{
    for (; *lines; lines += *lines + 1) {
        const int *line = lines + 1;
        for (int round = 1; round < *lines; round++)
            for (int t = *lines - 1; t >= round; t--) {
                fmpz_mul_2exp(scratch, form + line[t - 1], kept_shift);
                fmpz_mul_2exp(form + line[t], form + line[t], moved_shift);
                fmpz_add(form + line[t], form + line[t], scratch);
            }
    }
}

static void enter_half(Path *path, slong level, slong kept, slong moved)
{
    Vertex *vertices = path->vertices + (level + 1) * path->vertex_count;
    memcpy(vertices, vertices - path->vertex_count, path->vertex_count * sizeof *vertices);
    const slong scale = FLINT_MAX(vertices[kept].scale, vertices[moved].scale);
    const int *lines = layout_lines(path->layout, kept, moved);
    _fmpz_vec_set(form_at(path, level + 1, 0), form_at(path, level, 0), path->forms * path->size);
    for (slong form = 0; form < path->forms; form++)
        move_vertex(form_at(path, level + 1, form), lines, scale - vertices[kept].scale, scale - vertices[moved].scale,
                    path->scratch);
    vertices[moved] = (Vertex){scale + 1, vertices[kept].finite || vertices[moved].finite};
}

static bool has_no_sign(const fmpz *form, slong size, int sign)
{
    for (slong i = 0; i < size; i++)
        if (fmpz_sgn(form + i) == sign)
            return false;
    return true;
}

/* Then the form is positive on the cell, except perhaps where all the weight is on vertices at infinity. */
static bool is_positive(const Path *path, slong level, const fmpz *form)
{
    for (slong i = 0; i < path->vertex_count; i++)
        if (path->vertices[level * path->vertex_count + i].finite && fmpz_is_zero(form + path->layout->corners[i]))
            return false;
    return has_no_sign(form, path->size, -1);
}

/* Among the coefficients where the guard has the given sign, the one whose ratio form / guard bounds mu most tightly:
 * from above for a positive sign, from below for a negative one. -1 when there is none. */
static slong tightest_ratio(const fmpz *form, const fmpz *guard, slong size, int sign, fmpz_t scratch)
{
    slong tightest = -1;
    for (slong i = 0; i < size; i++) {
        if (fmpz_sgn(guard + i) != sign || (sign < 0 && fmpz_sgn(form + i) > 0))
            continue;
        if (tightest >= 0)
            fmpz_fmms(scratch, form + i, guard + tightest, form + tightest, guard + i);
        if (tightest < 0 || fmpz_sgn(scratch) == -sign)
            tightest = i;
    }
    return tightest;
}

/* Takes mu from between its bounds, at their mediant, and tests the form less mu times the guard. */
static bool is_positive_with_guard(const Path *path, slong level, const fmpz *guard)
{
    fmpz *form = form_at(path, level, 0);
    const slong upper = tightest_ratio(form, guard, path->size, 1, path->scratch);
    const slong lower = tightest_ratio(form, guard, path->size, -1, path->scratch);
    if (upper < 0 || lower < 0)
        return false;
    fmpz *numerator = path->scratch + 1, *denominator = path->scratch + 2;
    fmpz_sub(numerator, form + upper, form + lower);
    fmpz_sub(denominator, guard + upper, guard + lower);
    if (fmpz_sgn(numerator) < 0)
        return false;
    for (slong i = 0; i < path->size; i++)
        fmpz_fmms(form + i, form + i, denominator, guard + i, numerator);
    return is_positive(path, level, form);
}

static bool cell_holds(Path *path, slong level)
{
    const TreeStep step = tree_next(&path->cursor);
    if (step.kind == STEP_POSITIVE)
        return is_positive(path, level, form_at(path, level, 0));
    if (step.kind == STEP_DROPPED)
        return has_no_sign(form_at(path, level, 1 + step.first), path->size, 1);
    if (step.kind == STEP_MULTIPLIED)
        return is_positive_with_guard(path, level, form_at(path, level, 1 + step.first));
    enter_half(path, level, step.first, step.second);
    if (!cell_holds(path, level + 1))
        return false;
    enter_half(path, level, step.second, step.first);
    return cell_holds(path, level + 1);
}

static void enter_root(Path *path, const Condition *condition, const Function *function)
{
    fmpq_mpoly_t form;
    fmpq_mpoly_init(form, condition->ctx);
    condition_form(form, condition, function);
    bernstein_coefficients(form_at(path, 0, 0), path->layout, condition, form);
    fmpq_mpoly_clear(form, condition->ctx);
    for (slong g = 0; g < condition->guard_count; g++)
        bernstein_coefficients(form_at(path, 0, 1 + g), path->layout, condition, condition->guards + g);
    for (slong i = 0; i < path->vertex_count; i++)
        path->vertices[i] = (Vertex){0, i < condition->finite};
}

bool tree_check(const json_t *text, const Condition *condition, const Function *function, Layout **layouts,
                Error *error)
{
    const char *tree = json_is_string(text) ? json_string_value(text) : "";
    const slong degree = bernstein_degree(condition, function->r, function->degree);
    slong depth;
    if (!tree_measure(&depth, tree, condition, error) || !bounds_allow_form(condition->variables, NULL, degree, error))
        return false;
    Path path = {.layout = layouts_get(layouts, condition->variables, degree),
                 .forms = 1 + condition->guard_count,
                 .vertex_count = condition->variables,
                 .cursor = tree};
    path.size = path.layout->monomials.count;
    const slong total = (depth + 1) * path.forms * path.size;
    if (total > PROOF_MAX_COEFFICIENTS)
        return error_set(error, ERROR_INPUT, "the tree needs %ld coefficients at once; the limit is %d", total,
                         PROOF_MAX_COEFFICIENTS);
    path.coefficients = _fmpz_vec_init(total);
    path.vertices = flint_malloc((depth + 1) * path.vertex_count * sizeof(Vertex));
    path.scratch = _fmpz_vec_init(3);
    enter_root(&path, condition, function);
    const bool holds = cell_holds(&path, 0);
    _fmpz_vec_clear(path.coefficients, total);
    _fmpz_vec_clear(path.scratch, 3);
    flint_free(path.vertices);
    return holds || error_set(error, ERROR_REJECTED, "the cell that ends at character %ld of the tree does not close",
                              (slong)(path.cursor - tree));
}
