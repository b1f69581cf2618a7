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
    Phrase phrase = {"the search for rays"};
    if (!text_node_is(record, "method", "rays"))
        snprintf(phrase.text, sizeof phrase.text, "%s%s%s at r %.0f, degree %.0f, depth %.0f",
                 text_node_is(record, "partition", "uniform") ? "uniform " : "", record_text(record, "method"),
                 text_node_is(record, "goal", "unstable") ? " for instability" : "", record_value(record, "r"),
                 record_value(record, "degree"), record_value(record, "depth"));
    return phrase;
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
    return compare_functions(a, b) == 0 && text_node_is(a, "goal", record_text(b, "goal"));
}

json_t *text_functions_tried(const json_t *nodes, const char *goal)
{
    json_t *functions = json_array();
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *node = json_array_get(nodes, i);
        const bool ran = record_value(node, "seconds") > 0;
        if (!ran || !text_node_is(node, "goal", goal) || text_node_is(node, "method", "rays"))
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
