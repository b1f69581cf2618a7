#include "conic/import.h"

/* What is known of a row while the cones are dealt out, besides the one rank that touches it. */
enum { UNTOUCHED = -2, SHARED = -1 };

/* Shared rows are dense in the Newton matrix. With more than this, the first rank takes all cones, and the others join
 * in the fronts and in MUMPS. */
enum { MOST_SHARED_ROWS = 2000 };

/* The entries of one cone: a block, or one place of a diagonal block. A cone without entries changes nothing. */
typedef struct {
    const SdpaEntry *first, *end;
    int order;
} Cone;

static bool next_cone(const Sdpa *sdpa, Cone *cone)
{
    const SdpaEntry *first = cone->end ? cone->end : sdpa->entries, *last = sdpa->entries + sdpa->entry_count;
    if (first == last)
        return false;
    const int order = sdpa->orders[first->block];
    *cone = (Cone){first, first, PetscMax(order, 1)};
    while (cone->end != last && cone->end->block == first->block && (order > 0 || cone->end->i == first->i))
        cone->end++;
    return true;
}

static double cone_cost(Cone cone)
{
    return (double)cone.order * cone.order * cone.order + (double)(cone.end - cone.first);
}

typedef struct {
    const Sdpa *sdpa;
    PetscMPIInt rank;
    PetscMPIInt ranks; /* that get cones */
    double total_cost;
    PetscInt *rows;   /* of each matrix: at first who touches it, and then its row on this rank */
    PetscInt *column; /* of the scalar at hand */
    double *values;
} Import;

/* Ranks get runs of neighbouring cones, since those tend to have rows in common. */
static PetscMPIInt deal(const Import *import, Cone cone, double *dealt)
{
    const double middle = *dealt + cone_cost(cone) / 2;
    *dealt += cone_cost(cone);
    return PetscMin((PetscMPIInt)(import->ranks * middle / import->total_cost), import->ranks - 1);
}

/* A row is private unless the cones of several ranks touch it. Returns the number of those that are not. */
static PetscInt find_holders(Import *import)
{
    const Sdpa *sdpa = import->sdpa;
    PetscInt shared = 0;
    double dealt = 0;
    for (int k = 0; k <= sdpa->matrices; k++)
        import->rows[k] = UNTOUCHED;
    for (Cone cone = {0}; next_cone(sdpa, &cone);) {
        const PetscMPIInt rank = deal(import, cone, &dealt);
        for (const SdpaEntry *entry = cone.first; entry != cone.end; entry++) {
            PetscInt *holder = &import->rows[entry->matrix];
            *holder = *holder == UNTOUCHED || *holder == rank ? rank : SHARED;
        }
    }
    for (int k = 1; k <= sdpa->matrices; k++)
        shared += import->rows[k] == SHARED;
    return shared;
}

static PetscErrorCode add_rows(Import *import, ConicProblem *problem)
{
    PetscInt shared = 0;
    PetscFunctionBeginUser;
    import->rows[0] = CONIC_COST;
    for (int k = 1; k <= import->sdpa->matrices; k++) {
        const bool counts_here = PetscMax(import->rows[k], 0) == import->rank;
        if (import->rows[k] == SHARED)
            import->rows[k] = shared++;
        else if (counts_here)
            PetscCall(conic_add_rows(problem, 1, &import->rows[k]));
        if (counts_here)
            PetscCall(conic_add_rhs(problem, import->rows[k], import->sdpa->costs[k - 1]));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode add_scalar(const Import *import, Cone cone, ConicProblem *problem)
{
    const bool has_cost = cone.first->matrix == 0;
    PetscInt count = 0;
    PetscFunctionBeginUser;
    for (const SdpaEntry *entry = cone.first + has_cost; entry != cone.end; entry++) {
        import->column[count] = import->rows[entry->matrix];
        import->values[count++] = entry->value;
    }
    PetscCall(
        conic_add_scalar(problem, has_cost ? -cone.first->value : 0, count, import->column, import->values, NULL));
    PetscFunctionReturn(0);
}

static PetscErrorCode add_block(const Import *import, Cone cone, ConicProblem *problem)
{
    PetscInt block;
    PetscFunctionBeginUser;
    PetscCall(conic_add_block(problem, cone.order, &block));
    for (const SdpaEntry *entry = cone.first; entry != cone.end; entry++)
        PetscCall(conic_add_block_entry(problem, import->rows[entry->matrix], block, entry->i, entry->j,
                                        entry->matrix == 0 ? -entry->value : entry->value));
    PetscFunctionReturn(0);
}

/* Leaves in `rows` who holds each, and counts the shared ones. */
static PetscErrorCode plan(MPI_Comm comm, Import *import, PetscInt *shared)
{
    const int matrices = import->sdpa->matrices;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(comm, &import->rank));
    PetscCallMPI(MPI_Comm_size(comm, &import->ranks));
    PetscCall(PetscMalloc3(matrices, &import->values, matrices + 1, &import->rows, matrices, &import->column));
    for (Cone cone = {0}; next_cone(import->sdpa, &cone);)
        import->total_cost += cone_cost(cone);
    if (find_holders(import) > MOST_SHARED_ROWS)
        import->ranks = 1;
    *shared = find_holders(import);
    PetscFunctionReturn(0);
}

PetscErrorCode conic_sdpa_share(MPI_Comm comm, const Sdpa *sdpa, PetscInt rows[], const SdpaEntry *cones[])
{
    Import import = {.sdpa = sdpa};
    PetscInt next_shared = 0, next_private;
    double dealt = 0;
    PetscFunctionBeginUser;
    PetscCall(plan(comm, &import, &next_private));
    for (int k = 1; k <= sdpa->matrices; k++) {
        const bool counts_here = PetscMax(import.rows[k], 0) == import.rank;
        rows[k - 1] = !counts_here ? -1 : import.rows[k] == SHARED ? next_shared++ : next_private++;
    }
    for (Cone cone = {0}; next_cone(sdpa, &cone);)
        if (deal(&import, cone, &dealt) == import.rank)
            *cones++ = cone.first;
    *cones = NULL;
    PetscCall(PetscFree3(import.values, import.rows, import.column));
    PetscFunctionReturn(0);
}

PetscErrorCode conic_import_sdpa(MPI_Comm comm, const Sdpa *sdpa, ConicProblem **problem)
{
    Import import = {.sdpa = sdpa};
    PetscInt shared;
    double dealt = 0;
    PetscFunctionBeginUser;
    PetscCall(plan(comm, &import, &shared));
    PetscCall(conic_problem_create(comm, shared, 0, problem));
    PetscCall(add_rows(&import, *problem));
    for (Cone cone = {0}; next_cone(sdpa, &cone);)
        if (deal(&import, cone, &dealt) == import.rank)
            PetscCall((cone.order == 1 ? add_scalar : add_block)(&import, cone, *problem));
    PetscCall(PetscFree3(import.values, import.rows, import.column));
    PetscCall(conic_problem_assemble(*problem));
    PetscFunctionReturn(0);
}

/* The solver keeps about a dozen copies of each block, and the rows of any one cone are dense in the Newton matrix. */
PetscErrorCode conic_sdpa_bytes(const Sdpa *sdpa, double *bytes)
{
    const SdpaEntry **last_cone;
    double doubles = 0, most_rows = 0;
    PetscFunctionBeginUser;
    PetscCall(PetscCalloc1(sdpa->matrices + 1, &last_cone));
    for (Cone cone = {0}; next_cone(sdpa, &cone);) {
        double rows = 0;
        for (const SdpaEntry *entry = cone.first; entry != cone.end; entry++) {
            rows += last_cone[entry->matrix] != cone.first;
            last_cone[entry->matrix] = cone.first;
        }
        most_rows = PetscMax(most_rows, rows);
        doubles += 12.0 * cone.order * cone.order;
    }
    PetscCall(PetscFree(last_cone));
    *bytes = sizeof(double) * (doubles + most_rows * most_rows / 2);
    PetscFunctionReturn(0);
}
