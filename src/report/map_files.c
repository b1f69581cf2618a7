#include "report/map_files.h"

#include <string.h>
#include <strings.h>

#include "model/file.h"
#include "proof/maps/study.h"
#include "report/map.h"
#include "report/rate.h"

typedef struct {
    const char *ending;
    void (*of_map)(FILE *stream, const Sheet *sheet);
    void (*of_rate)(FILE *stream, const Result *result); /* or NULL */
} Format;

static const Format *choose_format(const char *path, bool map, Error *error)
{
    static const Format formats[] = {{".html", map_write_html, rate_write_html},
                                     {".htm", map_write_html, rate_write_html},
                                     {".svg", map_write_svg, rate_write_svg},
                                     {".csv", map_write_csv, NULL}};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < sizeof formats / sizeof *formats; i++)
        if (strcasecmp(ending, formats[i].ending) == 0 && (map || formats[i].of_rate))
            return formats + i;
    error_set(error, ERROR_INPUT, "%s: for a %s, the name must end in %s", path, map ? "map" : "rate",
              map ? ".html, .svg or .csv" : ".html or .svg");
    return NULL;
}

static void write_map(FILE *stream, const Format *format, const Result *result)
{
    Error error;
    Family *family = family_from_json(result->json, &error);
    Sheet sheet;
    sheet_init(&sheet, result, family);
    format->of_map(stream, &sheet);
    sheet_clear(&sheet);
    family_destroy(family);
}

bool study_report(const char *path, const Result *result, const char *origin, Error *error)
{
    const bool is_map = result_is_map(result);
    const Format *format = choose_format(path, is_map, error);
    OutputFile file;
    if (!format)
        return false;
    if (!study_check(result, error))
        return error_locate(error, "%s: no report, because a proof is not accepted", origin);
    if (!output_open(&file, path, error))
        return false;
    if (is_map)
        write_map(file.stream, format, result);
    else
        format->of_rate(file.stream, result);
    return output_commit(&file, error);
}
