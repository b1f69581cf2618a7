/* What a command of the program consists of. This header needs neither MPI nor PETSc. */
#ifndef CONELYAP_CLI_COMMAND_H
#define CONELYAP_CLI_COMMAND_H

#include <stdio.h>

#include "model/error.h"

enum { MAX_OPTIONS = 24 };

typedef struct {
    const char *name;  /* "--output" */
    const char *value; /* what the help calls its value, or NULL for a flag */
    const char *help;
    const char *alias; /* "-o", or NULL */
    bool required;
} Option;

typedef struct Arguments Arguments;

/* A command sets one of the three ways to run. The kind of its Error, which starts as ERROR_NONE, becomes the exit
 * status, and the message is printed once. Those that use PETSc return a PetscErrorCode, which gives status 3. */
typedef struct {
    const char *name;
    const char *operand; /* "SYSTEM" */
    const char *summary;
    Option options[MAX_OPTIONS];
    const char *examples; /* lines that each end in a newline */

    bool (*run)(const Arguments *arguments, Error *error);           /* MPI is never started */
    int (*run_on_first)(const Arguments *arguments, Error *error);   /* by the first rank, on PETSC_COMM_SELF */
    int (*run_collective)(const Arguments *arguments, Error *error); /* by all ranks of PETSC_COMM_WORLD */
} Command;

typedef enum { REQUEST_RUN, REQUEST_HELP, REQUEST_VERSION } Request;

struct Arguments {
    Request request;
    const Command *command; /* NULL when none was recognised */
    const char *operand;
    const char *values[MAX_OPTIONS];
    const char **lists[MAX_OPTIONS]; /* of every value given, or NULL */
    int petsc_count;                 /* the program's name and PETSc's options */
    char **petsc_words;
    double started; /* when the runtime began to start, by clock_seconds */
};

/* `commands` ends with NULL. The arguments point into argv, and are to be cleared even after a failure. */
bool arguments_parse(Arguments *arguments, const Command *const *commands, int argc, char **argv, Error *error);
void arguments_clear(Arguments *arguments);

/* The last value given for the option of this name, "" for a flag that is set, or else NULL. */
const char *arguments_get(const Arguments *arguments, const char *name);

/* Every value given for it, in order, and then NULL. */
const char *const *arguments_get_all(const Arguments *arguments, const char *name);

/* Answers REQUEST_HELP or REQUEST_VERSION. */
void help_print(FILE *stream, const Arguments *arguments, const Command *const *commands);

#endif
