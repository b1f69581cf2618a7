/* Weighted sums of the states on the orthant, which need no identity. */
#ifndef CONELYAP_PROOF_MATRIX_SUMS_H
#define CONELYAP_PROOF_MATRIX_SUMS_H

#include "model/linear.h"

/* Whether p'x is positive, and falls at a proportional rate in every mode. p is one row. */
bool sum_decays(const SparseMatrix *p, const Linear *linear, Error *error);

/* Whether p'x is nonnegative, is not always 0, and grows at a proportional rate in that mode. */
bool sum_grows(const SparseMatrix *p, const Linear *linear, slong mode, Error *error);

#endif
