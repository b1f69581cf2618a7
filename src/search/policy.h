/* Which proof a search keeps, and which nodes could still improve on it. */
#ifndef CONELYAP_SEARCH_POLICY_H
#define CONELYAP_SEARCH_POLICY_H

#include "search/entry.h"

/* Sets the lattice's proof, certificate and verdict, and whether each entry is wanted. It walks the entries as one
 * process would run them, so the outcome does not depend on which of several workers finished first. */
void policy_review(Lattice *lattice);

/* Whether nodes only try to improve on a proof that would do. */
bool policy_has_proof_to_improve(const Lattice *lattice);

/* For a node that seeks a region: the logarithm of the volume of the largest that the nodes before it have proved. */
bool policy_find_rival(double *rival, const Lattice *lattice, const Entry *entry);

Verdict certificate_verdict(const json_t *certificate);

#endif
