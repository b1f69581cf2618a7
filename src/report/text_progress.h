/* A search as it runs: one live line on a terminal, and a plain line for each node in a log. */
#ifndef CONELYAP_REPORT_TEXT_PROGRESS_H
#define CONELYAP_REPORT_TEXT_PROGRESS_H

#include "search/lattice.h"

typedef struct {
    FILE *stream;
    bool live;
    bool drawn;
    double logged_at;
    const Entry *speaker; /* the running node that last told how far it has come, or NULL */
    char detail[120];
} ProgressText;

ProgressText text_progress_start(FILE *stream);
void text_progress_node(ProgressText *progress, const Entry *entry, double seconds);

/* The next tick shows what a running node says of itself. */
void text_progress_within(ProgressText *progress, const Entry *entry, const char *text);
void text_progress_tick(ProgressText *progress, const Lattice *lattice, double seconds);

/* The tick of a map or a rate, which says in a line what is proved so far. */
void text_progress_standing(ProgressText *progress, const char *text, double seconds);

/* Erases the live line, before anything else is printed. */
void text_progress_erase(ProgressText *progress);

#endif
