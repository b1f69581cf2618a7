/* A search as it runs: one live line on a terminal, and a plain line for each node in a log. */
#ifndef CONELYAP_REPORT_TEXT_PROGRESS_H
#define CONELYAP_REPORT_TEXT_PROGRESS_H

#include "search/lattice.h"

typedef struct {
    FILE *stream;
    bool live;
    bool drawn;
    double logged_at;
} ProgressText;

ProgressText text_progress_start(FILE *stream);
void text_progress_node(ProgressText *progress, const Entry *entry, double seconds);
void text_progress_tick(ProgressText *progress, const Lattice *lattice, double seconds);

/* Erases the live line, before anything else is printed. */
void text_progress_erase(ProgressText *progress);

#endif
