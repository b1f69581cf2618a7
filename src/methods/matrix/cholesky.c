#include "methods/matrix/cholesky.h"

#include "conic/dense.h"
#include "flow/algebra.h"
#include "methods/matrix/draft.h"

static const double MOST_ENTRIES = 2e7, MOST_SPARSE_WORK = 5e9, LEAST_SHIFT = 1e-13, SHIFT_RATIO = 64;

enum { MOST_DENSE_ORDER = 4100 };

/* Row k of `factor` is column k of L, diagonal first, in the order of elimination. */
typedef struct {
    PetscInt n;
    PetscInt *order, *parent;
    Csr lower; /* the permuted triangle */
    Csr factor;
    double *dense; /* in place of those, when the matrix is nearly full */
    bool fits;
} Cholesky;

static PetscErrorCode choose_order(PetscInt *order, const Csr *matrix)
{
#ifdef PETSC_HAVE_SUITESPARSE
    const MatOrderingType type = MATORDERINGAMD;
#else
    const MatOrderingType type = MATORDERINGQMD;
#endif
    Csr sorted;
    Mat wrapped;
    IS rows, columns;
    const PetscInt *indices;

    PetscFunctionBeginUser;
    csr_init_transpose(&sorted, matrix);
    PetscCall(csr_wrap(&sorted, &wrapped));
    PetscCall(MatGetOrdering(wrapped, type, &rows, &columns));
    PetscCall(ISGetIndices(rows, &indices));
    PetscCall(PetscArraycpy(order, indices, matrix->rows));
    PetscCall(ISRestoreIndices(rows, &indices));
    PetscCall(ISDestroy(&rows));
    PetscCall(ISDestroy(&columns));
    PetscCall(MatDestroy(&wrapped));
    csr_clear(&sorted);
    PetscFunctionReturn(0);
}

static void permute(Cholesky *cholesky, const Csr *matrix)
{
    PetscInt *place = ZEROS(PetscInt, cholesky->n);
    for (PetscInt i = 0; i < cholesky->n; i++)
        place[cholesky->order[i]] = i;
    csr_init(&cholesky->lower, cholesky->n);
    for (PetscInt i = 0; i < cholesky->n; i++) {
        for (PetscInt k = matrix->start[cholesky->order[i]]; k < matrix->start[cholesky->order[i] + 1]; k++)
            if (place[matrix->index[k]] <= i)
                csr_push(&cholesky->lower, place[matrix->index[k]], matrix->value[k]);
        csr_end_row(&cholesky->lower);
    }
    flint_free(place);
}

/* Row i of L is the paths in the elimination tree from the entries of row i of the matrix up to i. They end up in
 * stack[top..n), children first. */
static PetscInt find_row(const Cholesky *cholesky, PetscInt i, PetscInt *stack, PetscInt *seen)
{
    PetscInt top = cholesky->n;
    seen[i] = i + 1;
    for (PetscInt k = cholesky->lower.start[i]; k < cholesky->lower.start[i + 1]; k++) {
        PetscInt length = 0;
        for (PetscInt j = cholesky->lower.index[k]; seen[j] != i + 1; j = cholesky->parent[j]) {
            if (!cholesky->parent[j])
                cholesky->parent[j] = i;
            stack[length++] = j;
            seen[j] = i + 1;
        }
        while (length > 0)
            stack[--top] = stack[--length];
    }
    return top;
}

static void analyse(Cholesky *cholesky)
{
    const PetscInt n = cholesky->n;
    PetscInt *stack = ZEROS(PetscInt, 3 * n), *seen = stack + n, *counts = seen + n;
    double entries = 0, work = 0;
    for (PetscInt i = 0; i < n && entries < MOST_ENTRIES; i++)
        for (PetscInt top = find_row(cholesky, i, stack, seen); top < n; top++) {
            work += (double)++counts[stack[top]];
            entries++;
        }
    cholesky->fits = entries < MOST_ENTRIES && work < MOST_SPARSE_WORK;
    csr_init(&cholesky->factor, n);
    for (PetscInt j = 0; cholesky->fits && j < n; j++) {
        for (PetscInt k = 0; k <= counts[j]; k++)
            csr_push(&cholesky->factor, j, 0);
        csr_end_row(&cholesky->factor);
    }
    flint_free(stack);
}

static PetscErrorCode cholesky_init(Cholesky *cholesky, const Csr *matrix)
{
    const PetscInt n = matrix->rows;

    PetscFunctionBeginUser;
    *cholesky = (Cholesky){.n = n, .order = ZEROS(PetscInt, 2 * n), .fits = true};
    cholesky->parent = cholesky->order + n;
    for (PetscInt i = 0; i < n; i++)
        cholesky->order[i] = i;
    if (n <= MOST_DENSE_ORDER && (double)csr_count(matrix) > 0.1 * n * n)
        cholesky->dense = ZEROS(double, (size_t)n *n);
    else if (csr_count(matrix) > n)
        PetscCall(choose_order(cholesky->order, matrix));
    permute(cholesky, matrix);
    if (!cholesky->dense)
        analyse(cholesky);
    PetscFunctionReturn(0);
}

static void cholesky_clear(Cholesky *cholesky)
{
    flint_free(cholesky->order);
    flint_free(cholesky->dense);
    csr_clear(&cholesky->lower);
    csr_clear(&cholesky->factor);
}

/* Row after row, each by a sparse triangular solve. */
static bool factor_sparse(Cholesky *cholesky, double shift)
{
    const PetscInt n = cholesky->n;
    Csr *L = &cholesky->factor;
    PetscInt *stack = ZEROS(PetscInt, 3 * n), *seen = stack + n, *ends = seen + n;
    double *row = ZEROS(double, n), pivot = 1;
    for (PetscInt i = 0; i < n && pivot > 0; i++) {
        csr_add_row(row, 1, &cholesky->lower, i);
        pivot = row[i] - shift;
        row[i] = 0;
        for (PetscInt top = find_row(cholesky, i, stack, seen); top < n; top++) {
            const PetscInt j = stack[top];
            const double entry = row[j] / L->value[L->start[j]];
            row[j] = 0;
            for (PetscInt k = L->start[j] + 1; k < ends[j]; k++)
                row[L->index[k]] -= L->value[k] * entry;
            pivot -= entry * entry;
            L->index[ends[j]] = i;
            L->value[ends[j]++] = entry;
        }
        L->value[L->start[i]] = sqrt(pivot);
        ends[i] = L->start[i] + 1;
    }
    flint_free(stack);
    flint_free(row);
    return pivot > 0;
}

/* Leaves L' in the upper triangle by rows, which is L by columns. */
static bool factor_dense(Cholesky *cholesky, double shift)
{
    const size_t n = (size_t)cholesky->n;
    const Csr *lower = &cholesky->lower;
    memset(cholesky->dense, 0, n * n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        for (PetscInt k = lower->start[i]; k < lower->start[i + 1]; k++)
            cholesky->dense[i + lower->index[k] * n] = lower->value[k];
        cholesky->dense[i + i * n] -= shift;
    }
    return dense_cholesky((int)n, cholesky->dense, (int)n);
}

static bool factor(Cholesky *cholesky, double shift)
{
    return cholesky->fits && (cholesky->dense ? factor_dense : factor_sparse)(cholesky, shift);
}

/* Leaves the factor of the matrix less the largest shift that it finds, from `largest` down. */
static double factor_shifted(Cholesky *cholesky, double largest)
{
    if (factor(cholesky, largest))
        return largest;
    if (!factor(cholesky, largest * LEAST_SHIFT))
        return 0;
    for (int tries = 1; pow(SHIFT_RATIO, -tries) > LEAST_SHIFT; tries++)
        if (factor(cholesky, largest * pow(SHIFT_RATIO, -tries)))
            return largest * pow(SHIFT_RATIO, -tries);
    return 0;
}

static double least_diagonal(const Csr *matrix)
{
    double least = INFINITY;
    for (PetscInt i = 0; i < matrix->rows; i++)
        least = fmin(least, csr_diagonal(matrix, i));
    return least;
}

PetscErrorCode cholesky_floor(double *floor, const Csr *matrix)
{
    Cholesky cholesky;

    PetscFunctionBeginUser;
    PetscCall(cholesky_init(&cholesky, matrix));
    *floor = least_diagonal(matrix) > 0 ? factor_shifted(&cholesky, least_diagonal(matrix) / SHIFT_RATIO) : 0;
    cholesky_clear(&cholesky);
    PetscFunctionReturn(0);
}

/* The rows of L have at most length 1, so an entry of L L' moves by about the precision. */
static json_t *squares_to_json(Cholesky *cholesky, double shift, const double *units, PetscInt order)
{
    const PetscInt n = cholesky->n;
    const Csr *L = &cholesky->factor;
    SparseBuilder builder = {0};
    const double precision = shift / 4 / (cholesky->dense ? n : PetscMin(n, 16 * csr_count(L) / n));
    for (PetscInt j = 0; j < n; j++)
        for (PetscInt k = cholesky->dense ? j : L->start[j]; k < (cholesky->dense ? n : L->start[j + 1]); k++) {
            const PetscInt i = cholesky->dense ? k : cholesky->order[L->index[k]];
            const double value = cholesky->dense ? cholesky->dense[k + (size_t)j * n] : L->value[k];
            builder_add_rounded(&builder, j, i, value / units[i], precision / units[i]);
        }
    return builder_to_json(&builder, n, order);
}

static bool diagonal_dominates(const Csr *matrix)
{
    for (PetscInt i = 0; i < matrix->rows; i++) {
        double sum = 0;
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            sum += fabs(matrix->value[k]);
        if (!(sum < (2 - 1e-9) * csr_diagonal(matrix, i)))
            return false;
    }
    return true;
}

/* With ones on the diagonal, such an entry makes a minor of order 2 negative. */
static bool has_large_entry(const Csr *matrix)
{
    return vector_largest(matrix->value, (int)csr_count(matrix)) > 1 + 1e-9;
}

PetscErrorCode cholesky_identity(json_t **identity, const Csr *matrix, PetscInt order)
{
    Cholesky cholesky = {0};
    Csr scaled;

    PetscFunctionBeginUser;
    *identity = diagonal_dominates(matrix) ? json_object() : NULL;
    if (*identity || !(least_diagonal(matrix) > 0))
        PetscFunctionReturn(0);
    double *units = ZEROS(double, order);
    for (PetscInt i = 0; i < order; i++)
        units[i] = i < matrix->rows ? 1 / sqrt(csr_diagonal(matrix, i)) : 1;
    csr_init_transpose(&scaled, matrix);
    csr_scale(&scaled, units, units);
    const bool hopeful = !has_large_entry(&scaled);
    if (hopeful)
        PetscCall(cholesky_init(&cholesky, &scaled));
    csr_clear(&scaled);
    const double shift = hopeful ? factor_shifted(&cholesky, 1 / SHIFT_RATIO) : 0;
    if (hopeful && shift > 0)
        *identity = json_pack("{so*so*}", "squares", squares_to_json(&cholesky, shift, units, order), "units",
                              row_to_json(units, order, 0.25));
    cholesky_clear(&cholesky);
    flint_free(units);
    PetscFunctionReturn(0);
}
