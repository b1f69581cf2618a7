#include "proof/matrix/products.h"

#include <flint/fmpz_vec.h>

/* A product of long integers costs this many of words, and more with their length. */
enum { LONG_PRODUCT_COST = 20, SUM_BITS = 126 };

static slong largest_bits(const SparseMatrix *matrix)
{
    const slong bits = _fmpz_vec_max_bits(matrix->value, sparse_matrix_count(matrix));
    return FLINT_ABS(bits);
}

/* Sets whether words serve, and returns the work. */
static double plan(bool *in_words, const Product *product, const fmpz_t factor)
{
    const SparseMatrix *left = product->left, *right = product->right;
    const slong left_bits = largest_bits(left), right_bits = right ? largest_bits(right) : 0;
    *in_words = right && FLINT_MAX(left_bits, right_bits) <= FLINT_BITS - 2 &&
                left_bits + right_bits + (slong)FLINT_BIT_COUNT((ulong)left->columns) <= SUM_BITS;
    double count = 0;
    for (slong k = 0; k < sparse_matrix_count(left); k++)
        count += right ? (double)(right->start[left->column[k] + 1] - right->start[left->column[k]]) : 1;
    const double factor_words = (double)fmpz_size(factor);
    const double flush = FLINT_MIN(count, (double)left->rows * (double)(right ? right : left)->columns);
    if (*in_words)
        return count + flush * (LONG_PRODUCT_COST + factor_words);
    return count * (LONG_PRODUCT_COST +
                    (factor_words + (double)left_bits / FLINT_BITS) * (1 + (double)right_bits / FLINT_BITS));
}

bool sum_row_init(SumRow *row, const ProductSum *sum, Error *error)
{
    const Product *products = sum->products;
    const slong width = (products->right ? products->right : products->left)->columns;
    *row = (SumRow){.sum = sum, .width = width};
    row->column = flint_malloc((width + 1) * sizeof *row->column);
    row->value = flint_calloc(width + 1, sizeof *row->value);
    row->listed = flint_calloc(width + 1, sizeof *row->listed);
    row->words = flint_calloc(width + 1, sizeof *row->words);
    fmpz_init_set_ui(row->denominator, 1);
    for (int p = 0; p < sum->count; p++) {
        fmpz_set(row->factors + p, products[p].left->denominator);
        if (products[p].right)
            fmpz_mul(row->factors + p, row->factors + p, products[p].right->denominator);
        fmpz_lcm(row->denominator, row->denominator, row->factors + p);
    }
    double work = 0;
    for (int p = 0; p < sum->count; p++) {
        fmpz_divexact(row->factors + p, row->denominator, row->factors + p);
        fmpz_mul_si(row->factors + p, row->factors + p, products[p].sign);
        work += plan(row->in_words + p, products + p, row->factors + p);
    }
    return work <= LIMIT_PRODUCT_WORK ||
           error_set(error, ERROR_INPUT, "a product of matrices takes %.1e operations, past the limit of %.0e", work,
                     LIMIT_PRODUCT_WORK);
}

void sum_row_clear(SumRow *row)
{
    for (int p = 0; p < MOST_PRODUCTS; p++)
        fmpz_clear(row->factors + p);
    fmpz_clear(row->denominator);
    _fmpz_vec_clear(row->value, row->width);
    flint_free(row->column);
    flint_free(row->listed);
    flint_free(row->words);
}

static void list_columns(SumRow *row, const SparseMatrix *matrix, slong index)
{
    for (slong k = matrix->start[index]; k < matrix->start[index + 1] && row->count < row->width; k++)
        if (!row->listed[matrix->column[k]]) {
            row->listed[matrix->column[k]] = true;
            row->column[row->count++] = matrix->column[k];
        }
}

/* An fmpz of at most FLINT_BITS - 2 bits is the word itself. */
static void add_in_words(SumRow *row, const Product *product, slong index, const fmpz_t factor)
{
    const SparseMatrix *left = product->left, *right = product->right;
    const int *columns = right->column;
    const slong *values = right->value;
    __int128 *words = row->words;
    for (slong k = left->start[index]; k < left->start[index + 1]; k++) {
        const slong inner = left->column[k], weight = left->value[k];
        list_columns(row, right, inner);
        for (slong l = right->start[inner], end = right->start[inner + 1]; l < end; l++)
            words[columns[l]] += (__int128)weight * values[l];
    }
    fmpz_t entry;
    fmpz_init(entry);
    for (const int *j = row->column; j != row->column + row->count; j++)
        if (words[*j]) {
            fmpz_set_signed_uiui(entry, (ulong)(words[*j] >> FLINT_BITS), (ulong)words[*j]);
            fmpz_addmul(row->value + *j, entry, factor);
            words[*j] = 0;
        }
    fmpz_clear(entry);
}

static void add_multiple(SumRow *row, const SparseMatrix *matrix, slong index, const fmpz_t factor)
{
    list_columns(row, matrix, index);
    for (slong k = matrix->start[index]; k < matrix->start[index + 1]; k++)
        fmpz_addmul(row->value + matrix->column[k], matrix->value + k, factor);
}

static void add_in_integers(SumRow *row, const Product *product, slong index, const fmpz_t factor)
{
    const SparseMatrix *left = product->left;
    fmpz_t weight;
    fmpz_init(weight);
    for (slong k = left->start[index]; k < left->start[index + 1]; k++) {
        fmpz_mul(weight, left->value + k, factor);
        add_multiple(row, product->right, left->column[k], weight);
    }
    fmpz_clear(weight);
}

void sum_row_compute(SumRow *row, slong index)
{
    while (row->count > 0) {
        const int j = row->column[--row->count];
        fmpz_zero(row->value + j);
        row->listed[j] = false;
    }
    for (int p = 0; p < row->sum->count; p++) {
        const Product *product = row->sum->products + p;
        if (product->right)
            (row->in_words[p] ? add_in_words : add_in_integers)(row, product, index, row->factors + p);
        else
            add_multiple(row, product->left, index, row->factors + p);
    }
}

bool sparse_matrix_init_product(SparseMatrix *product, const SparseMatrix *left, const SparseMatrix *right,
                                Error *error)
{
    enum { MOST_ENTRIES = 1 << 26 };
    ProductSum sum = {0};
    SparseBuilder builder = {0};
    SumRow row;
    product_sum_add(&sum, 1, left, right);
    bool fits = sum_row_init(&row, &sum, error);
    for (slong i = 0; fits && i < left->rows; i++) {
        sum_row_compute(&row, i);
        for (slong k = 0; k < row.count; k++)
            sparse_builder_add_fmpz(&builder, i, row.column[k], row.value + row.column[k], row.denominator);
        fits = builder.count <= MOST_ENTRIES ||
               error_set(error, ERROR_INPUT, "a product of matrices is past the limit of %d entries", MOST_ENTRIES);
    }
    sum_row_clear(&row);
    if (!fits)
        sparse_builder_clear(&builder);
    return sparse_builder_finish(product, &builder, left->rows, right->columns, error) && fits;
}

void sparse_builder_add_matrix(SparseBuilder *builder, slong row, slong column, int sign, const SparseMatrix *matrix)
{
    fmpz_t value;
    fmpz_init(value);
    for (slong i = 0; i < matrix->rows; i++)
        for (slong k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            fmpz_mul_si(value, matrix->value + k, sign);
            sparse_builder_add_fmpz(builder, row + i, column + matrix->column[k], value, matrix->denominator);
        }
    fmpz_clear(value);
}
