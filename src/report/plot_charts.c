/* The figures that suit any number of states. */
#include "report/plots.h"

#include <math.h>

enum { MOST_NAMES = 12 };

static Axes chart_axes(double bottom, Range x, Range y)
{
    return (Axes){{62, 26}, {SVG_WIDTH - 22, bottom}, x, y, false};
}

/* A growing witness sets the time. Otherwise most trajectories are to be seen through. */
static double choose_duration(const TrackList *tracks)
{
    double spans[MOST_TRACKS] = {0};
    int count = 0;
    for (const Track *track = tracks->items; track < tracks->items + tracks->count; track++)
        if (!track->is_beyond)
            spans[count++] = track->span;
    if (tracks->items->witness && spans[0] > 0)
        return spans[0];
    vector_sort(spans, count);
    return spans[count * 2 / 3] > 0 ? spans[count * 2 / 3] : 1;
}

/* Nothing is claimed of a trajectory from beyond the rim, so it has none. */
static double height(const Scene *scene, const Track *track, int i, bool of_function)
{
    return track->is_beyond ? NAN : log10(of_function ? (scene->stable ? 1 : -1) * track->values[i] : track->sizes[i]);
}

static void draw_history(FILE *stream, const Axes *axes, const Scene *scene, const Track *track, bool of_function)
{
    Dot dots[TRACK_POINTS];
    int count = 0;
    for (; count < track->count && (count == 0 || track->times[count - 1] <= axes->x.high); count++)
        dots[count] = axes_dot(axes, isinf(track->times[count]) ? axes->x.high : track->times[count],
                               height(scene, track, count, of_function));
    svg_curve(stream, dots, count, track->witness ? STYLE_WITNESS : STYLE_TRACK);
}

void plot_history(FILE *stream, const TrackList *tracks, bool of_function)
{
    const Scene *scene = tracks->scene;
    const double duration = choose_duration(tracks), bottom = 250;
    Range heights = {INFINITY, -INFINITY};
    for (const Track *track = tracks->items; track < tracks->items + tracks->count; track++)
        for (int i = 0; i < track->count && track->times[i] <= duration; i++)
            range_include(&heights, height(scene, track, i, of_function));
    for (const Track *track = tracks->items; scene->stable && track < tracks->items + tracks->count; track++)
        if (track->has_arrived)
            heights.low = fmax(heights.low, fmin(height(scene, track, track->count - 1, of_function),
                                                 track->is_beyond ? -INFINITY : heights.high - 2));
    if (heights.high - heights.low < 0.1)
        heights = (Range){heights.low - 0.05, heights.high + 0.05};
    Axes axes = chart_axes(bottom, (Range){0, duration}, range_pad(heights, 0.04));
    axes.logarithmic = true;
    if (scene->stable)
        axes.y.low = heights.low;
    svg_begin(stream, bottom + 42 + (report_has_witness(scene->report) ? 22 : 0),
              of_function ? "The function along trajectories" : "The size of the state along trajectories");
    svg_begin_clip(stream, axes.corner, axes.opposite);
    for (const Track *track = tracks->items + tracks->count; track-- > tracks->items;)
        draw_history(stream, &axes, scene, track, of_function);
    svg_end(stream);
    axes_draw_y(stream, &axes);
    axes_draw_x(stream, &axes);
    svg_variable(stream, (Dot){(axes.corner.x + axes.opposite.x) / 2, bottom + 32}, "t");
    svg_text(stream, (Dot){axes.corner.x, 12}, "start", "<tspan font-style=\"italic\" font-size=\"15\">%s</tspan>",
             !of_function    ? (formula_is_off_origin(scene->report->system) ? "|x(t) &#8722; x*|" : "|x(t)|")
             : scene->stable ? "V(x(t))"
                             : "&#8722;W(x(t))");
    if (report_has_witness(scene->report)) {
        Dot cursor = {axes.corner.x, bottom + 52};
        svg_legend(stream, &cursor, STYLE_WITNESS, plot_witness_name(scene->report));
        if (tracks->count > 1)
            svg_legend(stream, &cursor, STYLE_TRACK, "other trajectories");
    }
    svg_end(stream);
}

/* Where values are too many for a bar each, one bar reaches as far as any of its values. */
static void draw_bar(FILE *stream, const Axes *axes, const double *values, int first, int end, bool is_witness)
{
    Range heights = {0, 0};
    for (int i = first; i < end; i++)
        range_include(&heights, values[i]);
    const double gap = 0.22 * (end - first);
    svg_rectangle(stream, axes_dot(axes, first + 0.5 + gap, heights.low), axes_dot(axes, end + 0.5 - gap, heights.high),
                  is_witness || heights.low < 0 ? SVG_FILL(SVG_RED) : SVG_FILL(SVG_GREEN));
}

void plot_bars(FILE *stream, const double *values, int count, char *const *names, const char *title)
{
    const double bottom = 250;
    Range heights = {0, 0};
    for (int i = 0; i < count; i++)
        range_include(&heights, values[i]);
    const Axes axes = chart_axes(bottom, (Range){0.3, count + 0.7}, range_pad(heights, 0.06));
    svg_begin(stream, bottom + 42, title);
    for (int first = 0, share = 1 + (count - 1) / MOST_BARS; first < count; first += share)
        draw_bar(stream, &axes, values, first, FLINT_MIN(first + share, count), names);
    for (int i = 0; i < count && count <= MOST_NAMES; i++) {
        const Dot label = {axes_dot(&axes, i + 1, 0).x, bottom + 14};
        if (names)
            svg_variable(stream, label, names[i]);
        else
            axes_number(stream, label, "middle", i + 1);
    }
    svg_line(stream, axes_dot(&axes, axes.x.low, 0), axes_dot(&axes, axes.x.high, 0), SVG_STROKE(SVG_INK, 0.7));
    axes_draw_y(stream, &axes);
    if (count > MOST_NAMES)
        axes_draw_x(stream, &axes);
    svg_text(stream, (Dot){axes.corner.x, 12}, "start", "%s", title);
    svg_end(stream);
}
