/* A map: cells that tile a box of parameters, each with a verdict that is proved for all of its points. */
#ifndef CONELYAP_PROOF_MAPS_MAP_H
#define CONELYAP_PROOF_MAPS_MAP_H

#include "model/family.h"

/* Refuses, as ERROR_INPUT, a system for which a proof about modes says nothing of their convex combinations. */
bool map_allows_system(const System *system, Error *error);

/* Whether the certificate proves its verdict for every member on the box. An unstable one of a family with several
 * modes gives the "shares" in which it blends them, unless it is piecewise. */
bool map_accepts_cell(const json_t *certificate, const Family *family, const ParameterBox *box, Error *error);

/* Checks the "cells" and "proofs" of a result against its family. */
bool map_check(const json_t *result, const Family *family, Error *error);

#endif
