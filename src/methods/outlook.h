/* Whether simulation leaves any hope of a global proof. It proves nothing, and only spares nodes that cannot succeed.
 */
#ifndef CONELYAP_METHODS_OUTLOOK_H
#define CONELYAP_METHODS_OUTLOOK_H

#include "methods/offer.h"

/* Its node is NODE_RULED_OUT when a trajectory diverges or comes to rest elsewhere, and else NODE_INFEASIBLE. */
extern const MethodRow survey_row;

#endif
