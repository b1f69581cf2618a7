/* Many short trajectories of a flow, and one long one from the best of them. */
#ifndef CONELYAP_FLOW_SURVEY_H
#define CONELYAP_FLOW_SURVEY_H

#include "flow/flow.h"
#include "flow/trend.h"
#include "parallel/group.h"

enum { SURVEY_KEPT = 8 };

typedef struct {
    int count;
    double *points; /* distinct ends of the trajectories that grew fastest, the fastest first */
    double rates[SURVEY_KEPT];
    double speed; /* near the first point */
} Survey;

/* `effort` scales the work, and is 1 for a single mode. `group` is polled, and may be NULL. */
void survey_init(Survey *survey, Flow *flow, double effort, const Group *group);
void survey_clear(Survey *survey);

/* The growth of the first point, in units of the flow's own time scale. */
double survey_growth(const Survey *survey);
Trend survey_trend(double growth);

/* The effort that each proper blend of modes gets. */
extern const double SURVEY_BLEND_EFFORT;

#endif
