#include "flow/lemke.h"

#include <math.h>

#include "flow/algebra.h"

static const double CANCELLED = 1e-13;

/* The equations w - M z - d z0 = q. Columns 0 to m - 1 belong to w, the next m to z, then come z0 and q. */
typedef struct {
    int m;
    int width;
    double *entries;
    int *basis; /* per row, the column that is basic in it */
} Tableau;

static double *row_of(const Tableau *tableau, int row)
{
    return tableau->entries + (size_t)row * tableau->width;
}

/* A difference that is all rounding becomes zero, so that no test needs a tolerance that depends on the units. */
static double difference(double a, double b)
{
    return fabs(a - b) <= CANCELLED * fabs(a) ? 0 : a - b;
}

/* Returns the column that left the basis. */
static int pivot(Tableau *tableau, int row, int column)
{
    double *chosen = row_of(tableau, row);
    const double divisor = chosen[column];
    for (int j = 0; j < tableau->width; j++)
        chosen[j] /= divisor;
    for (int i = 0; i < tableau->m; i++) {
        double *other = row_of(tableau, i);
        const double factor = i == row ? 0 : other[column];
        for (int j = 0; factor != 0 && j < tableau->width; j++)
            other[j] = difference(other[j], factor * chosen[j]);
    }
    const int left = tableau->basis[row];
    tableau->basis[row] = column;
    return left;
}

/* Ties between ratios go to z0, and then by the lexicographic rule, which cannot cycle. */
static bool blocks_sooner(const Tableau *tableau, int row, int other, int column)
{
    const int m = tableau->m;
    const double *a = row_of(tableau, row), *b = row_of(tableau, other);
    double lead = difference(a[2 * m + 1] / fabs(a[column]), b[2 * m + 1] / fabs(b[column]));
    if (lead == 0)
        lead = (tableau->basis[other] == 2 * m) - (tableau->basis[row] == 2 * m);
    for (int j = 0; lead == 0 && j < m; j++)
        lead = difference(a[j] / fabs(a[column]), b[j] / fabs(b[column]));
    return lead < 0;
}

/* Among the rows whose entry in the column has this sign. -1 when there is none. */
static int blocking_row(const Tableau *tableau, int column, int sign)
{
    int best = -1;
    for (int row = 0; row < tableau->m; row++)
        if (sign * row_of(tableau, row)[column] > 0 && (best < 0 || blocks_sooner(tableau, row, best, column)))
            best = row;
    return best;
}

static bool follow_path(Tableau *tableau)
{
    const int m = tableau->m, artificial = 2 * m;
    int row = blocking_row(tableau, artificial, -1), entering = artificial;
    if (row < 0 || row_of(tableau, row)[artificial + 1] >= 0)
        return true;
    for (int step = 0; row >= 0 && step < 100 + 50 * m; step++) {
        const int left = pivot(tableau, row, entering);
        if (left == artificial)
            return true;
        entering = (left + m) % artificial;
        row = blocking_row(tableau, entering, 1);
    }
    return false;
}

bool lemke_solve(bool *is_basic, double *inverse, const double *M, const double *q, int m)
{
    Tableau tableau = {m, 2 * m + 2, ZEROS(double, m *(2 * m + 2)), ZEROS(int, m)};
    for (int i = 0; i < m; i++) {
        double *row = row_of(&tableau, i), *last = row + tableau.width - 1;
        row[i] = 1;
        vector_add(row + m, -1, M + (size_t)i * m, m);
        last[-1] = -1;
        last[0] = q[i];
        tableau.basis[i] = i;
    }
    const bool solved = follow_path(&tableau);
    for (int row = 0; solved && row < m; row++) {
        const int i = tableau.basis[row] % m;
        is_basic[i] = tableau.basis[row] >= m;
        vector_copy(inverse + (size_t)i * m, row_of(&tableau, row), m);
    }
    flint_free(tableau.entries);
    flint_free(tableau.basis);
    return solved;
}
