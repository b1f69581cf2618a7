/* Short phrases about the record of a node. */
#ifndef CONELYAP_REPORT_TEXT_NODE_H
#define CONELYAP_REPORT_TEXT_NODE_H

#include <jansson.h>
#include <stdbool.h>

typedef struct {
    char text[96];
} Phrase;

void text_append(Phrase *phrase, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* "lp at r 0, degree 2, depth 4" */
Phrase text_node(const json_t *record);

/* The method with its variant and its goal: "uniform lp", "shaped (weak) for instability". */
Phrase text_node_kind(const json_t *record);

/* Its status in plain words: "no growing ray". */
const char *text_node_finding(const json_t *record);

/* Whether its method is lp, sos or lifted, which share their functions h / |x|^2r. */
bool text_node_seeks_form(const json_t *record);

Phrase text_duration(double seconds);
Phrase text_size(double bytes);

/* Whether the key has that text. */
bool text_node_is(const json_t *record, const char *key, const char *text);

/* Whether two records seek a form of the same goal, r and degree. */
bool text_nodes_share_function(const json_t *a, const json_t *b);

/* For each r and degree at which a form of the goal was sought, one of its records, in rising order. A new array. */
json_t *text_functions_tried(const json_t *nodes, const char *goal);

/* Whether some node for the same function has the status. */
bool text_function_has(const json_t *nodes, const json_t *function, const char *status);

#endif
