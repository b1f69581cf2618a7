#include "model/contacts.h"

#include "model/limits.h"
#include "model/matrix.h"
#include "model/minors.h"

void contact_rows_init(ContactRows *rows, slong n, slong k)
{
    fmpq_mat_init(rows->B, n, k);
    fmpq_mat_init(rows->C, k, n);
    fmpq_mat_init(rows->D, k, k);
    fmpq_mat_init(rows->c, k, 1);
}

void contact_rows_init_from(ContactRows *rows, const System *system)
{
    const slong first = system->walls, k = system->m - first;
    matrix_init_block(rows->B, system->B, 0, first, system->n, k);
    matrix_init_block(rows->C, system->F, first, 0, k, system->n);
    matrix_init_block(rows->D, system->D, first, first, k, k);
    matrix_init_block(rows->c, system->c, first, 0, k, 1);
}

void contact_rows_clear(ContactRows *rows)
{
    MATRICES_CLEAR(rows->B, rows->C, rows->D, rows->c);
}

static bool has_size(const fmpq_mat_t matrix, const char *name, slong rows, slong columns, Error *error)
{
    return (fmpq_mat_nrows(matrix) == rows && fmpq_mat_ncols(matrix) == columns) ||
           error_set(error, ERROR_INPUT, "%s is %ld by %ld, but the states and the rows of C make it %ld by %ld", name,
                     fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix), rows, columns);
}

bool contact_rows_fit(const ContactRows *rows, slong n, Error *error)
{
    const slong k = fmpq_mat_nrows(rows->C);
    return has_size(rows->C, "C", k, n, error) && has_size(rows->B, "B", n, k, error) &&
           has_size(rows->D, "D", k, k, error) && has_size(rows->c, "c", k, 1, error);
}

bool contacts_classify(Contacts *class, const fmpq_mat_t D, Error *error)
{
    Error not_p, not_semidefinite;
    if (fmpq_mat_is_empty(D))
        *class = CONTACTS_NONE;
    else if (minors_prove_positive(D, "D", &not_p))
        *class = CONTACTS_UNIQUE;
    else if (minors_symmetric_rank(D, &not_semidefinite) >= 0)
        *class = CONTACTS_SEMIDEFINITE;
    else
        return error_set(error, ERROR_INPUT,
                         "%s. Nor is it semidefinite: for D + D', %s. D must be a P-matrix or semidefinite, but for "
                         "rows that are zero with their columns, which are walls",
                         not_p.message, not_semidefinite.message);
    return true;
}

/* Adds zero rows and columns, and puts the block where they meet. */
static void grow(fmpq_mat_t matrix, slong row, slong column, const fmpq_mat_t block)
{
    fmpq_mat_t larger;
    fmpq_mat_init(larger, row + fmpq_mat_nrows(block), column + fmpq_mat_ncols(block));
    matrix_put(larger, 0, 0, matrix);
    matrix_put(larger, row, column, block);
    fmpq_mat_swap(matrix, larger);
    fmpq_mat_clear(larger);
}

bool contacts_add(System *system, const ContactRows *rows, Error *error)
{
    const slong m = system->m, k = fmpq_mat_nrows(rows->C);
    if (!contact_rows_fit(rows, system->n, error))
        return false;
    if (k == 0)
        return true;
    if (m + k > LIMIT_WALLS)
        return error_set(error, ERROR_INPUT, "%ld walls and contacts are past the limit of %d", m + k, LIMIT_WALLS);
    system->is_facet = flint_realloc(system->is_facet, (m + k + 1) * sizeof(bool));
    for (slong i = 0; i < k; i++) {
        if (matrix_row_is_zero(rows->D, i))
            return error_set(error, ERROR_INPUT, "row %ld of D is zero, so it is no contact", i + 1);
        system->is_facet[m + i] = true;
    }
    grow(system->B, 0, m, rows->B);
    grow(system->F, m, 0, rows->C);
    grow(system->D, m, m, rows->D);
    grow(system->c, m, 0, rows->c);
    system->m = m + k;
    system->orthant = false;
    ContactRows all;
    contact_rows_init_from(&all, system);
    const bool ok = contacts_classify(&system->contacts, all.D, error);
    contact_rows_clear(&all);
    return ok;
}
