#include "support/certificates.h"

#include <stdlib.h>
#include <string.h>

#include "proof/checker.h"

json_t *test_json(const char *text)
{
    char *copy = strdup(text);
    for (char *quote = strchr(copy, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    json_t *json = json_loads(copy, JSON_DECODE_ANY, NULL);
    free(copy);
    assert_non_null(json);
    return json;
}

const char *checker_says(const char *system, const char *certificate)
{
    static Error error;
    System *read = test_system(system);
    json_t *json = test_json(certificate);
    error = (Error){0};
    const bool accepted = checker_accepts(json, read, &error);
    assert_int_equal(accepted, error.message[0] == '\0');
    json_decref(json);
    system_destroy(read);
    return error.message;
}
