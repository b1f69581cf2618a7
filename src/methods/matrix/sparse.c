#include "methods/matrix/sparse.h"

#include "conic/centre.h"
#include "conic/small.h"
#include "flow/algebra.h"
#include "methods/matrix/mosaic.h"
#include "parallel/phases.h"

enum { MOST_ATTEMPTS = 3, MOST_WIDENINGS = 2 };

static const double LEAST_SHIFT = 1e-13;
static const double STRAIN = 0.8; /* the power of Z's largest entry at which a block counts as strained */

/* The solution on the first rank: the variables of all ranks, one after the other. */
typedef struct {
    const Mosaic *mosaic;
    double *values;
    int *starts, *next; /* per rank */
} Solution;

static PetscErrorCode solution_gather(Solution *solution, const Mosaic *mosaic, const double *own)
{
    const Job *job = mosaic->job;
    const int count = (int)mosaic->problem.columns.count;

    PetscFunctionBeginUser;
    *solution =
        (Solution){mosaic, ZEROS(double, job->rank == 0 ? job->outcome->unknowns : 0), ZEROS(int, 2 * job->size)};
    solution->next = solution->starts + job->size;
    PetscCallMPI(MPI_Allgather(&count, 1, MPI_INT, solution->next, 1, MPI_INT, job->group->comm));
    for (int rank = 1; rank < job->size; rank++)
        solution->starts[rank] = solution->starts[rank - 1] + solution->next[rank - 1];
    PetscCallMPI(MPI_Gatherv(own, count, MPI_DOUBLE, solution->values, solution->next, solution->starts, MPI_DOUBLE, 0,
                             job->group->comm));
    PetscFunctionReturn(0);
}

/* The block of each piece in turn, from piece 0 on. */
static const double *solution_block(Solution *solution, PetscInt piece)
{
    const Mosaic *mosaic = solution->mosaic;
    if (piece == 0)
        memcpy(solution->next, solution->starts, mosaic->job->size * sizeof(int));
    int *next = solution->next + mosaic->list[piece].owner;
    const double *block = solution->values + *next;
    *next += small_size((int)piece_order(mosaic, piece));
    return block;
}

/* Factors the block less a multiple of the identity, which it returns. That is left to dominate the rounding. */
static double factor_with_room(double *factor, int order, const double *block)
{
    double shift = INFINITY;
    for (int i = 1; i <= order; i++)
        shift = fmin(shift, block[small_size(i) - 1] / 2);
    while (!small_cholesky(factor, order, block, 0, NULL, shift) && shift > LEAST_SHIFT)
        shift /= 4;
    return shift;
}

/* Sets the margin, which is the least room that any variable has, and gives a precision that it can pay for. */
static double find_precision(Solution *solution)
{
    const Mosaic *mosaic = solution->mosaic;
    const Plant *plant = &mosaic->job->plant;
    const size_t order = plant->n + plant->m, count = order * (plant->mode_count + 1);
    double *room = ZEROS(double, 2 * count), *load = room + count, factor[SMALL_MOST_SIZE];
    double precision = 1, margin = INFINITY;
    for (PetscInt piece = 0; piece < mosaic->members.rows; piece++) {
        const double *block = solution_block(solution, piece);
        if (mosaic->list[piece].kind != PIECE_SQUARES)
            continue;
        const int size = (int)piece_order(mosaic, piece);
        const double shift = factor_with_room(factor, size, block),
                     weight = 1 + vector_largest(factor, small_size(size));
        for (PetscInt k = mosaic->members.start[piece]; k < mosaic->members.start[piece + 1]; k++) {
            const size_t variable = (mosaic->list[piece].mode - POSITIVITY) * order + mosaic->members.index[k];
            room[variable] += shift;
            load[variable] += weight * size * size;
        }
    }
    for (size_t variable = 0; variable < count; variable++)
        if (load[variable] > 0) {
            margin = fmin(margin, room[variable]);
            precision = fmin(precision, room[variable] / load[variable]);
        }
    flint_free(room);
    mosaic->job->outcome->margin = margin;
    return precision / plant_largest_entry(plant) / 4;
}

static void draft_squares(Draft *draft, int order, const PetscInt *variables, const double *block)
{
    double factor[SMALL_MOST_SIZE] = {0}, column[SMALL_MOST_ORDER];
    factor_with_room(factor, order, block);
    for (int j = 0; j < order; j++) {
        for (int i = j; i < order; i++)
            column[i - j] = factor[small_size(i) + j];
        draft_add_square(draft, order - j, variables + j, 0, column);
    }
}

static void add_to_function(SparseBuilder *P, Grid grid, const Mosaic *mosaic, PetscInt piece, const double *block)
{
    const Plant *plant = &mosaic->job->plant;
    const PetscInt *members = mosaic->members.index + mosaic->members.start[piece];
    if (mosaic->list[piece].kind == PIECE_SQUARES) {
        for (PetscInt i = 0; i < piece_order(mosaic, piece); i++)
            for (PetscInt j = 0; j <= i; j++)
                grid_add_entry(P, grid, plant, members[i], members[j], mosaic->list[piece].sign * *block++);
        return;
    }
    const Guard a = guard_of(plant, members[0]), b = guard_of(plant, members[1]);
    for (PetscInt k = 0; k < a.count; k++)
        for (PetscInt l = 0; l < b.count; l++)
            grid_add_entry(P, grid, plant, a.index[k], b.index[l],
                           (a.index[k] == b.index[l] ? 2 : 1) * *block * a.value[k] * b.value[l]);
}

static void draft_piece(Draft *draft, const Mosaic *mosaic, PetscInt piece, const double *block)
{
    const PetscInt *members = mosaic->members.index + mosaic->members.start[piece];
    const Piece *own = mosaic->list + piece;
    if (own->kind == PIECE_SQUARES)
        draft_squares(draft, (int)piece_order(mosaic, piece), members, block);
    else if (own->kind == PIECE_MULTIPLIER)
        draft_add_multiplier(draft, *members, *block);
    else if (!draft->plant->by_signs)
        draft_add_product(draft, members[0], members[1], own->sign * *block);
}

static PetscErrorCode claim(Solution *solution, int attempt)
{
    const Mosaic *mosaic = solution->mosaic;
    const Job *job = mosaic->job;
    const Grid grid = job_grid(job, ldexp(find_precision(solution), -6 * attempt));
    Draft *drafts = ZEROS(Draft, job->plant.mode_count + 1), *of_mode = drafts - POSITIVITY;
    SparseBuilder P = {0};
    json_t *decrease = json_array();

    PetscFunctionBeginUser;
    for (PetscInt mode = POSITIVITY; mode < job->plant.mode_count; mode++)
        of_mode[mode] = (Draft){.plant = &job->plant, .mode = mode, .grid = grid};
    for (PetscInt piece = 0; piece < mosaic->members.rows; piece++) {
        const double *block = solution_block(solution, piece);
        const Piece *own = mosaic->list + piece;
        if (own->kind != PIECE_SLACK && own->mode == POSITIVITY && !job->candidate)
            add_to_function(&P, grid, mosaic, piece, block);
        if (own->kind != PIECE_SLACK && !(own->mode == POSITIVITY && job->anchor))
            draft_piece(of_mode + own->mode, mosaic, piece, block);
    }
    for (PetscInt mode = job->first_mode; mode < job->first_mode + job->mode_count; mode++)
        json_array_append_new(decrease, draft_finish(of_mode + mode));
    PetscCall(job_claim_quadratic(job, &P, job->anchor ? NULL : draft_finish(of_mode + POSITIVITY), decrease));
    flint_free(drafts);
    PetscFunctionReturn(0);
}

static PetscErrorCode attempt_proof(const Mosaic *mosaic, const Centre *centre, int attempt)
{
    Solution solution;

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ROUNDING));
    PetscCall(solution_gather(&solution, mosaic, centre_point(centre)));
    if (mosaic->job->rank == 0)
        PetscCall(claim(&solution, attempt));
    flint_free(solution.values);
    flint_free(solution.starts);
    PetscCall(phase_end(PHASE_ROUNDING));
    PetscCall(job_submit(mosaic->job));
    PetscFunctionReturn(0);
}

static PetscErrorCode describe_mumps(const Job *job, const Centre *centre, double seconds)
{
    MumpsCost cost;

    PetscFunctionBeginUser;
    PetscCall(centre_measure(centre, &cost));
    job_conclude(job, NODE_PROVED,
                 "MUMPS took %.0f%% of the node; a factorisation has %.2g operations in %.0f MiB, and at most %.2g "
                 "in %.0f MiB on one rank",
                 100 * seconds / job_seconds(job), cost.operations, cost.bytes / (1 << 20), cost.most_operations,
                 cost.most_bytes / (1 << 20));
    PetscFunctionReturn(0);
}

/* The pattern, and whether its problem is to be built anew. */
typedef struct {
    Pattern pattern;
    int widenings;
    bool widened;
    double mumps_seconds; /* of all problems so far */
} Plan;

/* A state is strained if Z has grown past the threshold in one of its blocks. */
static PetscErrorCode widen(Plan *plan, const Mosaic *mosaic, const double *z, double threshold)
{
    const Job *job = mosaic->job;
    bool *strained = ZEROS(bool, job->plant.n);

    PetscFunctionBeginUser;
    for (PetscInt piece = 0; piece < mosaic->members.rows; piece++) {
        if (mosaic->list[piece].owner != job->rank)
            continue;
        const int size = small_size((int)piece_order(mosaic, piece));
        if (mosaic->list[piece].kind == PIECE_SQUARES && vector_largest(z, size) > threshold)
            for (PetscInt k = mosaic->members.start[piece]; k < mosaic->members.start[piece + 1]; k++)
                if (mosaic->members.index[k] < job->plant.n)
                    strained[mosaic->members.index[k]] = true;
        z += size;
    }
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, strained, (int)job->plant.n, MPI_C_BOOL, MPI_LOR, job->group->comm));
    plan->widened = pattern_widen(&plan->pattern, strained);
    plan->widenings = plan->widened ? plan->widenings + 1 : MOST_WIDENINGS;
    flint_free(strained);
    PetscFunctionReturn(0);
}

static PetscErrorCode search(Job *job, Plan *plan, const Mosaic *mosaic, Centre *centre, CentreProgress *progress)
{
    Outcome *outcome = job->outcome;
    bool stop = false;

    PetscFunctionBeginUser;
    for (int attempts = 0; attempts < MOST_ATTEMPTS && outcome->status == NODE_FAILED && !plan->widened;) {
        PetscCall(centre_step(centre, progress));
        outcome->iterations++;
        outcome->margin_bound = progress->margin_bound;
        job_tell(job);
        PetscCall(job_must_stop(job, &stop));
        if (!stop && progress->status == CENTRE_RUNNING && progress->stuck && plan->widenings < MOST_WIDENINGS)
            PetscCall(widen(plan, mosaic, centre_dual(centre), pow(1 / progress->margin_bound, STRAIN)));
        if (stop || progress->status == CENTRE_RUNNING)
            continue;
        if (progress->status == CENTRE_INSIDE) {
            PetscCall(attempt_proof(mosaic, centre, attempts++));
        } else if (progress->status == CENTRE_TOO_LARGE) {
            job_conclude(job, NODE_TOO_LARGE, "the Newton matrix needs at least %.2g GiB on a rank",
                         progress->bytes / (1 << 30));
        } else if (progress->status == CENTRE_OUTSIDE) {
            job_conclude(job, NODE_INFEASIBLE, "no function of this pattern has a margin");
        } else {
            job_conclude(job, NODE_FAILED, "the interior-point method broke down with the margin below %.1e",
                         progress->margin_bound);
            break;
        }
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode solve(Job *job, Plan *plan, const Mosaic *mosaic)
{
    Centre *centre;
    CentreProgress progress = {0};

    PetscFunctionBeginUser;
    PetscCall(centre_create(&mosaic->problem, job->group->memory_limit, &centre));
    PetscCall(search(job, plan, mosaic, centre, &progress));
    plan->mumps_seconds += progress.factorisation_seconds;
    if (job->outcome->status == NODE_PROVED)
        PetscCall(describe_mumps(job, centre, plan->mumps_seconds));
    phase_add(PHASE_ASSEMBLY, progress.assembly_seconds);
    phase_add(PHASE_FACTORISATION, progress.factorisation_seconds);
    phase_add(PHASE_STEPS, progress.other_seconds);
    PetscCall(centre_destroy(&centre));
    PetscFunctionReturn(0);
}

/* A diagonal V grows along the axis of a state that does not decay by itself. */
static bool is_hopeless(const Job *job, PatternKind kind)
{
    const Plant *plant = &job->plant;
    if ((kind != PATTERN_DIAGONAL && kind != PATTERN_NEIGHBOURS) || job->anchor || job->candidate || !plant->clamps)
        return false;
    const PetscInt state = plant_find_restless_state(plant);
    if (state >= 0)
        job_conclude(job, NODE_INFEASIBLE, "state %" PetscInt_FMT " does not decay by itself", state + 1);
    return state >= 0;
}

static PetscErrorCode build_and_use(Job *job, Plan *plan, FILE *stream, bool *built)
{
    Mosaic mosaic;

    PetscFunctionBeginUser;
    plan->widened = false;
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    PetscCall(mosaic_init(&mosaic, job, &plan->pattern, built));
    PetscCall(phase_end(PHASE_ASSEMBLY));
    if (*built)
        PetscCall(stream ? blocks_write_sdpa(&mosaic.problem, stream) : solve(job, plan, &mosaic));
    else
        job_conclude(job, NODE_TOO_LARGE, "the equations alone would pass the memory limit");
    mosaic_clear(&mosaic);
    PetscFunctionReturn(0);
}

/* Solves the problem, or with a stream writes it. */
static PetscErrorCode use_pattern(Job *job, PatternKind kind, FILE *stream, bool *built)
{
    Plan plan = {0};

    PetscFunctionBeginUser;
    *built = false;
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    const bool usable = pattern_init(&plan.pattern, job, kind);
    PetscCall(phase_end(PHASE_ASSEMBLY));
    if (!usable)
        PetscFunctionReturn(0);
    do
        PetscCall(build_and_use(job, &plan, stream, built));
    while (plan.widened);
    pattern_clear(&plan.pattern);
    PetscFunctionReturn(0);
}

PetscErrorCode sparse_solve(Job *job, PatternKind kind)
{
    bool built;

    PetscFunctionBeginUser;
    if (!is_hopeless(job, kind))
        PetscCall(use_pattern(job, kind, NULL, &built));
    PetscFunctionReturn(0);
}

PetscErrorCode sparse_export(Job *job, PatternKind kind, FILE *stream, bool *written)
{
    return use_pattern(job, kind, stream, written);
}
