/* conelyap verify: the exact checker on a stored result. */
#include <string.h>

#include "cli/command.h"
#include "input/read.h"
#include "proof/checker.h"
#include "proof/maps/study.h"

/* The file is read with the map's parameters left open. */
static bool is_map_of(const Result *result, const char *path, Error *error)
{
    Family *own = family_from_json(result->json, error);
    Family *given = own ? family_read(path, NULL, own->count, own->names, &own->box, error) : NULL;
    const bool same =
        given && (family_equal(own, given) ||
                  error_set(error, ERROR_REJECTED, "rejected: the map is of another system than %s", path));
    family_destroy(given);
    family_destroy(own);
    return same;
}

static bool is_about(const Result *result, const char *path, Error *error)
{
    if (result_is_map(result))
        return is_map_of(result, path, error);
    System *system = system_read(path, error);
    if (!system)
        return false;
    const bool same = system_equal(system, result->system);
    system_destroy(system);
    return same || error_set(error, ERROR_REJECTED, "rejected: the result is about another system than %s", path);
}

static bool check(const Result *result, const char *path, Error *error)
{
    if (result_is_study(result)) {
        if (!study_check(result, error))
            return error_locate(error, error->kind == ERROR_REJECTED ? "%s: rejected" : "%s", path);
        study_summarise(stdout, result);
        return true;
    }
    if (result->verdict == VERDICT_UNKNOWN) {
        puts("The verdict is unknown, so there is nothing to check.");
        return true;
    }
    if (!checker_accepts(result->json, result->system, error))
        return error_locate(error, error->kind == ERROR_REJECTED ? "%s: rejected" : "%s", path);
    printf("Verified in exact arithmetic: %s", verdict_name(result->verdict));
    if (result->verdict == VERDICT_STABLE && result->local) {
        fputs(", locally, on {V <= ", stdout);
        fmpq_fprint(stdout, result->level);
        fputs("}", stdout);
    } else if (result->verdict == VERDICT_STABLE) {
        fputs(", globally", stdout);
    }
    puts(".");
    return true;
}

static bool verify(const Arguments *arguments, Error *error)
{
    const char *path = arguments->operand;
    const char *system = arguments_get(arguments, "--system");
    if (system && !strcmp(system, "-") && !strcmp(path, "-"))
        return error_set(error, ERROR_INPUT, "the result and the system cannot both come from standard input");
    Result *result = result_read(path, error);
    if (!result)
        return false;
    const bool ok = (!system || is_about(result, system, error)) && check(result, path, error);
    result_destroy(result);
    return ok;
}

const Command verify_command = {
    .name = "verify",
    .operand = "RESULT.json",
    .summary = "check the proof in a result, in exact arithmetic and without MPI",
    .options = {{.name = "--system", .value = "SYSTEM", .help = "also require that the result is about this system"}},
    .examples = "  conelyap verify plant.json\n"
                "  conelyap verify plant.json --system plant.yaml\n",
    .run = verify,
};
