/* What the commands that take a system and write a file do first. */
#ifndef CONELYAP_CLI_INPUTS_H
#define CONELYAP_CLI_INPUTS_H

#include "cli/command.h"
#include "model/family.h"
#include "search/settings.h"

/* Reads the operand with the values of --set, and tells on standard error of the choices made in reading. */
System *inputs_read_system(const Arguments *arguments, Error *error);
Family *inputs_read_family(const Arguments *arguments, slong count, char *const *names, const ParameterBox *box,
                           Error *error);

/* The same for simulation, which needs no equilibrium: a system of the kind SYSTEM_GENERAL may then have none. */
System *inputs_read_motion(const Arguments *arguments, Error *error);

/* The same for the matrix of a quadratic candidate, as quadratic_read does. */
bool inputs_read_quadratic(SparseMatrix *P, const char *text, const System *system, Error *error);

/* Refuses an --output that cannot be written, or that is the operand itself. "-" is standard output. */
bool inputs_check_output(const Arguments *arguments, Error *error);

/* Applies the options of the command line, but for --output, --quiet, --set and --goal, and checks the whole. */
bool inputs_apply_options(Settings *settings, const Arguments *arguments, Error *error);

#endif
