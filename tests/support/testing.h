/* What every test includes: cmocka, systems from text, scratch files and shell commands. */
#ifndef CONELYAP_TESTS_TESTING_H
#define CONELYAP_TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "model/system.h"

#define PROGRAM BUILD_DIR "/conelyap"
#define MPIRUN "mpirun --allow-run-as-root --oversubscribe"

#define assert_contains(text, part) assert_contains_at(text, part, __FILE__, __LINE__)
void assert_contains_at(const char *text, const char *part, const char *file, int line);

/* Fails the test unless the text is a valid system file. */
System *test_system(const char *text);

/* Moves into a new empty folder, which is removed at exit. */
void enter_scratch_folder(void);

void write_text(const char *path, const char *text);

/* The caller frees it. */
char *read_text(const char *path);

/* The texts last until the next command. */
typedef struct {
    int status;
    const char *out;
    const char *err;
} Run;

/* Runs a shell command without standard input. */
Run run(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
