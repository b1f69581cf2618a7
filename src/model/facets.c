/* Some x with W x >= 0 has c x < 0 exactly when c x is unbounded below on {W x + b >= 0}, for any b that leaves this
 * set a point. The simplex method decides that. We choose b so that it needs no first phase and meets hardly a tie.
 * cddlib's own programs take ten times as long, and cannot be stopped at a limit. */
#include "model/facets.h"

#include <flint/fmpz_vec.h>
#include <math.h>

#include "model/limits.h"

/* Row i says: scale * (basic variable i) = sum of T[i][j] * (nonbasic variable j). All variables are >= 0. The last
 * column is for the constant 1, and the one before it for a margin t that every wall keeps. Entries are minors. */
typedef struct {
    fmpz_mat_t T;
    fmpz_t scale; /* positive */
    slong rows;   /* in use */
    slong margin, constant;
    double *work;
    Error *error;
} Dictionary;

static fmpz *at(const Dictionary *d, slong i, slong j)
{
    return fmpz_mat_entry(d->T, i, j);
}

/* Exchanges basic variable r with nonbasic variable c, without fractions. */
static bool pivot(Dictionary *d, slong r, slong c)
{
    const bool same_scale = fmpz_cmpabs(at(d, r, c), d->scale) == 0;
    const int sign = fmpz_sgn(at(d, r, c));
    fmpz_t next;
    fmpz_init(next);
    fmpz_abs(next, at(d, r, c));
    fmpz_neg(at(d, r, c), d->scale);
    _fmpz_vec_scalar_mul_si(at(d, r, 0), at(d, r, 0), d->constant + 1, -sign);
    for (slong i = 0; i < d->rows && *d->work <= LIMIT_CONE_WORK; i++) {
        if (i == r || (same_scale && fmpz_is_zero(at(d, i, c))))
            continue;
        const double cost = pow(3 + (double)(fmpz_size(next) + fmpz_size(at(d, i, c))) / 2, 1.7);
        for (slong j = 0; j <= d->constant; j++) {
            if (j == c)
                continue;
            fmpz_mul(at(d, i, j), at(d, i, j), next);
            fmpz_addmul(at(d, i, j), at(d, i, c), at(d, r, j));
            fmpz_divexact(at(d, i, j), at(d, i, j), d->scale);
            *d->work += fmpz_is_zero(at(d, i, j)) ? 1 : cost;
        }
        fmpz_mul_si(at(d, i, c), at(d, i, c), sign);
    }
    fmpz_swap(d->scale, next);
    fmpz_clear(next);
    return *d->work <= LIMIT_CONE_WORK || error_set(d->error, ERROR_INPUT,
                                                    "finding the redundant walls passed the limit of %.0e steps; "
                                                    "use fewer rows or shorter numbers",
                                                    (double)LIMIT_CONE_WORK);
}

/* The row that first reaches zero as variable c grows, or -1. */
static slong blocking_row(const Dictionary *d, slong objective, slong c)
{
    fmpz_t difference;
    fmpz_init(difference);
    slong best = -1;
    for (slong i = 0; i < d->rows; i++) {
        if (i == objective || fmpz_sgn(at(d, i, c)) >= 0)
            continue;
        if (best >= 0) {
            fmpz_mul(difference, at(d, i, d->constant), at(d, best, c));
            fmpz_submul(difference, at(d, best, d->constant), at(d, i, c));
        }
        if (best < 0 || fmpz_sgn(difference) > 0)
            best = i;
    }
    fmpz_clear(difference);
    return best;
}

/* Whether the objective row, which is free to turn negative, has no minimum. */
static bool is_unbounded(bool *unbounded, Dictionary *d, slong objective)
{
    for (;;) {
        slong c = 0;
        for (slong j = 1; j < d->constant; j++)
            c = fmpz_cmp(at(d, objective, j), at(d, objective, c)) < 0 ? j : c;
        *unbounded = fmpz_sgn(at(d, objective, c)) < 0;
        const slong r = *unbounded ? blocking_row(d, objective, c) : -1;
        if (r < 0)
            return true;
        if (!pivot(d, r, c))
            return false;
    }
}

/* Asks on a copy whether a basic wall or a nonbasic one can turn negative, or the margin positive. One of `row` and
 * `column` is -1. */
static bool can_escape(bool *can, const Dictionary *start, slong row, slong column)
{
    Dictionary d = *start;
    fmpz_mat_init(d.T, d.rows + 1, d.constant + 1);
    fmpz_init_set(d.scale, start->scale);
    for (slong i = 0; i < d.rows; i++) {
        _fmpz_vec_set(at(&d, i, 0), at(start, i, 0), d.constant + 1);
        if (column == d.margin)
            continue;
        fmpz_zero(at(&d, i, d.margin));
        if (column >= 0)
            fmpz_neg(at(&d, i, column), at(&d, i, column));
    }
    *d.work += (double)(d.rows * d.constant * (1 + fmpz_size(d.scale)));
    if (column >= 0) {
        row = d.rows++;
        fmpz_neg(at(&d, row, column), d.scale);
    }
    const bool ok = is_unbounded(can, &d, row);
    fmpz_clear(d.scale);
    fmpz_mat_clear(d.T);
    return ok;
}

/* Trades each state for a wall, and drops the state's row, as it is free. A column that keeps its state ends as zeros.
 * The arrays give the wall of each row and column. */
static bool eliminate_states(Dictionary *d, slong *row_wall, slong *column_wall)
{
    for (slong c = 0; c < d->margin; c++) {
        slong r = 0;
        while (r < d->rows && fmpz_is_zero(at(d, r, c)))
            r++;
        column_wall[c] = r < d->rows ? row_wall[r] : -1;
        if (r == d->rows)
            continue;
        if (!pivot(d, r, c))
            return false;
        row_wall[r] = row_wall[--d->rows];
        _fmpz_vec_swap(at(d, r, 0), at(d, d->rows, 0), d->constant + 1);
    }
    for (slong i = 0; i < d->rows; i++) /* b: positive and irregular */
        fmpz_mul_ui(at(d, i, d->constant), d->scale, 1009 + n_powmod(5, i, 1009));
    return true;
}

static bool classify(bool *is_facet, Dictionary *d, slong *row_wall, slong *column_wall)
{
    bool has_interior = false;
    if (!eliminate_states(d, row_wall, column_wall) || !can_escape(&has_interior, d, -1, d->margin))
        return false;
    if (!has_interior)
        return error_set(d->error, ERROR_INPUT, "the cone has no interior: no point is strictly inside every wall");
    bool ok = true;
    for (slong i = 0; ok && i < d->rows; i++)
        ok = can_escape(is_facet + row_wall[i], d, i, -1);
    for (slong j = 0; ok && j < d->margin; j++)
        ok = column_wall[j] < 0 || can_escape(is_facet + column_wall[j], d, -1, j);
    return ok;
}

bool facets_find(bool *is_facet, slong *rank, const fmpz_mat_t walls, Error *error)
{
    const slong m = fmpz_mat_nrows(walls), n = fmpz_mat_ncols(walls);
    slong *row_wall = flint_calloc(m + n, sizeof(slong)), *column_wall = row_wall + m;
    double work = 0;
    Dictionary d = {.rows = m, .margin = n, .constant = n + 1, .work = &work, .error = error};
    fmpz_mat_init(d.T, m, n + 2);
    fmpz_init_set_ui(d.scale, 1);
    for (slong i = 0; i < m; i++) {
        row_wall[i] = i;
        _fmpz_vec_set(at(&d, i, 0), fmpz_mat_entry(walls, i, 0), n);
        fmpz_set_si(at(&d, i, d.margin), -1);
    }
    const bool ok = classify(is_facet, &d, row_wall, column_wall);
    *rank = m - d.rows;
    flint_free(row_wall);
    fmpz_clear(d.scale);
    fmpz_mat_clear(d.T);
    return ok;
}
