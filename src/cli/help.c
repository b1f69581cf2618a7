/* --help and --version, from the table of commands. */
#include "cli/command.h"

enum { HELP_COLUMN = 30 };

static void print_overview(FILE *stream, const Command *const *commands)
{
    const char *examples = commands[0]->examples;
    fputs("conelyap decides whether an equilibrium of x' = f(x), with walls or complementarity, is stable, and\n"
          "proves it exactly.\n\n"
          "Usage: conelyap COMMAND FILE [OPTIONS]\n\nCommands:\n",
          stream);
    for (const Command *const *command = commands; *command; command++)
        fprintf(stream, "  %-10s%s\n", (*command)->name, (*command)->summary);
    fprintf(stream, "\nExamples:\n%s", examples);
    fputs("\nExit status: 0 finished, whatever the verdict; 1 a proof, a candidate or --expect did not hold;\n"
          "2 bad input or usage; 3 a failure at run time.\n\n"
          "See 'conelyap COMMAND --help' for a command's options, and 'conelyap --version'.\n",
          stream);
}

static void print_option(FILE *stream, const Option *option)
{
    const int width = fprintf(stream, "  %s%s%s %s", option->alias ? option->alias : "", option->alias ? ", " : "",
                              option->name, option->value ? option->value : "");
    if (width < HELP_COLUMN)
        fprintf(stream, "%*s%s\n", HELP_COLUMN - width, "", option->help);
    else
        fprintf(stream, "\n%*s%s\n", HELP_COLUMN, "", option->help);
}

static void print_command(FILE *stream, const Command *command)
{
    fprintf(stream, "conelyap %s: %s\n\nUsage: conelyap %s %s", command->name, command->summary, command->name,
            command->operand);
    for (const Option *option = command->options; option->name; option++)
        if (option->required)
            fprintf(stream, " %s %s", option->alias ? option->alias : option->name, option->value);
    fputs(" [OPTIONS]\n\nOptions:\n", stream);
    for (const Option *option = command->options; option->name; option++)
        print_option(stream, option);
    print_option(stream, &(Option){.name = "--help", .alias = "-h", .help = "show this text"});
    if (!command->run)
        fputs("\nPETSc's options pass through, such as -log_view and -mat_mumps_icntl_14 50.\n", stream);
    fprintf(stream, "\nExamples:\n%s", command->examples);
}

void help_print(FILE *stream, const Arguments *arguments, const Command *const *commands)
{
    if (arguments->request == REQUEST_VERSION)
        fputs("conelyap " CONELYAP_VERSION_STRING "\n", stream);
    else if (arguments->command)
        print_command(stream, arguments->command);
    else
        print_overview(stream, commands);
}
