/* What MATLAB, Octave, NumPy, SymPy, Julia and Mathematica print around a matrix. */
#ifndef CONELYAP_INPUT_PRINTED_H
#define CONELYAP_INPUT_PRINTED_H

#include <flint/fmpq.h>

#include "input/cells.h"

typedef struct {
    slong rows, columns; /* as the text states them, or 0 */
    bool in_blocks;      /* "Columns 1 through 7" heads each block */
} Printed;

/* Overwrites with spaces all that is no entry or bracket, so that places stay true. Sets `scale` to a common factor
 * such as "1.0e+03 *". */
bool printed_strip(Printed *printed, fmpq_t scale, char *text, Place place, Error *error);

/* Puts blocks of columns side by side, and compares the size with the stated one. */
bool printed_arrange(Cells *cells, const Printed *printed, Error *error);

#endif
