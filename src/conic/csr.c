#include "conic/csr.h"

#include "conic/dense.h"

static const double MOST_OPERATIONS = 1e11;

static void init_with_room(Csr *matrix, PetscInt columns, PetscInt row_room, PetscInt room)
{
    *matrix = (Csr){.columns = columns, .row_room = row_room, .room = room};
    matrix->start = flint_calloc((size_t)row_room + 2, sizeof(PetscInt));
    matrix->index = flint_malloc(((size_t)room + 1) * sizeof(PetscInt));
    matrix->value = flint_malloc(((size_t)room + 1) * sizeof(double));
}

void csr_init(Csr *matrix, PetscInt columns)
{
    init_with_room(matrix, columns, 16, 16);
}

/* The end of the open row is start[rows + 1]. */
void csr_push(Csr *matrix, PetscInt column, double value)
{
    const PetscInt place = matrix->start[matrix->rows + 1]++;
    if (place >= matrix->room) {
        matrix->room += matrix->room / 2 + 16;
        matrix->index = flint_realloc(matrix->index, matrix->room * sizeof *matrix->index);
        matrix->value = flint_realloc(matrix->value, matrix->room * sizeof *matrix->value);
    }
    matrix->index[place] = column;
    matrix->value[place] = value;
}

void csr_end_row(Csr *matrix)
{
    if (++matrix->rows >= matrix->row_room) {
        matrix->row_room = 2 * matrix->rows;
        matrix->start = flint_realloc(matrix->start, (matrix->row_room + 2) * sizeof *matrix->start);
    }
    matrix->start[matrix->rows + 1] = matrix->start[matrix->rows];
}

void csr_init_exact(Csr *matrix, const SparseMatrix *exact)
{
    init_with_room(matrix, (PetscInt)exact->columns, (PetscInt)exact->rows + 1, (PetscInt)sparse_matrix_count(exact));
    for (slong i = 0; i < exact->rows; i++) {
        for (slong k = exact->start[i]; k < exact->start[i + 1]; k++)
            csr_push(matrix, exact->column[k], sparse_matrix_get_d(exact, k));
        csr_end_row(matrix);
    }
}

void csr_init_transpose(Csr *transposed, const Csr *matrix)
{
    init_with_room(transposed, matrix->rows, matrix->columns, csr_count(matrix));
    transposed->rows = matrix->columns;
    PetscInt *next = transposed->start + 1;
    for (PetscInt k = 0; k < csr_count(matrix); k++)
        next[matrix->index[k] + 1]++;
    for (PetscInt j = 1; j <= matrix->columns; j++)
        next[j] += next[j - 1];
    for (PetscInt i = 0; i < matrix->rows; i++)
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            transposed->index[next[matrix->index[k]]] = i;
            transposed->value[next[matrix->index[k]]++] = matrix->value[k];
        }
}

void csr_sort(Csr *matrix)
{
    Csr transposed;
    csr_init_transpose(&transposed, matrix);
    csr_clear(matrix);
    csr_init_transpose(matrix, &transposed);
    csr_clear(&transposed);
}

void csr_init_dense(Csr *matrix, const double *dense, PetscInt rows, PetscInt columns)
{
    csr_init(matrix, columns);
    for (size_t i = 0; i < (size_t)rows; i++) {
        for (PetscInt j = 0; j < columns; j++)
            if (dense[i + (size_t)j * rows] != 0)
                csr_push(matrix, j, dense[i + (size_t)j * rows]);
        csr_end_row(matrix);
    }
}

/* `places` holds where each column was last put, plus 1. */
static void accumulate_row(Csr *sum, PetscInt *places, double weight, const Csr *matrix, PetscInt row)
{
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
        const PetscInt j = matrix->index[k];
        if (places[j] <= sum->start[sum->rows]) {
            csr_push(sum, j, 0);
            places[j] = sum->start[sum->rows + 1];
        }
        sum->value[places[j] - 1] += weight * matrix->value[k];
    }
}

void csr_init_sum(Csr *sum, const Csr *a, const Csr *b, double weight, const Csr *c)
{
    csr_init(sum, (b ? b : a)->columns);
    PetscInt *places = flint_calloc((size_t)sum->columns + 1, sizeof *places);
    for (PetscInt i = 0; i < a->rows; i++) {
        for (PetscInt k = a->start[i]; b && k < a->start[i + 1]; k++)
            accumulate_row(sum, places, a->value[k], b, a->index[k]);
        if (!b)
            accumulate_row(sum, places, 1, a, i);
        if (c)
            accumulate_row(sum, places, weight, c, i);
        csr_end_row(sum);
    }
    flint_free(places);
}

void csr_clear(Csr *matrix)
{
    flint_free(matrix->start);
    flint_free(matrix->index);
    flint_free(matrix->value);
    *matrix = (Csr){0};
}

double csr_diagonal(const Csr *matrix, PetscInt row)
{
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        if (matrix->index[k] == row)
            return matrix->value[k];
    return 0;
}

void csr_apply(double *y, double weight, const Csr *matrix, const double *x)
{
    for (PetscInt i = 0; i < matrix->rows; i++)
        y[i] += weight * csr_dot(matrix, i, x);
}

void csr_scale(Csr *matrix, const double *left, const double *right)
{
    for (PetscInt i = 0; i < matrix->rows; i++)
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            matrix->value[k] = matrix->value[k] * (right ? right[matrix->index[k]] : 1) * (left ? left[i] : 1);
}

double csr_product_work(const Csr *a, const Csr *b)
{
    double work = 0;
    for (PetscInt k = 0; k < csr_count(a); k++)
        work += (double)csr_length(b, a->index[k]);
    return work;
}

PetscErrorCode csr_wrap(const Csr *matrix, Mat *wrapped)
{
    PetscFunctionBeginUser;
    PetscCall(MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, matrix->rows, matrix->columns, matrix->start, matrix->index,
                                        matrix->value, wrapped));
    PetscFunctionReturn(0);
}

static PetscErrorCode factor_if_affordable(Mat factor, Mat matrix, double memory_limit, bool *factored)
{
    enum { EXTRA_WORKSPACE = 14, PERCENT = 100, FORESEEN_MEGABYTES = 16, FORESEEN_OPERATIONS = 1 };
    MatFactorInfo info;
    MatFactorError error;
    PetscInt megabytes;
    PetscReal operations;

    PetscFunctionBeginUser;
    PetscCall(MatFactorInfoInitialize(&info));
    PetscCall(MatMumpsSetIcntl(factor, EXTRA_WORKSPACE, PERCENT));
    PetscCall(MatLUFactorSymbolic(factor, matrix, NULL, NULL, &info));
    PetscCall(MatMumpsGetInfog(factor, FORESEEN_MEGABYTES, &megabytes));
    PetscCall(MatMumpsGetRinfog(factor, FORESEEN_OPERATIONS, &operations));
    *factored = 1e6 * (double)megabytes <= memory_limit && operations <= MOST_OPERATIONS;
    if (*factored) {
        PetscCall(MatLUFactorNumeric(factor, matrix, &info));
        PetscCall(MatFactorGetError(factor, &error));
        *factored = error == MAT_FACTOR_NOERROR;
    }
    PetscFunctionReturn(0);
}

PetscErrorCode csr_solve(const Csr *matrix, double *b, double memory_limit, bool *solved)
{
    Mat wrapped, factor;
    Vec rhs, solution;

    PetscFunctionBeginUser;
    *solved = csr_count(matrix) > 0 && isfinite(dense_largest((size_t)csr_count(matrix), matrix->value));
    if (!*solved)
        PetscFunctionReturn(0);
    PetscCall(csr_wrap(matrix, &wrapped));
    PetscCall(MatGetFactor(wrapped, MATSOLVERMUMPS, MAT_FACTOR_LU, &factor));
    PetscCall(factor_if_affordable(factor, wrapped, memory_limit, solved));
    if (*solved) {
        PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, matrix->rows, b, &solution));
        PetscCall(VecDuplicate(solution, &rhs));
        PetscCall(VecCopy(solution, rhs));
        PetscCall(MatSolve(factor, rhs, solution));
        PetscCall(VecDestroy(&rhs));
        PetscCall(VecDestroy(&solution));
        *solved = isfinite(dense_largest((size_t)matrix->rows, b));
    }
    PetscCall(MatDestroy(&factor));
    PetscCall(MatDestroy(&wrapped));
    PetscFunctionReturn(0);
}
