#include "methods/pieces/program.h"

#include <math.h>

#include "conic/solver.h"
#include "flow/algebra.h"
#include "parallel/phases.h"

/* The solver's dual variables are the margin, which is shared, and then the unknowns, which keep the problem sparse. */
enum { MARGIN, FIRST_UNKNOWN };

enum { MOST_STEPS = 60 };

/* A price on the mean unknown keeps the solutions bounded, and so limits how steep a function can be. */
static const double PRICE = 1e-7;

/* The bound on the coefficients of an instability function, which may have either sign. */
static const double GREATEST = 1e3;

/* The blame is plain enough once the margin is known to this share. A residual must then be too small to hide a
 * steep function. */
static const double ENOUGH = 0.3;

PetscErrorCode program_init(Program *program, const Mesh *mesh, const int *modes, const double *anchor,
                            const Group *group)
{
    PetscFunctionBeginUser;
    *program = (Program){.coefficients = mesh->pieces.count, .anchor = anchor};
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    table_init(&program->table, mesh, modes, group);
    PetscCall(phase_end(PHASE_ASSEMBLY));
    program->unknowns = ZEROS(double, program->table.unknowns);
    program->blame = ZEROS(double, mesh->pieces.fan.count);
    PetscFunctionReturn(0);
}

void program_clear(Program *program)
{
    table_clear(&program->table);
    flint_free(program->unknowns);
    flint_free(program->blame);
}

/* sign * unknown <= bound */
static PetscErrorCode add_bound(ConicProblem *problem, PetscInt row, double sign, double bound)
{
    PetscFunctionBeginUser;
    PetscCall(conic_add_scalar(problem, bound, 1, &row, &sign, NULL));
    PetscFunctionReturn(0);
}

static PetscErrorCode add_inequalities(ConicProblem *problem, const Program *program, PetscInt *rows, double *values)
{
    const Table *table = &program->table;
    PetscInt count = 0;

    PetscFunctionBeginUser;
    for (const TableRow *row = table->rows; row < table->rows + table->count; row++) {
        rows[0] = MARGIN;
        values[0] = 1;
        for (int e = 0; e < row->count; e++) {
            rows[1 + e] = FIRST_UNKNOWN + table->columns[row->first + e];
            values[1 + e] = -table->values[row->first + e];
        }
        PetscCall(conic_add_scalar(problem, 0, 1 + row->count, rows, values, NULL));
    }
    for (PetscInt j = 0; program->anchor && j < program->coefficients; j++)
        if (program->anchor[j] != 0) {
            rows[count] = FIRST_UNKNOWN + j;
            values[count++] = program->anchor[j];
        }
    if (program->anchor)
        PetscCall(conic_add_scalar(problem, -1, count, rows, values, NULL));
    PetscFunctionReturn(0);
}

static PetscErrorCode create_problem(const Program *program, MPI_Comm comm, ConicProblem **problem)
{
    const PetscInt unknowns = (PetscInt)program->table.unknowns;
    PetscInt first, *rows;
    double *values;

    PetscFunctionBeginUser;
    PetscCall(conic_problem_create(comm, FIRST_UNKNOWN, 0, problem));
    PetscCall(conic_add_rows(*problem, unknowns, &first));
    PetscCall(PetscMalloc2(unknowns + 1, &rows, unknowns + 1, &values));
    PetscCall(add_inequalities(*problem, program, rows, values));
    PetscCall(PetscFree2(rows, values));
    PetscCall(conic_add_rhs(*problem, MARGIN, 1));
    PetscCall(add_bound(*problem, MARGIN, 1, 1));
    for (PetscInt j = 0; j < unknowns; j++) {
        const bool coefficient = j < program->coefficients, either_sign = coefficient && program->anchor;
        PetscCall(add_bound(*problem, first + j, -1, either_sign ? GREATEST : coefficient ? -1 : 0));
        if (either_sign)
            PetscCall(add_bound(*problem, first + j, 1, GREATEST));
        else
            PetscCall(conic_add_rhs(*problem, first + j, -PRICE / unknowns));
    }
    PetscCall(conic_problem_assemble(*problem));
    PetscFunctionReturn(0);
}

static bool is_solution(const Program *program, const double *unknowns)
{
    for (slong j = program->anchor ? program->coefficients : 0; j < program->table.unknowns; j++)
        if (unknowns[j] < 0 || (unknowns[j] == 0 && j < program->coefficients))
            return false;
    return (!program->anchor || vector_dot(program->anchor, unknowns, (int)program->coefficients) < -1e-3) &&
           table_margin(&program->table, unknowns) > 1e-12 * vector_largest(unknowns, (int)program->coefficients);
}

/* Replaces the unknowns by the first of their multiples that is still a solution with its coefficients rounded. */
static bool round_unknowns(Program *program)
{
    const int count = (int)program->table.unknowns;
    const double largest = vector_largest(program->unknowns, (int)program->coefficients);
    double *rounded = ZEROS(double, count);
    bool found = false;
    for (int step = 0; step < 80 && !found; step++) {
        const double scale = pow(1.5, step) / largest;
        for (int j = 0; j < count; j++)
            rounded[j] = j < program->coefficients ? round(scale * program->unknowns[j]) : scale * program->unknowns[j];
        found = is_solution(program, rounded);
    }
    if (found)
        vector_copy(program->unknowns, rounded, count);
    flint_free(rounded);
    return found;
}

static PetscErrorCode iterate(Program *program, ConicSolver *solver, const Group *group, ConicProgress *progress)
{
    bool hopeless = false;

    PetscFunctionBeginUser;
    while (!program->solved && !hopeless && progress->status == CONIC_RUNNING && progress->iterations < MOST_STEPS &&
           !group_must_stop(group)) {
        PetscCall(conic_solver_step(solver, progress));
        for (PetscInt j = 0; j < program->table.unknowns; j++)
            program->unknowns[j] = conic_solver_dual(solver, FIRST_UNKNOWN + j);
        program->solved = is_solution(program, program->unknowns) && round_unknowns(program);
        hopeless = progress->dual_objective < 0 &&
                   progress->primal_objective < (1 - ENOUGH) * progress->dual_objective &&
                   progress->primal_residual < (program->anchor ? 0.01 / GREATEST : PRICE / 10) &&
                   progress->dual_residual < 1e-2;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode program_solve(Program *program, const Group *group, Outcome *outcome)
{
    const Table *table = &program->table;
    const ConicOptions options = {.tolerance = 1e-9,
                                  .primal_start = 1 / (double)(table->count + 1),
                                  .dual_start = program->anchor ? GREATEST : 10};
    ConicProblem *problem;
    ConicSolver *solver;
    ConicProgress progress = {0};

    PetscFunctionBeginUser;
    if (group_must_stop(group))
        PetscFunctionReturn(0);
    PetscCall(create_problem(program, group->comm, &problem));
    PetscCall(conic_solver_create(problem, &options, &solver));
    PetscCall(iterate(program, solver, group, &progress));
    for (PetscInt r = 0; r < table->count; r++)
        program->blame[table->rows[r].simplex] += conic_solver_scalar(solver, r);
    outcome->margin = conic_solver_dual(solver, MARGIN);
    outcome->rows = table->count;
    outcome->unknowns = table->unknowns + 1;
    outcome->iterations += progress.iterations;
    phase_add(PHASE_ASSEMBLY, progress.assembly_seconds);
    phase_add(PHASE_FACTORISATION, progress.factorisation_seconds);
    phase_add(PHASE_STEPS, progress.other_seconds);
    PetscCall(PetscInfo(NULL, "%lld rows, %d steps, margin %.2e, greatest coefficient %.1e\n", outcome->rows,
                        progress.iterations, outcome->margin,
                        vector_largest(program->unknowns, (int)program->coefficients)));
    PetscCall(conic_solver_destroy(&solver));
    PetscCall(conic_problem_destroy(&problem));
    PetscFunctionReturn(0);
}
