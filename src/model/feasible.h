/* Linear inequalities and equations, solved exactly. A row [a | b] stands for the function a u + b. */
#ifndef CONELYAP_MODEL_FEASIBLE_H
#define CONELYAP_MODEL_FEASIBLE_H

#include <flint/fmpq_mat.h>
#include <stdbool.h>

typedef struct {
    fmpq_mat_t point;      /* a column (u, 1) at which every inequality that can be strict is */
    fmpq_mat_t directions; /* columns (d, 0) that span the set from there */
    bool *tight;           /* per inequality: it is an equality on the whole set */
} Feasible;

/* Whether some u has all `inequalities` >= 0 and all `equalities` 0. Clear it either way. */
bool feasible_init(Feasible *set, const fmpq_mat_t inequalities, const fmpq_mat_t equalities);
void feasible_clear(Feasible *set);

#endif
