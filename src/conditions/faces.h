/* Conditions by faces. Where the velocity is not f, it is that of the one face whose guards are all strictly
 * positive, so a condition asks nothing where a guard is <= 0. */
#ifndef CONELYAP_CONDITIONS_FACES_H
#define CONELYAP_CONDITIONS_FACES_H

#include "conditions/condition.h"
#include "conditions/frame.h"
#include "conditions/simplices.h"

/* Decrease along the field on the simplex, or the positivity of h there when `field` is NULL. */
void face_condition_init(Condition *condition, const Simplices *simplices, const Simplex *simplex, const Mode *field,
                         const Frame *frame);

/* The same on a part of the simplex, of its full dimension, that the columns of `generators` span. */
void face_part_condition_init(Condition *condition, const Simplices *simplices, const Simplex *simplex,
                              const fmpq_mat_t generators, const Mode *field);

#endif
