/* Cycles of modes in floating point, and how fast their linear parts grow. States and times are balanced. */
#ifndef CONELYAP_METHODS_SCHEDULE_PLAN_H
#define CONELYAP_METHODS_SCHEDULE_PLAN_H

#include "conditions/frame.h"
#include "proof/schedule/cycle.h"

enum { PLAN_MAX_SPELLS = 12 };

typedef struct {
    int count;
    int modes[PLAN_MAX_SPELLS];
    double times[PLAN_MAX_SPELLS]; /* each in the pace of its mode */

    /* Set by plan_assess: */
    double growth;                  /* the factor per cycle */
    double point[CYCLE_MAX_STATES]; /* that grows so; without walls, the real part of a complex eigenvector will do */
    double score; /* the rate of growth, or less if the point comes near a wall; positive for a witness */
} Plan;

typedef struct {
    const System *system;
    int n;
    Frame frame;
    double *matrices; /* per mode */
    double *walls;    /* unit normals of the facets */
    int wall_count;
    double *scratch;
} Planner;

void planner_init(Planner *planner, const System *system);
void planner_clear(Planner *planner);

void plan_assess(Plan *plan, Planner *planner);

#endif
