#include "methods/matrix/compressed.h"

#include "flow/algebra.h"

static const double MOST_OPERATIONS = 1e11;

static void init_with_room(Compressed *matrix, PetscInt columns, PetscInt row_room, PetscInt room)
{
    *matrix = (Compressed){.columns = columns, .row_room = row_room, .room = room};
    matrix->start = ZEROS(PetscInt, row_room + 1);
    matrix->index = ZEROS(PetscInt, room);
    matrix->value = ZEROS(double, room);
}

void compressed_init(Compressed *matrix, PetscInt columns)
{
    init_with_room(matrix, columns, 16, 16);
}

/* The end of the open row is start[rows + 1]. */
void compressed_push(Compressed *matrix, PetscInt column, double value)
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

void compressed_end_row(Compressed *matrix)
{
    if (++matrix->rows >= matrix->row_room) {
        matrix->row_room = 2 * matrix->rows;
        matrix->start = flint_realloc(matrix->start, (matrix->row_room + 2) * sizeof *matrix->start);
    }
    matrix->start[matrix->rows + 1] = matrix->start[matrix->rows];
}

void compressed_init_exact(Compressed *matrix, const SparseMatrix *exact)
{
    init_with_room(matrix, (PetscInt)exact->columns, (PetscInt)exact->rows + 1, (PetscInt)sparse_matrix_count(exact));
    for (slong i = 0; i < exact->rows; i++) {
        for (slong k = exact->start[i]; k < exact->start[i + 1]; k++)
            compressed_push(matrix, exact->column[k], sparse_matrix_get_d(exact, k));
        compressed_end_row(matrix);
    }
}

void compressed_init_transpose(Compressed *transposed, const Compressed *matrix)
{
    init_with_room(transposed, matrix->rows, matrix->columns, compressed_count(matrix));
    transposed->rows = matrix->columns;
    PetscInt *next = transposed->start + 1;
    for (PetscInt k = 0; k < compressed_count(matrix); k++)
        next[matrix->index[k] + 1]++;
    for (PetscInt j = 1; j <= matrix->columns; j++)
        next[j] += next[j - 1];
    for (PetscInt i = 0; i < matrix->rows; i++)
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            transposed->index[next[matrix->index[k]]] = i;
            transposed->value[next[matrix->index[k]]++] = matrix->value[k];
        }
}

void compressed_sort(Compressed *matrix)
{
    Compressed transposed;
    compressed_init_transpose(&transposed, matrix);
    compressed_clear(matrix);
    compressed_init_transpose(matrix, &transposed);
    compressed_clear(&transposed);
}

void compressed_init_dense(Compressed *matrix, const double *dense, PetscInt rows, PetscInt columns)
{
    compressed_init(matrix, columns);
    for (size_t i = 0; i < (size_t)rows; i++) {
        for (PetscInt j = 0; j < columns; j++)
            if (dense[i + (size_t)j * rows] != 0)
                compressed_push(matrix, j, dense[i + (size_t)j * rows]);
        compressed_end_row(matrix);
    }
}

/* `places` holds where each column was last put, plus 1. */
static void accumulate_row(Compressed *sum, PetscInt *places, double weight, const Compressed *matrix, PetscInt row)
{
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
        const PetscInt j = matrix->index[k];
        if (places[j] <= sum->start[sum->rows]) {
            compressed_push(sum, j, 0);
            places[j] = sum->start[sum->rows + 1];
        }
        sum->value[places[j] - 1] += weight * matrix->value[k];
    }
}

void compressed_init_sum(Compressed *sum, const Compressed *a, const Compressed *b, double weight, const Compressed *c)
{
    compressed_init(sum, (b ? b : a)->columns);
    PetscInt *places = ZEROS(PetscInt, sum->columns);
    for (PetscInt i = 0; i < a->rows; i++) {
        for (PetscInt k = a->start[i]; b && k < a->start[i + 1]; k++)
            accumulate_row(sum, places, a->value[k], b, a->index[k]);
        if (!b)
            accumulate_row(sum, places, 1, a, i);
        if (c)
            accumulate_row(sum, places, weight, c, i);
        compressed_end_row(sum);
    }
    flint_free(places);
}

void compressed_clear(Compressed *matrix)
{
    flint_free(matrix->start);
    flint_free(matrix->index);
    flint_free(matrix->value);
    *matrix = (Compressed){0};
}

double compressed_diagonal(const Compressed *matrix, PetscInt row)
{
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        if (matrix->index[k] == row)
            return matrix->value[k];
    return 0;
}

void compressed_apply(double *y, double weight, const Compressed *matrix, const double *x)
{
    for (PetscInt i = 0; i < matrix->rows; i++)
        y[i] += weight * compressed_dot(matrix, i, x);
}

void compressed_scale(Compressed *matrix, const double *left, const double *right)
{
    for (PetscInt i = 0; i < matrix->rows; i++)
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            matrix->value[k] = matrix->value[k] * (right ? right[matrix->index[k]] : 1) * (left ? left[i] : 1);
}

double compressed_product_work(const Compressed *a, const Compressed *b)
{
    double work = 0;
    for (PetscInt k = 0; k < compressed_count(a); k++)
        work += (double)compressed_length(b, a->index[k]);
    return work;
}

PetscErrorCode compressed_wrap(const Compressed *matrix, Mat *wrapped)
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

PetscErrorCode compressed_solve(const Compressed *matrix, double *b, double memory_limit, bool *solved)
{
    Mat wrapped, factor;
    Vec rhs, solution;

    PetscFunctionBeginUser;
    *solved = compressed_count(matrix) > 0 && isfinite(vector_norm(matrix->value, (int)compressed_count(matrix)));
    if (!*solved)
        PetscFunctionReturn(0);
    PetscCall(compressed_wrap(matrix, &wrapped));
    PetscCall(MatGetFactor(wrapped, MATSOLVERMUMPS, MAT_FACTOR_LU, &factor));
    PetscCall(factor_if_affordable(factor, wrapped, memory_limit, solved));
    if (*solved) {
        PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, matrix->rows, b, &solution));
        PetscCall(VecDuplicate(solution, &rhs));
        PetscCall(VecCopy(solution, rhs));
        PetscCall(MatSolve(factor, rhs, solution));
        PetscCall(VecDestroy(&rhs));
        PetscCall(VecDestroy(&solution));
        *solved = isfinite(vector_norm(b, (int)matrix->rows));
    }
    PetscCall(MatDestroy(&factor));
    PetscCall(MatDestroy(&wrapped));
    PetscFunctionReturn(0);
}
