#include "methods/shaped/shrink.h"

#include <math.h>

#include "conic/dense.h"
#include "flow/algebra.h"
#include "methods/shaped/coefficients.h"
#include "methods/shaped/guess.h"

/* A direction of a Gram matrix is gone when it is tiny, and the dual slack shows that it has to be. Failing any such,
 * a looser test takes what the solver could not tell from zero. */
static const double TINY = 1e-5, BESIDE_SLACK = 1e-3;
static const double TOUCHED = 2e-3; /* an entry of a kernel that is not just noise */

/* The square and the member of its basis that a column on a diagonal belongs to. */
typedef struct {
    Square *square;
    slong member;
} Diagonal;

static Diagonal *list_diagonals(const Inequalities *all)
{
    Diagonal *diagonals = ZEROS(Diagonal, all->columns);
    for (Square *square = all->squares; square < all->squares + all->square_count; square++)
        for (slong i = 0; i < square->basis.count; i++)
            diagonals[square_column(square, i, i)] = (Diagonal){square, i};
    return diagonals;
}

static void drop_member(const Inequalities *all, Square *square, slong member)
{
    fmpq_mpoly_zero(square->basis.items + member, square_ctx(all, square));
}

static void drop_free(Inequalities *all, int column)
{
    *(column < all->unknowns ? all->dropped + column : &all->cofactors[column - all->unknowns].dropped) = true;
}

/* Whether the row's live columns must all vanish: there is only one, or they are diagonal entries of one sign. */
static bool forces_zeros(const ColumnMatrix *by_rows, int row, const bool *gone, const Diagonal *diagonals)
{
    int live = 0, signs = 0;
    for (int entry = by_rows->starts[row]; entry < by_rows->starts[row + 1]; entry++)
        if (!gone[by_rows->row_of[entry]]) {
            live++;
            signs += diagonals[by_rows->row_of[entry]].square ? (by_rows->values[entry] > 0 ? 1 : -1) : 0;
        }
    return live == 1 || (live > 0 && abs(signs) == live);
}

static void drop_column(Inequalities *all, bool *gone, int column, Diagonal diagonal)
{
    gone[column] = true;
    if (column < inequalities_free_columns(all))
        drop_free(all, column);
    if (!diagonal.square)
        return;
    drop_member(all, diagonal.square, diagonal.member);
    for (slong j = 0; j < diagonal.square->basis.count; j++)
        gone[square_column(diagonal.square, diagonal.member, j)] = true;
}

static void drop_forced(Inequalities *all, const ColumnMatrix *matrix)
{
    ColumnMatrix by_rows = column_matrix_transpose(matrix, matrix->columns);
    Diagonal *diagonals = list_diagonals(all);
    bool *gone = ZEROS(bool, all->columns);
    for (bool changed = true; changed;) {
        changed = false;
        for (int row = 0; row < matrix->rows; row++) {
            if (!forces_zeros(&by_rows, row, gone, diagonals))
                continue;
            changed = true;
            for (int entry = by_rows.starts[row]; entry < by_rows.starts[row + 1]; entry++)
                if (!gone[by_rows.row_of[entry]])
                    drop_column(all, gone, by_rows.row_of[entry], diagonals[by_rows.row_of[entry]]);
        }
    }
    flint_free(gone);
    flint_free(diagonals);
    column_matrix_clear(&by_rows);
}

static void drop_dependent(Inequalities *all, const ColumnMatrix *matrix)
{
    const int count = inequalities_free_columns(all);
    ColumnMatrix transpose = column_matrix_transpose(matrix, count);
    Pivots pivots = pivots_choose(&transpose, 0);
    bool *kept = ZEROS(bool, count);
    for (int i = 0; i < pivots.count; i++)
        kept[pivots.rows[i]] = true;
    for (int column = 0; column < count; column++)
        if (!kept[column])
            drop_free(all, column);
    flint_free(kept);
    pivots_clear(&pivots);
    column_matrix_clear(&transpose);
}

void shrink_by_signs(Inequalities *all)
{
    Coefficients matrix;
    inequalities_tidy(all);
    coefficients_init(&matrix, all);
    drop_forced(all, &matrix.rounded);
    drop_dependent(all, &matrix.rounded);
    coefficients_clear(&matrix);
    inequalities_tidy(all);
}

typedef struct {
    const double *solution;
    const double *slack;
    bool loose;
    Kernels kernels;
    bool doubted; /* a kernel had an entry that is no short fraction */
} Evidence;

static bool is_gone(const Evidence *evidence, double size, double slack)
{
    return size < TINY && (evidence->loose || size < BESIDE_SLACK * slack);
}

static bool drop_small_members(const Inequalities *all, Square *square, Evidence *evidence)
{
    bool dropped = false;
    for (slong i = 0; i < square->basis.count; i++) {
        const int column = square_column(square, i, i);
        if (is_gone(evidence, evidence->solution[column], evidence->slack[column])) {
            drop_member(all, square, i);
            dropped = true;
        }
    }
    return dropped;
}

/* Gauss-Jordan elimination of `count` vectors. Vector k gets a 1 at leads[k], where the others get 0. */
static void reduce_vectors(double *vectors, int *leads, int count, int order)
{
    for (int k = 0; k < count; k++) {
        double *vector = vectors + (size_t)k * order;
        leads[k] = (int)cblas_idamax(order, vector, 1);
        cblas_dscal(order, 1 / vector[leads[k]], vector, 1);
        for (double *other = vectors; other < vectors + (size_t)count * order; other += order)
            if (other != vector)
                vector_add(other, -other[leads[k]], vector, order);
    }
}

/* Makes the other members orthogonal to a vector of the kernel, and drops its lead. Returns whether no guess was
 * doubtful. */
static bool remove_vector(const Inequalities *all, Square *square, const double *vector, int lead)
{
    const fmpq_mpoly_ctx_struct *ctx = square_ctx(all, square);
    fmpq_mpoly_struct *basis = square->basis.items;
    bool sure = true;
    fmpq_mpoly_t term;
    fmpq_t weight;
    fmpq_mpoly_init(term, ctx);
    fmpq_init(weight);
    for (slong i = 0; i < square->basis.count; i++) {
        sure = guess_number(weight, i == lead ? 0 : vector[i], all->items[square->inequality].stage) && sure;
        fmpq_mpoly_scalar_mul_fmpq(term, basis + lead, weight, ctx);
        fmpq_mpoly_sub(basis + i, basis + i, term, ctx);
    }
    drop_member(all, square, lead);
    fmpq_clear(weight);
    fmpq_mpoly_clear(term, ctx);
    return sure;
}

/* The new basis spans combinations of the old one that are orthogonal to the kernel. */
static void remove_kernel(const Inequalities *all, Square *square, double *kernel, int count, Evidence *evidence)
{
    const int order = (int)square->basis.count;
    int *leads = ZEROS(int, count);
    bool *touched = ZEROS(bool, order);
    reduce_vectors(kernel, leads, count, order);
    for (int k = 0; k < count; k++) {
        const double *vector = kernel + (size_t)k * order;
        if (remove_vector(all, square, vector, leads[k]))
            continue;
        evidence->doubted = true;
        for (int i = 0; i < order; i++)
            touched[i] = touched[i] || fabs(vector[i]) > TOUCHED;
    }
    for (int i = 0; i < order && evidence->kernels == KERNELS_AVOIDED; i++)
        if (touched[i])
            drop_member(all, square, i);
    flint_free(touched);
    flint_free(leads);
}

static double slack_along(const Square *square, const double *slack, const double *vector)
{
    double sum = 0;
    for (slong i = 0; i < square->basis.count; i++)
        for (slong j = 0; j < square->basis.count; j++)
            sum += vector[i] * slack[square_column(square, i, j)] * vector[j];
    return sum;
}

static bool drop_small_directions(const Inequalities *all, Square *square, Evidence *evidence)
{
    const int order = (int)square->basis.count;
    double *vectors = ZEROS(double, (size_t)order *order), *values = ZEROS(double, order);
    double *work = ZEROS(double, dense_eigenvalue_work(order));
    int count = 0;
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            vectors[(size_t)i * order + j] = evidence->solution[square_column(square, i, j)];
    if (order > 1 && dense_eigenvectors(order, vectors, values, work))
        while (count < order &&
               is_gone(evidence, values[count], slack_along(square, evidence->slack, vectors + (size_t)count * order)))
            count++;
    remove_kernel(all, square, vectors, count, evidence);
    flint_free(vectors);
    flint_free(values);
    flint_free(work);
    return count > 0;
}

static bool drop_from_each(Inequalities *all, bool (*drop)(const Inequalities *, Square *, Evidence *),
                           Evidence *evidence)
{
    bool dropped = false;
    for (Square *square = all->squares; square < all->squares + all->square_count; square++)
        dropped = drop(all, square, evidence) || dropped;
    return dropped;
}

/* Whole members go first, as that needs no guess. */
Shrunk shrink_by_solution(Inequalities *all, const double *solution, const double *slack, Kernels kernels)
{
    for (int loose = 0; loose < 2; loose++) {
        Evidence evidence = {.solution = solution, .slack = slack, .loose = loose, .kernels = kernels};
        if (drop_from_each(all, drop_small_members, &evidence) || drop_from_each(all, drop_small_directions, &evidence))
            return evidence.doubted ? SHRUNK_DOUBTFULLY : SHRUNK_SURELY;
    }
    return SHRUNK_NOT;
}
