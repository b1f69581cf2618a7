/* A graph is a symmetric Csr with its whole diagonal, whose values mean nothing. */
#include "methods/matrix/pattern.h"

#include "conic/small.h"
#include "flow/algebra.h"

/* An entry is weak when it is below this part of the geometric mean of the largest ones of its two states. */
static const double STRONG = 0.04;

static const double MOST_WORK = 4e8;

enum { MOST_MEMBERS = SMALL_MOST_ORDER / 2, STATES_PER_STRAINED = 10 };

static void graph_init(Csr *graph, PetscInt n)
{
    csr_init(graph, n);
    for (PetscInt i = 0; i < n; i++) {
        csr_push(graph, i, 1);
        csr_end_row(graph);
    }
}

/* Adds the edges of a b, or of a alone, unless that is too much work. Either may be the graph itself. */
static bool graph_add(Csr *graph, const Csr *a, const Csr *b)
{
    if (b && csr_product_work(a, b) > MOST_WORK)
        return false;
    Csr sum, transposed;
    csr_init_sum(&sum, a, b, 1, graph);
    csr_init_transpose(&transposed, &sum);
    csr_clear(graph);
    csr_init_sum(graph, &transposed, NULL, 1, &sum);
    csr_clear(&transposed);
    csr_clear(&sum);
    return true;
}

static void graph_add_strong(Csr *graph, const Csr *matrix, double threshold)
{
    double *largest = ZEROS(double, matrix->rows);
    for (PetscInt i = 0; i < matrix->rows; i++)
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            largest[i] = fmax(largest[i], fabs(matrix->value[k]));
            largest[matrix->index[k]] = fmax(largest[matrix->index[k]], fabs(matrix->value[k]));
        }
    Csr strong;
    csr_init(&strong, matrix->columns);
    for (PetscInt i = 0; i < matrix->rows; i++) {
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            if (fabs(matrix->value[k]) >= threshold * sqrt(largest[i] * largest[matrix->index[k]]))
                csr_push(&strong, matrix->index[k], 1);
        csr_end_row(&strong);
    }
    graph_add(graph, &strong, NULL);
    csr_clear(&strong);
    flint_free(largest);
}

/* The states that drive each other, or that a wall joins. */
static bool graph_init_couplings(Csr *graph, const Job *job, double threshold)
{
    const Plant *plant = &job->plant;
    graph_init(graph, plant->n);
    for (PetscInt k = 0; k < job->mode_count; k++)
        graph_add_strong(graph, plant->A + job->first_mode + k, threshold);
    return plant->clamps || (graph_add(graph, &plant->normals, &plant->F) && graph_add(graph, &plant->B, &plant->F));
}

/* Breadth first. */
static void order_states(PetscInt *order, PetscInt *place, const Csr *graph)
{
    bool *seen = ZEROS(bool, graph->rows);
    for (PetscInt root = 0, done = 0, count = 0; root < graph->rows; root++) {
        if (!seen[root])
            order[count++] = root;
        for (seen[root] = true; done < count; done++) {
            place[order[done]] = done;
            for (PetscInt k = graph->start[order[done]]; k < graph->start[order[done] + 1]; k++)
                if (!seen[graph->index[k]]) {
                    seen[graph->index[k]] = true;
                    order[count++] = graph->index[k];
                }
        }
    }
    flint_free(seen);
}

typedef struct {
    const Csr *graph;
    Csr *cliques;
    bool *covered;   /* per edge */
    PetscInt *links; /* per state: to how many members of the clique at hand */
    bool *member;
} Cover;

static void join(Cover *cover, PetscInt state)
{
    csr_push(cover->cliques, state, 1);
    cover->member[state] = true;
    for (PetscInt k = cover->graph->start[state]; k < cover->graph->start[state + 1]; k++)
        cover->links[cover->graph->index[k]]++;
}

/* Grows the edge into a clique, from the neighbours of its first end that come after it and then those before. */
static void add_clique(Cover *cover, PetscInt first, PetscInt edge)
{
    const Csr *graph = cover->graph;
    const PetscInt degree = csr_length(graph, first), start = graph->start[first];
    join(cover, first);
    for (PetscInt k = 0, size = 1; k < degree && size < MOST_MEMBERS; k++) {
        const PetscInt state = graph->index[start + (edge - start + k) % degree];
        if (state != first && cover->links[state] == size) {
            join(cover, state);
            size++;
        }
    }
    Csr *cliques = cover->cliques;
    csr_end_row(cliques);
    const PetscInt *members = cliques->index + cliques->start[cliques->rows - 1];
    const PetscInt size = csr_length(cliques, cliques->rows - 1);
    for (PetscInt a = 0; a < size; a++)
        for (PetscInt k = graph->start[members[a]]; k < graph->start[members[a] + 1]; k++) {
            cover->links[graph->index[k]] = 0;
            cover->covered[k] |= cover->member[graph->index[k]];
        }
    for (PetscInt a = 0; a < size; a++)
        cover->member[members[a]] = false;
}

/* Maximal cliques that hold every edge and every state between them. */
static void init_cliques(Csr *cliques, const Csr *graph, const PetscInt *order)
{
    Cover cover = {graph, cliques, ZEROS(bool, csr_count(graph)), ZEROS(PetscInt, graph->rows),
                   ZEROS(bool, graph->rows)};
    csr_init(cliques, graph->rows);
    for (const PetscInt *state = order; state != order + graph->rows; state++)
        for (PetscInt k = graph->start[*state]; k < graph->start[*state + 1]; k++)
            if (!cover.covered[k] && (graph->index[k] != *state || csr_length(graph, *state) == 1))
                add_clique(&cover, *state, k);
    flint_free(cover.covered);
    flint_free(cover.links);
    flint_free(cover.member);
}

typedef struct {
    Csr all, strong, function, decrease;
} Graphs;

static bool find_graphs(Graphs *graphs, const Job *job, PatternKind kind)
{
    if (!graph_init_couplings(&graphs->all, job, 0) ||
        (kind == PATTERN_STRONG && !graph_init_couplings(&graphs->strong, job, STRONG)))
        return false;
    const Csr *couplings = kind == PATTERN_STRONG ? &graphs->strong : &graphs->all;
    Csr *function = &graphs->function, *decrease = &graphs->decrease;
    graph_init(function, job->plant.n);
    graph_init(decrease, job->plant.n);
    if (job->candidate)
        graph_add_strong(function, &job->given, kind == PATTERN_STRONG ? STRONG : 0);
    else if (kind != PATTERN_DIAGONAL && kind != PATTERN_NEIGHBOURS &&
             !graph_add(function, couplings, kind == PATTERN_WIDE ? couplings : NULL))
        return false;
    return graph_add(decrease, function, couplings) &&
           (kind != PATTERN_NEIGHBOURS || graph_add(decrease, decrease, couplings)) &&
           csr_product_work(decrease, decrease) < MOST_WORK;
}

static bool has_weak_couplings(const Job *job, const Csr *all)
{
    Csr strong;
    const bool weak = graph_init_couplings(&strong, job, STRONG) && csr_count(&strong) < csr_count(all);
    csr_clear(&strong);
    return weak;
}

bool pattern_init(Pattern *pattern, const Job *job, PatternKind kind)
{
    Graphs graphs = {0};
    bool usable = find_graphs(&graphs, job, kind);
    if (!usable)
        job_conclude(job, NODE_TOO_LARGE, "this pattern is too dense for small blocks");
    if (usable && kind == PATTERN_FULL && !has_weak_couplings(job, &graphs.all)) {
        job_conclude(job, NODE_INFEASIBLE, "this pattern is that of the strong couplings");
        usable = false;
    }
    if (usable) {
        PetscInt *order = ZEROS(PetscInt, job->plant.n);
        pattern->place = ZEROS(PetscInt, job->plant.n);
        order_states(order, pattern->place, &graphs.all);
        init_cliques(&pattern->function, &graphs.function, order);
        init_cliques(&pattern->decrease, &graphs.decrease, order);
        flint_free(order);
    }
    csr_clear(&graphs.all);
    csr_clear(&graphs.strong);
    csr_clear(&graphs.function);
    csr_clear(&graphs.decrease);
    return usable;
}

bool pattern_widen(Pattern *pattern, const bool *strained)
{
    Csr *cliques = &pattern->decrease, of_state, graph;
    const PetscInt n = cliques->columns, before = cliques->rows;
    PetscInt count = 0;
    for (PetscInt i = 0; i < n; i++)
        count += strained[i];
    if (count > n / STATES_PER_STRAINED)
        return false;
    csr_init_transpose(&of_state, cliques);
    csr_init_sum(&graph, &of_state, cliques, 0, NULL);
    for (PetscInt i = 0; i < n; i++) {
        if (!strained[i] || csr_length(&of_state, i) < 2 || csr_length(&graph, i) > MOST_MEMBERS)
            continue;
        for (PetscInt k = graph.start[i]; k < graph.start[i + 1]; k++)
            csr_push(cliques, graph.index[k], 1);
        csr_end_row(cliques);
    }
    csr_clear(&of_state);
    csr_clear(&graph);
    return cliques->rows > before;
}

void pattern_clear(Pattern *pattern)
{
    csr_clear(&pattern->function);
    csr_clear(&pattern->decrease);
    flint_free(pattern->place);
}
