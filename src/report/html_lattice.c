/* The lattice as a table: a row for each r and degree, a column for each method, and a tile for each depth. Other
 * kinds of node get a row each, and a tile for each degree. */
#include "report/html.h"

#include <math.h>
#include <stdlib.h>

#include "report/formula.h"
#include "report/text_node.h"
#include "search/names.h"
#include "search/record.h"

enum { MOST_NODES = 5000 };

static const struct {
    const char *status; /* also its class in the style */
    const char *meaning;
} statuses[] = {
    {"proved", "proved"},
    {"infeasible", "none found"},
    {"ruled-out", "none at any depth, numerically"},
    {"pruned", "not needed"},
    {"stopped", "stopped"},
    {"failed", "numerical failure"},
    {"too-large", "past the memory limit"},
    {"too-slow", "too slow"},
};
enum { STATUSES = sizeof statuses / sizeof *statuses };

typedef struct {
    const json_t *record;
    double keys[4]; /* r, degree, method and depth */
    int status;
} Tile;

static int compare_tiles(const void *a, const void *b)
{
    const double *first = ((const Tile *)a)->keys, *second = ((const Tile *)b)->keys;
    for (int i = 0; i < 4; i++)
        if (first[i] != second[i])
            return first[i] < second[i] ? -1 : 1;
    return 0;
}

static int find_status(const json_t *record)
{
    int status = 0;
    while (status < STATUSES && !text_node_is(record, "status", statuses[status].status))
        status++;
    return status;
}

/* Returns false for a record that is no node of the goal. */
static bool read_tile(Tile *tile, const json_t *record, Goal goal)
{
    int method = METHOD_LP;
    const int status = find_status(record);
    while (method <= METHOD_LIFTED && !text_node_is(record, "method", names_of_methods[method]))
        method++;
    *tile = (Tile){record,
                   {record_value(record, "r"), record_value(record, "degree"), method, record_value(record, "depth")},
                   status};
    return method <= METHOD_LIFTED && status < STATUSES && text_node_is(record, "goal", names_of_goals[goal]) &&
           fabs(tile->keys[0]) + fabs(tile->keys[1]) + fabs(tile->keys[3]) < 1e6;
}

static void write_tile(FILE *stream, const Tile *tile)
{
    const double margin = record_value(tile->record, "margin"), seconds = record_value(tile->record, "seconds");
    fprintf(stream, "<span class=\"node %s\" title=\"%s", statuses[tile->status].status,
            statuses[tile->status].meaning);
    if (seconds > 0)
        fprintf(stream, ", %s", text_duration(seconds).text);
    if (isfinite(margin))
        fprintf(stream, ", margin %.3g", margin);
    if (record_text(tile->record, "note")[0]) {
        fputs(": ", stream);
        formula_write_text(stream, NOTATION_HTML, record_text(tile->record, "note"));
    }
    fprintf(stream, tile->keys[3] >= 0 ? "\">%.0f</span>" : "\">&middot;</span>", tile->keys[3]);
}

static void write_table(FILE *stream, const Tile *tiles, size_t count, Goal goal)
{
    bool used[METHOD_LIFTED + 1] = {false};
    for (size_t i = 0; i < count; i++)
        used[(int)tiles[i].keys[2]] = true;
    fprintf(stream, "<table class=\"lattice\"><caption>%s functions, by depth</caption>\n<tr><th><i>r</i><th>degree",
            goal == GOAL_STABLE ? "Lyapunov" : "Instability");
    for (int method = METHOD_LP; method <= METHOD_LIFTED; method++)
        if (used[method])
            fprintf(stream, "<th>%s", names_of_methods[method]);
    for (const Tile *tile = tiles; tile < tiles + count;) {
        const double r = tile->keys[0], degree = tile->keys[1];
        fprintf(stream, "\n<tr><td>%.0f<td>%.0f", r, degree);
        for (int method = METHOD_LP; method <= METHOD_LIFTED; method++) {
            fputs(used[method] ? "<td>" : "", stream);
            while (tile < tiles + count && tile->keys[0] == r && tile->keys[1] == degree && tile->keys[2] == method)
                write_tile(stream, tile++);
        }
    }
    fputs("\n</table>\n", stream);
}

static bool has_run(const json_t *record)
{
    return record_value(record, "seconds") > 0;
}

static bool is_other_kind(const json_t *record)
{
    return has_run(record) && find_status(record) < STATUSES && !text_node_seeks_form(record) &&
           !text_node_is(record, "method", "survey");
}

static void write_kind(FILE *stream, bool *seen, const char *kind, const json_t *records)
{
    fputs("\n<tr><td>", stream);
    formula_write_text(stream, NOTATION_HTML, kind);
    fputs("<td>", stream);
    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *record = json_array_get(records, i);
        const double degree = record_value(record, "degree");
        const Tile tile = {record, {0, 0, 0, degree > 0 && degree < 1e6 ? degree : -1}, find_status(record)};
        seen[tile.status] = true;
        write_tile(stream, &tile);
    }
}

static void write_other_kinds(FILE *stream, bool *seen, const json_t *nodes)
{
    json_t *kinds = json_object(), *records;
    const char *name;
    for (size_t i = 0; i < json_array_size(nodes) && i < MOST_NODES; i++) {
        json_t *record = json_array_get(nodes, i);
        const Phrase kind = text_node_kind(record);
        if (is_other_kind(record) && !json_object_get(kinds, kind.text))
            json_object_set_new(kinds, kind.text, json_array());
        if (is_other_kind(record))
            json_array_append(json_object_get(kinds, kind.text), record);
    }
    fputs(json_object_size(kinds) ? "<table class=\"lattice\"><tr><th>kind of node<th>degrees" : "", stream);
    json_object_foreach (kinds, name, records)
        write_kind(stream, seen, name, records);
    fputs(json_object_size(kinds) ? "\n</table>\n" : "", stream);
    json_decref(kinds);
}

void html_write_lattice(FILE *stream, const json_t *nodes)
{
    Tile *tiles = flint_malloc(MOST_NODES * sizeof *tiles);
    bool seen[STATUSES] = {false};
    for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++) {
        size_t count = 0, run = 0;
        for (size_t i = 0; i < json_array_size(nodes) && count < MOST_NODES; i++)
            if (read_tile(tiles + count, json_array_get(nodes, i), goal))
                run += !text_node_is(tiles[count++].record, "status", "pruned");
        for (size_t i = 0; run > 0 && i < count; i++)
            seen[tiles[i].status] = true;
        qsort(tiles, count, sizeof *tiles, compare_tiles);
        if (run > 0)
            write_table(stream, tiles, count, goal);
    }
    write_other_kinds(stream, seen, nodes);
    fputs("<p class=\"note\">", stream);
    for (int status = 0; status < STATUSES; status++)
        if (seen[status])
            fprintf(stream, "<span class=\"term\"><span class=\"node %s\">k</span> %s</span> &ensp;\n",
                    statuses[status].status, statuses[status].meaning);
    fputs("</p>\n", stream);
    flint_free(tiles);
}
