#include "proof/schedule/ball.h"

#include <flint/fmpz.h>

/* The terms after these sum to less than 2^-50 / 51! < 2^-269. */
enum { TAYLOR_TERMS = 50 };

void ball_init(Ball *ball, slong rows, slong columns)
{
    fmpq_mat_init(ball->centre, rows, columns);
    fmpq_init(&ball->radius);
}

void ball_clear(Ball *ball)
{
    fmpq_mat_clear(ball->centre);
    fmpq_clear(&ball->radius);
}

void greatest_row_sum(fmpq *norm, const fmpq_mat_t matrix)
{
    fmpq_t sum;
    fmpq_init(sum);
    fmpq_zero(norm);
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++) {
        fmpq_zero(sum);
        for (slong j = 0; j < fmpq_mat_ncols(matrix); j++)
            (fmpq_sgn(fmpq_mat_entry(matrix, i, j)) < 0 ? fmpq_sub : fmpq_add)(sum, sum, fmpq_mat_entry(matrix, i, j));
        if (fmpq_cmp(sum, norm) > 0)
            fmpq_set(norm, sum);
    }
    fmpq_clear(sum);
}

void ball_norm(fmpq *norm, const Ball *ball)
{
    greatest_row_sum(norm, ball->centre);
    fmpq_add(norm, norm, &ball->radius);
}

/* Rounds down to a multiple of 2^-BALL_BITS, and adds some steps of that size. */
static void round_down(fmpq *value, slong steps)
{
    fmpz_mul_2exp(fmpq_numref(value), fmpq_numref(value), BALL_BITS);
    fmpz_fdiv_q(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
    fmpz_add_si(fmpq_numref(value), fmpq_numref(value), steps);
    fmpz_one(fmpq_denref(value));
    fmpq_div_2exp(value, value, BALL_BITS);
}

/* Each entry of a row moves by less than one step, and so does the radius itself. */
static void shorten(Ball *ball)
{
    for (slong i = 0; i < fmpq_mat_nrows(ball->centre); i++)
        for (slong j = 0; j < fmpq_mat_ncols(ball->centre); j++)
            round_down(fmpq_mat_entry(ball->centre, i, j), 0);
    round_down(&ball->radius, fmpq_mat_ncols(ball->centre) + 1);
}

/* (L + E)(R + F) - L R = (L + E) F + E R */
bool ball_multiply(Ball *product, const Ball *left, const Ball *right)
{
    Ball result;
    fmpq_t norm;
    ball_init(&result, fmpq_mat_nrows(left->centre), fmpq_mat_ncols(right->centre));
    fmpq_init(norm);
    fmpq_mat_mul(result.centre, left->centre, right->centre);
    ball_norm(norm, left);
    fmpq_mul(&result.radius, norm, &right->radius);
    greatest_row_sum(norm, right->centre);
    fmpq_addmul(&result.radius, norm, &left->radius);
    shorten(&result);
    ball_clear(product);
    *product = result;
    ball_norm(norm, product);
    const bool fits = fmpz_bits(fmpq_numref(norm)) <= fmpz_bits(fmpq_denref(norm)) + BALL_BITS;
    fmpq_clear(norm);
    return fits;
}

/* Horner's rule:  I + X (I + X/2 (I + X/3 ...)). */
void ball_exponential(Ball *exponential, const fmpq_mat_t matrix)
{
    const slong n = fmpq_mat_nrows(matrix);
    Ball factor;
    ball_init(&factor, n, n);
    fmpq_mat_one(exponential->centre);
    fmpq_zero(&exponential->radius);
    for (fmpz term = TAYLOR_TERMS; term > 0; term--) {
        fmpq_mat_scalar_div_fmpz(factor.centre, matrix, &term);
        fmpq_zero(&factor.radius);
        shorten(&factor);
        ball_multiply(exponential, &factor, exponential);
        for (slong i = 0; i < n; i++)
            fmpq_add_si(fmpq_mat_entry(exponential->centre, i, i), fmpq_mat_entry(exponential->centre, i, i), 1);
    }
    round_down(&exponential->radius, 2);
    ball_clear(&factor);
}
