#include "conic/blocks_newton.h"

#include "conic/small.h"

PetscErrorCode blocks_newton_init(BlocksNewton *newton, const BlockProblem *problem)
{
    const Columns *columns = &problem->columns;
    const PetscInt entries = columns->start[columns->count];
    Columns *touched = &newton->touched;

    PetscFunctionBeginUser;
    *newton = (BlocksNewton){.problem = problem, .touched.count = problem->block_count};
    PetscCall(PetscCalloc1(problem->block_count + 1, &touched->start));
    PetscCall(PetscMalloc1(entries + 1, &touched->index));
    PetscCall(PetscMalloc1(entries + 1, &newton->local));
    for (PetscInt b = 0, v = 0; b < problem->block_count; v += small_size((int)problem->orders[b++])) {
        const PetscInt first = columns->start[v], end = columns->start[v + small_size((int)problem->orders[b])];
        PetscInt count = end - first, *rows = touched->index + touched->start[b];
        PetscCall(PetscArraycpy(rows, columns->index + first, count));
        PetscCall(PetscSortRemoveDupsInt(&count, rows));
        for (PetscInt k = first; k < end; k++)
            PetscCall(PetscFindInt(columns->index[k], count, rows, newton->local + k));
        touched->start[b + 1] = touched->start[b] + count;
        newton->pairs += (size_t)count * (size_t)(count + 1) / 2;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode blocks_newton_allocate(BlocksNewton *newton)
{
    const BlockProblem *problem = newton->problem;
    const Columns *touched = &newton->touched;
    PetscInt *rows, *columns, widest = 0;
    size_t pair = 0;

    PetscFunctionBeginUser;
    PetscCall(PetscMalloc2(newton->pairs + 1, &rows, newton->pairs + 1, &columns));
    for (PetscInt b = 0; b < problem->block_count; b++) {
        widest = PetscMax(widest, touched->start[b + 1] - touched->start[b]);
        for (PetscInt r = touched->start[b]; r < touched->start[b + 1]; r++)
            for (PetscInt s = r; s < touched->start[b + 1]; s++) {
                rows[pair] = touched->index[r];
                columns[pair++] = touched->index[s];
            }
    }
    PetscCall(MatCreate(problem->comm, &newton->matrix));
    PetscCall(MatSetSizes(newton->matrix, problem->rows, problem->rows, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetType(newton->matrix, MATAIJ));
    PetscCall(MatSetPreallocationCOO(newton->matrix, (PetscCount)newton->pairs, rows, columns));
    PetscCall(PetscFree2(rows, columns));
    PetscCall(PetscMalloc2(newton->pairs + 1, &newton->values, widest + 1, &newton->work));
    PetscFunctionReturn(0);
}

typedef struct {
    int order;
    PetscInt rows;
    const PetscInt *start; /* of its variables' columns */
    double x[SMALL_MOST_ORDER * SMALL_MOST_ORDER], w[SMALL_MOST_ORDER * SMALL_MOST_ORDER];
} BlockAtHand;

/* image = A(X E W), where E is the symmetric matrix that picks entry (i, j). */
static void apply_entry(double *restrict image, const BlocksNewton *newton, const BlockAtHand *block, int i, int j)
{
    const int n = block->order;
    const double *xi = block->x + (size_t)i * n, *xj = block->x + (size_t)j * n;
    const double *wi = block->w + (size_t)i * n, *wj = block->w + (size_t)j * n;
    const double *value = newton->problem->columns.value;
    const PetscInt *start = block->start;
    memset(image, 0, block->rows * sizeof *image);
    for (int a = 0; a < n; a++)
        for (int b = 0; b <= a; b++, start++) {
            const double entry = (xi[a] * wj[b] + xi[b] * wj[a] + xj[a] * wi[b] + xj[b] * wi[a]) / 4;
            for (PetscInt k = start[0]; k < start[1]; k++)
                image[newton->local[k]] += value[k] * entry;
        }
}

/* Where row r of a packed upper triangle would have its entry 0. */
static size_t row_offset(size_t rows, size_t r)
{
    return r * rows - r * (r + 1) / 2;
}

static void add_block(double *restrict triangle, const BlocksNewton *newton, const BlockAtHand *block)
{
    const double *value = newton->problem->columns.value;
    const PetscInt *start = block->start;
    double *restrict image = newton->work;
    for (int i = 0; i < block->order; i++)
        for (int j = 0; j <= i; j++, start++) {
            apply_entry(image, newton, block, i, j);
            for (PetscInt k = start[0]; k < start[1]; k++) {
                double *row = triangle + row_offset(block->rows, newton->local[k]);
                for (PetscInt s = newton->local[k]; s < block->rows; s++)
                    row[s] += value[k] * image[s];
            }
        }
}

PetscErrorCode blocks_newton_assemble(BlocksNewton *newton, const double *x, const double *w, double shift)
{
    const BlockProblem *problem = newton->problem;
    double *triangle = newton->values;
    BlockAtHand block;

    PetscFunctionBeginUser;
    PetscCall(PetscArrayzero(newton->values, newton->pairs));
    for (PetscInt b = 0, v = 0; b < problem->block_count; b++, v += small_size(block.order)) {
        block.order = (int)problem->orders[b];
        block.rows = newton->touched.start[b + 1] - newton->touched.start[b];
        block.start = problem->columns.start + v;
        small_unpack(block.x, block.order, x + v);
        small_unpack(block.w, block.order, w + v);
        add_block(triangle, newton, &block);
        for (PetscInt r = 0; r < block.rows; r++)
            triangle[row_offset(block.rows, r) + r] *= 1 + shift;
        triangle += row_offset(block.rows, block.rows) + block.rows;
    }
    PetscCall(MatSetValuesCOO(newton->matrix, newton->values, INSERT_VALUES));
    PetscFunctionReturn(0);
}

PetscErrorCode blocks_newton_clear(BlocksNewton *newton)
{
    PetscFunctionBeginUser;
    PetscCall(MatDestroy(&newton->matrix));
    PetscCall(columns_clear(&newton->touched));
    PetscCall(PetscFree(newton->local));
    PetscCall(PetscFree2(newton->values, newton->work));
    PetscFunctionReturn(0);
}
