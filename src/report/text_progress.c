#include "report/text_progress.h"

#include <math.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "report/text_node.h"
#include "search/record.h"

static const double FIRST_DRAW_SECONDS = 0.3;
static const double HEARTBEAT_SECONDS = 60;
static const double DETAIL_SECONDS = 2; /* the least pause in a log while a node tells how far it has come */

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
    progress->speaker = progress->speaker == entry ? NULL : progress->speaker;
    if (progress->live)
        return;
    json_t *record = record_create(entry);
    const char *note = record_text(record, "note");
    char margin[32] = "";
    if (isfinite(record_value(record, "margin")))
        snprintf(margin, sizeof margin, ", margin %.2g", record_value(record, "margin"));
    fprintf(progress->stream, "[%8.2f s] %s: %s (%s%s)%s%s\n", seconds, text_node(record).text,
            text_node_finding(record), text_duration(entry->seconds).text, margin, *note ? "; " : "", note);
    progress->logged_at = seconds;
    json_decref(record);
}

void text_progress_within(ProgressText *progress, const Entry *entry, const char *text)
{
    progress->speaker = entry;
    snprintf(progress->detail, sizeof progress->detail, "%s", text);
}

static void describe_state(char *line, size_t size, const ProgressText *progress, const Lattice *lattice,
                           double seconds)
{
    const Entry *oldest = progress->speaker;
    int running = 0;
    int settled = 0;
    for (const Entry *entry = lattice->entries; entry < lattice->entries + lattice->count; entry++) {
        running += entry->state == ENTRY_RUNNING;
        oldest = !oldest && entry->state == ENTRY_RUNNING ? entry : oldest;
        settled += entry->state != ENTRY_RUNNING && entry->state != ENTRY_WAITING;
    }
    json_t *record = oldest ? record_create(oldest) : NULL;
    Phrase others = {""};
    if (running > 1)
        text_append(&others, ", and %d more", running - 1);
    snprintf(line, size, "[%8.2f s] %d/%d nodes; %s%s%s%s", seconds, settled, lattice->count,
             oldest ? text_node(record).text : "starting", progress->speaker ? ": " : "",
             progress->speaker ? progress->detail : "", others.text);
    json_decref(record);
}

static int terminal_width(FILE *stream)
{
    struct winsize window = {0};
    return ioctl(fileno(stream), TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
}

static bool is_due(const ProgressText *progress, double seconds)
{
    const double pause =
        progress->speaker ? fmin(fmax(DETAIL_SECONDS, seconds / 10), HEARTBEAT_SECONDS) : HEARTBEAT_SECONDS;
    return seconds >= (progress->live ? FIRST_DRAW_SECONDS : progress->logged_at + pause);
}

static void draw(ProgressText *progress, const char *line, double seconds)
{
    if (progress->live)
        fprintf(progress->stream, "\r%.*s\033[K", terminal_width(progress->stream) - 1, line);
    else
        fprintf(progress->stream, "%s\n", line);
    progress->drawn = progress->live;
    progress->logged_at = seconds;
}

void text_progress_tick(ProgressText *progress, const Lattice *lattice, double seconds)
{
    if (!is_due(progress, seconds))
        return;
    char line[400];
    describe_state(line, sizeof line, progress, lattice, seconds);
    draw(progress, line, seconds);
}

void text_progress_standing(ProgressText *progress, const char *text, double seconds)
{
    char line[256];
    snprintf(line, sizeof line, "[%8.2f s] %s", seconds, text);
    if (is_due(progress, seconds))
        draw(progress, line, seconds);
}
