/* The lines of a text file before its first entry. */
#ifndef CONELYAP_INPUT_HEADING_H
#define CONELYAP_INPUT_HEADING_H

#include "input/scope.h"

typedef struct {
    const char *end;  /* the first line of entries */
    char delimiter;   /* of that line, as for Cells */
    const char *line; /* the last line of words before it, or else the last comment; or NULL */
    json_t *names;    /* its fields, for the caller to free; or NULL */
    bool is_comment;
    bool has_corner; /* its first field is empty, as above an index */
    bool counts;     /* the others are 0, 1, 2, ... or 1, 2, 3, ... */
} Heading;

void heading_find(Heading *heading, const char *text, const Scope *constants);

/* The fields of the line that starts the text, unless it is a comment. */
json_t *heading_split(const char *line);

/* Whether a field is meant as a number or an expression, be it a faulty one. */
bool heading_is_entry(const char *field, size_t length, const Scope *constants);

#endif
