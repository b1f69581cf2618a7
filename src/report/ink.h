/* Where a figure has curves already. Trajectories crowd together as they converge, and would end as a smear. */
#ifndef CONELYAP_REPORT_INK_H
#define CONELYAP_REPORT_INK_H

#include "report/plots.h"

enum { INK_CELL = 4, INK_CELLS = SVG_WIDTH / INK_CELL };

/* It starts as zeros. */
typedef struct {
    long clock;                       /* pixels drawn so far */
    long times[INK_CELLS][INK_CELLS]; /* the clock when a cell was first drawn on, or 0 */
} Ink;

/* Draws a trajectory with its start and its arrows, for as long as it shows something new. */
void ink_draw_track(FILE *stream, Ink *ink, const Dot *dots, const Track *track);

#endif
