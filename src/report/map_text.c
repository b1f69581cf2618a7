/* A map in words, for the terminal and the page, and as a table for a program. */
#include "model/json.h"
#include "model/multipliers.h"
#include "report/html.h"
#include "report/map.h"
#include "report/map_words.h"
#include "report/words.h"

enum { MOST_INTERVALS = 40, MOST_EQUATIONS = 48 };

/* A parameter's name holds only letters, digits and _. */
static void say_name(const Page *page, const char *name)
{
    fprintf(page->stream, page->notation == NOTATION_HTML ? "<i>%s</i>" : "%s", name);
}

static void say_box(Page *page, const Family *family)
{
    for (slong j = 0; j < family->count; j++) {
        page_say(page, "%s", j == 0 ? "" : j + 1 < family->count ? ", " : " and ");
        say_name(page, family->names[j]);
        page_say(page, " from $");
        page_decimal(page, family->box.low + j);
        page_say(page, "$ to $");
        page_decimal(page, family->box.high + j);
        page_say(page, "$");
    }
}

static void say_subject(Page *page, const Family *family)
{
    const System *system = family->system;
    page_say(page, "stability of %s", formula_is_off_origin(system) ? "the equilibrium $x* = " : "the origin");
    if (formula_is_off_origin(system)) {
        page_numbers(page, system->equilibrium->x, system->n);
        page_say(page, "$");
    }
    page_say(page, "%s ", system->mode_count > 1 ? " under arbitrary switching" : "");
    words_on_set(page, system);
    page_say(page, ",\nfor ");
    say_box(page, family);
    page_say(page, ".");
    page_end(page);
}

/* A row of a table starts with the name of a shade. */
static void begin_row(Page *page, const Sheet *sheet, Shade shade)
{
    fprintf(page->stream, page->notation == NOTATION_HTML ? "<tr><td>%s<td>" : "  %-17s", sheet_name(sheet, shade));
    page->in_paragraph = true;
    page->at_line_start = false;
}

static void end_row(Page *page)
{
    fputc('\n', page->stream);
    page->in_paragraph = page->in_math = false;
}

/* It says 0% and 100% only when they are exact. */
static void say_share(Page *page, const Sheet *sheet, Shade shade)
{
    size_t others = 0;
    for (Shade other = 0; other < SHADE_COUNT; other++)
        others += other == shade ? 0 : sheet->cells[other];
    const double percent = 100 * sheet->shares[shade];
    if (!sheet->cells[shade] || !others)
        page_say(page, "%s", others ? "0%" : "100%");
    else if (percent < 0.01 || percent > 99.99)
        page_say(page, "%s", percent < 1 ? "under 0.01%" : "over 99.99%");
    else
        page_say(page, "%.2f%%", percent);
    page_say(page, " of the box, in %zu cell%s", sheet->cells[shade], plural((slong)sheet->cells[shade]));
}

static void list_shares(Page *page, const Sheet *sheet)
{
    for (Shade shade = 0; shade < SHADE_COUNT; shade++) {
        if (!sheet->cells[shade] && (shade == SHADE_LOCAL || (shade == SHADE_GLOBAL && sheet->cells[SHADE_LOCAL])))
            continue;
        begin_row(page, sheet, shade);
        say_share(page, sheet, shade);
        end_row(page);
    }
}

/* The ends that an unknown patch shares with others are theirs. */
static void list_intervals(Page *page, const Sheet *sheet, size_t most)
{
    for (size_t i = 0; i < FLINT_MIN(sheet->count, most); i++) {
        const Patch *patch = sheet->patches + i;
        const bool unknown = patch->shade == SHADE_UNKNOWN;
        begin_row(page, sheet, patch->shade);
        page_say(page, "$");
        page_decimal(page, patch->box.low);
        page_say(page, " %s ", unknown && i > 0 ? "<" : "<=");
        say_name(page, sheet->family->names[0]);
        page_say(page, " %s ", unknown && i + 1 < sheet->count ? "<" : "<=");
        page_decimal(page, patch->box.high);
        end_row(page);
    }
}

static void say_meaning(Page *page, const Sheet *sheet)
{
    if (sheet->cells[SHADE_GLOBAL] + sheet->cells[SHADE_LOCAL] + sheet->cells[SHADE_UNSTABLE] > 0)
        page_say(page, "Each verdict holds for every value in its cell, and was checked in exact arithmetic.");
    if (sheet->cells[SHADE_LOCAL])
        page_say(page,
                 "\nA local verdict is about the region {$V <=$ level} of its cell's proof. It may hold further out.");
    if (!solutions_exist(sheet->family->system))
        page_say(page, "\n$D$ is only semidefinite, so it is not proved that solutions exist.");
    page_end(page);
}

static void say_advice(Page *page, const Sheet *sheet)
{
    const json_t *search = json_object_get(sheet->result->json, "search");
    if (!sheet->cells[SHADE_UNKNOWN] || !search)
        return;
    if (json_has_text(search, "ended", "size-limit"))
        page_say(page, "The map stopped before its result grew too large to be read; map parts of the box separately.");
    else if (!json_has_text(search, "ended", "exhausted"))
        page_say(page, "The search was cut short, so more time may prove more.");
    else
        page_say(page,
                 "Unknown cells are 1/%lld of each range wide. Along a border of stability, a higher --resolution\n"
                 "narrows them. Where they fill an area, solve with --set tells whether a point of it can be decided.",
                 json_integer_value(json_object_get(search, "resolution")));
    page_end(page);
}

/* The system holds the values at the centre for those that vary. */
static void say_what_was_read(Page *page, const Family *family)
{
    System *fixed = system_copy(family->system);
    for (slong j = 0; j < family->count; j++)
        json_object_del(fixed->parameters, family->names[j]);
    words_summary(page, fixed);
    system_destroy(fixed);
}

void map_print_text(FILE *stream, const Sheet *sheet)
{
    Page page = {.stream = stream, .notation = NOTATION_TEXT, .in_paragraph = true};
    page_say(&page, "map: the ");
    say_subject(&page, sheet->family);
    fputc('\n', stream);
    say_what_was_read(&page, sheet->family);
    fputc('\n', stream);
    list_shares(&page, sheet);
    fputc('\n', stream);
    if (sheet->family->count == 1) {
        list_intervals(&page, sheet, MOST_INTERVALS);
        if (sheet->count > MOST_INTERVALS)
            fprintf(stream, "  and %zu more intervals, which 'conelyap report' lists\n", sheet->count - MOST_INTERVALS);
        fputc('\n', stream);
    }
    say_meaning(&page, sheet);
    say_advice(&page, sheet);
    fputc('\n', stream);
    study_print_time(stream, sheet->result);
}

/* A system whose "states" are the parameters and then the states, so that formulas name both, in that order. */
static System *create_alphabet(slong *places, const Family *family)
{
    const slong n = family->system->n;
    System *alphabet = system_create(n + family->count, 1);
    for (slong i = 0; i < alphabet->n; i++) {
        places[i] = (i + family->count) % alphabet->n;
        alphabet->variables[places[i]] = strdup(i < n ? family->system->variables[i] : family->names[i - n]);
    }
    return alphabet;
}

static void show_quotient(Page *page, const fmpq_mpoly_t f, const fmpq_mpoly_t q, const Family *family)
{
    slong *places = flint_malloc((family->system->n + family->count) * sizeof *places);
    System *alphabet = create_alphabet(places, family);
    fmpq_mpoly_struct *common = alphabet->modes->f, *part = common + 1;
    fmpq_mpoly_gcd(common, f, q, family->ctx);
    const bool divides = !fmpq_mpoly_equal(common, q, family->ctx);
    for (int below = 0; below <= divides; below++) {
        fmpq_mpoly_t reduced;
        fmpq_mpoly_init(reduced, family->ctx);
        fmpq_mpoly_divides(reduced, below ? q : f, common, family->ctx);
        fmpq_mpoly_compose_fmpq_mpoly_gen(part, reduced, places, family->ctx, alphabet->ctx);
        fmpq_mpoly_clear(reduced, family->ctx);
        page_say(page, "%s", below ? " / (" : divides ? "(" : "");
        page_polynomial(page, (Polynomial){part, alphabet->ctx, alphabet, false});
        page_say(page, "%s", divides ? ")" : "");
    }
    system_destroy(alphabet);
    flint_free(places);
}

static void show_fields(Page *page, const Family *family)
{
    const slong n = family->system->n, count = n * family->system->mode_count;
    for (slong i = 0; i < FLINT_MIN(count, MOST_EQUATIONS); i++) {
        page_end(page);
        if (count > n && i % n == 0)
            page_say(page, "Mode %ld.", (long)(i / n) + 1);
        page_formula(page, "f_%ld", (long)(i % n) + 1);
        show_quotient(page, family->modes[i / n].f + i % n, family->modes[i / n].q, family);
    }
    page_end(page);
    if (count > MOST_EQUATIONS)
        page_say(page, "The result holds the other %ld components.", (long)count - MOST_EQUATIONS);
}

void map_write_html(FILE *stream, const Sheet *sheet)
{
    Page page = {.stream = stream, .notation = NOTATION_HTML};
    html_begin(stream, sheet->family->system);
    fputs("<div class=\"verdict\">", stream);
    page_say(&page, "<b>map</b> The ");
    say_subject(&page, sheet->family);
    fputs("</div>\n<h2>Verdicts</h2>\n<div class=\"figures\"><figure>", stream);
    map_write_svg(stream, sheet);
    fprintf(stream, "<figcaption>What is proved%s.</figcaption></figure>\n<div><table class=\"lattice\">\n",
            sheet->family->count > 2 ? ", on nine slices through the box" : "");
    list_shares(&page, sheet);
    fputs("</table>\n", stream);
    if (sheet->family->count == 1) {
        fputs("<table class=\"lattice\">\n", stream);
        list_intervals(&page, sheet, sheet->count);
        fputs("</table>\n", stream);
    }
    say_meaning(&page, sheet);
    say_advice(&page, sheet);
    fputs("</div></div>\n", stream);
    page_heading(&page, "The field");
    page_say(&page, "Its components are for the states $");
    page_variables(&page, sheet->family->system);
    page_say(&page, "$.");
    show_fields(&page, sheet->family);
    page_heading(&page, "The system at the centre of the box");
    words_system(&page, sheet->family->system);
    page_end(&page);
    html_end(stream);
}

/* Names hold only letters, digits and _, so nothing needs quotes. */
void map_write_csv(FILE *stream, const Sheet *sheet)
{
    const Family *family = sheet->family;
    const json_t *cells = json_object_get(sheet->result->json, "cells");
    for (slong j = 0; j < family->count; j++)
        fprintf(stream, "%s_low,%s_high,", family->names[j], family->names[j]);
    fputs("verdict,scope\n", stream);
    ParameterBox box;
    Error error;
    parameter_box_init(&box);
    for (size_t i = 0; i < json_array_size(cells); i++) {
        const json_t *cell = json_array_get(cells, i);
        const bool stable = json_has_text(cell, "verdict", "stable");
        parameter_box_from_json(&box, json_object_get(cell, "box"), family, &error);
        for (slong j = 0; j < family->count; j++)
            fprintf(stream, "%.15g,%.15g,", fmpq_get_d(box.low + j), fmpq_get_d(box.high + j));
        fprintf(stream, "%s,%s\n", json_string_value(json_object_get(cell, "verdict")),
                stable ? json_string_value(json_object_get(cell, "scope")) : "");
    }
    parameter_box_clear(&box);
}
