/* The words of the page. It has no script, and fetches nothing. */
#include "report/html.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report/formula.h"
#include "report/text.h"
#include "report/text_node.h"
#include "search/record.h"

enum { MOST_TERMS = 60, MOST_OPEN_EQUATIONS = 8, MOST_EQUATIONS = 128, MOST_MATRIX_ORDER = 16 };

static void write_text(FILE *stream, const char *text)
{
    formula_write_text(stream, NOTATION_HTML, text);
}

static void write_float(FILE *stream, double value)
{
    fprintf(stream, "%s%.6g", value < 0 ? "&minus;" : "", fabs(value));
}

static void write_polynomial(FILE *stream, const fmpq_mpoly_t p, const System *system)
{
    const slong count = fmpq_mpoly_length(p, system->ctx);
    formula_write_polynomial(stream, NOTATION_HTML, p, system, MOST_TERMS, "\n");
    if (count > MOST_TERMS)
        fprintf(stream, " + &ctdot; <span class=\"note\">(%ld terms in all)</span>", (long)count);
}

static void write_head(FILE *stream, const Report *report)
{
    const char *name = report->system->name[0] ? report->system->name : "Stability report";
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>",
          stream);
    write_text(stream, name);
    fprintf(stream, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>", html_style);
    write_text(stream, name);
    fputs("</h1>\n", stream);
}

static void write_verdict(FILE *stream, const Report *report)
{
    const char *verdict = verdict_name(report->result->verdict);
    fprintf(
        stream, "<div class=\"verdict %s\"><p><b>%s</b> The origin %s%s.</p>\n<p class=\"note\">%s</p></div>\n",
        verdict, verdict, report_claim(report), report->system->mode_count > 1 ? " under arbitrary switching" : "",
        report->result->verdict == VERDICT_UNKNOWN
            ? "No proof was found within the limits of the search. The figures are simulations."
            : "The proof was checked in exact arithmetic as this page was written. The figures only illustrate it.");
}

static void write_function(FILE *stream, const Report *report)
{
    const Function *function = &report->result->function;
    fprintf(stream, "<p class=\"formula\"><i>%s</i>(<i>x</i>) = %s", report_function_name(report),
            function->r ? "(" : "");
    write_polynomial(stream, function->h, report->system);
    if (function->r)
        fprintf(stream, ") / &#8214;<i>x</i>&#8214;<sup>%ld</sup>", 2 * (long)function->r);
    fputs("</p>\n", stream);
}

static void write_spectrum(FILE *stream, const json_t *spectrum)
{
    const json_t *values = json_object_get(spectrum, "eigenvalues");
    fputs(" Its eigenvalues run from ", stream);
    write_float(stream, json_number_value(json_array_get(values, 0)));
    fputs(" to ", stream);
    write_float(stream, json_number_value(json_array_get(values, json_array_size(values) - 1)));
    fputs(json_is_true(json_object_get(spectrum, "positive_definite"))
              ? ": it is positive definite."
              : ": it is <b>copositive but not positive definite</b>.",
          stream);
}

static void write_lyapunov(FILE *stream, const Report *report)
{
    fputs("<h2>Lyapunov function</h2>\n", stream);
    write_function(stream, report);
    fputs("<p><i>V</i> is positive on the cone, the origin aside, and falls strictly along every trajectory", stream);
    if (report->result->local) {
        fputs(" in the region of attraction <i>V</i> &le; ", stream);
        formula_write_number(stream, NOTATION_HTML, report->result->level);
    }
    fputs(".", stream);
    if (report->spectrum)
        write_spectrum(stream, report->spectrum);
    fputs("</p>\n", stream);
}

static void write_direction(FILE *stream, const Report *report)
{
    fputs("<p class=\"formula\"><i>x</i> &asymp; (", stream);
    for (slong i = 0; i < report->system->n; i++) {
        fputs(i == 0 ? "" : ", ", stream);
        write_float(stream, report->direction[i]);
    }
    fputs(")</p>\n", stream);
}

static void write_ray(FILE *stream, const Report *report)
{
    const bool grows = report->result->verdict == VERDICT_UNSTABLE;
    const bool homogeneous = system_is_homogeneous(report->system);
    const json_t *walls = json_object_get(json_object_get(report->result->json, "witness"), "walls");
    fprintf(stream, "<p>%s%s the ray through</p>\n",
            homogeneous ? "" : "Near the origin: ", grows ? "Trajectories move outwards along" : "Equilibria fill");
    write_direction(stream, report);
    fputs("<p>", stream);
    if (grows) {
        fprintf(stream, "At that point %s ",
                homogeneous ? "the velocity is" : "the terms of lowest degree give the velocity");
        write_float(stream, report->rate);
        fputs("&#8239;<i>x</i>. ", stream);
    }
    const size_t count = json_array_size(walls);
    for (size_t i = 0; i < count; i++)
        fprintf(stream, "%s%lld%s",
                i > 0       ? (i + 1 < count ? ", " : " and ")
                : count > 1 ? "It lies in walls "
                            : "It lies in wall ",
                (long long)json_integer_value(json_array_get(walls, i)), i + 1 < count ? "" : ".");
    fputs("</p>\n", stream);
}

static void write_witness(FILE *stream, const Report *report)
{
    const System *system = report->system;
    fputs("<h2>Witness</h2>\n", stream);
    if (report->has_ray) {
        write_ray(stream, report);
    } else {
        write_function(stream, report);
        fprintf(stream,
                "<p>This instability function falls strictly along every trajectory%s, and is negative at</p>\n",
                system_is_homogeneous(system) ? "" : " near the origin");
        write_direction(stream, report);
        fputs("<p>So trajectories that start on that ray move away, however near the origin they start.</p>\n", stream);
    }
    for (slong k = 0; system->mode_count > 1 && k < system->mode_count; k++) {
        fputs(k == 0 ? "<p>This holds for the modes blended with the weights " : ", ", stream);
        formula_write_number(stream, NOTATION_HTML, report->weights + k);
        fputs(k + 1 < system->mode_count ? "" : ", which switching imitates as closely as one likes.</p>\n", stream);
    }
}

static void write_fields(FILE *stream, const System *system)
{
    const slong count = system->mode_count * system->n;
    if (count > MOST_OPEN_EQUATIONS)
        fprintf(stream, "<details><summary>The %s%ld components of <i>f</i></summary>\n",
                count > MOST_EQUATIONS ? "first " : "", (long)FLINT_MIN(count, MOST_EQUATIONS));
    for (slong row = 0; row < FLINT_MIN(count, MOST_EQUATIONS); row++) {
        const slong k = row / system->n, i = row % system->n;
        if (i == 0 && system->mode_count > 1)
            fprintf(stream, "<p>Mode %ld:</p>\n", (long)k + 1);
        fprintf(stream, "<p class=\"formula\"><i>f</i><sub>%ld</sub> = ", (long)i + 1);
        write_polynomial(stream, system->modes[k].f + i, system);
        fputs("</p>\n", stream);
    }
    fputs(count > MOST_OPEN_EQUATIONS ? "</details>\n" : "", stream);
}

static void write_matrix(FILE *stream, const char *name, const fmpq_mat_t matrix)
{
    if (FLINT_MAX(matrix->r, matrix->c) > MOST_MATRIX_ORDER) {
        fprintf(stream, "<i>%s</i> is %ld &times; %ld. ", name, (long)matrix->r, (long)matrix->c);
        return;
    }
    fprintf(stream, "<i>%s</i> = <table class=\"matrix\">", name);
    for (slong i = 0; i < matrix->r; i++)
        for (slong j = 0; j < matrix->c; j++) {
            fputs(j == 0 ? "\n<tr><td>" : "<td>", stream);
            formula_write_number(stream, NOTATION_HTML, fmpq_mat_entry(matrix, i, j));
        }
    fputs("</table>\n", stream);
}

static void write_system(FILE *stream, const System *system)
{
    fputs("<h2>System</h2>\n<p>The state <i>x</i> = (", stream);
    for (slong i = 0; i < system->n; i++)
        if (i < MOST_OPEN_EQUATIONS || i == system->n - 1) {
            fputs(i == 0 ? "" : i > MOST_OPEN_EQUATIONS ? ", &hellip;, " : ", ", stream);
            formula_write_variable(stream, NOTATION_HTML, i, system);
        }
    fputs(") obeys <i>x</i>&prime; = <i>f</i>(<i>x</i>)", stream);
    if (system->m == 0)
        fputs(", without walls.</p>\n", stream);
    else
        fprintf(stream, " + %s<i>&lambda;</i> with 0 &le; <i>&lambda;</i> &perp; %s<i>x</i> &ge; 0.</p>\n",
                system->oblique   ? "<i>B</i>&#8202;"
                : system->orthant ? ""
                                  : "<i>F</i><sup>&#8202;T</sup>",
                system->orthant ? "" : "<i>F</i>&#8202;");
    write_fields(stream, system);
    fputs("<div class=\"formula\">", stream);
    if (system->m > 0 && !system->orthant)
        write_matrix(stream, "F", system->F);
    if (system->oblique)
        write_matrix(stream, "B", system->B);
    fputs("</div>\n", stream);
}

static void write_advice(FILE *stream, const Result *result)
{
    char *text = NULL;
    size_t size;
    FILE *memory = open_memstream(&text, &size);
    if (!memory)
        return;
    text_print_advice(memory, result);
    fclose(memory);
    fputs("<pre>", stream);
    for (char *rest = text; rest; fputc('\n', stream))
        write_text(stream, strsep(&rest, "\n"));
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
    html_write_lattice(stream, nodes);
    if (result->verdict == VERDICT_UNKNOWN)
        write_advice(stream, result);
}

bool report_write_html(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    write_head(stream, report);
    write_verdict(stream, report);
    write_system(stream, report->system);
    if (report->result->verdict == VERDICT_STABLE)
        write_lyapunov(stream, report);
    if (report->has_witness)
        write_witness(stream, report);
    fputs("<h2>Figures</h2>\n", stream);
    html_write_figures(stream, report);
    write_search(stream, report->result);
    fputs("<footer>Written by conelyap " CONELYAP_VERSION_STRING ".</footer>\n</body>\n</html>\n", stream);
    return true;
}
