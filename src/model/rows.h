/* Integer matrices whose rows matter only up to positive factors: walls and rays. */
#ifndef CONELYAP_MODEL_ROWS_H
#define CONELYAP_MODEL_ROWS_H

#include <flint/fmpq_mat.h>

#include "model/error.h"

/* Initialises `rows`, even on failure, with each row of `matrix` scaled to be primitive. */
bool rows_init_primitive(fmpz_mat_t rows, const fmpq_mat_t matrix, Error *error);

/* Initialises `chosen` with the marked rows. */
void rows_init_chosen(fmpz_mat_t chosen, const fmpz_mat_t rows, const bool *marks);

/* Marks each row that is not zero and equals none before it. */
void rows_mark_distinct(bool *marks, const fmpz_mat_t rows);

/* Initialises `kernel`, even on failure, with the reduced row echelon basis of {x : rows x = 0}, made primitive. */
bool rows_init_kernel(fmpz_mat_t kernel, const fmpz_mat_t rows, Error *error);

/* True proves the rows independent. False nearly always means that they are not. */
bool rows_surely_independent(const fmpz_mat_t rows);

/* Replaces `sorted` by the rows in falling lexicographic order. */
void rows_sort(fmpq_mat_t sorted, const fmpz_mat_t rows);

/* Refuses a task of that many operations on numbers as long as the matrix's minors, if it would take too long. */
bool rows_work_fits(const fmpz_mat_t rows, double operations, const char *task, Error *error);

#endif
