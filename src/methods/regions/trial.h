/* A V on its way to a large region {V <= 1}, and the samples by which it is judged. */
#ifndef CONELYAP_METHODS_REGIONS_TRIAL_H
#define CONELYAP_METHODS_REGIONS_TRIAL_H

#include "methods/node.h"
#include "methods/regions/samples.h"

enum { CURRENT, PROPOSED }; /* the two functions that a sample knows */

typedef struct {
    const Group *group;
    Outcome *outcome; /* counts the effort */
    Samples samples;
    RegionTerms terms;
    double *coefficients[2];
    double steepness;  /* within its region V is to fall by at least this times the radius, per length */
    double most_steps; /* of simulation; after them every sample is taken to come home */
} Trial;

/* With a V of zero and no samples. A failure leaves nothing to clear. */
bool trial_init(Trial *trial, const Group *group, Outcome *outcome, Error *error);
void trial_clear(Trial *trial);

/* Takes new scales and a degree at least as high, for the same V, and drops the samples. */
void trial_reframe(Trial *trial, const double *scales, int degree);

/* Evaluates one of the functions at the samples from `first` on. */
void trial_evaluate(Trial *trial, int which, int first);

/* A V that is less steep than this at a sample counts as not falling there. */
double trial_least_steepness(const Trial *trial);

/* The least value of  (1 - part) current + part proposed  at a sample where it does not fall, or that lies beyond the
 * radius. */
double trial_level(const Trial *trial, double part, double radius);

/* The part of the samples' volume in which that function is at most the level. */
double trial_share(const Trial *trial, double part, double level);

/* That function over the level becomes the current one. */
void trial_adopt(Trial *trial, double part, double level);

#endif
