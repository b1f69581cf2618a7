/* Private rows that share a cone form a component, and a component is one front.
 *
 * Without free variables its part of the Newton matrix is semidefinite, and any row can be a pivot. With them, a row
 * is a pivot if it holds a variable that is in no other private row: such rows are independent, so that their part of M
 * is positive definite. The others may need MUMPS's pivoting. */
#include "conic/partition.h"

#include "conic/gather.h"

/* A component at least this large, whose cones fill less than this part of its square, is left to MUMPS. */
enum { SPARSE_ROWS = 400 };
static const double SPARSE_FILL = 0.1;

/* A component that touches nothing else leaves this many rows to MUMPS, which bears a singular end best. */
enum { LAST_ROWS = 32 };

/* When one rank has this much more than its share, all ranks take part in each front of this many operations. */
static const double IMBALANCE = 1.2;
static const double SHARED_COST = 5e7;

/* Component c has the root row c. The last one, numbered `rows`, is the cones without a private row. */
typedef struct {
    PetscInt rows;
    double fill; /* the sum over its cones of the square of their rows */
    bool has_shared_rows, has_free;
    PetscInt held_back;
    PetscInt first_cone, cone_count;
} Component;

typedef struct {
    const ConicProblem *problem;
    PetscInt *parents; /* union-find over the rows */
    PetscInt *cones;   /* sorted by component */
    Component *components;
} Graph;

static PetscInt root_of(PetscInt *parents, PetscInt row)
{
    while (parents[row] != row)
        row = parents[row] = parents[parents[row]];
    return row;
}

/* Joins the cone's private rows, and returns one of them, or `rows` if it has none. */
static PetscInt join_rows(Graph *graph, PetscInt cone)
{
    const ConicProblem *problem = graph->problem;
    const Range entries = cone_entries(problem, cone);
    PetscInt root = problem->rows;
    for (PetscInt k = entries.first; k < entries.end; k++) {
        if (problem->columns.index[k] < problem->shared_rows)
            continue;
        const PetscInt other = root_of(graph->parents, problem->columns.index[k]);
        if (root == problem->rows)
            root = other;
        graph->parents[other] = root;
    }
    return root;
}

static void measure_cone(const ConicProblem *problem, PetscInt cone, PetscInt *last_seen, Component *component)
{
    const Range entries = cone_entries(problem, cone);
    double rows = 0;
    for (PetscInt k = entries.first; k < entries.end; k++) {
        const PetscInt row = problem->columns.index[k];
        component->has_shared_rows |= row < problem->shared_rows;
        rows += last_seen[row] != cone + 1;
        last_seen[row] = cone + 1;
    }
    component->fill += rows * rows;
    component->cone_count++;
}

static PetscErrorCode find_components(Graph *graph)
{
    const ConicProblem *problem = graph->problem;
    const PetscInt cones = problem->scalars + problem->block_count, *start = problem->columns.start;
    PetscInt *roots, *last_seen;
    PetscFunctionBeginUser;
    PetscCall(PetscCalloc2(problem->rows + 1, &last_seen, cones, &roots));
    for (PetscInt row = 0; row <= problem->rows; row++)
        graph->parents[row] = row;
    for (PetscInt cone = 0; cone < cones; cone++)
        roots[cone] = join_rows(graph, cone);
    for (PetscInt cone = 0; cone < cones; cone++) {
        roots[cone] = root_of(graph->parents, roots[cone]);
        measure_cone(problem, cone, last_seen, &graph->components[roots[cone]]);
    }
    for (PetscInt row = problem->shared_rows; row < problem->rows; row++)
        graph->components[root_of(graph->parents, row)].rows++;
    for (PetscInt k = start[problem->cone_size]; k < start[problem->size]; k++)
        graph->components[root_of(graph->parents, problem->columns.index[k])].has_free = true;
    for (PetscInt c = 0, total = 0; c <= problem->rows; c++)
        graph->components[c].first_cone = total += graph->components[c].cone_count;
    for (PetscInt cone = cones; cone-- > 0;)
        graph->cones[--graph->components[roots[cone]].first_cone] = cone;
    PetscCall(PetscFree2(last_seen, roots));
    PetscFunctionReturn(0);
}

static bool is_sparse(const Component *component)
{
    const double rows = (double)component->rows;
    return rows >= SPARSE_ROWS && component->fill < SPARSE_FILL * rows * rows;
}

/* The variable's private row if it has just one, or else -1. */
static PetscInt only_private_row(const ConicProblem *problem, PetscInt variable)
{
    const PetscInt first = problem->columns.start[variable], last = problem->columns.start[variable + 1] - 1;
    const PetscInt *index = problem->columns.index;
    const bool only = last >= first && index[last] >= problem->shared_rows &&
                      (last == first || index[last - 1] < problem->shared_rows);
    return only ? index[last] : -1;
}

static void choose_pivots(Graph *graph, PetscInt *places)
{
    const ConicProblem *problem = graph->problem;
    for (PetscInt v = 0; v < problem->cone_size; v++)
        if (only_private_row(problem, v) >= 0)
            places[only_private_row(problem, v)] = ELIMINATED;
    for (PetscInt row = problem->rows - 1; row >= problem->shared_rows; row--) {
        Component *component = &graph->components[root_of(graph->parents, row)];
        if (is_sparse(component))
            places[row] = 0;
        else if (!component->has_free)
            places[row] = component->has_shared_rows || component->held_back++ >= LAST_ROWS ? ELIMINATED : 0;
    }
}

static void number_places(Partition *partition, const ConicProblem *problem)
{
    PetscInt next = 0;
    for (int shared = 0; shared < 2; shared++) {
        partition->private_count = next;
        for (PetscInt k = 0; k < problem->rows + problem->free; k++) {
            const bool is_shared =
                k < problem->rows ? k < problem->shared_rows : k - problem->rows < problem->shared_free;
            if (is_shared == shared && partition->places[k] != ELIMINATED)
                partition->places[k] = next++;
        }
    }
    partition->shared_count = next - partition->private_count;
}

/* In a sparse component each cone is a front of its own. */
static PetscInt fronts_of(const Component *component)
{
    return is_sparse(component) ? component->cone_count : component->cone_count > 0;
}

static PetscErrorCode gather_components(Partition *partition, const Graph *graph)
{
    const Component *end = graph->components + graph->problem->rows + 1;
    Gatherer gatherer;
    PetscInt count = 0;
    PetscFunctionBeginUser;
    for (const Component *component = graph->components; component != end; component++)
        count += fronts_of(component);
    PetscCall(PetscMalloc1(count, &partition->fronts));
    PetscCall(gatherer_init(&gatherer, graph->problem, partition->places));
    for (const Component *component = graph->components; component != end; component++)
        for (PetscInt k = 0; k < fronts_of(component); k++)
            PetscCall(gather_front(&gatherer, component->cone_count / fronts_of(component),
                                   graph->cones + component->first_cone + k,
                                   &partition->fronts[partition->front_count++]));
    PetscCall(gatherer_clear(&gatherer));
    PetscFunctionReturn(0);
}

static PetscErrorCode find_own_fronts(Partition *partition, const ConicProblem *problem)
{
    Graph graph = {.problem = problem};
    PetscFunctionBeginUser;
    if (problem->block_count == 0 && problem->rows == problem->shared_rows) {
        number_places(partition, problem);
        PetscCall(PetscMalloc1(1, &partition->fronts));
        PetscCall(gather_whole_problem(problem, &partition->fronts[partition->front_count++]));
        PetscFunctionReturn(0);
    }
    PetscCall(PetscCalloc3(problem->rows + 1, &graph.components, problem->rows + 1, &graph.parents,
                           problem->scalars + problem->block_count, &graph.cones));
    PetscCall(find_components(&graph));
    choose_pivots(&graph, partition->places);
    number_places(partition, problem);
    PetscCall(gather_components(partition, &graph));
    PetscCall(PetscFree3(graph.components, graph.parents, graph.cones));
    PetscFunctionReturn(0);
}

static PetscErrorCode is_unbalanced(const Partition *partition, const ConicProblem *problem, bool *unbalanced)
{
    double total = 0;
    PetscFunctionBeginUser;
    for (PetscInt f = 0; f < partition->front_count; f++)
        total += front_cost(&partition->fronts[f]);
    double most = total;
    PetscCall(problem_combine(problem, MPI_SUM, 1, &total));
    PetscCall(problem_combine(problem, MPI_MAX, 1, &most));
    *unbalanced = most >= SHARED_COST && most * problem->ranks > IMBALANCE * total;
    PetscFunctionReturn(0);
}

static PetscErrorCode share_large_fronts(Partition *partition, const ConicProblem *problem)
{
    Front *own = partition->fronts;
    PetscInt offered = 0, total = 0, *offers, next = 0;
    PetscFunctionBeginUser;
    for (PetscInt f = 0; f < partition->front_count; f++)
        offered += front_cost(&own[f]) >= SHARED_COST;
    PetscCall(PetscMalloc1(problem->ranks, &offers));
    PetscCallMPI(MPI_Allgather(&offered, 1, MPIU_INT, offers, 1, MPIU_INT, problem->comm));
    for (PetscMPIInt rank = 0; rank < problem->ranks; rank++)
        total += offers[rank];
    PetscCall(PetscCalloc1(partition->front_count - offered + total, &partition->fronts));
    for (PetscInt f = 0; f < partition->front_count; f++)
        if (front_cost(&own[f]) < SHARED_COST)
            partition->fronts[next++] = own[f];
    for (PetscMPIInt rank = 0, f = 0; rank < problem->ranks; rank++)
        for (PetscInt k = 0; k < offers[rank]; k++) {
            Front *front = &partition->fronts[next++];
            while (rank == problem->rank && front_cost(front) < SHARED_COST)
                *front = own[f++];
            front->team = team_of(problem, rank);
            PetscCall(front_share(front));
        }
    partition->front_count = next;
    PetscCall(PetscFree(offers));
    PetscCall(PetscFree(own));
    PetscFunctionReturn(0);
}

PetscErrorCode partition_init(Partition *partition, const ConicProblem *problem)
{
    bool unbalanced = false;
    PetscFunctionBeginUser;
    *partition = (Partition){0};
    PetscCall(PetscCalloc1(problem->rows + problem->free + 1, &partition->places));
    PetscCall(find_own_fronts(partition, problem));
    PetscCall(is_unbalanced(partition, problem, &unbalanced));
    if (unbalanced)
        PetscCall(share_large_fronts(partition, problem));
    for (PetscInt f = 0; f < partition->front_count; f++)
        PetscCall(front_allocate(&partition->fronts[f]));
    PetscFunctionReturn(0);
}

PetscErrorCode partition_clear(Partition *partition)
{
    PetscFunctionBeginUser;
    for (PetscInt f = 0; f < partition->front_count; f++)
        PetscCall(front_clear(&partition->fronts[f]));
    PetscCall(PetscFree(partition->fronts));
    PetscCall(PetscFree(partition->places));
    PetscFunctionReturn(0);
}
