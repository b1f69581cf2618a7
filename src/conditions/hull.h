/* From a family to ordinary systems: its member at a point, and the modes whose convex hull holds all its members on a
 * box. docs/proofs/maps.md has the argument. */
#ifndef CONELYAP_CONDITIONS_HULL_H
#define CONELYAP_CONDITIONS_HULL_H

#include "model/family.h"

enum { HULL_MOST_MODES = 256 };

/* The Bernstein coefficients f_k / q_k on the box, of each mode or, given `shares` (one per mode, nonnegative, not all
 * 0), of the blend in those proportions. It fails with ERROR_REJECTED unless the q_k of a mode have one sign at the
 * equilibrium, and each mode keeps it one. Repeated modes are left out. */
System *hull_create(const Family *family, const ParameterBox *box, const fmpq *shares, Error *error);

/* Whether the first of those holds. */
bool hull_keeps_sign(const Family *family, const ParameterBox *box);

/* The hull of a point, where it keeps every mode in its place. */
System *hull_member(const Family *family, const fmpq *point, const fmpq *shares, Error *error);

/* The blend of all modes in equal parts, for a system on a cone. */
System *hull_mean(const System *system);

#endif
