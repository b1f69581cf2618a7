/* The size of the state along simulated solutions, over its size at the start, on a logarithmic scale. */
#include <math.h>

#include "conditions/core.h"
#include "conditions/shift.h"
#include "flow/simulation.h"
#include "model/number.h"
#include "report/plots.h"
#include "report/rate.h"

enum { TRACKS = 16, SAMPLES = 200, SAMPLES_PER_MODE = 10, MOST_STEPS = 20000, BOTTOM = 250 };

/* The figure spans so many time constants, or where the rate is near 0, so many of the flow's. */
static const double TIME_CONSTANTS = 6, MOST_FLOW_TIMES = 600;

typedef struct {
    double duration;
    double heights[TRACKS][SAMPLES]; /* NaN where a simulation gave up */
} Tracks;

/* NaN for a bound that is missing. */
static double read_bound(const Result *result, const char *key)
{
    fmpq_t value;
    Error error;
    fmpq_init(value);
    const bool given = number_from_json(value, json_object_get(json_object_get(result->json, "rate"), key), &error);
    const double rounded = given ? exact_round(value, 0) : NAN;
    fmpq_clear(value);
    return rounded;
}

static void follow(double *heights, Simulation *simulation, double duration, uint64_t *seed)
{
    const double start = vector_norm(simulation->x, simulation->n);
    for (int sample = 0, steps = 0; sample < SAMPLES && steps < MOST_STEPS; sample++) {
        const double until = duration * sample / (SAMPLES - 1);
        double draw[2];
        random_direction(draw, 2, seed);
        if (sample % SAMPLES_PER_MODE == 0)
            simulation_switch(simulation, (slong)(1e6 * fabs(draw[0])) % simulation->system->mode_count);
        while (simulation->time < until && ++steps < MOST_STEPS)
            steps = simulation_step(simulation, until) >= SIMULATION_ESCAPED ? MOST_STEPS : steps;
        heights[sample] = steps < MOST_STEPS ? log10(vector_norm(simulation->x, simulation->n) / start) : NAN;
    }
}

static void simulate(Tracks *tracks, const System *system, double rate)
{
    Core *core = core_create(system);
    System *linear = shift_linear_part(core ? core->cone : system, &(const fmpq){0, 1});
    core_destroy(core);
    double *x = ZEROS(double, system->n);
    uint64_t seed = 1;
    Simulation simulation;
    Error error;
    tracks->duration = 1;
    for (int i = 0; i < TRACKS * SAMPLES; i++)
        tracks->heights[i / SAMPLES][i % SAMPLES] = NAN;
    if (simulation_init(&simulation, linear, 1e-7, &error)) {
        for (int track = 0, drawn = 0; track < TRACKS; track++) {
            random_direction(x, simulation.n, &seed);
            simulation_start(&simulation, x);
            if (vector_norm(simulation.x, simulation.n) < 1e-6)
                continue;
            const double speed = fmax(fabs(rate) / TIME_CONSTANTS, simulation.quickness / MOST_FLOW_TIMES);
            tracks->duration = drawn++ == 0 && speed > 0 ? 1 / speed : tracks->duration;
            follow(tracks->heights[track], &simulation, tracks->duration, &seed);
        }
        simulation_clear(&simulation);
    }
    flint_free(x);
    system_destroy(linear);
}

void rate_write_svg(FILE *stream, const Result *result)
{
    const double lower = read_bound(result, "lower"), upper = read_bound(result, "upper");
    Tracks *tracks = flint_malloc(sizeof *tracks);
    simulate(tracks, result->system, fmax(fabs(lower), fabs(upper)));
    const double first = log10(read_bound(result, "M")), last = first - lower * tracks->duration / log(10);
    Range heights = {-0.5, 0.5};
    range_include(&heights, first);
    range_include(&heights, last);
    range_include(&heights, -upper * tracks->duration / log(10) - 1);
    const Axes axes = {{62, 26}, {SVG_WIDTH - 14, BOTTOM}, {0, tracks->duration}, range_pad(heights, 0.04), true};
    svg_begin(stream, BOTTOM + 64, "The size of the state along solutions, and its proved bound");
    svg_begin_clip(stream, axes.corner, axes.opposite);
    for (int track = 0; track < TRACKS; track++) {
        Dot dots[SAMPLES];
        for (int i = 0; i < SAMPLES; i++)
            dots[i] = axes_dot(&axes, tracks->duration * i / (SAMPLES - 1), tracks->heights[track][i]);
        svg_curve(stream, dots, SAMPLES, STYLE_TRACK);
    }
    Dot cursor = {axes.corner.x, BOTTOM + 52};
    if (isfinite(last))
        svg_line(stream, axes_dot(&axes, 0, first), axes_dot(&axes, tracks->duration, last), STYLE_WITNESS);
    svg_end(stream);
    axes_draw_y(stream, &axes);
    axes_draw_x(stream, &axes);
    svg_variable(stream, (Dot){(axes.corner.x + axes.opposite.x) / 2, BOTTOM + 32}, "t");
    svg_text(stream, (Dot){axes.corner.x, 12}, "start", "<tspan font-style=\"italic\">|x(t)| / |x(0)|</tspan>");
    if (isfinite(last))
        svg_legend(stream, &cursor, STYLE_WITNESS, "the bound");
    svg_legend(stream, &cursor, STYLE_TRACK, "solutions");
    svg_end(stream);
    flint_free(tracks);
}
