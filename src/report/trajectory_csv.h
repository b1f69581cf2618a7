/* A trajectory as CSV: the time, the state, the multiplier of each row, and the mode if there are several. */
#ifndef CONELYAP_REPORT_TRAJECTORY_CSV_H
#define CONELYAP_REPORT_TRAJECTORY_CSV_H

#include <stdio.h>

#include "flow/simulation.h"
#include "report/witness.h"

typedef struct {
    double *start;
    double until;
    long samples;
    int spell_count; /* they repeat; there are none when the modes are blended */
    ModeSpell *spells;
    double *weights;
} TrajectoryPlan;

typedef struct {
    bool projected; /* the start lay outside the state space */
    bool escaped;   /* the rows end before the final time: the state blew up, unless it is stranded */
    bool stranded;  /* no multipliers meet the contacts */
    double time;
    double size;
} TrajectoryEnd;

/* Rows stand at equal steps of time, at each switch, and wherever a wall or a contact begins or ceases to push,
 * unless the system is large.
 * The multipliers and the mode of a row are those that follow it. */
bool trajectory_write_csv(FILE *stream, TrajectoryEnd *end, const TrajectoryPlan *plan, const System *system,
                          Error *error);

#endif
