/* What a caller may ask of the reader of systems. All zero asks for nothing. */
#ifndef CONELYAP_INPUT_OPTIONS_H
#define CONELYAP_INPUT_OPTIONS_H

#include "model/family.h"

typedef struct {
    /* Other values for parameters: a list that ends with NULL, of texts like "k=3" or "R=1e3,C=1/R". The last value for
     * a name counts. */
    const char *const *overrides;

    /* An array that gains a sentence for each choice made in reading, such as a line that was taken for a header. */
    json_t *notes;

    /* For simulation: when the file gives no equilibrium and has no single one, the system is SYSTEM_GENERAL without.
     */
    bool may_lack_equilibrium;

    /* For a family: the parameters that stay symbolic. Its system has the centre of the box. */
    slong count;
    char *const *names;
    const ParameterBox *box;
} ReadOptions;

#endif
