/* What the commands that run a search share: signals, progress, and the delivery of the result. */
#ifndef CONELYAP_CLI_SESSION_H
#define CONELYAP_CLI_SESSION_H

#include "cli/command.h"
#include "report/text_progress.h"
#include "search/search.h"

/* It points into itself, so it must not move. */
typedef struct {
    Job job;
    const char *output;
    ProgressText progress;
    void (*print)(FILE *stream, const Result *result, const void *subject);
} Session;

/* Leaves the job's system, settings, agenda and subject to the command. */
void session_init(Session *session, const Arguments *arguments);

/* Takes the settings from the job's system and the command line, and probes the output. For the first rank. */
bool session_configure(Session *session, const Arguments *arguments, Error *error);

/* Collective. An error that a rank brings along ends it at once. */
PetscErrorCode session_run(Session *session, Error *error);

/* Options that maps and rates take from solve. */
#define SESSION_OPTIONS                                                                                                \
    {.name = "--set", .value = "NAME=VALUE", .help = "give a parameter another value; may be repeated"},               \
        {.name = "--method", .value = "METHOD", .help = "auto (the default), or one such as lp, sos or lifted"},       \
        {.name = "--r", .value = "A[:B]", .help = "powers r in V = h/|x|^(2r)"},                                       \
        {.name = "--degree", .value = "A[:B]", .help = "try all these degrees of h, and not only the cheapest"},       \
        {.name = "--depth", .value = "A[:B]", .help = "depths of the partition (lp) or the multiplier (sos, lifted)"}, \
        {.name = "--group-size", .value = "G", .help = "ranks that work on one node together (default 1)"},            \
        {.name = "--time-limit", .value = "SECONDS", .help = "then stop, with what is proved so far; also 10m or 2h"}, \
        {.name = "--memory-limit", .value = "SIZE", .help = "per rank, such as 2G (default: a fair share)"},           \
        {.name = "--checkpoint", .value = "DIR", .help = "save each finished step there, and resume from there"},      \
    {                                                                                                                  \
        .name = "--quiet", .alias = "-q", .help = "show no progress"                                                   \
    }

#endif
