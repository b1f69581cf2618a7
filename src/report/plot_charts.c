/* The figures that suit any number of states. */
#include "report/plots.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_NAMES = 12 };

static Axes chart_axes(double bottom, Range x, Range y)
{
    return (Axes){{62, 26}, {SVG_WIDTH - 14, bottom}, x, y, false};
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A growing witness sets the time. Otherwise most trajectories are to be seen through. */
static double choose_duration(const Scene *scene)
{
    double spans[MOST_TRACKS] = {0};
    for (int i = 0; i < scene->track_count; i++)
        spans[i] = scene->tracks[i].span;
    if (scene->tracks->witness && spans[0] > 0)
        return spans[0];
    qsort(spans, (size_t)scene->track_count, sizeof *spans, compare_doubles);
    const double span = spans[scene->track_count * 2 / 3];
    return span > 0 ? span : 1;
}

static double height(const Scene *scene, const Track *track, int i, bool of_function)
{
    const double *x = track->points + (size_t)i * scene->n;
    return log10(of_function ? (scene->stable ? 1 : -1) * scene_function(scene, x) : vector_norm(x, scene->n));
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

void plot_history(FILE *stream, const Scene *scene, bool of_function)
{
    const double duration = choose_duration(scene), bottom = 250;
    Range heights = {INFINITY, -INFINITY};
    for (const Track *track = scene->tracks; track < scene->tracks + scene->track_count; track++)
        for (int i = 0; i < track->count && track->times[i] <= duration; i++)
            range_include(&heights, height(scene, track, i, of_function));
    for (const Track *track = scene->tracks; scene->stable && track < scene->tracks + scene->track_count; track++)
        if (track->has_arrived)
            heights.low = fmax(heights.low, height(scene, track, track->count - 1, of_function));
    if (heights.high - heights.low < 0.1)
        heights = (Range){heights.low - 0.05, heights.high + 0.05};
    Axes axes = chart_axes(bottom, (Range){0, duration}, range_pad(heights, 0.04));
    axes.logarithmic = true;
    if (scene->stable)
        axes.y.low = heights.low;
    svg_begin(stream, bottom + 42 + (report_has_witness(scene->report) ? 22 : 0),
              of_function ? "The function along trajectories" : "The size of the state along trajectories");
    svg_begin_clip(stream, axes.corner, axes.opposite);
    for (const Track *track = scene->tracks + scene->track_count; track-- > scene->tracks;)
        draw_history(stream, &axes, scene, track, of_function);
    svg_end(stream);
    axes_draw_y(stream, &axes);
    axes_draw_x(stream, &axes);
    svg_variable(stream, (Dot){(axes.corner.x + axes.opposite.x) / 2, bottom + 32}, "t");
    svg_text(stream, (Dot){axes.corner.x, 12}, "start", "<tspan font-style=\"italic\" font-size=\"15\">%s</tspan>",
             !of_function    ? "|x(t)|"
             : scene->stable ? "V(x(t))"
                             : "&#8722;W(x(t))");
    if (report_has_witness(scene->report)) {
        Dot cursor = {axes.corner.x, bottom + 52};
        svg_legend(stream, &cursor, STYLE_WITNESS, plot_witness_name(scene->report));
        svg_legend(stream, &cursor, STYLE_TRACK, "other trajectories");
    }
    svg_end(stream);
}

void plot_bars(FILE *stream, const double *values, int count, char *const *names, const char *title)
{
    const double bottom = 250;
    Range heights = {0, 0};
    for (int i = 0; i < count; i++)
        range_include(&heights, values[i]);
    const Axes axes = chart_axes(bottom, (Range){0.3, count + 0.7}, range_pad(heights, 0.06));
    svg_begin(stream, bottom + 42, title);
    for (int i = 0; i < count; i++) {
        svg_rectangle(stream, axes_dot(&axes, i + 0.72, 0), axes_dot(&axes, i + 1.28, values[i]),
                      names || values[i] < 0 ? SVG_FILL(SVG_RED) : SVG_FILL(SVG_GREEN));
        const Dot label = {axes_dot(&axes, i + 1, 0).x, bottom + 14};
        if (count <= MOST_NAMES && names)
            svg_variable(stream, label, names[i]);
        else if (count <= MOST_NAMES)
            axes_number(stream, label, "middle", i + 1);
    }
    svg_line(stream, axes_dot(&axes, axes.x.low, 0), axes_dot(&axes, axes.x.high, 0), SVG_STROKE(SVG_INK, 0.7));
    axes_draw_y(stream, &axes);
    if (count > MOST_NAMES)
        axes_draw_x(stream, &axes);
    svg_text(stream, (Dot){axes.corner.x, 12}, "start", "%s", title);
    svg_end(stream);
}
