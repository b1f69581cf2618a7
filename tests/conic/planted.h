/* Random conic problems with a known optimum: the solution is chosen first, and b, C and d are made to fit it. A
 * problem is a number of parts dealt out to the ranks, and does not depend on how many ranks there are. */
#ifndef CONELYAP_TESTS_PLANTED_H
#define CONELYAP_TESTS_PLANTED_H

#include "support/testing.h"

#include <cblas.h>
#include <stdlib.h>

#include "conic/solver.h"

#define OK(call) assert_int_equal(call, 0)

typedef struct {
    unsigned seed;
    int shared_rows, shared_free;
    int parts;

    /* Of each part. */
    int rows, free, scalars, blocks, order;
    int rows_per_scalar, rows_per_entry;
    bool slacks; /* each private row has a scalar of its own */
    bool banded; /* a scalar's rows are neighbours */
    bool twins;  /* each row and free variable comes twice */
} Shape;

typedef struct {
    Shape shape;
    ConicProblem *problem;
    unsigned short state[3];
    int part;
    PetscInt first_row, first_free;
    double optimum;
} Planter;

static inline double uniform(Planter *planter)
{
    return 2 * erand48(planter->state) - 1;
}

static inline int pick(Planter *planter, int count)
{
    return (int)(nrand48(planter->state) % count);
}

static inline int copies(const Planter *planter)
{
    return planter->shape.twins ? 2 : 1;
}

/* A part numbers the shared unknowns first, and then its own. */
static inline PetscInt unknown_of(const Planter *planter, int k, int shared, PetscInt first, int copy)
{
    return k < shared ? k * copies(planter) + copy : first + (k - shared) * copies(planter) + copy;
}

static inline double planted_value(const Planter *planter, int k, int shared)
{
    return sin(1.0 + k + (k < shared ? 0 : 0.37 * planter->part));
}

/* Makes the right-hand side fit a new entry, and returns what the entry adds to its variable's cost. */
static inline double plant_entry(Planter *planter, int row, int copy, double value, double x, PetscInt *number)
{
    const double y = planted_value(planter, row, planter->shape.shared_rows);
    *number = unknown_of(planter, row, planter->shape.shared_rows, planter->first_row, copy);
    OK(conic_add_rhs(planter->problem, *number, value * x));
    planter->optimum += value * x * y;
    return value * y;
}

/* With `own_row` below 0, the rows are random. */
static inline void plant_scalar(Planter *planter, int own_row)
{
    const Shape *shape = &planter->shape;
    const int all = shape->shared_rows + shape->rows, start = pick(planter, all);
    const double x = fmax(0, uniform(planter));
    double cost = x > 0 ? 0 : 1.5 + uniform(planter), values[256];
    PetscInt rows[256], count = 0;
    for (int k = 0; k < (own_row < 0 ? shape->rows_per_scalar : 1); k++) {
        const int row = own_row >= 0 ? own_row : shape->banded ? (start + k) % all : pick(planter, all);
        const double value = uniform(planter);
        for (int copy = 0; copy < copies(planter); copy++, count++) {
            values[count] = value;
            cost += plant_entry(planter, row, copy, value, x, &rows[count]);
        }
    }
    OK(conic_add_scalar(planter->problem, cost, count, rows, values, NULL));
}

/* X is 1 at the even places of the diagonal, and Z at the odd ones. */
static inline void plant_block(Planter *planter)
{
    const Shape *shape = &planter->shape;
    PetscInt block, number;
    OK(conic_add_block(planter->problem, shape->order, &block));
    for (int i = 0; i < shape->order; i++) {
        OK(conic_add_block_entry(planter->problem, CONIC_COST, block, i, i, i % 2));
        for (int k = 0; k < (i + 1) * shape->rows_per_entry; k++) {
            const int j = k / shape->rows_per_entry, row = pick(planter, shape->shared_rows + shape->rows);
            const double value = uniform(planter);
            for (int copy = 0; copy < copies(planter); copy++) {
                const double cost = plant_entry(planter, row, copy, value, i == j && i % 2 == 0, &number);
                OK(conic_add_block_entry(planter->problem, number, block, i, j, value));
                OK(conic_add_block_entry(planter->problem, CONIC_COST, block, j, i, cost));
            }
        }
    }
}

static inline void plant_free(Planter *planter, int variable)
{
    const Shape *shape = &planter->shape;
    const double u = planted_value(planter, variable, shape->shared_free);
    PetscInt number;
    for (int k = 0; k < 3; k++) {
        const int row = pick(planter, shape->shared_rows + shape->rows);
        const double value = uniform(planter);
        for (int copy = 0; copy < copies(planter) * copies(planter); copy++) {
            const PetscInt column = unknown_of(planter, variable, shape->shared_free, planter->first_free, copy % 2);
            const double cost = plant_entry(planter, row, copy / 2, value, u, &number);
            OK(conic_add_free_entry(planter->problem, number, column, value));
            OK(conic_add_free_entry(planter->problem, CONIC_COST, column, cost));
        }
    }
}

static inline void plant_part(Planter *planter)
{
    const Shape *shape = &planter->shape;
    planter->state[0] = 0x330e;
    planter->state[1] = (unsigned short)shape->seed;
    planter->state[2] = (unsigned short)planter->part;
    OK(conic_add_rows(planter->problem, shape->rows * copies(planter), &planter->first_row));
    OK(conic_add_free(planter->problem, shape->free * copies(planter), &planter->first_free));
    for (int k = 0; k < shape->scalars; k++)
        plant_scalar(planter, -1);
    for (int k = 0; shape->slacks && k < shape->rows; k++)
        plant_scalar(planter, shape->shared_rows + k);
    for (int k = 0; k < shape->blocks; k++)
        plant_block(planter);
    for (int k = 0; k < shape->shared_free + shape->free; k++)
        plant_free(planter, k);
}

static inline ConicProblem *plant(MPI_Comm comm, Shape shape, double *optimum)
{
    Planter planter = {.shape = shape};
    int rank, ranks;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    OK(conic_problem_create(comm, shape.shared_rows * copies(&planter), shape.shared_free * copies(&planter),
                            &planter.problem));
    for (planter.part = rank; planter.part < shape.parts; planter.part += ranks)
        plant_part(&planter);
    OK(conic_problem_assemble(planter.problem));
    MPI_Allreduce(&planter.optimum, optimum, 1, MPI_DOUBLE, MPI_SUM, comm);
    return planter.problem;
}

static inline ConicProgress run_to_end(ConicSolver *solver)
{
    ConicProgress progress;
    do
        OK(conic_solver_step(solver, &progress));
    while (progress.status == CONIC_RUNNING);
    return progress;
}

/* Destroys the problem. */
static inline ConicProgress solve(ConicProblem *problem, double tolerance)
{
    ConicSolver *solver;
    OK(conic_solver_create(problem, &(ConicOptions){.tolerance = tolerance}, &solver));
    const ConicProgress progress = run_to_end(solver);
    OK(conic_solver_destroy(&solver));
    OK(conic_problem_destroy(&problem));
    return progress;
}

static inline void assert_close(double value, double expected, double tolerance)
{
    if (!(fabs(value - expected) <= tolerance * (1 + fabs(expected))))
        fail_msg("%.12g is not within %g of %.12g", value, tolerance, expected);
}

static inline void start_petsc(int *argc, char ***argv)
{
    openblas_set_num_threads(1);
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    if (!getenv("OMPI_COMM_WORLD_SIZE")) /* lone processes would race on one session folder */
        setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", getenv("OMPI_COMM_WORLD_SIZE") ? "self,vader" : "self", 0);
    OK(PetscInitialize(argc, argv, NULL, NULL));
}

#endif
