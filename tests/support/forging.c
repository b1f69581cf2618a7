#include "support/forging.h"

#include <stdlib.h>
#include <string.h>

#include "support/testing.h"

json_t *at(json_t *json, const char *path)
{
    while (*path) {
        const size_t length = strcspn(path, "/");
        json =
            json_is_array(json) ? json_array_get(json, strtoul(path, NULL, 10)) : json_object_getn(json, path, length);
        assert_non_null(json);
        path += length + (path[length] == '/');
    }
    return json;
}

json_t *with(json_t *result, const char *path, const char *member, const char *value)
{
    json_t *container = at(result, path), *json = value ? json_loads(value, JSON_DECODE_ANY, NULL) : NULL;
    const size_t index = strtoul(member, NULL, 10);
    assert_true(!value || json);
    if (json_is_array(container))
        assert_int_equal(value ? json_array_set_new(container, index, json) : json_array_remove(container, index), 0);
    else
        assert_int_equal(value ? json_object_set_new(container, member, json) : json_object_del(container, member), 0);
    return result;
}
