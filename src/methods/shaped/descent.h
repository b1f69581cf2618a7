/* Finds a curve from x* on which a function starts negative. */
#ifndef CONELYAP_METHODS_SHAPED_DESCENT_H
#define CONELYAP_METHODS_SHAPED_DESCENT_H

#include "conditions/stage.h"

/* As proof/shaped/curve.h reads it, or NULL. The function does not use lambda. */
json_t *descent_find(const Shape *function, const Stage *stage);

#endif
