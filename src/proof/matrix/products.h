/* Sums of products of exact sparse matrices, one row at a time, so that a dense sum is never held whole. */
#ifndef CONELYAP_PROOF_MATRIX_PRODUCTS_H
#define CONELYAP_PROOF_MATRIX_PRODUCTS_H

#include "model/sparse_matrix.h"

enum { MOST_PRODUCTS = 4 };

/* Multiplications of words in one sum. Two thousand dense states need about 5e10. */
static const double LIMIT_PRODUCT_WORK = 2e11;

/* sign * left * right; without `right`, sign * left. */
typedef struct {
    int sign;
    const SparseMatrix *left, *right;
} Product;

/* A sum of products of one shape. It starts as {0}, and borrows its matrices. */
typedef struct {
    int count;
    Product products[MOST_PRODUCTS];
} ProductSum;

static inline void product_sum_add(ProductSum *sum, int sign, const SparseMatrix *left, const SparseMatrix *right)
{
    sum->products[sum->count++] = (Product){sign, left, right};
}

/* The row at hand holds value[j] / denominator for each j of the first `count` in `column`, which come in any order.
 * Every other value is zero. */
typedef struct {
    slong count, width;
    int *column;
    fmpz *value;
    fmpz_t denominator;

    const ProductSum *sum;
    fmpz factors[MOST_PRODUCTS];  /* that bring each product to the denominator, with its sign */
    bool in_words[MOST_PRODUCTS]; /* its entries are single words, and its sums fit in two */
    bool *listed;
    __int128 *words;
} SumRow;

/* Initialises `row` even on failure. A sum past LIMIT_PRODUCT_WORK is ERROR_INPUT. */
bool sum_row_init(SumRow *row, const ProductSum *sum, Error *error);
void sum_row_clear(SumRow *row);

void sum_row_compute(SumRow *row, slong index);

/* Initialises `product`, even on failure, with left * right. */
bool sparse_matrix_init_product(SparseMatrix *product, const SparseMatrix *left, const SparseMatrix *right,
                                Error *error);

/* Adds sign * matrix, with its first entry at (row, column). */
void sparse_builder_add_matrix(SparseBuilder *builder, slong row, slong column, int sign, const SparseMatrix *matrix);

#endif
