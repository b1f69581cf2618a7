#include "model/reflection.h"

#include <stdio.h>
#include <string.h>

#include "model/limits.h"
#include "model/rows.h"

/* The comparison matrix C keeps the diagonal and makes the rest negative. The matrix is an H-matrix exactly when some
 * x > 0 has C x > 0, and then the solution of C x = 1 is one. */
bool matrix_is_h_matrix(const fmpq_mat_t matrix)
{
    const slong n = fmpq_mat_nrows(matrix);
    fmpq_mat_t comparison, ones, x;
    fmpq_mat_init_set(comparison, matrix);
    fmpq_mat_init(ones, n, 1);
    fmpq_mat_init(x, n, 1);
    for (slong i = 0; i < n; i++) {
        fmpq_one(fmpq_mat_entry(ones, i, 0));
        for (slong j = 0; j < n; j++)
            if (j != i && fmpq_sgn(fmpq_mat_entry(matrix, i, j)) > 0)
                fmpq_neg(fmpq_mat_entry(comparison, i, j), fmpq_mat_entry(matrix, i, j));
    }
    bool positive = fmpq_mat_solve(x, comparison, ones);
    for (slong i = 0; positive && i < n; i++)
        positive = fmpq_sgn(fmpq_mat_entry(x, i, 0)) > 0;
    fmpq_mat_clear(x);
    fmpq_mat_clear(ones);
    fmpq_mat_clear(comparison);
    return positive;
}

/* One step of Bareiss' elimination. When M holds the minors that border a principal block by one row and column, and
 * `minor` is the block's own, `next` gets those for the block with index k added, for the indices after k. */
static void init_eliminated(fmpz_mat_t next, const fmpz_mat_t M, slong k, const fmpz_t minor)
{
    const slong size = fmpz_mat_nrows(M) - k - 1;
    fmpz_mat_init(next, size, size);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++) {
            fmpz *entry = fmpz_mat_entry(next, i, j);
            fmpz_mul(entry, fmpz_mat_entry(M, k, k), fmpz_mat_entry(M, k + 1 + i, k + 1 + j));
            fmpz_submul(entry, fmpz_mat_entry(M, k + 1 + i, k), fmpz_mat_entry(M, k, k + 1 + j));
            fmpz_divexact(entry, entry, minor);
        }
}

typedef struct {
    slong m;
    slong most_order; /* falls as failures are found, so that the smallest is named */
    slong chosen[LIMIT_MINOR_ORDER];
    slong failed[LIMIT_MINOR_ORDER];
    slong failed_order;
} MinorSearch;

static void search_minors(MinorSearch *search, const fmpz_mat_t M, slong order, const fmpz_t minor)
{
    const slong size = fmpz_mat_nrows(M);
    for (slong k = 0; k < size && order <= search->most_order; k++) {
        search->chosen[order - 1] = search->m - size + k;
        if (fmpz_sgn(fmpz_mat_entry(M, k, k)) <= 0) {
            memcpy(search->failed, search->chosen, sizeof search->failed);
            search->failed_order = order;
            search->most_order = order - 1;
        } else if (order < search->most_order && k + 1 < size) {
            fmpz_mat_t next;
            init_eliminated(next, M, k, minor);
            search_minors(search, next, order + 1, fmpz_mat_entry(M, k, k));
            fmpz_mat_clear(next);
        }
    }
}

static bool name_minor(const fmpq_mat_t product, const slong *indices, slong order, Error *error)
{
    char list[LIMIT_MINOR_ORDER * sizeof "512, "];
    fmpq_mat_t block;
    fmpq_t minor;
    fmpq_mat_init(block, order, order);
    fmpq_init(minor);
    for (slong i = 0, used = 0; i < order; i++) {
        used += snprintf(list + used, sizeof list - used, "%s%ld", i ? ", " : "", indices[i] + 1);
        for (slong j = 0; j < order; j++)
            fmpq_set(fmpq_mat_entry(block, i, j), fmpq_mat_entry(product, indices[i], indices[j]));
    }
    fmpq_mat_det(minor, block);
    char *value = fmpq_get_str(NULL, 10, minor);
    error_set(error, ERROR_INPUT,
              "F B is not a P-matrix, so solutions may not exist or be unique: "
              "its principal minor on rows and columns {%s} is %s",
              list, strlen(value) > 60 ? "negative" : value);
    flint_free(value);
    fmpq_clear(minor);
    fmpq_mat_clear(block);
    return false;
}

/* `scaled` is the product with its rows scaled to integers, which keeps the signs of the minors. */
static bool minors_positive(const fmpq_mat_t product, const fmpz_mat_t scaled, slong most_order, Error *error)
{
    MinorSearch search = {.m = fmpz_mat_nrows(scaled), .most_order = most_order};
    const fmpz one = 1;
    search_minors(&search, scaled, 1, &one);
    return !search.failed_order || name_minor(product, search.failed, search.failed_order, error);
}

/* By Sylvester's criterion. */
static bool symmetric_part_is_definite(const fmpq_mat_t matrix)
{
    const slong m = fmpq_mat_nrows(matrix);
    fmpq_mat_t sum;
    fmpq_mat_init(sum, m, m);
    fmpq_mat_transpose(sum, matrix);
    fmpq_mat_add(sum, sum, matrix);
    fmpz_mat_t M, next;
    fmpz_t minor;
    fmpz_init_set_ui(minor, 1);
    Error too_large;
    bool definite =
        rows_init_primitive(M, sum, &too_large) && rows_work_fits(M, (double)(m * m * m) / 3, "", &too_large);
    for (slong k = 0; definite && k < m; k++) {
        definite = fmpz_sgn(fmpz_mat_entry(M, 0, 0)) > 0;
        init_eliminated(next, M, 0, minor);
        fmpz_set(minor, fmpz_mat_entry(M, 0, 0));
        fmpz_mat_swap(M, next);
        fmpz_mat_clear(next);
    }
    fmpz_clear(minor);
    fmpz_mat_clear(M);
    fmpq_mat_clear(sum);
    return definite;
}

static bool check_p_matrix(const fmpq_mat_t product, const fmpz_mat_t scaled, Error *error)
{
    const slong m = fmpq_mat_nrows(product);
    if (!rows_work_fits(scaled, (double)(4 * m * m), "testing the reflection", error))
        return false;
    if (matrix_is_h_matrix(product) || symmetric_part_is_definite(product))
        return true;
    if (m <= LIMIT_MINOR_ORDER)
        return rows_work_fits(scaled, (double)(WORD(8) << m), "testing the minors of F B", error) &&
               minors_positive(product, scaled, m, error);
    const bool pairs_fit = rows_work_fits(scaled, (double)(m * m * m) / 16, "", error);
    return minors_positive(product, scaled, pairs_fit ? 2 : 1, error) &&
           error_set(error, ERROR_INPUT,
                     "F B could not be proved a P-matrix: past %d walls its minors are too many, and the sufficient "
                     "tests (an H-matrix; a positive definite symmetric part) failed",
                     LIMIT_MINOR_ORDER);
}

/* The product's entries are long when the factors' denominators are, so those are bounded first. */
static bool factor_fits(const fmpq_mat_t rows, Error *error)
{
    fmpz_mat_t scaled;
    const bool fits =
        rows_init_primitive(scaled, rows, error) &&
        rows_work_fits(scaled, (double)(fmpq_mat_nrows(rows) * fmpq_mat_ncols(rows)), "testing the reflection", error);
    fmpz_mat_clear(scaled);
    return fits;
}

bool reflection_set(System *system, const fmpq_mat_t B, Error *error)
{
    const slong m = system->m;
    if (system->rank < m)
        return error_set(error, ERROR_INPUT, "a reflection needs independent rows in F, or F B is not a P-matrix");
    fmpq_mat_t product, columns;
    fmpq_mat_init(product, m, m);
    fmpq_mat_init(columns, m, system->n);
    fmpq_mat_transpose(columns, B);
    bool ok = factor_fits(system->F, error) && factor_fits(columns, error);
    if (ok) {
        fmpz_mat_t scaled;
        fmpq_mat_mul(product, system->F, B);
        ok = rows_init_primitive(scaled, product, error) && check_p_matrix(product, scaled, error);
        fmpz_mat_clear(scaled);
    }
    fmpq_mat_clear(columns);
    fmpq_mat_clear(product);
    if (ok) {
        fmpq_mat_set(system->B, B);
        system->oblique = true;
    }
    return ok;
}
