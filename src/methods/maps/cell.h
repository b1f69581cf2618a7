/* The work on one cell of a map: a first look, and then the nodes of its lattice. */
#ifndef CONELYAP_METHODS_MAPS_CELL_H
#define CONELYAP_METHODS_MAPS_CELL_H

#include "methods/node.h"
#include "model/family.h"

enum { MOST_CORNERS = 1 << FAMILY_MOST_PARAMETERS };

/* How the member at a corner behaves. */
enum {
    CORNER_UNSEEN = ' ',
    CORNER_DECAYS = '-',
    CORNER_GROWS = '+',
    CORNER_RESTS = '0', /* on a ray of equilibria */
    CORNER_FLAT = '_',  /* only its lowest-degree part does, so no homogeneous function serves */
    CORNER_UNCLEAR = '?',
};

/* Whether the corners seen so far leave room for a proof of that goal. */
bool corners_allow(const char *corners, Goal goal);
bool corners_allow_any(const char *corners);

typedef PetscErrorCode NodeRunner(const Node *node, const Group *group, Outcome *outcome);

/* Fills in unseen corners while a proof stays possible. It then tries the `hints`, which are certificates of other
 * cells, and a block of growing rays. For one rank. */
PetscErrorCode cell_look(const Family *family, const ParameterBox *box, char *corners, const json_t *hints,
                         const Group *group, Outcome *outcome);

/* Runs the node on the cell's hull. Collective. */
PetscErrorCode cell_run(const Family *family, const ParameterBox *box, NodeRunner *run, const Node *node,
                        const Group *group, Outcome *outcome);

#endif
