/* The linear complementarity problem  0 <= z  perpendicular to  M z + q >= 0,  in floating point. */
#ifndef CONELYAP_FLOW_LEMKE_H
#define CONELYAP_FLOW_LEMKE_H

#include <stdbool.h>

/* Lemke's method, which succeeds for a P-matrix, and for a semidefinite one whenever there is a solution. M has its
 * rows one after another. Says which entries of z are basic. Row i of `inverse`, m by m, times q is then z_i if that is
 * basic, and else entry i of M z + q. */
bool lemke_solve(bool *is_basic, double *inverse, const double *M, const double *q, int m);

#endif
