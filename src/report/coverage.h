/* How much of the basin a proved region covers, as simulation suggests. */
#ifndef CONELYAP_REPORT_COVERAGE_H
#define CONELYAP_REPORT_COVERAGE_H

#include "flow/basin.h"
#include "report/scene.h"

/* Without the box of --enlarge, the window reaches this many times as far as the region. */
static const double COVERAGE_REACH = 1.5;

/* It points into itself, so it must not move. */
typedef struct {
    const Scene *scene;
    const Range *window; /* of each coordinate, as offsets */
    Basin basin;
    double *z;
    long most_steps;
} Coverage;

typedef struct {
    int covered;   /* random points of the window that lie in the region */
    int attracted; /* those, and the others that came home */
} Tally;

/* For a local verdict. A failure leaves nothing to clear. */
bool coverage_init(Coverage *coverage, const Scene *scene, const Range *window);
void coverage_clear(Coverage *coverage);

/* Whether the trajectory from the offset z reaches the region. Once the effort is spent the answer is no. */
bool coverage_attracts(Coverage *coverage, const double *z);
bool coverage_is_spent(const Coverage *coverage);

/* Both counts are 0 if too few points were attracted to tell. It has its own effort, and leaves a fresh one. */
Tally coverage_count(Coverage *coverage);

/* A whole percentage, which is 100 only if every point was covered. */
int tally_percent(Tally tally);

/* The box of --enlarge, or else one round the region. */
void coverage_choose_window(Range *window, const Scene *scene);

#endif
