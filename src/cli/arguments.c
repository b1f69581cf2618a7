/* The command line, read against the table of commands. */
#include <ctype.h>
#include <flint/flint.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "input/word.h"

enum { MAX_COMMANDS = 16 };

static bool is_help(const char *word)
{
    return !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "-help");
}

static bool is_version(const char *word)
{
    return !strcmp(word, "--version") || !strcmp(word, "-version");
}

/* "-" is standard input, and "-1" is a number. */
static bool is_option(const char *word)
{
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

/* PETSc ignores what it does not know, so "-degree" must not reach it. All but one of its options have a prefix. */
static bool is_petsc_option(const char *word)
{
    return word[1] != '-' && (strchr(word, '_') || !strcmp(word, "-info"));
}

static bool find_command(Arguments *arguments, const Command *const *commands, const char *word, Error *error)
{
    const char *names[MAX_COMMANDS + 1] = {NULL};
    for (int i = 0; commands[i] && i < MAX_COMMANDS; i++) {
        names[i] = commands[i]->name;
        if (!strcmp(word, names[i])) {
            arguments->command = commands[i];
            return true;
        }
    }
    return word_unknown(error, "command", word, names);
}

static const Option *find_option(const Command *command, const char *name)
{
    for (const Option *option = command->options; option->name; option++)
        if (!strcmp(name, option->name) || (option->alias && !strcmp(name, option->alias)))
            return option;
    return NULL;
}

static bool refuse_option(const Command *command, const char *name, Error *error)
{
    const char *names[MAX_OPTIONS + 2] = {"--help"};
    for (int i = 0; command->options[i].name; i++)
        names[i + 1] = command->options[i].name;
    word_unknown(error, "option", name, names);
    return error_locate(error, "%s", command->name);
}

static void keep_value(Arguments *arguments, const Option *option, const char *value)
{
    const ptrdiff_t index = option - arguments->command->options;
    size_t count = 0;
    while (arguments->lists[index] && arguments->lists[index][count])
        count++;
    const char **list = flint_realloc(arguments->lists[index], (count + 2) * sizeof *list);
    list[count] = arguments->values[index] = value;
    list[count + 1] = NULL;
    arguments->lists[index] = list;
}

/* Takes "--flag", "--name=value" or "--name value", and leaves the cursor on the last word that it used. */
static bool take_option(Arguments *arguments, char ***cursor, Error *error)
{
    const char *word = **cursor;
    const char *equals = strchr(word, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const Option *option = find_option(arguments->command, name);
    if (!option)
        return refuse_option(arguments->command, name, error);
    if (!option->value && equals)
        return error_set(error, ERROR_INPUT, "%s takes no value", name);

    const char *value = equals ? equals + 1 : "";
    const char *next = (*cursor)[1];
    if (option->value && !equals && next && strncmp(next, "--", 2) != 0)
        value = *++*cursor;
    if (option->value && !*value)
        return error_set(error, ERROR_INPUT, "%s needs a value: %s %s", name, name, option->value);
    keep_value(arguments, option, value);
    return true;
}

static void take_petsc_option(Arguments *arguments, char ***cursor)
{
    arguments->petsc_words[arguments->petsc_count++] = **cursor;
    if ((*cursor)[1] && !is_option((*cursor)[1]))
        arguments->petsc_words[arguments->petsc_count++] = *++*cursor;
}

static bool take_operand(Arguments *arguments, const char *word, Error *error)
{
    if (arguments->operand)
        return error_set(error, ERROR_INPUT, "%s takes one %s, but got both '%s' and '%s'", arguments->command->name,
                         arguments->command->operand, arguments->operand, word);
    arguments->operand = word;
    return true;
}

/* In "solve -log_view plant.yaml" the file is ours. PETSc would write its log over it. */
static void reclaim_operand(Arguments *arguments)
{
    char **words = arguments->petsc_words;
    for (int i = 1; i < arguments->petsc_count && !arguments->operand; i++) {
        if (is_option(words[i]) || (strcmp(words[i], "-") != 0 && access(words[i], F_OK) != 0))
            continue;
        arguments->operand = words[i];
        memmove(&words[i], &words[i + 1], (size_t)(arguments->petsc_count-- - i) * sizeof *words);
    }
}

static bool check_complete(const Arguments *arguments, Error *error)
{
    const Command *command = arguments->command;
    if (!arguments->operand)
        return error_set(error, ERROR_INPUT, "%s needs a %s; see 'conelyap %s --help'", command->name, command->operand,
                         command->name);
    for (const Option *option = command->options; option->name; option++)
        if (option->required && !arguments_get(arguments, option->name))
            return error_set(error, ERROR_INPUT, "%s needs %s %s", command->name,
                             option->alias ? option->alias : option->name, option->value);
    return true;
}

static bool take_words(Arguments *arguments, char **cursor, Error *error)
{
    bool options_ended = false;
    bool ok = true;
    for (; ok && *cursor && arguments->request == REQUEST_RUN; cursor++) {
        if (options_ended || !is_option(*cursor))
            ok = take_operand(arguments, *cursor, error);
        else if (!strcmp(*cursor, "--"))
            options_ended = true;
        else if (is_help(*cursor) || is_version(*cursor))
            arguments->request = is_help(*cursor) ? REQUEST_HELP : REQUEST_VERSION;
        else if (!arguments->command->run && is_petsc_option(*cursor))
            take_petsc_option(arguments, &cursor);
        else
            ok = take_option(arguments, &cursor, error);
    }
    if (!ok || arguments->request != REQUEST_RUN)
        return ok;
    reclaim_operand(arguments);
    return check_complete(arguments, error);
}

bool arguments_parse(Arguments *arguments, const Command *const *commands, int argc, char **argv, Error *error)
{
    *arguments = (Arguments){.petsc_count = 1, .petsc_words = calloc((size_t)argc + 2, sizeof(char *))};
    arguments->petsc_words[0] = argv[0];
    if (argc < 2)
        return error_set(error, ERROR_INPUT, "a command is needed, such as '%s'; see 'conelyap --help'",
                         commands[0]->name);
    if (is_version(argv[1])) {
        arguments->request = REQUEST_VERSION;
        return true;
    }
    if (is_help(argv[1]) || !strcmp(argv[1], "help")) {
        arguments->request = REQUEST_HELP;
        return argc == 2 || find_command(arguments, commands, argv[2], error);
    }
    return find_command(arguments, commands, argv[1], error) && take_words(arguments, argv + 2, error);
}

void arguments_clear(Arguments *arguments)
{
    for (int i = 0; i < MAX_OPTIONS; i++)
        flint_free(arguments->lists[i]);
    free(arguments->petsc_words);
}

const char *arguments_get(const Arguments *arguments, const char *name)
{
    const Option *option = find_option(arguments->command, name);
    return option ? arguments->values[option - arguments->command->options] : NULL;
}

const char *const *arguments_get_all(const Arguments *arguments, const char *name)
{
    static const char *const none[] = {NULL};
    const Option *option = find_option(arguments->command, name);
    const char *const *list = option ? arguments->lists[option - arguments->command->options] : NULL;
    return list ? list : none;
}
