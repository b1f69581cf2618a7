/* Exact dense matrices. */
#ifndef CONELYAP_MODEL_MATRIX_H
#define CONELYAP_MODEL_MATRIX_H

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <jansson.h>

#include "model/error.h"

json_t *matrix_to_json(const fmpq_mat_t matrix);

/* Fills a matrix that has its size already. */
bool matrix_from_json(fmpq_mat_t matrix, const json_t *json, Error *error);

/* Replaces `matrix`, which is initialised, by zeros. */
void matrix_resize(fmpq_mat_t matrix, slong rows, slong columns);

/* Replaces `copy`, which is initialised, whatever its size. */
void matrix_assign(fmpq_mat_t copy, const fmpq_mat_t matrix);

/* Writes `block` with its first entry at (row, column). */
void matrix_put(fmpq_mat_t matrix, slong row, slong column, const fmpq_mat_t block);

/* Puts `rows` below the rows of `matrix`. */
void matrix_append(fmpq_mat_t matrix, const fmpq_mat_t rows);

/* These initialise their first argument. */
void matrix_init_block(fmpq_mat_t block, const fmpq_mat_t matrix, slong row, slong column, slong rows, slong columns);
void matrix_init_joined(fmpq_mat_t joined, const fmpq_mat_t left, const fmpq_mat_t right);
void matrix_init_product(fmpq_mat_t product, const fmpq_mat_t left, const fmpq_mat_t right);
void matrix_init_transpose(fmpq_mat_t transpose, const fmpq_mat_t matrix);

/* The marked rows and columns; NULL marks all. */
void matrix_init_chosen(fmpq_mat_t chosen, const fmpq_mat_t matrix, const bool *rows, const bool *columns);

/* The nonzero rows of the reduced row echelon form. */
void matrix_init_echelon(fmpq_mat_t echelon, const fmpq_mat_t matrix);

/* A basis of {x : matrix x = 0}, as columns. Each has a 1 as its last nonzero entry, where the others have 0. */
void matrix_init_kernel(fmpq_mat_t kernel, const fmpq_mat_t matrix);

/* Marks each row that does not depend on those before it, and gives their number. */
slong matrix_mark_independent(bool *marks, const fmpq_mat_t matrix);

/* Projects each column orthogonally on {x : normals x = 0}. */
void matrix_project(fmpq_mat_t columns, const fmpq_mat_t normals);

/* The same for each row. */
void matrix_project_rows(fmpq_mat_t rows, const fmpq_mat_t normals);

/* sum += matrix vector */
void matrix_add_product(fmpq *sum, const fmpq_mat_t matrix, const fmpq *vector);

bool matrix_row_is_zero(const fmpq_mat_t matrix, slong row);

#define MATRICES_CLEAR(...) matrices_clear((fmpq_mat_struct *const[]){__VA_ARGS__, NULL})
void matrices_clear(fmpq_mat_struct *const *matrices);

#endif
