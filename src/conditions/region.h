/* Decrease along a field of mixed degree, on {V <= level} or everywhere.
 *
 * Write x = 2^scale (a / b) u, with u in a face's simplex and (a, b) in a segment. Clearing b and the lowest power of
 * a turns the velocity and the guards into forms on the prism of the two. Its floor a = 0 holds the directions at the
 * origin, and its roof b = 0 those at infinity, where a form may vanish. The prism over a simplex of dimension k is
 * cut into k simplices, the steps of a staircase, and each is a condition like any other. */
#ifndef CONELYAP_CONDITIONS_REGION_H
#define CONELYAP_CONDITIONS_REGION_H

#include "conditions/condition.h"

typedef struct {
    const Function *function;
    const fmpq *level; /* NULL for the whole cone */
    slong scale;
} Region;

/* The greatest degree among the form and the guards of each step. */
slong region_degree(const Region *region, const Mode *field);

/* Step number `step` over a condition by faces for the whole field. A level adds a last guard, level - V. */
void region_condition_init(Condition *condition, const Region *region, const Condition *face, const Mode *field,
                           slong step);

#endif
