/* Changes to results, which the checker has to notice. */
#ifndef CONELYAP_TESTS_FORGING_H
#define CONELYAP_TESTS_FORGING_H

#include <jansson.h>

/* Follows a path such as "proof/trees/0". */
json_t *at(json_t *json, const char *path);

/* Replaces or, for NULL, removes one member of the container at the path. Returns the result. */
json_t *with(json_t *result, const char *path, const char *member, const char *value);

#endif
