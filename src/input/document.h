/* YAML as a JSON tree whose scalars are strings, with the place of each value. One reader thus serves both formats. */
#ifndef CONELYAP_INPUT_DOCUMENT_H
#define CONELYAP_INPUT_DOCUMENT_H

#include <jansson.h>

#include "input/typed.h"

typedef struct Mark Mark;

typedef struct {
    const char *origin;
    const char *path;  /* matrix files are looked for beside it; NULL when none may be read */
    bool names_a_file; /* it was made for a matrix file that was given in place of a system file */
    json_t *root;
    char *text;
    bool is_latin; /* its bytes were no Unicode */
    Mark *marks;
    size_t mark_count, mark_capacity;
} Document;

/* Fills in a document that has its `origin`. A zero follows the bytes. Clear the document in either case. */
bool document_load(Document *document, const char *bytes, size_t size, Error *error);
void document_clear(Document *document);

/* Where a value's text starts, and where its key does. These search the whole document. */
Place document_place(const Document *document, const json_t *value);
Place document_key_place(const Document *document, const json_t *value);

/* Whether YAML has made one line of several in this text. */
bool document_is_folded(const Document *document, const json_t *value);

/* A list in brackets as it was typed, or NULL. The caller frees it. */
char *document_source(const Document *document, const json_t *list);

/* An ERROR_INPUT at the value's place. Always returns false. */
bool document_refuse(Error *error, const Document *document, const json_t *value, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#endif
