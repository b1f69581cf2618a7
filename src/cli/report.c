/* conelyap report: a result as a page, a figure or source code. */
#include <string.h>
#include <strings.h>

#include "cli/inputs.h"
#include "model/file.h"
#include "proof/maps/study.h"
#include "report/map_files.h"
#include "report/report.h"

static ReportWriter choose_writer(const char *path, Error *error)
{
    static const struct {
        const char *extension;
        ReportWriter write;
    } formats[] = {{".html", report_write_html}, {".htm", report_write_html}, {".svg", report_write_svg},
                   {".tex", report_write_tex},   {".m", report_write_matlab}, {".py", report_write_python},
                   {".mtx", report_write_market}};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < sizeof formats / sizeof *formats; i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return formats[i].write;
    error_set(error, ERROR_INPUT, "%s: the name must end in .html, .svg, .tex, .m, .py or .mtx, which sets the format",
              path);
    return NULL;
}

static bool write_file(const char *path, ReportWriter write, const Report *report, Error *error)
{
    OutputFile file;
    if (!output_open(&file, path, error))
        return false;
    if (write(file.stream, report, error))
        return output_commit(&file, error);
    output_discard(&file);
    return false;
}

static bool report_verdict(const char *path, const Result *result, const char *origin, Error *error)
{
    const ReportWriter write = choose_writer(path, error);
    Report checked;
    if (!write)
        return false;
    if (!report_init(&checked, result, error))
        return error_locate(error, "%s: no report, because the proof is not accepted", origin);
    const bool done = write_file(path, write, &checked, error);
    report_clear(&checked);
    return done;
}

static bool report(const Arguments *arguments, Error *error)
{
    const char *path = arguments_get(arguments, "--output"), *origin = file_name(arguments->operand);
    Result *result = inputs_check_output(arguments, error) ? result_read(arguments->operand, error) : NULL;
    const bool done = result && (result_is_study(result) ? study_report : report_verdict)(path, result, origin, error);
    result_destroy(result);
    return done;
}

const Command report_command = {
    .name = "report",
    .operand = "RESULT.json",
    .summary = "check a result, and write it as a page with figures or as code to paste",
    .options = {{.name = "--output",
                 .value = "FILE",
                 .help = "an .html page, its first figure as .svg, V as .tex, .m or .py, P as .mtx, or a map as .csv",
                 .alias = "-o",
                 .required = true}},
    .examples = "  conelyap report plant.json -o plant.html\n"
                "  conelyap report plant.json -o lyapunov.py\n",
    .run = report,
};
