/* conelyap map: a system with parameters in, an exactly checked verdict for each cell of their box out. */
#include "report/map.h"
#include "cli/inputs.h"
#include "cli/session.h"
#include "input/decimal.h"
#include "parallel/ranks.h"
#include "search/maps/mapping.h"

enum { DEFAULT_RESOLUTION = 64 };

/* What the --vary options ask for. */
typedef struct {
    slong count;
    char *names[FAMILY_MOST_PARAMETERS];
    ParameterBox box;
} Variation;

/* Keeps a copy of the text, cut down to the name. With strdup, clang-tidy reports a leak that is none. */
static bool read_range(Variation *variation, const char *text, Error *error)
{
    const slong j = variation->count++;
    const size_t size = strlen(text) + 1;
    char *copy = variation->names[j] = memcpy(flint_malloc(size), text, size);
    char *low = strchr(copy, '='), *high = low ? strchr(low, ':') : NULL;
    if (!high || low == copy || strpbrk(high + 1, ":,="))
        return error_set(error, ERROR_INPUT, "write one NAME=LO:HI, such as k=0:2.5, and repeat --vary for another");
    *low++ = *high++ = '\0';
    for (slong other = 0; other < j; other++)
        if (!strcmp(copy, variation->names[other]))
            return error_set(error, ERROR_INPUT, "%s already has a range", copy);
    return decimal_parse(variation->box.low + j, low, error) && decimal_parse(variation->box.high + j, high, error) &&
           (fmpq_cmp(variation->box.low + j, variation->box.high + j) < 0 ||
            error_set(error, ERROR_INPUT, "the range is empty, since %s is not below %s; --set fixes a single value",
                      low, high));
}

static bool read_ranges(Variation *variation, const char *const *texts, Error *error)
{
    for (; *texts; texts++) {
        if (variation->count == FAMILY_MOST_PARAMETERS)
            return error_set(error, ERROR_INPUT, "--vary: a map has at most %d parameters; fix the others with --set",
                             FAMILY_MOST_PARAMETERS);
        if (!read_range(variation, *texts, error))
            return error_locate(error, "--vary=%.200s", *texts);
    }
    return true;
}

static Family *read_family(const Arguments *arguments, Error *error)
{
    Variation variation = {0};
    Family *family = NULL;
    parameter_box_init(&variation.box);
    if (read_ranges(&variation, arguments_get_all(arguments, "--vary"), error))
        family = inputs_read_family(arguments, variation.count, variation.names, &variation.box, error);
    for (slong j = 0; j < variation.count; j++)
        flint_free(variation.names[j]);
    parameter_box_clear(&variation.box);
    return family;
}

static bool read_resolution(int *resolution, const Arguments *arguments, Error *error)
{
    const char *text = arguments_get(arguments, "--resolution");
    char *end = "";
    const long value = text ? strtol(text, &end, 10) : DEFAULT_RESOLUTION;
    *resolution = (int)value;
    return (!*end && value >= 1 && value <= GRID_MOST_STEPS) ||
           error_set(error, ERROR_INPUT, "--resolution: '%s' is not a whole number from 1 to %d", text,
                     GRID_MOST_STEPS);
}

/* The first rank reads the family, and the others get a copy. Collective. */
static PetscErrorCode share_family(Family **family, Error *error)
{
    json_t *json = *family ? family_to_json(*family) : NULL;

    PetscFunctionBeginUser;
    PetscCall(ranks_agree(PETSC_COMM_WORLD, error));
    if (!error->kind)
        PetscCall(ranks_share_json(PETSC_COMM_WORLD, &json));
    if (!error->kind && !*family)
        *family = family_from_json(json, error);
    json_decref(json);
    PetscFunctionReturn(0);
}

static void print_map(FILE *stream, const Result *result, const void *grid)
{
    Sheet sheet;
    sheet_init(&sheet, result, ((const Grid *)grid)->family);
    map_print_text(stream, &sheet);
    sheet_clear(&sheet);
}

static PetscErrorCode run_map(const Arguments *arguments, Error *error)
{
    Family *family = NULL;
    Grid grid = {0};
    Session session;

    PetscFunctionBeginUser;
    session_init(&session, arguments);
    if (read_resolution(&grid.resolution, arguments, error) && ranks_is_first(PETSC_COMM_WORLD))
        family = read_family(arguments, error);
    session.job.system = family ? family->system : NULL;
    if (family)
        session_configure(&session, arguments, error);
    PetscCall(share_family(&family, error));
    grid.family = family;
    session.job.agenda = &mapping_agenda;
    session.job.subject = &grid;
    session.print = print_map;
    PetscCall(session_run(&session, error));
    family_destroy(family);
    PetscFunctionReturn(0);
}

const Command map_command = {
    .name = "map",
    .operand = "SYSTEM",
    .summary = "prove for which values of its parameters a system is stable",
    .options =
        {
            {.name = "--vary",
             .value = "NAME=LO:HI",
             .help = "a parameter and its range; repeat it for up to four",
             .required = true},
            {.name = "--resolution", .value = "N", .help = "halve cells down to 1/N of each range (default 64)"},
            {"--output", "MAP.json", "save the map with its proofs; - prints it instead of the text", "-o", false},
            SESSION_OPTIONS,
        },
    .examples = "  conelyap map plant.yaml --vary=k=0:10\n"
                "  mpirun -n 9 conelyap map plant.yaml --vary=a=-2:3 --vary=b=0:1 --resolution 256 -o map.json\n",
    .run_collective = run_map,
};
