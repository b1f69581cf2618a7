/* What the parts of the reader of systems share. read.c calls them in turn. */
#ifndef CONELYAP_INPUT_READER_H
#define CONELYAP_INPUT_READER_H

#include "input/document.h"
#include "input/options.h"
#include "input/scope.h"

typedef struct {
    const Document *document;
    ReadOptions options;
    Parameters parameters;
    fmpq_mpoly_ctx_t no_states; /* the context of `constants` */
    Scope constants;            /* for the entries of matrices */
    json_t *names;              /* of the states, once the file has given them */
    json_t *labels;             /* the header of the first matrix file with a column for each state */
    json_t *notes;
    System *system;    /* NULL until the first field has given the number of states */
    Family *family;    /* NULL unless parameters are varied; it owns the system */
    Scope states;      /* for f and constraints, once there is a system */
    Scope symbols;     /* the same with varied parameters left symbolic, once there is a family */
    fmpq_mat_t pushes; /* n by the number of kinks: what each adds to the field */
    Error *error;
} Reader;

/* A reader must stay where it is. Clearing it leaves the system and the family to the caller. */
void reader_init(Reader *reader, const Document *document, ReadOptions options, Error *error);
void reader_clear(Reader *reader);

/* Takes the system, and sets up the family and the scopes. */
void reader_set_system(Reader *reader, System *system);

/* Initialises a scope of the system's states and parameters. */
void reader_open_scope(Scope *scope, const fmpq_mpoly_ctx_t ctx, Reader *reader);

/* Sets values[i] to the map's value for keys[i], or to NULL. Letter case counts only where it tells two keys apart.
 * Refuses other and repeated keys. */
bool reader_take_keys(const json_t **values, Reader *reader, const json_t *map, const char *const *keys);

/* Refuses keys that people expect beside A, and whose nearest right one would mislead. */
bool reader_check_foreign_keys(Reader *reader, const json_t *map);

/* Refuses, without a place, what is no name for a variable or a parameter. */
bool reader_check_name(Reader *reader, const char *name, const char *what);

/* In a list in brackets, "1,5*x1" falls apart into a constant and the rest. Refuses two neighbours that look so. */
bool reader_check_comma(Reader *reader, const json_t *left, const json_t *right);

/* Tells the user of a choice that was made in reading, such as a line taken for a header. */
void reader_note(Reader *reader, Place place, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* These put the place of the value, or of its key, before the error, and return false. */
bool reader_locate(Reader *reader, const json_t *value);
bool reader_locate_key(Reader *reader, const json_t *value);

#define reader_refuse(reader, ...) document_refuse((reader)->error, (reader)->document, __VA_ARGS__)
#define reader_refuse_key(reader, value, ...)                                                                          \
    (error_set((reader)->error, ERROR_INPUT, __VA_ARGS__) || reader_locate_key(reader, value))

#endif
