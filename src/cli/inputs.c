#include "cli/inputs.h"

#include <sys/stat.h>

#include "model/file.h"
#include "model/word.h"

bool inputs_check_output(const Arguments *arguments, Error *error)
{
    const char *path = arguments_get(arguments, "--output");
    if (!path || !strcmp(path, "-"))
        return true;
    struct stat input, output;
    if (stat(arguments->operand, &input) == 0 && stat(path, &output) == 0 && S_ISREG(input.st_mode) &&
        input.st_dev == output.st_dev && input.st_ino == output.st_ino)
        return error_set(error, ERROR_INPUT, "%s: the output would replace the input", path);
    return output_probe(path, error);
}

bool inputs_apply_options(Settings *settings, const Arguments *arguments, Error *error)
{
    static const char *const others[] = {"--output", "--quiet", "--goal", NULL};
    for (const Option *option = arguments->command->options; option->name; option++) {
        const char *value = arguments_get(arguments, option->name);
        if (value && word_find(option->name, others) < 0 &&
            !settings_set(settings, option->name + strlen("--"), value, error))
            return error_locate(error, "%s", option->name);
    }
    return settings_check(settings, error);
}
