#include "model/minors.h"

#include <stdio.h>
#include <string.h>

#include "model/limits.h"
#include "model/matrix.h"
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

static bool name_minor(const fmpq_mat_t matrix, const bool *chosen, Error *error)
{
    char list[200] = "";
    for (size_t i = 0, used = 0; i < (size_t)fmpq_mat_nrows(matrix) && used < sizeof list - 16; i++)
        if (chosen[i])
            used += snprintf(list + used, sizeof list - used, "%s%zu%s", used ? ", " : "", i + 1,
                             used < sizeof list - 26 ? "" : ", ...");
    fmpq_mat_t block;
    fmpq_t minor;
    fmpq_init(minor);
    matrix_init_chosen(block, matrix, chosen, chosen);
    fmpq_mat_det(minor, block);
    char *value = fmpq_get_str(NULL, 10, minor);
    error_set(error, ERROR_INPUT, "principal minor on rows and columns {%s} is %s", list,
              strlen(value) > 60 ? "negative" : value);
    flint_free(value);
    fmpq_clear(minor);
    fmpq_mat_clear(block);
    return false;
}

/* `scaled` is the matrix with its rows scaled to integers, which keeps the signs of the minors. */
static bool minors_positive(const fmpq_mat_t matrix, const fmpz_mat_t scaled, slong most_order, const char *name,
                            Error *error)
{
    MinorSearch search = {.m = fmpz_mat_nrows(scaled), .most_order = most_order};
    const fmpz one = 1;
    search_minors(&search, scaled, 1, &one);
    if (!search.failed_order)
        return true;
    bool *chosen = flint_calloc(search.m, sizeof(bool));
    for (slong i = 0; i < search.failed_order; i++)
        chosen[search.failed[i]] = true;
    Error minor;
    name_minor(matrix, chosen, &minor);
    flint_free(chosen);
    return error_set(error, ERROR_INPUT, "%s is not a P-matrix, so solutions may not exist or be unique: its %s", name,
                     minor.message);
}

/* Eliminates in M, which is symmetric but for positive factors of its rows, and marks the pivots. A zero pivot needs
 * a zero row. Returns their number, or -1 when the marks end as those of a negative minor. */
static slong semidefinite_rank(bool *chosen, fmpz_mat_t M)
{
    const slong m = fmpz_mat_nrows(M);
    fmpz_mat_t next;
    fmpz_t minor;
    fmpz_init_set_ui(minor, 1);
    slong rank = 0;
    for (slong k = 0; rank >= 0 && k < m; k++) {
        slong first = 0;
        while (first < m - k && fmpz_is_zero(fmpz_mat_entry(M, 0, first)))
            first++;
        if (first == m - k) {
            fmpz_set(fmpz_mat_entry(M, 0, 0), minor); /* so that the step only drops the row and the column */
        } else {
            chosen[k] = chosen[k + first] = true;
            rank = fmpz_sgn(fmpz_mat_entry(M, 0, 0)) > 0 ? rank + 1 : -1;
        }
        init_eliminated(next, M, 0, minor);
        fmpz_set(minor, fmpz_mat_entry(M, 0, 0));
        fmpz_mat_swap(M, next);
        fmpz_mat_clear(next);
    }
    fmpz_clear(minor);
    return rank;
}

slong minors_symmetric_rank(const fmpq_mat_t matrix, Error *error)
{
    const slong m = fmpq_mat_nrows(matrix);
    bool *chosen = flint_calloc(m + 1, sizeof(bool));
    fmpq_mat_t sum;
    fmpz_mat_t M;
    matrix_init_transpose(sum, matrix);
    fmpq_mat_add(sum, sum, matrix);
    const bool fits =
        rows_init_primitive(M, sum, error) && rows_work_fits(M, (double)(m * m * m) / 3, "the test", error);
    const slong rank = fits ? semidefinite_rank(chosen, M) : -1;
    if (fits && rank < 0)
        name_minor(sum, chosen, error);
    fmpz_mat_clear(M);
    fmpq_mat_clear(sum);
    flint_free(chosen);
    return rank;
}

static bool check_p_matrix(const fmpq_mat_t matrix, const fmpz_mat_t scaled, const char *name, Error *error)
{
    const slong m = fmpq_mat_nrows(matrix);
    char task[64];
    snprintf(task, sizeof task, "testing the minors of %s", name);
    if (!rows_work_fits(scaled, (double)(4 * m * m), task, error))
        return false;
    Error not_definite;
    if (matrix_is_h_matrix(matrix) || minors_symmetric_rank(matrix, &not_definite) == m)
        return true;
    if (m <= LIMIT_MINOR_ORDER)
        return rows_work_fits(scaled, (double)(WORD(8) << m), task, error) &&
               minors_positive(matrix, scaled, m, name, error);
    const bool pairs_fit = rows_work_fits(scaled, (double)(m * m * m) / 16, "", error);
    return minors_positive(matrix, scaled, pairs_fit ? 2 : 1, name, error) &&
           error_set(error, ERROR_INPUT,
                     "%s could not be proved a P-matrix: past %d rows its minors are too many, and the sufficient "
                     "tests (an H-matrix; a positive definite symmetric part) failed",
                     name, LIMIT_MINOR_ORDER);
}

bool minors_prove_positive(const fmpq_mat_t matrix, const char *name, Error *error)
{
    fmpz_mat_t scaled;
    const bool positive = rows_init_primitive(scaled, matrix, error) && check_p_matrix(matrix, scaled, name, error);
    fmpz_mat_clear(scaled);
    return positive;
}
