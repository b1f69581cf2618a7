/* What Jansson lacks. */
#ifndef CONELYAP_MODEL_JSON_H
#define CONELYAP_MODEL_JSON_H

#include <jansson.h>
#include <stdbool.h>
#include <string.h>

/* Whether the value, which may be NULL, is that string. */
static inline bool json_is_text(const json_t *value, const char *text)
{
    return json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

/* The same for the value of a key. */
static inline bool json_has_text(const json_t *object, const char *key, const char *text)
{
    return json_is_text(json_object_get(object, key), text);
}

#endif
