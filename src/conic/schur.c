#include "conic/schur.h"

#include "conic/dense.h"

/* Dense columns go through dsyrk this many at a time, which keeps them in the cache. */
enum { CHUNK = 256 };

size_t schur_work(const Front *front)
{
    size_t work = front->pivots == 0 ? (size_t)CHUNK * (size_t)front->size : 0;
    for (PetscInt p = 0; p < front->piece_count; p++) {
        const size_t n = (size_t)front->pieces[p].block.order;
        work = PetscMax(work, 3 * n * n + n);
    }
    return work;
}

static void add_sparse_scalar(PetscInt count, const PetscInt *index, const double *value, double weight,
                              double *const *columns)
{
    for (PetscInt a = 0; a < count; a++) {
        double *column = columns[index[a]];
        const double factor = weight * value[a];
        for (PetscInt b = a; column && b < count; b++)
            column[index[b]] += factor * value[b];
    }
}

static void expand_scalar(int size, PetscInt count, const PetscInt *index, const double *value, double factor,
                          double *restrict dense)
{
    if (count == size) {
        for (int k = 0; k < size; k++)
            dense[k] = factor * value[k];
        return;
    }
    memset(dense, 0, (size_t)size * sizeof(double));
    for (PetscInt k = 0; k < count; k++)
        dense[index[k]] = factor * value[k];
}

/* M += (x / z) a a' for each scalar's column a. */
static void add_scalars(const Front *front, Weights weights, double *const *columns, double *chunk)
{
    const Columns *scalars = &front->scalars;
    const int size = front->size;
    int waiting = 0;
    for (PetscInt s = 0; s < scalars->count; s++) {
        const PetscInt variable = front->variables ? front->variables[s] : s;
        const PetscInt first = scalars->start[s], count = scalars->start[s + 1] - first;
        const double weight = weights.x[variable] * weights.z_inverse[variable];
        if (front->pivots > 0 || count < 4 || 5 * count < size)
            add_sparse_scalar(count, scalars->index + first, scalars->value + first, weight, columns);
        else
            expand_scalar(size, count, scalars->index + first, scalars->value + first, sqrt(weight),
                          chunk + (size_t)waiting++ * (size_t)size);
        if (waiting == CHUNK || (waiting > 0 && s == scalars->count - 1)) {
            cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, size, waiting, 1, chunk, size, 1, columns[0], size);
            waiting = 0;
        }
    }
}

/* One block's share of one column: the terms from `first` to `last` are its row's, and those up to `end` follow. */
typedef struct {
    size_t n;
    const double *x, *z_inverse;
    const Term *first, *last, *end;
} BlockRow;

/* Each pair of terms costs O(1), whatever the order of the block. */
static void add_by_terms(const BlockRow *row, double *restrict column)
{
    for (const Term *own = row->first; own != row->last; own++) {
        const double *xi = row->x + (size_t)own->i * row->n, *zi = row->z_inverse + (size_t)own->i * row->n;
        const double *xj = row->x + (size_t)own->j * row->n, *zj = row->z_inverse + (size_t)own->j * row->n;
        const double value = own->value;
        for (const Term *other = row->first; other != row->end; other++) {
            const int i = other->i, j = other->j;
            column[other->position] +=
                value * other->value * ((xi[i] * zj[j] + xi[j] * zj[i]) + (xj[i] * zi[j] + xj[j] * zi[i]));
        }
    }
}

/* The indices that the row's matrix A uses. Column s of `left` is X's column at the s-th of them, and column s of
 * `right` is that of inv(Z) A. Returns their number. */
static int gather_support(const BlockRow *row, double *left, double *right, int *slots)
{
    const size_t n = row->n;
    int used = 0;
    memset(slots, -1, n * sizeof(int));
    for (const Term *term = row->first; term != row->last; term++)
        for (int side = 0; side < 2; side++) {
            const size_t i = (size_t)(side ? term->i : term->j), j = (size_t)(side ? term->j : term->i);
            if (slots[i] < 0) {
                memcpy(left + (size_t)used * n, row->x + i * n, n * sizeof(double));
                memset(right + (size_t)used * n, 0, n * sizeof(double));
                slots[i] = used++;
            }
            cblas_daxpy((int)n, term->value, row->z_inverse + j * n, 1, right + (size_t)slots[i] * n, 1);
        }
    return used;
}

static void form_sparse_product(const BlockRow *row, double *product, double *work)
{
    const int n = (int)row->n;
    double *left = work, *right = left + row->n * row->n;
    const int used = gather_support(row, left, right, (int *)(right + row->n * row->n));
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, n, n, used, 1, left, n, right, n, 0, product, n);
}

static void form_dense_product(const BlockRow *row, double *product, double *work)
{
    const int n = (int)row->n;
    memset(product, 0, row->n * row->n * sizeof(double));
    for (const Term *term = row->first; term != row->last; term++) {
        product[term->i + term->j * n] += term->value;
        product[term->j + term->i * n] += term->value;
    }
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, row->x, n, product, n, 0, work, n);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, work, n, row->z_inverse, n, 0, product, n);
}

/* Forms X A inv(Z), and reads each later row's entries from it. */
static void add_by_product(const BlockRow *row, double *restrict column, double *work)
{
    const int n = (int)row->n;
    const bool dense = row->last - row->first > n * (1 + n / 16) / 2;
    double *product = work;
    (dense ? form_dense_product : form_sparse_product)(row, product, work + row->n * row->n);
    for (const Term *term = row->first; term != row->end;) {
        const int position = term->position;
        double sum = 0;
        for (; term != row->end && term->position == position; term++)
            sum += term->value * (product[term->i + term->j * n] + product[term->j + term->i * n]);
        column[position] += sum;
    }
}

static int count_support(const BlockRow *row, bool *seen)
{
    int used = 0;
    memset(seen, 0, row->n * sizeof(bool));
    for (const Term *term = row->first; term != row->last; term++) {
        used += !seen[term->i] + (term->i != term->j && !seen[term->j]);
        seen[term->i] = seen[term->j] = true;
    }
    return used;
}

/* Both costs in units of a pair of terms, as measured. */
static bool product_is_cheaper(const BlockRow *row, double *work)
{
    const double n = (double)row->n, own = (double)(row->last - row->first), later = (double)(row->end - row->first);
    const double used = own < 3 ? 2 * own : count_support(row, (bool *)work);
    return 50 + own * (10 + n / 6) + n * n * (0.1 + used / 50) + later / 2 < own * later;
}

static void add_block(const Front *front, const Piece *piece, Weights weights, double *const *columns, double *work)
{
    BlockRow row = {.n = (size_t)piece->block.order,
                    .x = weights.x + piece->block.offset,
                    .z_inverse = weights.z_inverse + piece->block.offset,
                    .end = front->terms + piece->end};
    for (row.first = front->terms + piece->first; row.first != row.end; row.first = row.last) {
        for (row.last = row.first; row.last != row.end && row.last->position == row.first->position;)
            row.last++;
        double *column = columns[row.first->position];
        if (column && product_is_cheaper(&row, work))
            add_by_product(&row, column, work);
        else if (column)
            add_by_terms(&row, column);
    }
}

void schur_assemble(const Front *front, Weights weights, double *const *columns, double *work)
{
    add_scalars(front, weights, columns, work);
    for (PetscInt p = 0; p < front->piece_count; p++)
        add_block(front, &front->pieces[p], weights, columns, work);
    for (PetscInt k = 0; k < front->coupling_count; k++) {
        const Coupling coupling = front->couplings[k];
        if (columns[coupling.pivot])
            columns[coupling.pivot][coupling.position] = coupling.value;
    }
}
