/* Matrices that are known to within a radius, in the norm of the greatest row sum. */
#ifndef CONELYAP_PROOF_SCHEDULE_BALL_H
#define CONELYAP_PROOF_SCHEDULE_BALL_H

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <stdbool.h>

/* Products are rounded to multiples of 2^-BALL_BITS, and their radius covers that. */
enum { BALL_BITS = 256 };

typedef struct {
    fmpq_mat_t centre;
    fmpq radius;
} Ball;

/* The zero matrix, exactly. */
void ball_init(Ball *ball, slong rows, slong columns);
void ball_clear(Ball *ball);

void greatest_row_sum(fmpq *norm, const fmpq_mat_t matrix);

/* No matrix in the ball has a greater norm. */
void ball_norm(fmpq *norm, const Ball *ball);

/* The product may be one of the factors. Returns false once its norm passes 2^BALL_BITS, so that numbers stay short. */
bool ball_multiply(Ball *product, const Ball *left, const Ball *right);

/* For an exact matrix of norm at most 1/2. */
void ball_exponential(Ball *exponential, const fmpq_mat_t matrix);

#endif
