#include "methods/lp/walk.h"

#include "methods/sparse.h"
#include "proof/bounds.h"
#include "proof/tree.h"

enum { CELLS_BETWEEN_POLLS = 4096 };

typedef struct {
    Tree *tree;
    Descent *descent;
    const WalkLimits *limits;
    bool given_up;
} Walk;

uint64_t key_of_point(const double *point, slong size)
{
    uint64_t key = 1;
    for (slong i = 0; i < size; i++) {
        uint64_t bits;
        memcpy(&bits, point + i, sizeof bits);
        key = key_mix(key + bits);
    }
    return key;
}

void tuple_of_coefficient(double *points, const Descent *descent, const Cell *cell, slong coefficient)
{
    const unsigned char *exponents = monomial_at(&descent->layout->monomials, coefficient);
    for (slong vertex = 0; vertex < descent->vertices; vertex++)
        for (int e = 0; e < exponents[vertex]; e++, points += descent->vertices)
            memcpy(points, cell->points + vertex * descent->vertices, descent->vertices * sizeof *points);
}

static void write_index(Tree *tree, int index)
{
    if (index >= 10)
        write_index(tree, index / 10);
    tree->text[tree->length++] = (char)('0' + index % 10);
}

/* An index of -1 is left out. */
static void write_step(Tree *tree, StepKind kind, int first, int second)
{
    enum { LONGEST_STEP = 32 };
    if (tree->length + LONGEST_STEP > tree->capacity) {
        tree->capacity = 2 * tree->capacity + LONGEST_STEP;
        tree->text = flint_realloc(tree->text, tree->capacity);
    }
    tree->text[tree->length++] = (char)kind;
    if (first >= 0)
        write_index(tree, first);
    if (second >= 0) {
        tree->text[tree->length++] = ',';
        write_index(tree, second);
    }
    tree->text[tree->length] = '\0';
}

static void add_finding(Walk *walk, const Cell *cell, slong coefficient, bool is_point)
{
    Tree *tree = walk->tree;
    const slong size = walk->descent->layout->degree * walk->descent->vertices;
    Finding finding = {.is_point = is_point, .points = flint_malloc(size * sizeof(double))};
    tuple_of_coefficient(finding.points, walk->descent, cell, coefficient);
    finding.key = key_of_point(finding.points, size);
    for (int i = 0; i < tree->finding_count; i++)
        if (tree->findings[i].key == finding.key) {
            flint_free(finding.points);
            return;
        }
    tree->findings = flint_realloc(tree->findings, (tree->finding_count + 1) * sizeof finding);
    tree->findings[tree->finding_count++] = finding;
    walk->given_up = walk->given_up || tree->finding_count >= walk->limits->findings;
}

static bool is_finite(const Descent *descent, const Cell *cell, slong vertex)
{
    for (slong i = 0; i < descent->condition->finite; i++)
        if (cell->points[vertex * descent->vertices + i] > 0)
            return true;
    return false;
}

static bool vertex_fails(const Descent *descent, const Cell *cell, slong vertex)
{
    const double value = cell->forms[descent->layout->corners[vertex]];
    return value < 0 || (value == 0 && is_finite(descent, cell, vertex));
}

/* The coefficient that most stands in the way of closing the cell, or -1 when the form is positive. */
static slong worst_coefficient(const Descent *descent, const Cell *cell)
{
    slong worst = 0;
    for (slong i = 1; i < descent->size; i++)
        worst = cell->forms[i] < cell->forms[worst] ? i : worst;
    if (cell->forms[worst] != 0)
        return cell->forms[worst] < 0 ? worst : -1;
    for (slong vertex = 0; vertex < descent->vertices; vertex++)
        if (vertex_fails(descent, cell, vertex))
            return descent->layout->corners[vertex];
    return -1;
}

static bool find_violations(Walk *walk, const Cell *cell)
{
    bool found = false;
    for (slong vertex = 0; vertex < walk->descent->vertices; vertex++)
        if (vertex_fails(walk->descent, cell, vertex) && cell_vertex_meets_guards(walk->descent, cell, vertex)) {
            add_finding(walk, cell, walk->descent->layout->corners[vertex], true);
            found = true;
        }
    return found;
}

/* Whether some mu > 0 makes  form - mu guard  positive, with room for the errors of rounding. */
static bool guard_closes(const Descent *descent, const Cell *cell, const double *guard)
{
    double lower = 0, upper = INFINITY;
    for (slong i = 0; i < descent->size; i++) {
        const double value = cell->forms[i];
        if (value < 0 && guard[i] >= 0)
            return false;
        if (guard[i] > 0 && value < upper * guard[i])
            upper = value / guard[i];
        else if (value < 0 && value < lower * guard[i])
            lower = value / guard[i];
    }
    for (slong vertex = 0; vertex < descent->vertices; vertex++)
        if (vertex_fails(descent, cell, vertex) && guard[descent->layout->corners[vertex]] >= 0)
            return false;
    return lower * (1 + 1e-9) < upper;
}

static bool closes_by_a_guard(Walk *walk, const Cell *cell, slong worst)
{
    for (int live = 0; live < cell->guard_count; live++) {
        const double *guard = cell_guard(walk->descent, cell, live);
        if (guard[worst] < 0 && guard_closes(walk->descent, cell, guard)) {
            write_step(walk->tree, STEP_MULTIPLIED, cell->guards[live], -1);
            return true;
        }
    }
    return false;
}

/* The coefficient that is worst once the most helpful guard has lifted `worst` to zero; `worst` if none helps. */
static slong rival_coefficient(const Descent *descent, const Cell *cell, slong worst)
{
    const double need = fmax(-cell->forms[worst], 1e-300);
    slong rival = worst;
    double best = -INFINITY;
    for (int live = 0; live < cell->guard_count; live++) {
        const double *guard = cell_guard(descent, cell, live);
        if (guard[worst] >= 0)
            continue;
        const double mu = need / -guard[worst];
        slong lowest = worst;
        double least = INFINITY;
        for (slong i = 0; i < descent->size; i++)
            if (i != worst && cell->forms[i] - mu * guard[i] < least)
                least = cell->forms[lowest = i] - mu * guard[i];
        if (least > best) {
            best = least;
            rival = lowest;
        }
    }
    return rival;
}

/* Only the edges among the vertices of the offending coefficients matter: as those shrink, the coefficients become
 * values, and either the cell closes or a vertex fails. */
static Edge choose_edge(const Walk *walk, const Cell *cell, slong worst)
{
    const Descent *descent = walk->descent;
    if (walk->limits->uniform)
        return cell_longest_edge(descent, cell, NULL, NULL);
    const Monomials *monomials = &descent->layout->monomials;
    const slong rival = rival_coefficient(descent, cell, worst);
    const Edge edge = cell_longest_edge(descent, cell, monomial_at(monomials, worst), monomial_at(monomials, rival));
    const slong *corners = descent->layout->corners;
    const bool second_is_worse = cell->forms[corners[edge.second]] < cell->forms[corners[edge.first]];
    return second_is_worse ? (Edge){edge.second, edge.first, edge.length} : edge;
}

static void visit(Walk *walk, int level)
{
    Tree *tree = walk->tree;
    const Cell *cell = walk->descent->cells[level];
    if (++tree->cells > walk->limits->cells ||
        (tree->cells % CELLS_BETWEEN_POLLS == 0 && group_must_stop(walk->limits->group))) {
        walk->given_up = true;
        return;
    }
    const slong worst = worst_coefficient(walk->descent, cell);
    const int dropping = worst < 0 ? -1 : cell_dropping_guard(walk->descent, cell);
    if (worst < 0 || dropping >= 0) {
        write_step(tree, worst < 0 ? STEP_POSITIVE : STEP_DROPPED, dropping, -1);
        return;
    }
    if (find_violations(walk, cell) || closes_by_a_guard(walk, cell, worst))
        return;
    const Edge edge = choose_edge(walk, cell, worst);
    if (!edge_may_split(edge, walk->limits->depth) || level == PROOF_MAX_TREE_DEPTH) {
        add_finding(walk, cell, worst, false);
        return;
    }
    write_step(tree, STEP_SPLIT, edge.first, edge.second);
    for (int half = 0; half < 2 && !walk->given_up; half++) {
        descent_halve(walk->descent, level, half ? edge.second : edge.first, half ? edge.first : edge.second);
        visit(walk, level + 1);
    }
}

void tree_grow(Tree *tree, Descent *descent, const WalkLimits *limits)
{
    Walk walk = {.tree = tree, .descent = descent, .limits = limits};
    tree_clear(tree);
    visit(&walk, 0);
    descent_trim(descent, 1);
    tree->closed = !walk.given_up && tree->finding_count == 0;
}

void tree_clear(Tree *tree)
{
    for (int i = 0; i < tree->finding_count; i++)
        flint_free(tree->findings[i].points);
    flint_free(tree->findings);
    flint_free(tree->text);
    *tree = (Tree){0};
}
