/* An irrational equilibrium, proved to lie near a rational point. docs/proofs/core.md has the argument. */
#ifndef CONELYAP_MODEL_ENCLOSURE_H
#define CONELYAP_MODEL_ENCLOSURE_H

#include "model/box.h"
#include "model/system.h"

/* The equations of an equilibrium of the first mode, once it is known which rows have w = 0 and which lambda = 0.
 * Those, and the equalities, leave some entries t of (x, lambda) free. */
typedef struct {
    Box box;          /* in t; its centre and radius are the caller's to set */
    slong *entries;   /* the position of each t in (x, lambda) */
    fmpq_mat_t basis; /* (x, lambda, 1) = basis (t, 1) */
    slong count;
    fmpq_mpoly_struct *equations; /* in t: a basis of the span of the entries of the velocity, times q */
    fmpq_mpoly_struct *q;         /* in t */
} Balance;

/* w = 0 in the rows that are not slack, and lambda = 0 in those that do not push. Nothing is left to clear on
 * failure. */
bool balance_init(Balance *balance, const System *system, const bool *pushes, const bool *slack, Error *error);
void balance_clear(Balance *balance);

/* Initialises a matrix with a row for each equation: its gradient at the box's centre, and then its value. */
void balance_linearise(fmpq_mat_t rows, const Balance *balance);

/* Writes the n + m entries of (x, lambda) at the box's centre. */
void balance_point(fmpq *point, const Balance *balance);

/* Checks that an equilibrium lies within the radius of `rest`, with the same signs of lambda and w, and marks those. */
bool enclosure_check(const System *system, Equilibrium *rest, Error *error);

/* Cuts a number off after about that many significant bits. */
void number_shorten(fmpq *value, slong bits);

#endif
