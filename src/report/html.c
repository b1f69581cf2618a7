/* The words of the page. It has no script, and fetches nothing. */
#include "report/html.h"

#include <stdlib.h>
#include <string.h>

#include "report/text.h"
#include "report/text_node.h"
#include "report/words.h"
#include "search/record.h"

static void write_text(FILE *stream, const char *text)
{
    formula_write_text(stream, NOTATION_HTML, text);
}

void html_begin(FILE *stream, const System *system)
{
    const char *name = system->name[0] ? system->name : "Stability report";
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>",
          stream);
    write_text(stream, name);
    fprintf(stream, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>", html_style);
    write_text(stream, name);
    fputs("</h1>\n", stream);
}

void html_end(FILE *stream)
{
    fputs("<footer>Written by conelyap " CONELYAP_VERSION_STRING ".</footer>\n</body>\n</html>\n", stream);
}

static void write_verdict(Page *page, const Result *result)
{
    const char *verdict = verdict_name(result->verdict);
    fprintf(page->stream, "<div class=\"verdict %s\">", verdict);
    page_say(page, "<b>%s</b> The ", verdict);
    words_claim(page, result, false);
    page_end(page);
    words_provisos(page, result);
    fprintf(
        page->stream, "<p class=\"note\">%s</p></div>\n",
        result->verdict == VERDICT_UNKNOWN
            ? "No proof was found within the limits of the search. The figures are simulations."
            : "The proof was checked in exact arithmetic as this page was written. The figures only illustrate it.");
}

static void write_lines(FILE *stream, const char *text)
{
    char *copy = strdup(text);
    for (char *rest = copy; rest; fputs(rest ? "\n" : "", stream))
        write_text(stream, strsep(&rest, "\n"));
    free(copy);
}

static void write_steps(FILE *stream, const Result *result)
{
    json_t *steps = text_next_steps(result);
    fputs("<h2>What to do</h2>\n<ul>\n", stream);
    for (size_t i = 0; i < json_array_size(steps); i++) {
        fputs("<li>", stream);
        write_lines(stream, json_string_value(json_array_get(steps, i)));
        fputs("</li>\n", stream);
    }
    fputs("</ul>\n", stream);
    json_decref(steps);
}

static void write_findings(FILE *stream, const Result *result)
{
    char *text = NULL;
    size_t size;
    FILE *memory = open_memstream(&text, &size);
    if (!memory)
        return;
    text_print_findings(memory, result);
    fclose(memory);
    fputs("<pre>", stream);
    write_lines(stream, text);
    fputs("</pre>\n", stream);
    free(text);
}

static void write_search(FILE *stream, const Result *result)
{
    const json_t *nodes = json_object_get(result->json, "nodes"), *search = json_object_get(result->json, "search");
    if (json_array_size(nodes) == 0)
        return;
    fprintf(stream, "<h2>Search</h2>\n<p>As the result records it: %zu node%s", json_array_size(nodes),
            json_array_size(nodes) == 1 ? "" : "s");
    if (record_value(search, "seconds") >= 0)
        fprintf(stream, " in %s", text_duration(record_value(search, "seconds")).text);
    if (result->verdict != VERDICT_UNKNOWN && json_is_object(json_object_get(search, "proved_by"))) {
        fputs(", with the proof from ", stream);
        write_text(stream, text_node(json_object_get(search, "proved_by")).text);
    }
    fputs(".</p>\n", stream);
    if (result->verdict == VERDICT_UNKNOWN)
        write_findings(stream, result);
    fputs("<details><summary>What was tried</summary>\n", stream);
    html_write_lattice(stream, nodes);
    fputs("</details>\n", stream);
}

bool report_write_html(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    Page page = {.stream = stream, .notation = NOTATION_HTML};
    html_begin(stream, report->system);
    write_verdict(&page, report->result);
    if (report->result->verdict == VERDICT_UNKNOWN && json_object_get(report->result->json, "search"))
        write_steps(stream, report->result);
    page_heading(&page, "System");
    words_system(&page, report->system);
    words_evidence(&page, report);
    fputs("<h2>Figures</h2>\n", stream);
    html_write_figures(stream, report);
    write_search(stream, report->result);
    html_end(stream);
    return true;
}
