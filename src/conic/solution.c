#include "conic/solution.h"

#include "conic/import.h"
#include "parallel/ranks.h"

enum { SLACK, DUAL_MATRIX, MATRICES };
enum { TAG_SOLUTION = 1 };

/* A block, or one place of a diagonal block. Counted from 0. */
typedef struct {
    int block, corner, order;
} Place;

/* One rank's cones, with their values one after another. */
typedef struct {
    size_t count, size;
    Place *places;
    double *values[MATRICES];
} Part;

struct SdpaSolution {
    MPI_Comm comm;
    int unknowns;
    PetscInt *rows;
    double *x; /* zero where another rank answers */
    Part part;
};

static PetscErrorCode part_allocate(Part *part)
{
    PetscFunctionBeginUser;
    PetscCall(PetscCalloc3(part->size, &part->values[SLACK], part->size, &part->values[DUAL_MATRIX], part->count,
                           &part->places));
    PetscFunctionReturn(0);
}

static PetscErrorCode part_free(Part *part)
{
    PetscFunctionBeginUser;
    PetscCall(PetscFree3(part->values[SLACK], part->values[DUAL_MATRIX], part->places));
    PetscFunctionReturn(0);
}

static Place place_of(const Sdpa *sdpa, const SdpaEntry *first)
{
    const int order = sdpa->orders[first->block];
    return (Place){first->block, order > 0 ? 0 : first->i, PetscMax(order, 1)};
}

static size_t size_of(Place place)
{
    return (size_t)place.order * (size_t)place.order;
}

PetscErrorCode sdpa_solution_create(MPI_Comm comm, const Sdpa *sdpa, SdpaSolution **solution)
{
    const SdpaEntry **cones;
    PetscFunctionBeginUser;
    PetscCall(PetscNew(solution));
    SdpaSolution *created = *solution;
    Part *part = &created->part;
    created->comm = comm;
    created->unknowns = sdpa->matrices;
    PetscCall(PetscCalloc2(sdpa->matrices, &created->x, sdpa->matrices, &created->rows));
    PetscCall(PetscMalloc1(sdpa->entry_count + 1, &cones));
    PetscCall(conic_sdpa_share(comm, sdpa, created->rows, cones));
    for (; cones[part->count]; part->count++)
        part->size += size_of(place_of(sdpa, cones[part->count]));
    PetscCall(part_allocate(part));
    for (size_t k = 0; k < part->count; k++)
        part->places[k] = place_of(sdpa, cones[k]);
    PetscCall(PetscFree(cones));
    PetscFunctionReturn(0);
}

PetscErrorCode sdpa_solution_destroy(SdpaSolution **solution)
{
    PetscFunctionBeginUser;
    if (!*solution)
        PetscFunctionReturn(0);
    PetscCall(part_free(&(*solution)->part));
    PetscCall(PetscFree2((*solution)->x, (*solution)->rows));
    PetscCall(PetscFree(*solution));
    PetscFunctionReturn(0);
}

PetscErrorCode sdpa_solution_keep(SdpaSolution *solution, const ConicSolver *solver)
{
    const Part *part = &solution->part;
    PetscInt scalar = 0, block = 0;
    PetscFunctionBeginUser;
    for (int k = 0; k < solution->unknowns; k++)
        solution->x[k] = solution->rows[k] < 0 ? 0 : -conic_solver_dual(solver, solution->rows[k]);
    for (size_t k = 0, at = 0; k < part->count; at += size_of(part->places[k++])) {
        const size_t size = size_of(part->places[k]);
        if (size == 1) {
            part->values[SLACK][at] = conic_solver_scalar_slack(solver, scalar);
            part->values[DUAL_MATRIX][at] = conic_solver_scalar(solver, scalar++);
        } else {
            PetscCall(PetscArraycpy(part->values[SLACK] + at, conic_solver_block_slack(solver, block), size));
            PetscCall(PetscArraycpy(part->values[DUAL_MATRIX] + at, conic_solver_block(solver, block), size));
            block++;
        }
    }
    PetscFunctionReturn(0);
}

static void part_write(FILE *stream, const Part *part, int matrix)
{
    const double *value = part->values[matrix];
    for (const Place *place = part->places; place != part->places + part->count; place++)
        for (int i = 1; i <= place->order; i++)
            for (int j = 1; j <= place->order; j++, value++)
                if (j >= i && *value != 0)
                    fprintf(stream, "%d %d %d %d %.17e\n", matrix + 1, place->block + 1, place->corner + i,
                            place->corner + j, *value);
}

static PetscErrorCode part_send(MPI_Comm comm, const Part *part, int matrix)
{
    const size_t sizes[] = {part->count, part->size};
    PetscFunctionBeginUser;
    PetscCall(ranks_send(comm, 0, TAG_SOLUTION, sizes, sizeof sizes));
    PetscCall(ranks_send(comm, 0, TAG_SOLUTION, part->places, part->count * sizeof(Place)));
    PetscCall(ranks_send(comm, 0, TAG_SOLUTION, part->values[matrix], part->size * sizeof(double)));
    PetscFunctionReturn(0);
}

static PetscErrorCode write_part_of(int rank, MPI_Comm comm, FILE *stream, int matrix)
{
    size_t sizes[2];
    PetscFunctionBeginUser;
    PetscCall(ranks_receive(comm, rank, TAG_SOLUTION, sizes, sizeof sizes));
    Part part = {.count = sizes[0], .size = sizes[1]};
    PetscCall(part_allocate(&part));
    PetscCall(ranks_receive(comm, rank, TAG_SOLUTION, part.places, part.count * sizeof(Place)));
    PetscCall(ranks_receive(comm, rank, TAG_SOLUTION, part.values[matrix], part.size * sizeof(double)));
    part_write(stream, &part, matrix);
    PetscCall(part_free(&part));
    PetscFunctionReturn(0);
}

PetscErrorCode sdpa_solution_write(const SdpaSolution *solution, FILE *stream)
{
    MPI_Comm comm = solution->comm;
    const bool first = ranks_is_first(comm);
    PetscMPIInt ranks;
    double *x;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_size(comm, &ranks));
    PetscCall(PetscMalloc1(solution->unknowns, &x));
    PetscCallMPI(MPI_Reduce(solution->x, x, solution->unknowns, MPI_DOUBLE, MPI_SUM, 0, comm));
    for (int k = 0; first && k < solution->unknowns; k++)
        fprintf(stream, "%.17e%c", x[k], k + 1 < solution->unknowns ? ' ' : '\n');
    PetscCall(PetscFree(x));
    for (int matrix = 0; matrix < MATRICES; matrix++) {
        if (first)
            part_write(stream, &solution->part, matrix);
        else
            PetscCall(part_send(comm, &solution->part, matrix));
        for (int rank = 1; first && rank < ranks; rank++)
            PetscCall(write_part_of(rank, comm, stream, matrix));
    }
    PetscFunctionReturn(0);
}
