/* What the commands that take a system and write a file do first. */
#ifndef CONELYAP_CLI_INPUTS_H
#define CONELYAP_CLI_INPUTS_H

#include "cli/command.h"
#include "search/settings.h"

/* Refuses an --output that cannot be written, or that is the operand itself. "-" is standard output. */
bool inputs_check_output(const Arguments *arguments, Error *error);

/* Applies the options of the command line, but for --output, --quiet and --goal, and checks the whole. */
bool inputs_apply_options(Settings *settings, const Arguments *arguments, Error *error);

#endif
