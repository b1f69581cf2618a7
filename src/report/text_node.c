#include "report/text_node.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "search/record.h"

void text_append(Phrase *phrase, const char *format, ...)
{
    const size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

Phrase text_node(const json_t *record)
{
    if (text_node_is(record, "method", "rays"))
        return (Phrase){"the search for rays"};
    if (text_node_is(record, "method", "survey"))
        return (Phrase){"the survey of distant states"};
    Phrase phrase = text_node_kind(record);
    if (text_node_seeks_form(record))
        text_append(&phrase, " at r %.0f, degree %.0f, depth %.0f", record_value(record, "r"),
                    record_value(record, "degree"), record_value(record, "depth"));
    else if (record_value(record, "degree") > 0)
        text_append(&phrase, " at degree %.0f", record_value(record, "degree"));
    if (!text_node_seeks_form(record) && record_value(record, "depth") > 0)
        text_append(&phrase, "%s depth %.0f", record_value(record, "degree") > 0 ? "," : " at",
                    record_value(record, "depth"));
    return phrase;
}

Phrase text_node_kind(const json_t *record)
{
    const char *variant = record_text(record, "variant");
    Phrase phrase = {""};
    text_append(&phrase, "%s%s", text_node_is(record, "partition", "uniform") ? "uniform " : "",
                record_text(record, "method"));
    if (*variant)
        text_append(&phrase, " (%s)", variant);
    if (text_node_is(record, "goal", "unstable"))
        text_append(&phrase, " for instability");
    return phrase;
}

const char *text_node_finding(const json_t *record)
{
    /* The first row that fits counts, and NULL fits any method. */
    static const struct {
        const char *method;
        const char *status;
        const char *words;
    } findings[] = {
        {"rays", "infeasible", "no growing ray"},
        {"rays", "ruled-out", "no growing ray"},
        {"survey", "infeasible", "no trajectory is lost"},
        {"survey", "ruled-out", "no global proof to expect"},
        {"schedule", "infeasible", "no growing schedule"},
        {"region", "infeasible", "no region proved"},
        {"region", "ruled-out", "no region proved"},
        {NULL, "infeasible", "no function found"},
        {NULL, "ruled-out", "no such function"},
        {NULL, "failed", "numerical breakdown"},
        {NULL, "too-large", "too large"},
        {NULL, "too-slow", "too slow to start"},
        {NULL, "pruned", "settled by another node"},
    };
    for (size_t i = 0; i < sizeof findings / sizeof *findings; i++)
        if (text_node_is(record, "status", findings[i].status) &&
            (!findings[i].method || text_node_is(record, "method", findings[i].method)))
            return findings[i].words;
    return record_text(record, "status");
}

bool text_node_seeks_form(const json_t *record)
{
    return text_node_is(record, "method", "lp") || text_node_is(record, "method", "sos") ||
           text_node_is(record, "method", "lifted");
}

static Phrase quantity(double value, const char *unit)
{
    Phrase phrase;
    if (isfinite(value))
        snprintf(phrase.text, sizeof phrase.text, value >= 100 && value < 1e5 ? "%.0f %s" : "%.3g %s", value, unit);
    else
        snprintf(phrase.text, sizeof phrase.text, "more than can be counted");
    return phrase;
}

Phrase text_duration(double seconds)
{
    if (seconds < 600)
        return quantity(ceil(1000 * seconds) / 1000, "s");
    return seconds < 7200 ? quantity(seconds / 60, "min") : quantity(seconds / 3600, "h");
}

Phrase text_size(double bytes)
{
    return bytes < 0x1p30 ? quantity(bytes / 0x1p20, "MiB") : quantity(bytes / 0x1p30, "GiB");
}

bool text_node_is(const json_t *record, const char *key, const char *text)
{
    return !strcmp(record_text(record, key), text);
}

static double compare_functions(const json_t *a, const json_t *b)
{
    const double by_r = record_value(a, "r") - record_value(b, "r");
    return by_r != 0 ? by_r : record_value(a, "degree") - record_value(b, "degree");
}

bool text_nodes_share_function(const json_t *a, const json_t *b)
{
    return text_node_seeks_form(a) && text_node_seeks_form(b) && compare_functions(a, b) == 0 &&
           text_node_is(a, "goal", record_text(b, "goal"));
}

json_t *text_functions_tried(const json_t *nodes, const char *goal)
{
    json_t *functions = json_array();
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *node = json_array_get(nodes, i);
        const bool ran = record_value(node, "seconds") > 0;
        if (!ran || !text_node_is(node, "goal", goal) || !text_node_seeks_form(node))
            continue;
        size_t place = 0;
        while (place < json_array_size(functions) && compare_functions(json_array_get(functions, place), node) < 0)
            place++;
        if (place == json_array_size(functions) || compare_functions(json_array_get(functions, place), node) > 0)
            json_array_insert(functions, place, node);
    }
    return functions;
}

bool text_function_has(const json_t *nodes, const json_t *function, const char *status)
{
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        if (text_node_is(node, "status", status) && text_nodes_share_function(node, function))
            return true;
    }
    return false;
}
