#include "model/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 1 << 16, TEMPORARY_NAME_TRIES = 100 };

/* Returns an errno value. Reading one byte past the limit shows that a pipe holds too much. */
static int read_stream(char **bytes, size_t *size, FILE *stream, size_t limit)
{
    struct stat status;
    size_t capacity = FIRST_CAPACITY;
    if (fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode))
        capacity = (size_t)status.st_size + 1;
    if (capacity > FIRST_CAPACITY && capacity - 1 > limit)
        return EFBIG;
    for (*size = 0;; capacity *= 2) {
        capacity = capacity > limit ? limit + 1 : capacity;
        char *grown = realloc(*bytes, capacity);
        if (!grown)
            return ENOMEM;
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, stream);
        if (*size > limit)
            return EFBIG;
        if (*size < capacity) {
            grown[*size] = '\0';
            return ferror(stream) ? errno : 0;
        }
    }
}

const char *file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

char *file_read(const char *path, size_t limit, size_t *size, Error *error)
{
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    char *bytes = NULL;
    const int failure = stream ? read_stream(&bytes, size, stream, limit) : errno;
    if (stream && stream != stdin)
        fclose(stream);
    if (!failure)
        return bytes;
    free(bytes);
    if (failure == EFBIG)
        error_set(error, ERROR_INPUT, "the file is larger than the limit of %g MiB", (double)limit / (1 << 20));
    else
        error_set(error, failure == ENOMEM ? ERROR_RUNTIME : ERROR_INPUT, "cannot read it: %s", strerror(failure));
    error_locate(error, "%s", file_name(path));
    return NULL;
}

static bool cannot_write(Error *error, ErrorKind kind, const char *path, int cause)
{
    if (cause == ENOSPC || cause == EDQUOT)
        kind = ERROR_RUNTIME;
    return error_set(error, kind, "%s: cannot write it: %s", path, strerror(cause));
}

/* A device or a pipe, such as /dev/stdout, must be written in place: a rename would replace it. */
static bool is_device_or_pipe(const char *path)
{
    struct stat status;
    if (strcmp(path, "/dev/stdout") == 0 || strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0)
        return true;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* Sets errno on failure. A file that is replaced hands on its permissions. */
static FILE *open_temporary(OutputFile *file)
{
    struct stat earlier;
    const bool exists = stat(file->path, &earlier) == 0;
    if (exists ? access(file->path, W_OK) != 0 : errno != ENOENT || !*file->path)
        return NULL;
    if (exists && S_ISDIR(earlier.st_mode)) {
        errno = EISDIR;
        return NULL;
    }
    const char *slash = strrchr(file->path, '/');
    const int folder = slash ? (int)(slash + 1 - file->path) : 0;
    for (int attempt = 0; attempt < TEMPORARY_NAME_TRIES; attempt++) {
        char *name;
        if (asprintf(&name, "%.*s.conelyap-%ld-%d.part", folder, file->path, (long)getpid(), attempt) < 0)
            return NULL;
        FILE *stream = fopen(name, "wxe");
        if (stream) {
            file->temporary = name;
            if (exists)
                fchmod(fileno(stream), earlier.st_mode & ACCESSPERMS);
            return stream;
        }
        free(name);
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

bool output_open(OutputFile *file, const char *path, Error *error)
{
    const bool in_place = is_device_or_pipe(path);
    char *target = in_place ? NULL : realpath(path, NULL); /* so that a symbolic link stays one */
    *file = (OutputFile){.path = target ? target : strdup(path)};
    file->stream = in_place ? fopen(path, "ae") : open_temporary(file);
    if (file->stream)
        return true;
    cannot_write(error, ERROR_INPUT, path, errno);
    output_discard(file);
    return false;
}

bool output_probe(const char *path, Error *error)
{
    if (is_device_or_pipe(path))
        return access(path, W_OK) == 0 || cannot_write(error, ERROR_INPUT, path, errno);
    OutputFile file;
    if (!output_open(&file, path, error))
        return false;
    output_discard(&file);
    return true;
}

bool output_commit(OutputFile *file, Error *error)
{
    int failure = 0;
    if (fflush(file->stream) != 0 || ferror(file->stream) || (file->temporary && fsync(fileno(file->stream)) != 0))
        failure = errno ? errno : EIO;
    if (fclose(file->stream) != 0 && !failure)
        failure = errno;
    file->stream = NULL;
    if (!failure && file->temporary && rename(file->temporary, file->path) != 0)
        failure = errno;
    if (failure) {
        cannot_write(error, ERROR_RUNTIME, file->path, failure);
    } else {
        free(file->temporary);
        file->temporary = NULL;
    }
    output_discard(file);
    return !failure;
}

void output_discard(OutputFile *file)
{
    if (file->stream)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    free(file->temporary);
    free(file->path);
    *file = (OutputFile){0};
}
