#include "report/text.h"

#include <string.h>

#include "report/text_node.h"
#include "report/words.h"
#include "search/record.h"

enum { MOST_ENTRIES = 12 };

static Page terminal(FILE *stream)
{
    return (Page){.stream = stream, .notation = NOTATION_TEXT};
}

void text_print_system(FILE *stream, const System *system)
{
    Page page = terminal(stream);
    words_summary(&page, system);
}

void text_print_vector(FILE *stream, const json_t *vector)
{
    const size_t size = json_array_size(vector);
    fputc('(', stream);
    for (size_t i = 0; i < size; i++) {
        const json_t *entry = json_array_get(vector, i);
        fputs(i == 0 ? "" : i % MOST_ENTRIES ? ", " : ",\n    ", stream);
        if (json_is_string(entry))
            fputs(json_string_value(entry), stream);
        else
            fprintf(stream, "%.6g", json_number_value(entry) + 0.0);
    }
    fputc(')', stream);
}

void text_print_finding(FILE *stream, const char *opening, const Result *result)
{
    Page page = terminal(stream);
    page.in_paragraph = true;
    page_say(&page, "%s the ", opening);
    words_claim(&page, result, true);
    page_end(&page);
    fputc('\n', stream);
    words_summary(&page, result->system);
    words_provisos(&page, result);
    fputc('\n', stream);
    Report report;
    Error error;
    if (!report_init_fresh(&report, result, &error)) {
        fprintf(stream, "  The evidence cannot be shown: %s.\n", error.message);
        return;
    }
    words_evidence(&page, &report);
    report_clear(&report);
}

static void print_advice(FILE *stream, const Result *result)
{
    json_t *steps = text_next_steps(result);
    text_print_findings(stream, result);
    fputs("  To go further:\n", stream);
    for (size_t i = 0; i < json_array_size(steps); i++)
        fprintf(stream, "  - %s\n", json_string_value(json_array_get(steps, i)));
    json_decref(steps);
}

static void print_summary(FILE *stream, const Result *result)
{
    const json_t *search = json_object_get(result->json, "search");
    const json_t *node = json_object_get(search, "proved_by");
    const size_t ranks = json_array_size(json_object_get(result->json, "ranks"));
    const char *ended = record_text(search, "ended");
    fputc('\n', stream);
    if (json_is_object(node))
        fprintf(stream, "Proved by %s, and checked in exact arithmetic.\n", text_node(node).text);
    fprintf(stream, "The search %s %s on %zu rank%s.\n",
            !strcmp(ended, "signal")       ? "was interrupted after"
            : !strcmp(ended, "time-limit") ? "reached its time limit after"
                                           : "took",
            text_duration(record_value(search, "seconds")).text, ranks, ranks == 1 ? "" : "s");
}

void text_print_result(FILE *stream, const Result *result)
{
    Phrase opening = {""};
    text_append(&opening, "%s:", verdict_name(result->verdict));
    text_print_finding(stream, opening.text, result);
    if (result->verdict == VERDICT_UNKNOWN)
        print_advice(stream, result);
    text_print_lattice(stream, json_object_get(result->json, "nodes"));
    if (json_object_get(result->json, "search"))
        print_summary(stream, result);
}
