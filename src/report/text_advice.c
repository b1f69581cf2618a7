/* What `unknown` has to say. */
#include <math.h>

#include "report/text.h"
#include "report/text_node.h"
#include "search/names.h"
#include "search/record.h"

static void print_rays(FILE *stream, const json_t *rays)
{
    if (text_node_is(rays, "status", "infeasible"))
        fputs("  No growing ray and no ray of equilibria was proved.\n", stream);
    if (text_node_is(rays, "trend", "decays"))
        fputs("  Simulated trajectories decay, which proves nothing.\n", stream);
    if (text_node_is(rays, "trend", "grows"))
        fputs("  A simulated trajectory grows, which proves nothing.\n", stream);
}

static bool is_ruled_out(const json_t *nodes, const json_t *function)
{
    return function && text_function_has(nodes, function, "ruled-out");
}

/* Returns how many functions a greater depth could still give. */
static int print_ruled_out(FILE *stream, const json_t *nodes, Goal goal)
{
    json_t *functions = text_functions_tried(nodes, names_of_goals[goal]);
    double listed_r = NAN;
    int open = 0;
    for (size_t i = 0; i < json_array_size(functions); i++) {
        const json_t *function = json_array_get(functions, i);
        if (!is_ruled_out(nodes, function)) {
            open += text_function_has(nodes, function, "infeasible");
            continue;
        }
        if (isnan(listed_r))
            fprintf(stream, "  %s functions ruled out, as a numerical finding and not a proof:",
                    goal == GOAL_STABLE ? "Lyapunov" : "Instability");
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
    return open;
}

typedef struct {
    int count;
    double least; /* of the key */
} Tally;

static Tally tally(const json_t *nodes, const char *status, const char *key)
{
    Tally found = {0, NAN};
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (text_node_is(node, "status", status)) {
            found.count++;
            found.least = fmin(found.least, record_value(node, key));
        }
    }
    return found;
}

static void print_obstacles(FILE *stream, const json_t *nodes, const json_t *search)
{
    const Tally large = tally(nodes, "too-large", "estimated_bytes");
    const Tally slow = tally(nodes, "too-slow", "estimated_seconds");
    const Tally failed = tally(nodes, "failed", "seconds");
    if (large.count)
        fprintf(stream, "  - Raise --memory-limit, or --group-size: %d node%s would need more than %s per rank.\n",
                large.count, large.count == 1 ? "" : "s", text_size(record_value(search, "memory_limit")).text);
    if (slow.count)
        fprintf(stream,
                "  - %d node%s not started, being estimated at more than %s; the quickest at %s.\n"
                "    Set --time-limit above a tenth of that, or name one with --method, --r, --degree and --depth.\n",
                slow.count, slow.count == 1 ? " was" : "s were",
                text_duration(record_value(search, "longest_estimate")).text, text_duration(slow.least).text);
    if (failed.count)
        fprintf(stream, "  - %d node%s failed numerically, which rules out nothing. Rescaling the states may help.\n",
                failed.count, failed.count == 1 ? "" : "s");
}

static int upper_end(const json_t *search, const char *key)
{
    return (int)json_integer_value(json_array_get(json_object_get(search, key), 1));
}

static void print_wider_ranges(FILE *stream, const json_t *search, int open)
{
    if (record_value(search, "lattice_size") == 1)
        fputs("  - No node in these ranges applies to this system.\n", stream);
    if (open)
        fputs("  - Raise --depth: the rows below that say 'none up to' and are not ruled out may yet succeed.\n",
              stream);
    fprintf(stream, "  - Raise --degree above %d, or --r above %d.\n", upper_end(search, "degree"),
            upper_end(search, "r"));
    if (!text_node_is(search, "method", "auto"))
        fprintf(stream, "  - Only %s was tried; --method auto tries the others too.\n", record_text(search, "method"));
}

void text_print_advice(FILE *stream, const Result *result)
{
    const json_t *nodes = json_object_get(result->json, "nodes");
    const json_t *search = json_object_get(result->json, "search");
    if (text_node_is(json_array_get(nodes, 0), "status", "ruled-out")) {
        fputs("  The lowest-degree part decides nothing: it has a ray of equilibria, so no function decreases\n"
              "  strictly along it. The answer lies in the higher terms, and no limit will help.\n",
              stream);
        return;
    }
    print_rays(stream, json_array_get(nodes, 0));
    const int open = print_ruled_out(stream, nodes, GOAL_STABLE) + print_ruled_out(stream, nodes, GOAL_UNSTABLE);
    if (!system_is_homogeneous(result->system))
        fputs(
            "  The field has terms of several degrees, and its lowest-degree part decides nothing so far.\n"
            "  If that part is only marginally stable, the answer lies in the higher terms, and no limit will help.\n",
            stream);
    fputs("  To go further:\n", stream);
    if (text_node_is(search, "ended", "signal"))
        fputs("  - Let the search finish.\n", stream);
    if (text_node_is(search, "ended", "time-limit"))
        fprintf(stream, "  - Raise --time-limit above %s, or use more ranks.\n",
                text_duration(record_value(search, "time_limit")).text);
    print_obstacles(stream, nodes, search);
    if (text_node_is(search, "ended", "exhausted"))
        print_wider_ranges(stream, search, open);
}
