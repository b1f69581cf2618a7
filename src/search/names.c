#include "search/names.h"

#include <stddef.h>

const char *const names_of_methods[] = {"rays",   "lp",     "sos",      "lifted", "direct", "dense", "sparse",
                                        "shaped", "pieces", "schedule", "region", "survey", NULL};
const char *const names_of_solvers[] = {"auto", "ipm", "first-order", NULL};
const char *const names_of_goals[] = {"stable", "unstable", NULL};
const char *const names_of_partitions[] = {"adaptive", "uniform", NULL};
const char *const names_of_statuses[] = {"proved", "infeasible", "ruled-out", "failed", "too-large", "stopped", NULL};
const char *const names_of_trends[] = {"unclear", "decays", "grows", NULL};
