/* The figures of a report. Each writes one complete SVG element. */
#ifndef CONELYAP_REPORT_PLOTS_H
#define CONELYAP_REPORT_PLOTS_H

#include "report/coverage.h"
#include "report/plane.h"
#include "report/tracks.h"

enum { MOST_BARS = 120 };

/* What looks the same in every figure. */
#define STYLE_CONE SVG_FILL("#f3f5f7")
#define STYLE_WALL SVG_STROKE(SVG_INK, 1)
#define STYLE_SLIDING SVG_STROKE("#f6c85f", 8)
#define STYLE_TRACK SVG_STROKE(SVG_BLUE, 1.25)
#define STYLE_LEVEL SVG_STROKE(SVG_GREEN, 1.1)
#define STYLE_CELL SVG_STROKE(SVG_GREY, 0.6)
#define STYLE_WITNESS SVG_STROKE(SVG_RED, 2.4)
#define STYLE_NEGATIVE "fill=\"#fae3d4\" stroke=\"#fae3d4\" stroke-width=\"0.6\""

/* Level sets, walls and switching lines. In a plane that is the whole state space it adds trajectories to `tracks`, and
 * otherwise that is NULL. With `coverage` it draws the basin, and with a tally it gives the region's share. */
void plot_plane(FILE *stream, const Plane *plane, TrackList *tracks, Coverage *coverage, Tally tally);

/* Three states: the directions of the cone, with the proof's partition and the flow. It adds its trajectories.
 * Returns how many triangles the partition has. */
long plot_section(FILE *stream, TrackList *tracks);

/* Three states: the level set of V inside the cone. */
void plot_surface(FILE *stream, const Scene *scene);

/* The size of the state against time along the trajectories, or else V, or -W where that is positive. */
void plot_history(FILE *stream, const TrackList *tracks, bool of_function);

/* One bar for each value, or for each run of values past MOST_BARS. They are numbered unless they have names. */
void plot_bars(FILE *stream, const double *values, int count, char *const *names, const char *title);

/* What the legends call the witness. */
static inline const char *plot_witness_name(const Report *report)
{
    if (!report_has_ray(report))
        return "from the witness";
    return report->result->verdict == VERDICT_UNSTABLE ? "growing ray" : "equilibria";
}

#endif
