#include "report/text_progress.h"

#include <math.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "report/text_node.h"
#include "search/record.h"

static const double FIRST_DRAW_SECONDS = 0.3;
static const double HEARTBEAT_SECONDS = 60;

ProgressText text_progress_start(FILE *stream)
{
    const char *terminal = getenv("TERM");
    return (ProgressText){.stream = stream,
                          .live = isatty(fileno(stream)) && terminal && strcmp(terminal, "dumb") != 0};
}

void text_progress_erase(ProgressText *progress)
{
    if (progress->drawn)
        fputs("\r\033[K", progress->stream);
    progress->drawn = false;
}

void text_progress_node(ProgressText *progress, const Entry *entry, double seconds)
{
    if (progress->live)
        return;
    json_t *record = record_create(entry);
    const char *note = record_text(record, "note");
    char margin[32] = "";
    if (isfinite(record_value(record, "margin")))
        snprintf(margin, sizeof margin, ", margin %.2g", record_value(record, "margin"));
    fprintf(progress->stream, "[%8.2f s] %s: %s in %s%s%s%s\n", seconds, text_node(record).text,
            record_text(record, "status"), text_duration(entry->seconds).text, margin, *note ? "; " : "", note);
    progress->logged_at = seconds;
    json_decref(record);
}

static void describe_state(char *line, size_t size, const Lattice *lattice, double seconds)
{
    const Entry *oldest = NULL;
    int running = 0;
    int settled = 0;
    for (const Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++) {
        if (entry->state == ENTRY_RUNNING && !running++)
            oldest = entry;
        settled += entry->state != ENTRY_RUNNING && entry->state != ENTRY_WAITING;
    }
    json_t *record = oldest ? record_create(oldest) : NULL;
    Phrase others = {""};
    if (running > 1)
        text_append(&others, " and %d more", running - 1);
    snprintf(line, size, "[%8.2f s] %d/%d nodes; %s%s", seconds, settled, lattice->count,
             oldest ? text_node(record).text : "starting", others.text);
    json_decref(record);
}

static int terminal_width(FILE *stream)
{
    struct winsize window = {0};
    return ioctl(fileno(stream), TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
}

void text_progress_tick(ProgressText *progress, const Lattice *lattice, double seconds)
{
    if (seconds < (progress->live ? FIRST_DRAW_SECONDS : progress->logged_at + HEARTBEAT_SECONDS))
        return;
    char line[256];
    describe_state(line, sizeof line, lattice, seconds);
    if (progress->live)
        fprintf(progress->stream, "\r%.*s\033[K", terminal_width(progress->stream) - 1, line);
    else
        fprintf(progress->stream, "%s\n", line);
    progress->drawn = progress->live;
    progress->logged_at = seconds;
}
