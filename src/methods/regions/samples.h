/* Points of the state space round the equilibrium, each with the way that the flow takes from it. They are held in
 * z = (x - x*) / scales, and a region is to stay within the unit ball. */
#ifndef CONELYAP_METHODS_REGIONS_SAMPLES_H
#define CONELYAP_METHODS_REGIONS_SAMPLES_H

#include "flow/basin.h"
#include "methods/regions/terms.h"
#include "parallel/group.h"

typedef struct {
    double z[REGION_MOST_STATES];
    double heading[REGION_MOST_STATES]; /* of length 1, or 0 at rest */
    double radius;
    double volume;   /* of the box that it stands for, up to a common factor; 0 outside the box */
    bool simulated;  /* `volume` has been set to 0 unless its trajectory comes home */
    double value[2]; /* of the current V, and of the one on trial */
    double fall[2];  /* how fast they fall along the heading */
    double slack;    /* the least that a recent V left in this sample's constraint */
} Sample;

typedef struct {
    Basin basin;
    const StateBox *box;
    int n;
    double scales[REGION_MOST_STATES];
    uint64_t seed;
    int count;
    int capacity;
    Sample *items;
} Samples;

/* A failure leaves nothing to clear. */
bool samples_init(Samples *samples, const System *system, const StateBox *box, Error *error);
void samples_clear(Samples *samples);

/* Drops all samples, and takes new scales. */
void samples_reset(Samples *samples, const double *scales);

/* Adds about `count` samples that fill the unit ball, or whose radii are spread evenly in the logarithm. */
void samples_fill_ball(Samples *samples, int count);
void samples_fill_shell(Samples *samples, int count, double inner, double outer);

/* Adds a neighbour of the sample at the index, at a distance relative to its radius. */
void samples_add_near(Samples *samples, int index, double distance);

/* Simulates from the sample, unless that has been done. */
void samples_simulate(Samples *samples, Sample *sample);

#endif
