#include "report/rate.h"

#include "model/json.h"
#include "model/number.h"
#include "proof/maps/rate.h"
#include "report/html.h"
#include "report/map_words.h"
#include "report/words.h"

static void say_exact(Page *page, const json_t *number, bool negated)
{
    fmpq_t value;
    Error error;
    fmpq_init(value);
    number_from_json(value, number, &error);
    if (negated)
        fmpq_neg(value, value);
    page_decimal(page, value);
    fmpq_clear(value);
}

static bool is_negative(const json_t *number)
{
    return json_is_string(number) && json_string_value(number)[0] == '-';
}

static void say_bracket(Page *page, const Result *result)
{
    const json_t *rate = json_object_get(result->json, "rate");
    const json_t *lower = json_object_get(rate, "lower"), *upper = json_object_get(rate, "upper");
    const bool both = json_is_string(lower) && json_is_string(upper);
    page_say(page, "worst rate of decay%s%s ", rate_is_local(result->system) ? " near the equilibrium" : "",
             result->system->mode_count > 1 ? " under arbitrary switching" : "");
    words_on_set(page, result->system);
    page_say(page, " %s",
             both                    ? "lies between $"
             : json_is_string(lower) ? "is at least $"
             : json_is_string(upper) ? "is at most $"
                                     : "is unknown$");
    if (json_is_string(lower))
        say_exact(page, lower, false);
    page_say(page, "%s", both ? "$ and $" : "");
    if (json_is_string(upper))
        say_exact(page, upper, false);
    page_say(page, "$.%s", is_negative(upper) ? "\nIt is negative, so some solutions grow." : "");
    page_end(page);
}

static void say_envelope(Page *page, const json_t *bound, const System *system)
{
    const json_t *lyapunov = json_object_get(bound, "lyapunov"), *rate = json_object_get(bound, "rate");
    const bool local = json_has_text(bound, "scope", "local");
    page_say(page, "Every solution");
    if (local) {
        page_say(page, "%s $V <= ", is_negative(rate) ? ", for as long as" : " that starts where");
        say_exact(page, json_object_get(lyapunov, "level"), false);
        page_say(page, "$%s", is_negative(rate) ? "," : "");
    }
    const char *from = formula_is_off_origin(system) ? " - x*" : "";
    page_say(page, " obeys $|x(t)%s| <= ", from);
    say_exact(page, json_object_get(bound, "M"), false);
    page_say(page, " $exp$(");
    say_exact(page, rate, true);
    page_say(page, " t) |x(0)%s|$,\nas this function shows:", from);
    page_end(page);
    FunctionView view;
    Error error;
    if (view_init(&view, "V", lyapunov, system, &error) && view.kind)
        view.kind->typeset(page, &view);
    view_clear(&view);
    page_end(page);
}

static void say_evidence(Page *page, const Result *result)
{
    const json_t *proof = json_object_get(result->json, "proof"), *search = json_object_get(result->json, "search");
    const json_t *lower = json_object_get(proof, "lower"), *upper = json_object_get(proof, "upper");
    if (lower)
        say_envelope(page, lower, result->system);
    if (upper)
        page_say(page, "No constant gives such a bound with a rate above the upper one.\n");
    page_say(page, "%s", lower || upper ? "This was checked in exact arithmetic." : "No bound was proved.");
    page_end(page);
    if (json_has_text(search, "ended", "exhausted"))
        page_say(page,
                 "The functions tried do not narrow the bracket to %g. Simulation suggests a rate of %.6g.\n"
                 "A --time-limit of minutes, or a range of --degree, tries dearer functions.",
                 json_number_value(json_object_get(search, "tolerance")),
                 json_number_value(json_object_get(search, "guess")) + 0.0);
    page_end(page);
}

void rate_print_text(FILE *stream, const Result *result)
{
    Page page = {.stream = stream, .notation = NOTATION_TEXT, .in_paragraph = true};
    page_say(&page, "rate: the ");
    say_bracket(&page, result);
    fputc('\n', stream);
    words_summary(&page, result->system);
    words_provisos(&page, result);
    fputc('\n', stream);
    say_evidence(&page, result);
    fputc('\n', stream);
    study_print_time(stream, result);
}

void rate_write_html(FILE *stream, const Result *result)
{
    Page page = {.stream = stream, .notation = NOTATION_HTML};
    html_begin(stream, result->system);
    fputs("<div class=\"verdict\">", stream);
    page_say(&page, "<b>rate</b> The ");
    say_bracket(&page, result);
    words_provisos(&page, result);
    fputs("</div>\n", stream);
    page_heading(&page, "Bound");
    say_evidence(&page, result);
    fputs("<div class=\"figures\"><figure>", stream);
    rate_write_svg(stream, result);
    fprintf(stream,
            "<figcaption>Simulated solutions%s%s. They only illustrate the proof.</figcaption></figure></div>\n",
            rate_is_local(result->system) ? " of the linear part" : "",
            result->system->mode_count > 1 ? ", switching at random" : "");
    page_heading(&page, "System");
    words_system(&page, result->system);
    page_end(&page);
    html_end(stream);
}
