/* Seeded linear systems of any size, as Matrix Market files in the current folder. */
#ifndef CONELYAP_TESTS_SUPPORT_LARGE_SYSTEMS_H
#define CONELYAP_TESTS_SUPPORT_LARGE_SYSTEMS_H

#include "support/testing.h"

#include <math.h>
#include <stdio.h>

#include "support/random_systems.h"

static inline FILE *begin_matrix(const char *path, int rows, int columns, int entries)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file, "%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n", rows, columns, entries);
    return file;
}

static inline void put_entry(FILE *file, int row, int column, double value)
{
    fprintf(file, "%d %d %.12g\n", row + 1, column + 1, value);
}

/* The random part has its eigenvalues within about 1 of the origin, in the unit of the shift. The rows run at speeds
 * that differ by up to so many powers of ten. */
static inline void write_dense(const char *path, int n, double shift, int decades, uint64_t seed)
{
    FILE *file = begin_matrix(path, n, n, n * n);
    for (int i = 0; i < n; i++) {
        const double speed = pow(10, random_between(&seed, 0, decades));
        for (int j = 0; j < n; j++)
            put_entry(file, i, j, speed * (random_between(&seed, -9, 9) - (i == j) * round(shift * sqrt(30.0 * n))));
    }
    fclose(file);
}

/* The three diagonals of a chain, with another number in both corners of the middle one. */
static inline void write_chain(const char *path, int n, const double diagonals[3], double corner)
{
    FILE *file = begin_matrix(path, n, n, 3 * n - 2);
    for (int i = 0; i < n; i++)
        for (int j = i > 0 ? i - 1 : 0; j <= i + 1 && j < n; j++)
            put_entry(file, i, j, i == j && (i == 0 || i == n - 1) ? corner : diagonals[1 + j - i]);
    fclose(file);
}

/* Weakly coupled pairs of states, which no diagonal function serves. One pair may grow. */
static inline void write_ring(const char *path, int pairs, bool growing, uint64_t seed)
{
    static const double blocks[2][4] = {{1, -4, 4, -5}, {-2, 5, 3, -4}};
    FILE *file = begin_matrix(path, 2 * pairs, 2 * pairs, 5 * pairs);
    for (int k = 0; k < pairs; k++) {
        const double speed = random_between(&seed, 1, 3);
        for (int entry = 0; entry < 4; entry++)
            put_entry(file, 2 * k + entry / 2, 2 * k + entry % 2, speed * blocks[growing && k == pairs / 2][entry]);
        put_entry(file, 2 * k, 2 * ((k + 1) % pairs) + 1, random_between(&seed, 0, 1) ? 0.05 : -0.05);
    }
    fclose(file);
}

#endif
