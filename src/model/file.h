/* Files that are read whole and written by rename. */
#ifndef CONELYAP_MODEL_FILE_H
#define CONELYAP_MODEL_FILE_H

#include <stdio.h>

#include "model/error.h"

/* Reads at most `limit` bytes and ends them with a zero; "-" is standard input. The caller frees the bytes. */
char *file_read(const char *path, size_t limit, size_t *size, Error *error);

/* The path as messages show it. */
const char *file_name(const char *path);

/* A file that takes its name only once it is complete and on disk. */
typedef struct {
    FILE *stream;
    char *path;
    char *temporary;
} OutputFile;

/* Says early, as ERROR_INPUT, that a path could not be written. Leaves nothing behind. */
bool output_probe(const char *path, Error *error);

bool output_open(OutputFile *file, const char *path, Error *error);

/* A failed write is ERROR_RUNTIME, and leaves an earlier file of that name as it was. Closes the file either way. */
bool output_commit(OutputFile *file, Error *error);
void output_discard(OutputFile *file);

#endif
