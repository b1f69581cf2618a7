/* conelyap verify: the exact checker on a stored result. */
#include <string.h>

#include "cli/command.h"
#include "input/read.h"
#include "model/multipliers.h"
#include "model/polyhedron.h"
#include "proof/candidate.h"
#include "proof/maps/study.h"
#include "proof/whole.h"

enum { MOST_SHOWN_ENTRIES = 12 };

/* The file is read with the map's parameters left open. */
static bool is_map_of(const Result *result, const char *path, const char *const *overrides, Error *error)
{
    Family *own = family_from_json(result->json, error);
    Family *given = own ? family_read(path, overrides, own->count, own->names, &own->box, error) : NULL;
    const bool same =
        given && (family_equal(own, given) ||
                  error_set(error, ERROR_REJECTED, "rejected: the map is of another system than %s", path));
    family_destroy(given);
    family_destroy(own);
    return same;
}

static bool is_about(const Result *result, const char *path, const char *const *overrides, Error *error)
{
    if (result_is_map(result))
        return is_map_of(result, path, overrides, error);
    System *system = system_read_with(path, overrides, error);
    if (!system)
        return false;
    const bool same = system_equal(system, result->system);
    const bool set_otherwise =
        system->parameters && result->system->parameters && !json_equal(system->parameters, result->system->parameters);
    system_destroy(system);
    return same || error_set(error, ERROR_REJECTED, "rejected: the result is about another system than %s%s", path,
                             set_otherwise ? "; its parameters differ, so repeat any --set" : "");
}

static void print_point(const System *system)
{
    const Equilibrium *rest = system->equilibrium;
    if (!rest) {
        fputs("the origin", stdout);
        return;
    }
    printf("the equilibrium %s", fmpq_is_zero(rest->radius) ? "" : "near ");
    for (slong j = 0; j < FLINT_MIN(system->n, MOST_SHOWN_ENTRIES); j++)
        printf("%s%.6g", j ? ", " : "(", fmpq_get_d(rest->x + j));
    fputs(system->n > MOST_SHOWN_ENTRIES ? ", ...)" : ")", stdout);
}

static void print_count(const char *before, slong count, const char *one, const char *many)
{
    if (count > 0)
        printf("%s%ld %s", before, count, count == 1 ? one : many);
}

static void print_subject(const System *system)
{
    const slong equalities = fmpq_mat_nrows(system->E);
    fputs("It is about ", stdout);
    print_point(system);
    if (system->orthant) {
        fputs(", on the orthant x >= 0", stdout);
    } else if (system->walls + equalities == 0) {
        fputs(", on the whole space", stdout);
    } else {
        printf(", on a %s", system->kind != SYSTEM_GENERAL || polyhedron_is_cone(system) ? "cone" : "polyhedron");
        print_count(" with ", system->walls, "wall", "walls");
        print_count(system->walls ? " and " : " with ", equalities, "equality", "equalities");
    }
    fputs(system->set_by_default ? " (the default)" : "", stdout);
    print_count(", with ", system->m - system->walls, "contact", "contacts");
    if (system->mode_count > 1)
        printf(", under arbitrary switching between %ld modes", system->mode_count);
    puts(".");
}

static void print_verdict(const Result *result)
{
    printf("Verified in exact arithmetic: %s", verdict_name(result->verdict));
    if (result->verdict == VERDICT_STABLE && result->local) {
        fputs(", locally, on {V <= ", stdout);
        fmpq_fprint(stdout, result->level);
        fputs("}", stdout);
    } else if (result->verdict == VERDICT_STABLE) {
        fputs(", globally", stdout);
    }
    puts(".");
    print_subject(result->system);
    if (result->verdict == VERDICT_STABLE && !solutions_exist(result->system))
        puts("D is only semidefinite, so it is not proved that solutions exist. The verdict is about those that do.");
}

static bool check(const Result *result, const char *path, Error *error)
{
    if (!whole_result_check(result, error))
        return error_locate(error, error->kind == ERROR_REJECTED ? "%s: rejected" : "%s", path);
    if (result_is_study(result))
        study_summarise(stdout, result);
    else if (candidate_finding(result))
        printf("The verdict is unknown. Verified in exact arithmetic: %s.\n", candidate_finding(result));
    else if (result->verdict == VERDICT_UNKNOWN)
        puts("The verdict is unknown, so there is nothing to check.");
    else
        print_verdict(result);
    return true;
}

static bool verify(const Arguments *arguments, Error *error)
{
    const char *path = arguments->operand;
    const char *system = arguments_get(arguments, "--system");
    if (system && !strcmp(system, "-") && !strcmp(path, "-"))
        return error_set(error, ERROR_INPUT, "the result and the system cannot both come from standard input");
    const char *const *overrides = arguments_get_all(arguments, "--set");
    if (!system && arguments_get(arguments, "--set"))
        return error_set(error, ERROR_INPUT, "--set changes the file of --system, so it needs that option");
    Result *result = result_read(path, error);
    if (!result)
        return false;
    const bool ok = (!system || is_about(result, system, overrides, error)) && check(result, path, error);
    result_destroy(result);
    return ok;
}

const Command verify_command = {
    .name = "verify",
    .operand = "RESULT.json",
    .summary = "check the proof in a result, in exact arithmetic and without MPI",
    .options = {{.name = "--system", .value = "SYSTEM", .help = "also require that the result is about this system"},
                {.name = "--set",
                 .value = "NAME=VALUE",
                 .help = "give a parameter of that system another value; may be repeated"}},
    .examples = "  conelyap verify plant.json\n"
                "  conelyap verify plant.json --system plant.yaml\n",
    .run = verify,
};
