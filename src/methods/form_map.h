/* A condition's form, times its multiplier, as a sparse linear map from the unknowns of h to coefficients. */
#ifndef CONELYAP_METHODS_FORM_MAP_H
#define CONELYAP_METHODS_FORM_MAP_H

#include "conditions/condition.h"
#include "methods/basis.h"
#include "methods/sparse.h"

typedef struct {
    int monomial;
    int unknown;
    double value;
} MapEntry;

typedef struct {
    slong count;
    MapEntry *entries;
} FormMap;

/* Monomials are numbered by their position in `monomials`, and those that it lacks are left out. */
void form_map_init(FormMap *map, const Sparse *monomials, const Condition *condition, const Basis *basis, slong depth);
void form_map_clear(FormMap *map);

#endif
