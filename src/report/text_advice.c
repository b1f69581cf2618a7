/* What `unknown` has to say. */
#include <math.h>
#include <stdarg.h>

#include "report/text.h"
#include "report/text_node.h"
#include "search/names.h"
#include "search/record.h"

/* Quicker estimates than this are worth a word on how to run them. */
static const double WORTH_WAITING_SECONDS = 30 * 86400;

static void print_trend(FILE *stream, const json_t *rays, const System *system)
{
    const bool decays = text_node_is(rays, "trend", "decays");
    if (!decays && !text_node_is(rays, "trend", "grows"))
        return;
    const bool whole = system->kind != SYSTEM_GENERAL && system_is_homogeneous(system);
    fprintf(stream, "  Simulated from a few directions, %s of %s%s %s.\n", decays ? "the trajectories" : "a trajectory",
            whole ? "the field" : "the lowest-degree part of the field",
            system->kind == SYSTEM_GENERAL ? " at the equilibrium" : "", decays ? "decay" : "grows");
    if (system->mode_count > 1)
        fputs("  That was for single modes and fixed blends of them, without switching.\n", stream);
    fputs("  A simulation proves nothing.\n", stream);
}

static void print_rays(FILE *stream, const json_t *rays, const System *system)
{
    if (!text_node_is(rays, "method", "rays"))
        return;
    if (text_node_is(rays, "status", "ruled-out")) {
        fputs("  The lowest-degree part has a ray of equilibria, so it decides nothing, and no homogeneous function\n"
              "  exists. The answer lies in the higher terms.\n",
              stream);
        return;
    }
    if (text_node_is(rays, "status", "infeasible"))
        fputs("  No growing ray and no ray of equilibria was proved.\n", stream);
    print_trend(stream, rays, system);
}

static bool is_ruled_out(const json_t *nodes, const json_t *function)
{
    return function && text_function_has(nodes, function, "ruled-out");
}

/* Whether every depth was tried in vain. Where one was out of reach, so are the greater ones. */
static bool is_open(const json_t *nodes, const json_t *function)
{
    return text_function_has(nodes, function, "infeasible") && !text_function_has(nodes, function, "too-slow") &&
           !text_function_has(nodes, function, "too-large");
}

/* Whether a greater depth could still give some function. */
static bool has_open_function(const json_t *nodes, Goal goal)
{
    json_t *functions = text_functions_tried(nodes, names_of_goals[goal]);
    bool open = false;
    for (size_t i = 0; i < json_array_size(functions); i++) {
        const json_t *function = json_array_get(functions, i);
        open = open || (!is_ruled_out(nodes, function) && is_open(nodes, function));
    }
    json_decref(functions);
    return open;
}

static void print_ruled_out(FILE *stream, const json_t *nodes, Goal goal)
{
    json_t *functions = text_functions_tried(nodes, names_of_goals[goal]);
    double listed_r = NAN;
    for (size_t i = 0; i < json_array_size(functions); i++) {
        const json_t *function = json_array_get(functions, i);
        if (!is_ruled_out(nodes, function))
            continue;
        if (isnan(listed_r))
            fprintf(stream, "  %s functions ruled out, as a numerical finding and not a proof:",
                    goal == GOAL_STABLE ? "Homogeneous Lyapunov" : "Homogeneous instability");
        if (record_value(function, "r") != listed_r)
            fprintf(stream, "\n    r %.0f with degree ", record_value(function, "r"));
        else
            fputs(", ", stream);
        listed_r = record_value(function, "r");
        fprintf(stream, "%.0f", record_value(function, "degree"));
    }
    if (!isnan(listed_r))
        fputc('\n', stream);
    json_decref(functions);
}

typedef struct {
    const json_t *nodes;
    const json_t *search;
    json_t *steps;
} Advice;

__attribute__((format(printf, 2, 3))) static void advise(Advice *advice, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    json_array_append_new(advice->steps, json_vsprintf(format, arguments));
    va_end(arguments);
}

typedef struct {
    int count;
    double least; /* of the key */
} Tally;

/* Of the nodes with the status whose estimate, under the key, is above the floor, and that would take at most so long.
 */
static Tally tally(const json_t *nodes, const char *status, const char *key, double floor, double seconds)
{
    Tally found = {0, NAN};
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (text_node_is(node, "status", status) && record_value(node, key) > floor &&
            record_value(node, "estimated_seconds") <= seconds) {
            found.count++;
            found.least = fmin(found.least, record_value(node, key));
        }
    }
    return found;
}

static void print_breakdowns(FILE *stream, const json_t *nodes)
{
    int failed = 0;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        failed += text_node_is(node, "status", "failed");
    }
    if (failed)
        fprintf(stream, "  %d node%s failed numerically, which rules out nothing.\n", failed, failed == 1 ? "" : "s");
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (text_node_is(node, "status", "too-large") && *record_text(node, "note")) {
            fprintf(stream, "  The first node to grow too large was %s:\n    %s.\n", text_node(node).text,
                    record_text(node, "note"));
            return;
        }
    }
}

static void advise_on_limits(Advice *advice)
{
    const json_t *search = advice->search;
    const double memory = record_value(search, "memory_limit"), longest = record_value(search, "longest_estimate");
    const Tally large =
        tally(advice->nodes, "too-large", "estimated_bytes", memory, isnan(longest) ? INFINITY : longest);
    const Tally slow = tally(advice->nodes, "too-slow", "estimated_seconds", 0, WORTH_WAITING_SECONDS);
    if (text_node_is(search, "ended", "signal"))
        advise(advice, "Let the search finish.");
    if (text_node_is(search, "ended", "time-limit"))
        advise(advice, "Raise --time-limit above %s, or use more ranks.",
               text_duration(record_value(search, "time_limit")).text);
    if (text_node_is(search, "ended", "memory"))
        advise(advice,
               "A rank ran out of memory, which ends a search in groups. Give it more, or lower --memory-limit\n"
               "    from %s, so that such nodes are not started.",
               text_size(memory).text);
    if (large.count)
        advise(advice, "Raise --memory-limit: %d node%s would need more than its %s per rank, and the smallest %s.",
               large.count, large.count == 1 ? "" : "s", text_size(memory).text, text_size(large.least).text);
    if (slow.count && text_node_is(search, "ended", "exhausted"))
        advise(advice,
               "%d node%s not started, being estimated at more than %s; the quickest at %s.\n"
               "    Set --time-limit above a tenth of that.",
               slow.count, slow.count == 1 ? " was" : "s were", text_duration(longest).text,
               text_duration(slow.least).text);
}

static int upper_end(const json_t *search, const char *key)
{
    return (int)json_integer_value(json_array_get(json_object_get(search, key), 1));
}

/* The greatest value of the key among the nodes that ran to their end. */
static double farthest(const json_t *nodes, const char *key)
{
    double value = -1;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (!text_node_is(node, "method", "rays") &&
            (text_node_is(node, "status", "infeasible") || text_node_is(node, "status", "ruled-out")))
            value = fmax(value, record_value(node, key));
    }
    return value;
}

/* Nodes past a range are dearer than those at its end, so widening helps only if those were within reach. */
static void advise_on_ranges(Advice *advice, const System *system)
{
    const json_t *search = advice->search;
    const bool chosen = !text_node_is(search, "method", "auto"),
               narrowed = json_is_true(json_object_get(search, "ranges_given"));
    if (chosen)
        advise(advice, "Only %s was tried; --method auto tries the others too.", record_text(search, "method"));
    if (text_node_is(search, "solver", "first-order") || (text_node_is(search, "solver", "ipm") && system->linear))
        advise(advice, "--solver auto tries more nodes.");
    if (system->kind == SYSTEM_LARGE)
        return;
    if (narrowed && !chosen)
        advise(advice, "Without --r, --degree and --depth, piecewise functions and timed switching are tried too.");
    if (has_open_function(advice->nodes, GOAL_STABLE) || has_open_function(advice->nodes, GOAL_UNSTABLE))
        advise(advice, "Raise --depth: some functions were not found at the depths tried, and are not ruled out.");
    if (farthest(advice->nodes, "degree") >= fmax(upper_end(search, "degree") - 1, 0))
        advise(advice, "Raise --degree above %d.", upper_end(search, "degree"));
    if (farthest(advice->nodes, "r") >= upper_end(search, "r") &&
        !text_node_is(json_array_get(advice->nodes, 0), "status", "ruled-out") &&
        (!chosen || text_node_seeks_form(search)))
        advise(advice, "Raise --r above %d.", upper_end(search, "r"));
}

json_t *text_next_steps(const Result *result)
{
    Advice advice = {json_object_get(result->json, "nodes"), json_object_get(result->json, "search"), json_array()};
    advise_on_limits(&advice);
    if (text_node_is(advice.search, "ended", "exhausted"))
        advise_on_ranges(&advice, result->system);
    if (json_array_size(advice.steps) == 0)
        advise(&advice, "No option is likely to help. If you know a function, 'conelyap check' tries to prove it.");
    return advice.steps;
}

void text_print_findings(FILE *stream, const Result *result)
{
    const json_t *nodes = json_object_get(result->json, "nodes"), *first = json_array_get(nodes, 0);
    print_rays(stream, first, result->system);
    print_ruled_out(stream, nodes, GOAL_STABLE);
    print_ruled_out(stream, nodes, GOAL_UNSTABLE);
    print_breakdowns(stream, nodes);
    if (record_value(json_object_get(result->json, "search"), "lattice_size") == text_node_is(first, "method", "rays"))
        fputs("  No function that these options allow applies to this system.\n", stream);
}
