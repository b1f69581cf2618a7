#include "search/record.h"

#include <math.h>

#include "input/word.h"
#include "methods/methods.h"
#include "search/names.h"

json_t *record_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *record_box(const StateBox *box)
{
    json_t *ranges = box->count ? json_array() : NULL;
    for (int i = 0; i < box->count; i++)
        json_array_append_new(ranges, json_pack("[ff]", box->low[i], box->high[i]));
    return ranges;
}

const char *record_text(const json_t *record, const char *key)
{
    const char *text = json_string_value(json_object_get(record, key));
    return text ? text : "";
}

double record_value(const json_t *record, const char *key)
{
    const json_t *number = json_object_get(record, key);
    return json_is_number(number) ? json_number_value(number) : NAN;
}

static json_t *describe_node(const Node *node)
{
    return json_pack("{ss ss si si si ss* ss*}", "method", names_of_methods[node->method], "goal",
                     names_of_goals[node->goal], "r", node->r, "degree", node->degree, "depth", node->depth,
                     "partition", node->method == METHOD_LP ? names_of_partitions[node->uniform] : NULL, "variant",
                     node_variant_name(node));
}

void record_name(char *name, size_t size, const Node *node)
{
    const char *variant = node->uniform ? "uniform" : node_variant_name(node);
    snprintf(name, size, "%s%s%s-%s-r%d-degree%d-depth%d", names_of_methods[node->method], variant ? "-" : "",
             variant ? variant : "", names_of_goals[node->goal], node->r, node->degree, node->depth);
}

static const char *status_name(const Entry *entry)
{
    switch (entry->state) {
    case ENTRY_ENDED:
        return names_of_statuses[entry->outcome.status];
    case ENTRY_PRUNED:
        return "pruned";
    case ENTRY_TOO_LARGE:
        return names_of_statuses[NODE_TOO_LARGE];
    case ENTRY_TOO_SLOW:
        return "too-slow";
    default:
        return names_of_statuses[NODE_STOPPED];
    }
}

static void add_outcome(json_t *record, const Entry *entry)
{
    const Outcome *outcome = &entry->outcome;
    if (entry->node.method == METHOD_RAYS) {
        json_object_set_new(record, "trend", json_string(names_of_trends[outcome->trend]));
    } else {
        json_object_set_new(record, "margin", record_number(outcome->margin));
        json_object_set_new(record, "margin_bound", record_number(outcome->margin_bound));
        json_object_set_new(record, "rows", json_integer(outcome->rows));
        json_object_set_new(record, "unknowns", json_integer(outcome->unknowns));
        json_object_set_new(record, "iterations", json_integer(outcome->iterations));
    }
    if (entry->node.method == METHOD_LP)
        json_object_set_new(record, "cells", json_integer(outcome->cells));
    if (outcome->note[0])
        json_object_set_new(record, "note", json_string(outcome->note));
    json_object_set_new(record, "ranks", json_integer(entry->ranks));
    if (entry->resumed)
        json_object_set_new(record, "resumed", json_true());
}

json_t *record_create(const Entry *entry)
{
    json_t *record = describe_node(&entry->node);
    json_object_set_new(record, "status", json_string(status_name(entry)));
    json_object_set_new(record, "seconds", json_real(entry->seconds));
    if (entry->state != ENTRY_PRUNED) {
        json_object_set_new(record, "estimated_seconds", record_number(entry->estimate.seconds));
        json_object_set_new(record, "estimated_bytes", record_number(entry->estimate.bytes));
    }
    if (entry->state == ENTRY_ENDED)
        add_outcome(record, entry);
    return record;
}

static bool is_of_node(const json_t *record, const Node *node)
{
    json_t *expected = describe_node(node);
    bool same = true;
    const char *key;
    json_t *value;
    json_object_foreach (expected, key, value)
        same = same && json_equal(value, json_object_get(record, key));
    json_decref(expected);
    return same;
}

bool record_read(Entry *entry, const json_t *record)
{
    const int status = word_find(record_text(record, "status"), names_of_statuses);
    const int trend = word_find(record_text(record, "trend"), names_of_trends);
    if (status < 0 || status == NODE_STOPPED || !is_of_node(record, &entry->node))
        return false;
    entry->outcome = (Outcome){
        .status = (NodeStatus)status,
        .trend = trend < 0 ? TREND_UNCLEAR : (Trend)trend,
        .margin = record_value(record, "margin"),
        .margin_bound = record_value(record, "margin_bound"),
        .rows = json_integer_value(json_object_get(record, "rows")),
        .unknowns = json_integer_value(json_object_get(record, "unknowns")),
        .cells = json_integer_value(json_object_get(record, "cells")),
        .iterations = (int)json_integer_value(json_object_get(record, "iterations")),
    };
    snprintf(entry->outcome.note, sizeof entry->outcome.note, "%s", record_text(record, "note"));
    entry->seconds = json_number_value(json_object_get(record, "seconds"));
    entry->ranks = (int)json_integer_value(json_object_get(record, "ranks"));
    return true;
}
