#include "cli/inputs.h"

#include <strings.h>
#include <sys/stat.h>

#include "input/read.h"
#include "input/word.h"
#include "model/file.h"

/* Takes over the array. */
static void tell(json_t *notes)
{
    for (size_t i = 0; i < json_array_size(notes); i++)
        fprintf(stderr, "conelyap: %s\n", json_string_value(json_array_get(notes, i)));
    json_decref(notes);
}

static System *read_system(const Arguments *arguments, bool may_lack_equilibrium, Error *error)
{
    const ReadOptions options = {arguments_get_all(arguments, "--set"), json_array(),
                                 .may_lack_equilibrium = may_lack_equilibrium};
    System *system = system_read_by(arguments->operand, options, error);
    tell(options.notes);
    return system;
}

System *inputs_read_system(const Arguments *arguments, Error *error)
{
    return read_system(arguments, false, error);
}

System *inputs_read_motion(const Arguments *arguments, Error *error)
{
    return read_system(arguments, true, error);
}

Family *inputs_read_family(const Arguments *arguments, slong count, char *const *names, const ParameterBox *box,
                           Error *error)
{
    const ReadOptions options = {arguments_get_all(arguments, "--set"), json_array(), false, count, names, box};
    Family *family = family_read_by(arguments->operand, options, error);
    tell(options.notes);
    return family;
}

bool inputs_read_quadratic(SparseMatrix *P, const char *text, const System *system, Error *error)
{
    json_t *notes = json_array();
    const bool ok = quadratic_read(P, text, system, notes, error);
    tell(notes);
    return ok;
}

/* Whether the help calls the command's output RESULT.json or the like. */
static bool writes_json(const Command *command)
{
    for (const Option *option = command->options; option->name; option++)
        if (!strcmp(option->name, "--output"))
            return strstr(option->value, ".json");
    return false;
}

static bool is_named_as_report(const char *path)
{
    static const char *const endings[] = {".html", ".htm", ".svg", ".tex", ".m", ".py", ".csv", ".pdf", ".png"};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < sizeof endings / sizeof *endings; i++)
        if (!strcasecmp(ending, endings[i]))
            return true;
    return false;
}

bool inputs_check_output(const Arguments *arguments, Error *error)
{
    const char *path = arguments_get(arguments, "--output");
    if (!path || !strcmp(path, "-"))
        return true;
    if (writes_json(arguments->command) && is_named_as_report(path))
        return error_set(
            error, ERROR_INPUT,
            "%s: %s writes JSON; give -o result.json, and 'conelyap report result.json -o FILE' then makes "
            ".html, .svg, .tex, .m or .py of it",
            path, arguments->command->name);
    struct stat input, output;
    if (stat(arguments->operand, &input) == 0 && stat(path, &output) == 0 && S_ISREG(input.st_mode) &&
        input.st_dev == output.st_dev && input.st_ino == output.st_ino)
        return error_set(error, ERROR_INPUT, "%s: the output would replace the input", path);
    return output_probe(path, error);
}

bool inputs_apply_options(Settings *settings, const Arguments *arguments, Error *error)
{
    static const char *const others[] = {"--output",     "--quiet",     "--goal",    "--set", "--vary",
                                         "--resolution", "--tolerance", "--variant", NULL};
    for (const Option *option = arguments->command->options; option->name; option++) {
        const char *value = arguments_get(arguments, option->name);
        if (value && word_find(option->name, others) < 0 &&
            !settings_set(settings, option->name + strlen("--"), value, error))
            return error_locate(error, "%s", option->name);
    }
    return settings_check(settings, error);
}
