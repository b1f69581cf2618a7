/* Sparse SDPA files, which state
 *
 *   primal   minimise c'x        subject to   x_1 F_1 + ... + x_m F_m - F_0 semidefinite
 *   dual     maximise <F_0, Y>   subject to   <F_k, Y> = c_k,   Y semidefinite
 *
 * The reader needs neither MPI nor PETSc, and allocates in proportion to the text. */
#ifndef CONELYAP_CONIC_SDPA_H
#define CONELYAP_CONIC_SDPA_H

#include <stdbool.h>
#include <stddef.h>

enum {
    SDPA_MAX_BYTES = 1 << 30,
    SDPA_MAX_MATRICES = 2000000,
    SDPA_MAX_BLOCKS = 2000000,
    SDPA_MAX_ORDER = 8000,       /* of a block that is not diagonal */
    SDPA_MAX_STORAGE = 64000000, /* the entries of all blocks together */
};

/* Numbered from 0 but for the matrix, and with i <= j. */
typedef struct {
    int matrix, block, i, j;
    int line;
    double value;
} SdpaEntry;

typedef struct {
    int matrices; /* m */
    int block_count;
    int *orders; /* negative for a diagonal block */
    double *costs;
    size_t entry_count;
    SdpaEntry *entries; /* sorted by block, i, j and matrix */
} Sdpa;

typedef struct {
    int line;
    char message[200]; /* printable ASCII */
} SdpaError;

/* The text need not end in a zero. A failure leaves nothing to clear. */
bool sdpa_parse(Sdpa *sdpa, const char *text, size_t size, SdpaError *error);
void sdpa_clear(Sdpa *sdpa);

#endif
