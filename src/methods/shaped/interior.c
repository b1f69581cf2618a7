/* Maximises t such that each Gram matrix is t I plus a semidefinite one, while their diagonals have the mean 1. A
 * positive t pays for the rounding. A best t of zero shows what has to vanish, and the rest is solved again. */
#include "methods/shaped/interior.h"

#include "flow/algebra.h"
#include "methods/shaped/exact.h"
#include "methods/shaped/shrink.h"
#include "methods/task.h"
#include "parallel/phases.h"

static const double TOLERANCE = 1e-10;
static const double NEGATIVE = -1e-7;
static const double SHARE_OF_BEST = 0.3; /* a larger margin gives shorter numbers */
static const double RESIDUAL_PER_MARGIN = 0.02;

enum { ROW_OF_TRACE, FIRST_ROW };
enum { MARGIN, FIRST_UNKNOWN };
enum { MOST_ROUNDS = 30, MOST_ROUNDINGS = 3, NO_ROW = 0 };

/* One problem for the solver. */
typedef struct {
    Inequalities *all;
    Coefficients matrix;
    Pivots pivots;
    ConicProblem *problem;
    PetscInt *rows;      /* of the problem, per row of the matrix; NO_ROW for one that the others imply */
    PetscInt *variables; /* per free column, -1 for an empty one, and then per square */
    double trace;
    double *solution; /* per column */
    double *slack;
} Round;

static bool is_empty(const Round *round, int column)
{
    return round->matrix.rounded.starts[column] == round->matrix.rounded.starts[column + 1];
}

/* Copies the column's entries in the problem's rows, and returns their number. */
static PetscInt get_column(PetscInt *rows, double *values, const Round *round, int column)
{
    const ColumnMatrix *matrix = &round->matrix.rounded;
    PetscInt count = 0;
    for (int entry = matrix->starts[column]; entry < matrix->starts[column + 1]; entry++)
        if (round->rows[matrix->row_of[entry]] != NO_ROW) {
            rows[count] = round->rows[matrix->row_of[entry]];
            values[count++] = matrix->values[entry];
        }
    return count;
}

static PetscErrorCode write_square(Round *round, const Square *square, PetscInt *variable, PetscInt *rows,
                                   double *values)
{
    const PetscInt order = (PetscInt)square->basis.count;

    PetscFunctionBeginUser;
    if (order > 1)
        PetscCall(conic_add_block(round->problem, order, variable));
    for (PetscInt i = 0; i < order; i++)
        for (PetscInt j = 0; j <= i; j++) {
            PetscInt count = get_column(rows, values, round, square_column(square, i, j));
            rows[count] = ROW_OF_TRACE;
            values[count] = 1;
            count += i == j;
            for (PetscInt k = 0; k < count && i == j; k++)
                PetscCall(conic_add_free_entry(round->problem, rows[k], MARGIN, values[k]));
            for (PetscInt k = 0; k < count && order > 1; k++)
                PetscCall(
                    conic_add_block_entry(round->problem, rows[k], *variable, i, j, values[k] / (i == j ? 1 : 2)));
            if (order == 1)
                PetscCall(conic_add_scalar(round->problem, 0, count, rows, values, variable));
        }
    round->trace += order;
    PetscFunctionReturn(0);
}

static PetscErrorCode write_columns(Round *round)
{
    const Inequalities *all = round->all;
    const int free_columns = inequalities_free_columns(all);
    PetscInt *rows;
    double *values;

    PetscFunctionBeginUser;
    PetscCall(PetscMalloc2(round->pivots.count + 1, &rows, round->pivots.count + 1, &values));
    for (int column = 0; column < free_columns; column++) {
        if (column >= all->unknowns && !is_empty(round, column))
            PetscCall(conic_add_free(round->problem, 1, round->variables + column));
        for (PetscInt k = get_column(rows, values, round, column) - 1; k >= 0; k--)
            PetscCall(conic_add_free_entry(round->problem, rows[k], round->variables[column], values[k]));
    }
    for (int i = 0; i < all->square_count; i++)
        PetscCall(write_square(round, all->squares + i, round->variables + free_columns + i, rows, values));
    PetscCall(PetscFree2(rows, values));
    PetscFunctionReturn(0);
}

/* Rows keep their order, so that those of one identity stay together. */
static void number_rows(Round *round)
{
    for (int k = 0; k < round->pivots.count; k++)
        round->rows[round->pivots.rows[k]] = FIRST_ROW;
    for (int row = 0, next = FIRST_ROW; row < round->matrix.rounded.rows; row++)
        round->rows[row] = round->rows[row] == NO_ROW ? NO_ROW : next++;
}

static PetscErrorCode round_init(Round *round, Inequalities *all, MPI_Comm comm)
{
    PetscInt shared = FIRST_UNKNOWN, first;

    PetscFunctionBeginUser;
    *round = (Round){.all = all,
                     .variables = ZEROS(PetscInt, inequalities_free_columns(all) + all->square_count),
                     .solution = ZEROS(double, all->columns),
                     .slack = ZEROS(double, all->columns)};
    coefficients_init(&round->matrix, all);
    round->pivots = pivots_choose(&round->matrix.rounded, all->unknowns);
    round->rows = ZEROS(PetscInt, round->matrix.rounded.rows);
    number_rows(round);
    for (int column = 0; column < inequalities_free_columns(all); column++)
        round->variables[column] = column < all->unknowns && !is_empty(round, column) ? shared++ : -1;
    PetscCall(conic_problem_create(comm, FIRST_ROW, shared, &round->problem));
    PetscCall(conic_add_rows(round->problem, round->pivots.count, &first));
    PetscCall(write_columns(round));
    PetscCall(conic_add_rhs(round->problem, ROW_OF_TRACE, round->trace));
    PetscCall(conic_add_free_entry(round->problem, CONIC_COST, MARGIN, -1));
    PetscCall(conic_problem_assemble(round->problem));
    PetscFunctionReturn(0);
}

static PetscErrorCode round_clear(Round *round)
{
    PetscFunctionBeginUser;
    coefficients_clear(&round->matrix);
    pivots_clear(&round->pivots);
    flint_free(round->rows);
    flint_free(round->variables);
    flint_free(round->solution);
    flint_free(round->slack);
    PetscCall(conic_problem_destroy(&round->problem));
    PetscFunctionReturn(0);
}

static void read_square(Round *round, const Square *square, PetscInt variable, const ConicSolver *solver)
{
    const slong order = square->basis.count;
    const double margin = conic_solver_free(solver, MARGIN);
    const double lone[] = {order == 1 ? conic_solver_scalar(solver, variable) : 0,
                           order == 1 ? conic_solver_scalar_slack(solver, variable) : 0};
    const double *gram = order == 1 ? lone : conic_solver_block(solver, variable);
    const double *slack = order == 1 ? lone + 1 : conic_solver_block_slack(solver, variable);
    for (slong i = 0; i < order; i++)
        for (slong j = 0; j <= i; j++) {
            round->solution[square_column(square, i, j)] = gram[i * order + j] + (i == j ? margin : 0);
            round->slack[square_column(square, i, j)] = round->trace * slack[i * order + j];
        }
}

static void read_solution(Round *round, const ConicSolver *solver)
{
    const int free_columns = inequalities_free_columns(round->all);
    for (int column = 0; column < free_columns; column++)
        if (round->variables[column] >= 0)
            round->solution[column] = conic_solver_free(solver, round->variables[column]);
    for (int i = 0; i < round->all->square_count; i++)
        read_square(round, round->all->squares + i, round->variables[free_columns + i], solver);
}

static bool pays_for_rounding(const ConicProgress *progress)
{
    const double margin = -progress->primal_objective;
    return margin > TOLERANCE && progress->primal_residual < RESIDUAL_PER_MARGIN * margin &&
           (margin > -SHARE_OF_BEST * progress->dual_objective || progress->status != CONIC_RUNNING);
}

static bool is_negative(const Round *round, const ConicProgress *progress)
{
    return -progress->dual_objective + round->trace * progress->dual_residual < NEGATIVE ||
           progress->status == CONIC_PRIMAL_INFEASIBLE;
}

/* Steps until there is an exact solution, or none can be had from this problem. */
static PetscErrorCode step(Round *round, ConicSolver *solver, ConicProgress *progress, const Group *group)
{
    PetscFunctionBeginUser;
    for (int roundings = 0; progress->status == CONIC_RUNNING && !round->all->values && !group_must_stop(group);) {
        PetscCall(conic_solver_step(solver, progress));
        if (is_negative(round, progress))
            break;
        if (!pays_for_rounding(progress) || roundings++ >= MOST_ROUNDINGS)
            continue;
        PetscCall(phase_begin(PHASE_ROUNDING));
        read_solution(round, solver);
        exact_solution(round->all, &round->matrix, &round->pivots, round->solution, -progress->primal_objective);
        PetscCall(phase_end(PHASE_ROUNDING));
    }
    read_solution(round, solver);
    PetscFunctionReturn(0);
}

static void count_round(Outcome *outcome, const Round *round, const ConicProgress *progress)
{
    outcome_count_solve(outcome, progress);
    outcome->margin = -progress->primal_objective;
    outcome->rows = round->pivots.count + FIRST_ROW;
    outcome->unknowns = round->all->columns + FIRST_UNKNOWN;
}

/* The other way, from where the first doubtful guess was made. */
typedef struct {
    bool open;
    Inequalities all;
} Fork;

/* Without a fork, the search is on that other way already. */
static bool shrink(const Round *round, Fork *fork)
{
    if (!fork || fork->open)
        return shrink_by_solution(round->all, round->solution, round->slack,
                                  fork ? KERNELS_GUESSED : KERNELS_AVOIDED) != SHRUNK_NOT;
    inequalities_init_copy(&fork->all, round->all);
    const Shrunk shrunk = shrink_by_solution(round->all, round->solution, round->slack, KERNELS_GUESSED);
    fork->open = shrunk == SHRUNK_DOUBTFULLY;
    if (fork->open)
        shrink_by_solution(&fork->all, round->solution, round->slack, KERNELS_AVOIDED);
    else
        inequalities_clear(&fork->all);
    return shrunk != SHRUNK_NOT;
}

/* Sets `again` when the squares have shrunk. */
static PetscErrorCode solve_round(Inequalities *all, Fork *fork, const Group *group, Outcome *outcome, bool *again)
{
    Round round;
    ConicSolver *solver;
    ConicProgress progress = {0};

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_ASSEMBLY));
    PetscCall(round_init(&round, all, group->comm));
    PetscCall(phase_end(PHASE_ASSEMBLY));
    PetscCall(conic_solver_create(round.problem, &(ConicOptions){.tolerance = TOLERANCE}, &solver));
    PetscCall(step(&round, solver, &progress, group));
    PetscCall(PetscInfo(NULL, "%d rows, %d columns, %d steps: margin %.2e, bound %.2e, residuals %.1e and %.1e\n",
                        round.pivots.count, all->columns, progress.iterations, -progress.primal_objective,
                        -progress.dual_objective, progress.primal_residual, progress.dual_residual));
    count_round(outcome, &round, &progress);
    *again = !all->values && !is_negative(&round, &progress) && !group_must_stop(group) && shrink(&round, fork);
    PetscCall(conic_solver_destroy(&solver));
    PetscCall(round_clear(&round));
    PetscFunctionReturn(0);
}

static bool can_meet_demands(const Inequalities *all)
{
    for (int index = 0; index < all->count; index++)
        if (!inequality_can_meet(all, index, all->items[index].demand))
            return false;
    return all->square_count > 0;
}

static PetscErrorCode solve_rounds(Inequalities *all, Fork *fork, const Group *group, Outcome *outcome)
{
    bool again = true;

    PetscFunctionBeginUser;
    for (int rounds = 0; again && rounds < MOST_ROUNDS; rounds++) {
        PetscCall(phase_begin(PHASE_ASSEMBLY));
        shrink_by_signs(all);
        PetscCall(phase_end(PHASE_ASSEMBLY));
        if (!can_meet_demands(all))
            break;
        PetscCall(solve_round(all, fork, group, outcome, &again));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode interior_solve(Inequalities *all, const Group *group, Outcome *outcome)
{
    Fork fork = {0};

    PetscFunctionBeginUser;
    PetscCall(solve_rounds(all, &fork, group, outcome));
    if (fork.open && !all->values && !group_must_stop(group)) {
        inequalities_clear(all);
        *all = fork.all;
        PetscCall(solve_rounds(all, NULL, group, outcome));
    } else if (fork.open) {
        inequalities_clear(&fork.all);
    }
    if (!all->values && group_must_stop(group))
        outcome_conclude(outcome, NODE_STOPPED, "%s", "");
    else if (!all->values)
        outcome_conclude(outcome, NODE_INFEASIBLE, "the best margin is not positive");
    PetscFunctionReturn(0);
}
