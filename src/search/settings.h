/* The options of a search, as the command line, a system file's `search` and the library all spell them. */
#ifndef CONELYAP_SEARCH_SETTINGS_H
#define CONELYAP_SEARCH_SETTINGS_H

#include "methods/offer.h"
#include "proof/result.h"

typedef struct {
    bool one_method; /* otherwise `auto` */
    Method method;
    Range r;
    Range degree;
    Range depth;
    bool partition_given;
    bool uniform;
    bool all;
    bool converge;
    int group_size;
    double time_limit;      /* seconds; may be infinite */
    double memory_limit;    /* bytes per rank; 0 for a fair share */
    const char *checkpoint; /* borrowed; NULL for none */
    bool expecting;
    Verdict expected;
    Solver solver;
    StateBox box; /* of --enlarge */

    /* For whoever runs many searches. No option sets these. */
    double effort;    /* nodes are started while their estimates sum to at most this many seconds; 0 for no bound */
    bool first_proof; /* any proof of `stable` will do, whatever its scope and its kind of function */
} Settings;

/* Starts from the defaults, and applies the `search` of the system's file. */
bool settings_init(Settings *settings, const System *system, Error *error);

/* The name comes without dashes. A flag takes "", "true" or "false". The caller adds the place to an error. */
bool settings_set(Settings *settings, const char *name, const char *value, Error *error);

/* Refuses options that contradict each other. */
bool settings_check(const Settings *settings, Error *error);

/* Refuses options that do not suit the system. */
bool settings_fit_system(const Settings *settings, const System *system, Error *error);

/* ERROR_REJECTED if another verdict was expected. */
bool settings_expect(const Settings *settings, Verdict verdict, Error *error);

/* Whether the settings leave room for one node only, the goal aside. */
bool settings_pin_one_node(const Settings *settings);

#endif
