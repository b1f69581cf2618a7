/* Seeded random matrices, and systems made of them. */
#ifndef CONELYAP_TESTS_RANDOM_SYSTEMS_H
#define CONELYAP_TESTS_RANDOM_SYSTEMS_H

#include <flint/fmpq_mat.h>
#include <stdint.h>

/* From low to high, both included. */
int random_between(uint64_t *seed, int low, int high);

/* Initialises a matrix of whole numbers from -9 to 9, and adds `shift` to its diagonal. */
void random_matrix(fmpq_mat_t matrix, uint64_t *seed, slong rows, slong columns, int shift);

/* Initialises the walls of a cone that has the last axis inside it. */
void random_walls(fmpq_mat_t walls, uint64_t *seed, slong count, slong n);

/* The file of x' = A x on the cone that `key` ("F" or "rays") gives, or on the orthant when it is NULL.
 * The text lasts until the next call. */
const char *linear_system_text(const fmpq_mat_t A, const char *key, const fmpq_mat_t cone);

#endif
