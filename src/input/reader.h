/* Inside the reader of systems. reader.c takes the keys, the names and the cone; fields.c takes the dynamics. */
#ifndef CONELYAP_INPUT_READER_H
#define CONELYAP_INPUT_READER_H

#include "input/document.h"
#include "model/system.h"

typedef struct {
    const Document *document;
    System *system; /* NULL until the first field has given the number of states */
    double work;    /* spent on expressions */
    double bytes;   /* held by the fields */
    Error *error;
} Reader;

/* Sets values[i] to the map's value for keys[i], in any letter case, or to NULL. Refuses other and repeated keys. */
bool reader_take_keys(const json_t **values, Reader *reader, const json_t *map, const char *const *keys);

/* Creates the system from the values of these keys, of which any may be NULL. */
bool reader_take_fields(Reader *reader, const json_t *A, const json_t *f, const json_t *modes, const json_t *variables);

#define reader_refuse(reader, ...) document_refuse((reader)->error, (reader)->document, __VA_ARGS__)

#endif
