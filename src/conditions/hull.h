/* From a family to ordinary systems: its member at a point, and the modes whose convex hull holds all its members on a
 * box. docs/proofs/maps.md has the argument. */
#ifndef CONELYAP_CONDITIONS_HULL_H
#define CONELYAP_CONDITIONS_HULL_H

#include "model/family.h"

enum { HULL_MOST_MODES = 256 };

/* The Bernstein coefficients f_k / q_k on the box, of each mode or, given `shares` (one per mode, nonnegative, not all
 * 0), of the blend in those proportions. It fails with ERROR_REJECTED unless the q_k of a mode have one sign at the
 * equilibrium, and each mode keeps it one. Repeats are left out. */
System *hull_create(const Family *family, const ParameterBox *box, const fmpq *shares, Error *error);

/* For each mode of the hull without shares, the mode of the family that it comes from. Returns their number, or 0 if
 * the q_k differ in sign. */
slong hull_sources(int sources[HULL_MOST_MODES], const Family *family, const ParameterBox *box);

/* The hull of a point, where it keeps every mode in its place. */
System *hull_member(const Family *family, const fmpq *point, const fmpq *shares, Error *error);

/* The blend of all modes in equal parts, for a system on a cone. */
System *hull_mean(const System *system);

#endif
