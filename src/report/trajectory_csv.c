#include "report/trajectory_csv.h"

#include <jansson.h>
#include <math.h>

static const double TOLERANCE = 1e-11;
static const double SAME_TIME = 1e-11; /* relative: rows closer than this would print alike, so the later one stands */
static const double MOST_WORK = 1e12;  /* multiplications, for a large system */
enum { MOST_STEPS = 5000000 };

typedef struct {
    FILE *stream;
    const TrajectoryPlan *plan;
    Simulation simulation;
    long spell; /* counts on through the repeats */
    double switch_time;
    int columns;
    double *row; /* not yet written */
    bool has_row;
} Writer;

/* A heading gains underscores until no state has its name. */
static void write_heading(FILE *stream, const char *before, const char *word, const json_t *states)
{
    char heading[64];
    size_t length = (size_t)snprintf(heading, sizeof heading, "%s", word);
    for (; length + 1 < sizeof heading && json_object_get(states, heading); heading[++length] = 0)
        heading[length] = '_';
    fprintf(stream, "%s%s", before, heading);
}

static void write_header(const Writer *writer, const System *system)
{
    json_t *states = json_object();
    for (slong i = 0; i < system->n; i++)
        json_object_set_new(states, system->variables[i], json_true());
    write_heading(writer->stream, "", "t", states);
    for (slong i = 0; i < system->n; i++)
        fprintf(writer->stream, ",%s", system->variables[i]);
    for (slong row = 0; row < system->m; row++) {
        char word[32];
        snprintf(word, sizeof word, "lambda%ld", (long)row + 1);
        write_heading(writer->stream, ",", word, states);
    }
    if (writer->columns > 1 + system->n + system->m)
        write_heading(writer->stream, ",", "mode", states);
    fputc('\n', writer->stream);
    json_decref(states);
}

static void flush_row(const Writer *writer)
{
    for (int i = 0; i < writer->columns; i++)
        fprintf(writer->stream, "%.12g%c", writer->row[i] + 0.0, i + 1 < writer->columns ? ',' : '\n');
}

static const ModeSpell *current_spell(const Writer *writer)
{
    return writer->plan->spells + writer->spell % writer->plan->spell_count;
}

static void add_row(Writer *writer)
{
    const Simulation *simulation = &writer->simulation;
    const int n = simulation->n, m = (int)simulation->system->m;
    if (writer->has_row && simulation->time - writer->row[0] > SAME_TIME * simulation->time)
        flush_row(writer);
    writer->has_row = true;
    writer->row[0] = simulation->time;
    vector_copy(writer->row + 1, simulation->x, n);
    vector_copy(writer->row + 1 + n, simulation->multipliers, m);
    if (writer->plan->spell_count > 0)
        writer->row[1 + n + m] = (double)current_spell(writer)->mode;
}

static void begin_spell(Writer *writer)
{
    writer->switch_time += current_spell(writer)->duration;
    simulation_switch(&writer->simulation, current_spell(writer)->mode - 1);
}

static bool follow(Writer *writer, TrajectoryEnd *end, Error *error)
{
    const TrajectoryPlan *plan = writer->plan;
    Simulation *simulation = &writer->simulation;
    for (long sample = 1, steps = 0; sample <= plan->samples && !end->escaped && !ferror(writer->stream);) {
        const double next = plan->until * ((double)sample / (double)plan->samples);
        const SimulationEvent event = simulation_step(simulation, fmin(next, writer->switch_time));
        const bool sampled = simulation->time == next, switched = simulation->time == writer->switch_time;
        end->escaped = event >= SIMULATION_ESCAPED;
        end->stranded = event == SIMULATION_STRANDED;
        sample += sampled;
        if (switched) {
            writer->spell++;
            begin_spell(writer);
        }
        if (sampled || switched || event != SIMULATION_MOVED)
            add_row(writer);
        if (!sampled && !switched && ++steps > MOST_STEPS)
            return error_set(error, ERROR_RUNTIME, "%d steps reach only t = %.6g; choose an earlier --until",
                             MOST_STEPS, simulation->time);
    }
    return true;
}

static bool is_affordable(const Sweep *sweep, const TrajectoryPlan *plan, Error *error)
{
    const double reach = fmin(MOST_STEPS, MOST_WORK / sweep->work) * sweep->stride;
    return plan->until <= reach ||
           error_set(error, ERROR_INPUT,
                     "--until: a large system is followed in steps of %.3g, and this one up to t = %.3g", sweep->stride,
                     reach);
}

bool trajectory_write_csv(FILE *stream, TrajectoryEnd *end, const TrajectoryPlan *plan, const System *system,
                          Error *error)
{
    Writer writer = {.stream = stream, .plan = plan, .switch_time = plan->spell_count > 0 ? 0 : INFINITY};
    if (!simulation_init(&writer.simulation, system, TOLERANCE, error))
        return false;
    writer.columns = (int)(1 + system->n + system->m) + (system->mode_count > 1 && plan->spell_count > 0);
    writer.row = ZEROS(double, writer.columns + 1);
    if (writer.simulation.sweep && !is_affordable(writer.simulation.sweep, plan, error)) {
        simulation_clear(&writer.simulation);
        flint_free(writer.row);
        return false;
    }
    if (plan->spell_count > 0)
        begin_spell(&writer);
    else
        simulation_blend(&writer.simulation, plan->weights);
    *end = (TrajectoryEnd){.projected = simulation_start(&writer.simulation, plan->start)};
    write_header(&writer, system);
    add_row(&writer);
    const bool done = follow(&writer, end, error);
    flush_row(&writer);
    end->time = writer.simulation.time;
    end->size = vector_norm(writer.simulation.x, writer.simulation.n);
    flint_free(writer.row);
    simulation_clear(&writer.simulation);
    return done;
}
