/* The lattice as a table: a row for each r and degree, a column for each method, and depths in the cells. */
#include <math.h>

#include "report/text.h"
#include "report/text_node.h"
#include "search/names.h"
#include "search/record.h"

enum { COLUMNS = METHOD_LIFTED + 1, GAP = 3, WIDEST_DEGREES = 24 };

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
    /* A function that is ruled out is infeasible everywhere, which the first finding need not repeat. */
    const size_t first = text_function_has(nodes, function, "ruled-out");
    for (size_t i = first; i < sizeof findings / sizeof *findings; i++) {
        const double depth = telling_depth(nodes, function, method, findings[i].status);
        if (!isnan(depth))
            text_append(&cell, "%s%s %.0f", cell.text[0] ? ", " : "", findings[i].words, depth);
    }
    return cell;
}

/* Column 0 lists the degrees, and the others follow Method. */
typedef struct {
    Phrase r;
    Phrase cells[COLUMNS];
} Row;

static bool can_join(const Row *row, const Row *other)
{
    bool same = !strcmp(row->r.text, other->r.text) && strlen(row->cells[0].text) < WIDEST_DEGREES;
    for (int column = 1; column < COLUMNS; column++)
        same = same && !strcmp(row->cells[column].text, other->cells[column].text);
    return same;
}

/* Degrees with the same findings share a row. Returns the number of rows. */
static size_t fill_rows(Row *rows, const json_t *nodes, const json_t *functions)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(functions); i++) {
        const json_t *function = json_array_get(functions, i);
        Row *row = &rows[count];
        *row = (Row){0};
        text_append(&row->r, "%.0f", record_value(function, "r"));
        for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++)
            row->cells[method] = describe_cell(nodes, function, method);
        Row *home = rows;
        while (!can_join(home, row))
            home++;
        text_append(&home->cells[0], "%s%.0f", home == row ? "" : ",", record_value(function, "degree"));
        count += home == row;
    }
    return count;
}

/* Columns of width 0 are left out. */
static void print_row(FILE *stream, const Row *row, const int *widths)
{
    int padding = GAP;
    fprintf(stream, "%3s", row->r.text);
    for (int column = 0; column < COLUMNS; column++) {
        const char *text = row->cells[column].text[0] ? row->cells[column].text : "-";
        if (widths[column]) {
            fprintf(stream, "%*s%s", padding, "", text);
            padding = widths[column] - (int)strlen(text) + GAP;
        }
    }
    fputc('\n', stream);
}

static void print_table(FILE *stream, const json_t *nodes, const json_t *functions)
{
    Row heading = {.r = {"r"}, .cells = {{"degree"}}};
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++)
        text_append(&heading.cells[method], "%s", names_of_methods[method]);
    Row *rows = calloc(json_array_size(functions), sizeof *rows);
    const size_t count = fill_rows(rows, nodes, functions);
    int widths[COLUMNS] = {(int)strlen(heading.cells[0].text)};
    for (size_t i = 0; i < count; i++)
        for (int column = 0; column < COLUMNS; column++)
            widths[column] = PetscMax(widths[column], (int)strlen(rows[i].cells[column].text));
    print_row(stream, &heading, widths);
    for (size_t i = 0; i < count; i++)
        print_row(stream, &rows[i], widths);
    free(rows);
}

static bool is_of_another_kind(const json_t *node)
{
    return record_value(node, "seconds") > 0 && !text_node_seeks_form(node) && !text_node_is(node, "method", "rays") &&
           !text_node_is(node, "method", "survey");
}

/* For each kind of node and each finding, the degrees as the bits of a number. */
static json_t *collect_other_kinds(const json_t *nodes)
{
    json_t *kinds = json_object();
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (!is_of_another_kind(node))
            continue;
        const Phrase kind = text_node_kind(node);
        const char *finding = text_node_finding(node);
        if (!json_object_get(kinds, kind.text))
            json_object_set_new(kinds, kind.text, json_object());
        json_t *by_finding = json_object_get(kinds, kind.text);
        const json_int_t degrees = json_integer_value(json_object_get(by_finding, finding));
        const json_int_t degree = json_integer_value(json_object_get(node, "degree"));
        json_object_set_new(by_finding, finding,
                            json_integer(degrees | (degree > 0 && degree < 63 ? 1LL << degree : 0)));
    }
    return kinds;
}

static void print_degrees(FILE *stream, json_int_t degrees)
{
    const char *joint = " at degree ";
    for (int degree = 1; degree < 63; degree++)
        if (degrees >> degree & 1) {
            fprintf(stream, "%s%d", joint, degree);
            joint = ",";
        }
}

static void print_other_kinds(FILE *stream, const json_t *nodes, bool after_forms)
{
    json_t *kinds = collect_other_kinds(nodes), *by_finding, *degrees;
    const char *kind, *finding;
    int width = 0;
    json_object_foreach (kinds, kind, by_finding)
        width = PetscMax(width, (int)strlen(kind));
    if (width)
        fputs(after_forms ? "\nOther nodes tried:\n" : "\nNodes tried:\n", stream);
    json_object_foreach (kinds, kind, by_finding) {
        const char *joint = "";
        fprintf(stream, "  %-*s", width + GAP, kind);
        json_object_foreach (by_finding, finding, degrees) {
            fprintf(stream, "%s%s", joint, finding);
            print_degrees(stream, json_integer_value(degrees));
            joint = "; ";
        }
        fputc('\n', stream);
    }
    json_decref(kinds);
}

void text_print_lattice(FILE *stream, const json_t *nodes)
{
    bool has_forms = false;
    for (Goal goal = GOAL_STABLE; goal <= GOAL_UNSTABLE; goal++) {
        json_t *functions = text_functions_tried(nodes, names_of_goals[goal]);
        if (json_array_size(functions)) {
            has_forms = true;
            fprintf(stream, "\n%s functions tried, with the depth of each finding:\n",
                    goal == GOAL_STABLE ? "Lyapunov" : "Instability");
            print_table(stream, nodes, functions);
        }
        json_decref(functions);
    }
    print_other_kinds(stream, nodes, has_forms);
}
