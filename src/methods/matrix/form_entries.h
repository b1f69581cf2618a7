/* The equations of a sparse node: one for each entry of a form that something touches. */
#ifndef CONELYAP_METHODS_MATRIX_FORM_ENTRIES_H
#define CONELYAP_METHODS_MATRIX_FORM_ENTRIES_H

#include <petscsys.h>
#include <stdbool.h>

/* Entry (a, b), with a <= b, of the form of a mode or of POSITIVITY. */
typedef struct {
    PetscInt mode, a, b;
    bool covered; /* by a semidefinite block */
    double rhs;
} FormEntry;

/* A list in the order of first use, and a hash table into it. It starts as {0}. */
typedef struct {
    PetscInt count;
    FormEntry *list;
    size_t slot_count;
    PetscInt *slots; /* numbers plus 1 */
} FormEntries;

/* The number of the entry, which may be new. */
PetscInt form_entries_find(FormEntries *equations, PetscInt mode, PetscInt a, PetscInt b);

void form_entries_clear(FormEntries *equations);

#endif
