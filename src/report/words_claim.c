#include "report/words.h"

#include "model/multipliers.h"

enum { MOST_LISTED_WALLS = 6 };

const char *words_point(const System *system)
{
    return formula_is_off_origin(system) ? "$x*$" : "the origin";
}

static bool walls_form_cone(const System *system)
{
    bool through_origin = fmpq_mat_nrows(system->E) == 0;
    for (slong i = 0; system->kind == SYSTEM_GENERAL && i < system->walls; i++)
        through_origin = through_origin && fmpq_is_zero(fmpq_mat_entry(system->c, i, 0));
    return through_origin;
}

bool words_is_orthant(const System *system)
{
    if (system->kind != SYSTEM_GENERAL)
        return system->orthant;
    bool identity = system->walls == system->n && walls_form_cone(system);
    for (slong i = 0; identity && i < system->n; i++)
        for (slong j = 0; j < system->n; j++)
            identity = identity && fmpq_equal_si(fmpq_mat_entry(system->F, i, j), i == j);
    return identity;
}

const char *words_set(const System *system)
{
    if (!walls_form_cone(system))
        return "the polyhedron";
    return system->walls == 0 ? "the whole space" : words_is_orthant(system) ? "the orthant" : "the cone";
}

void words_on_set(Page *page, const System *system)
{
    const slong equalities = fmpq_mat_nrows(system->E);
    page_say(page, "%s %s", system->walls + equalities > 0 ? "on" : "in", words_set(system));
    if (words_is_orthant(system))
        page_say(page, " $x >= 0$%s", system->set_by_default ? " (the default)" : "");
    else if (system->walls > 0)
        page_say(page, " with %ld wall%s", (long)system->walls, plural(system->walls));
    if (equalities > 0)
        page_say(page, " %s %ld equalit%s", system->walls > 0 ? "and" : "with", (long)equalities,
                 equalities == 1 ? "y" : "ies");
}

static const char *predicate(const Result *result)
{
    switch (result->verdict) {
    case VERDICT_STABLE:
        return result->local ? "is locally asymptotically stable" : "is globally asymptotically stable";
    case VERDICT_UNSTABLE:
        return "is not Lyapunov stable";
    case VERDICT_NOT_ATTRACTIVE:
        return "is not asymptotically stable";
    default:
        return "could not be proved stable or unstable";
    }
}

void words_claim(Page *page, const Result *result, bool with_name)
{
    const System *system = result->system;
    page_say(page, "%s", formula_is_off_origin(system) ? "equilibrium $x*$" : "origin");
    if (with_name && system->name[0]) {
        fputs(page->notation == NOTATION_TEX ? " of \\emph{" : " of ", page->stream);
        formula_write_text(page->stream, page->notation, system->name);
        fputs(page->notation == NOTATION_TEX ? "}" : "", page->stream);
    }
    page_say(page, " %s%s ", predicate(result), system->mode_count > 1 ? " under arbitrary switching" : "");
    if (result->local && system->walls + fmpq_mat_nrows(system->E) == 0) /* "in the whole space" would sound global */
        page_say(page, "in a space without walls");
    else
        words_on_set(page, system);
    page_say(page, "%s.", result->verdict == VERDICT_NOT_ATTRACTIVE ? ", and no instability was found" : "");
}

static void say_pushing_walls(Page *page, const System *system)
{
    slong count = 0, said = 0;
    for (slong i = 0; i < system->walls; i++)
        count += system->equilibrium->pushes[i];
    if (count > MOST_LISTED_WALLS)
        page_say(page, ", where %ld walls push", (long)count);
    if (count == 0 || count > MOST_LISTED_WALLS)
        return;
    page_say(page, ", where wall%s", plural(count));
    for (slong i = 0; i < system->walls; i++)
        if (system->equilibrium->pushes[i]) {
            said++;
            page_say(page, "%s %ld", said == 1 ? "" : said < count ? "," : " and", (long)i + 1);
        }
    page_say(page, " push%s", count == 1 ? "es" : "");
}

static void say_equilibrium(Page *page, const System *system)
{
    const Equilibrium *equilibrium = system->equilibrium;
    const bool exact = !formula_rounds_equilibrium(system);
    double *rounded = ZEROS(double, system->n);
    for (slong i = 0; i < system->n; i++)
        rounded[i] = exact_round(equilibrium->x + i, 0);
    page_say(page, exact ? "The equilibrium is $x* = " : "The equilibrium $x*$ is about $");
    if (exact)
        page_numbers(page, equilibrium->x, system->n);
    else
        page_floats(page, rounded, system->n);
    page_say(page, "$");
    say_pushing_walls(page, system);
    page_say(page, ".%s", exact ? "" : "\nThe proof is about the exact point, which the formulas here round.");
    page_end(page);
    flint_free(rounded);
}

void words_provisos(Page *page, const Result *result)
{
    const System *system = result->system;
    if (formula_is_off_origin(system))
        say_equilibrium(page, system);
    if (system->set_by_default && words_is_orthant(system) && !system->oblique)
        page_say(page, "The file names no set, so walls keep every state nonnegative; \"cone: free\" removes them.");
    page_end(page);
    if (result->verdict == VERDICT_STABLE && !solutions_exist(system))
        page_say(page, "$D$ is only semidefinite, so it is not proved that solutions exist.\n"
                       "The verdict is about those that do.");
    page_end(page);
}
