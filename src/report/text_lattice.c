/* The lattice as a table: a row for each r and degree, a column for each method, and depths in the cells. */
#include <math.h>

#include "report/text.h"
#include "report/text_node.h"
#include "search/names.h"
#include "search/record.h"

enum { METHODS = METHOD_LIFTED + 1, GAP = 3 };

/* What a cell can say, in this order. The depth is the least with that status, but the greatest that was infeasible. */
static const struct {
    const char *status;
    const char *words;
} findings[] = {
    {"infeasible", "none up to"},  {"proved", "proved at"},   {"ruled-out", "ruled out at"},
    {"failed", "failed at"},       {"stopped", "stopped at"}, {"too-large", "too large from"},
    {"too-slow", "too slow from"},
};

static double telling_depth(const json_t *nodes, const json_t *function, Method method, const char *status)
{
    double depth = NAN;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (text_node_is(node, "status", status) && text_node_is(node, "method", names_of_methods[method]) &&
            text_nodes_share_function(node, function))
            depth = (strcmp(status, "infeasible") != 0 ? fmin : fmax)(depth, record_value(node, "depth"));
    }
    return depth;
}

static Phrase describe_cell(const json_t *nodes, const json_t *function, Method method)
{
    Phrase cell = {""};
    for (size_t i = 0; i < sizeof findings / sizeof *findings; i++) {
        const double depth = telling_depth(nodes, function, method, findings[i].status);
        const size_t used = strlen(cell.text);
        if (!isnan(depth))
            snprintf(cell.text + used, sizeof cell.text - used, "%s%s %.0f", used ? ", " : "", findings[i].words,
                     depth);
    }
    return cell;
}

typedef struct {
    Phrase cells[METHODS];
} Row;

/* Columns of width 0 are left out. */
static void print_cells(FILE *stream, const Row *row, const int *widths)
{
    int padding = GAP;
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++) {
        const char *text = row->cells[method].text[0] ? row->cells[method].text : "-";
        if (widths[method]) {
            fprintf(stream, "%*s%s", padding, "", text);
            padding = widths[method] - (int)strlen(text) + GAP;
        }
    }
    fputc('\n', stream);
}

static void print_table(FILE *stream, const json_t *nodes, const json_t *functions)
{
    const size_t count = json_array_size(functions);
    Row *rows = calloc(count, sizeof *rows);
    Row heading;
    int widths[METHODS] = {0};
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++) {
        snprintf(heading.cells[method].text, sizeof(Phrase), "%s", names_of_methods[method]);
        for (size_t i = 0; i < count; i++) {
            rows[i].cells[method] = describe_cell(nodes, json_array_get(functions, i), method);
            widths[method] = PetscMax(widths[method], (int)strlen(rows[i].cells[method].text));
        }
    }
    fputs("   r  degree", stream);
    print_cells(stream, &heading, widths);
    for (size_t i = 0; i < count; i++) {
        const json_t *function = json_array_get(functions, i);
        fprintf(stream, "%4.0f%8.0f", record_value(function, "r"), record_value(function, "degree"));
        print_cells(stream, &rows[i], widths);
    }
    free(rows);
}

void text_print_lattice(FILE *stream, const json_t *nodes)
{
    for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++) {
        json_t *functions = text_functions_tried(nodes, names_of_goals[goal]);
        if (json_array_size(functions)) {
            fprintf(stream, "\n%s functions tried, with the depth of each finding:\n",
                    goal == GOAL_STABLE ? "Lyapunov" : "Instability");
            print_table(stream, nodes, functions);
        }
        json_decref(functions);
    }
}
