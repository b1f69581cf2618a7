#include "report/words.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <stdlib.h>

#include "model/number.h"

enum { MOST_EIGENVALUES = 12, MOST_ENTRIES = 24, LARGEST_ENTRIES = 3, MOST_SPELLS = 11 };

/* Opens and closes its own mathematics. Of many entries it gives the largest, since the first may all be 0. */
static void say_vector(Page *page, const char *before, const double *values, slong count)
{
    if (count <= MOST_ENTRIES) {
        page_say(page, "$%s", before);
        page_floats(page, values, count);
        page_say(page, "$");
        return;
    }
    double *left = ZEROS(double, count);
    slong nonzero = 0, shown = 0;
    for (slong i = 0; i < count; i++) {
        left[i] = values[i];
        nonzero += values[i] != 0;
    }
    page_say(page, "$%sv$,\nwhere ", before);
    for (; shown < FLINT_MIN(nonzero, LARGEST_ENTRIES); shown++) {
        slong largest = 0;
        for (slong i = 0; i < count; i++)
            largest = fabs(left[i]) > fabs(left[largest]) ? i : largest;
        page_say(page, "$v_%ld = ", (long)largest + 1);
        page_float(page, left[largest]);
        page_say(page, "$, ");
        left[largest] = 0;
    }
    if (shown == nonzero)
        page_say(page, "and the other entries are 0");
    else
        page_say(page, "and %ld other nonzero entr%s no larger", (long)(nonzero - shown),
                 nonzero - shown == 1 ? "y is" : "ies are");
    flint_free(left);
}

static void say_json_floats(Page *page, const json_t *vector)
{
    const slong count = (slong)json_array_size(vector);
    double *values = ZEROS(double, count);
    for (slong i = 0; i < count; i++)
        values[i] = json_number_value(json_array_get(vector, (size_t)i));
    page_floats(page, values, count);
    flint_free(values);
}

static void say_json_vector(Page *page, const json_t *vector)
{
    const slong count = (slong)json_array_size(vector);
    fmpq *values = _fmpq_vec_init(count + 1);
    double *rounded = ZEROS(double, count);
    Error error;
    numbers_from_json(values, count, vector, &error);
    for (slong i = 0; i < count; i++)
        rounded[i] = exact_round(values + i, 0);
    if (count > MOST_ENTRIES) {
        say_vector(page, "", rounded, count);
    } else {
        page_say(page, "$");
        page_numbers(page, values, count);
        page_say(page, "$");
    }
    flint_free(rounded);
    _fmpq_vec_clear(values, count + 1);
}

static void say_eigenvalues(Page *page, const json_t *eigenvalues)
{
    const size_t count = json_array_size(eigenvalues);
    if (count <= MOST_EIGENVALUES && page->notation == NOTATION_TEXT) {
        page_say(page, "Its eigenvalues are $");
        say_json_floats(page, eigenvalues);
    } else {
        page_say(page, "Its eigenvalues run from $");
        page_float(page, json_number_value(json_array_get(eigenvalues, 0)));
        page_say(page, "$ to $");
        page_float(page, json_number_value(json_array_get(eigenvalues, count - 1)));
    }
    page_say(page, "$: ");
}

/* The iteration finds it to two digits at best. */
static void say_least_eigenvalue(Page *page, double value)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.2g", value);
    page_say(page, "The least eigenvalue of $P$ is about $");
    page_float(page, strtod(digits, NULL));
    page_say(page, "$: ");
}

static void say_spectrum(Page *page, const json_t *spectrum)
{
    const json_t *eigenvalues = json_object_get(spectrum, "eigenvalues");
    const json_t *least = json_object_get(spectrum, "least_eigenvalue");
    if (!spectrum)
        return;
    if (json_array_size(eigenvalues) > 0)
        say_eigenvalues(page, eigenvalues);
    else if (json_is_number(least))
        say_least_eigenvalue(page, json_number_value(least));
    if (json_is_true(json_object_get(spectrum, "positive_definite"))) {
        page_say(page, "$V$ is positive definite.");
    } else {
        page_say(page, "$V$ is copositive but not positive definite.");
        if (page->notation == NOTATION_TEXT) {
            page_say(page, "\nOutside the cone, $V <= 0$ in the direction ");
            say_json_vector(page, json_object_get(spectrum, "direction"));
            page_say(page, ".");
        }
    }
    page_end(page);
}

static void say_level(Page *page, const char *before, const Result *result)
{
    if (!result->local)
        return;
    page_say(page, "%s$V <= ", before);
    page_number(page, result->level);
    page_say(page, "$");
}

static void say_decrease(Page *page, const Report *report)
{
    const System *system = report->system;
    page_say(page, "Away from %s, $V$ is positive%s%s and %s trajectory", words_point(system),
             system->walls > 0 ? " on " : "", system->walls > 0 ? words_set(system) : "",
             report->second.kind ? "grows along no" : "falls along every");
    say_level(page, " where ", report->result);
    page_say(page, ".");
    if (report->second.kind) {
        page_say(page, "\nIt cannot stay constant for ever, because where $V' = 0$ a second function falls:");
        report->second.kind->typeset(page, &report->second);
    }
    page_end(page);
}

static void say_lyapunov(Page *page, const Report *report)
{
    const System *system = report->system;
    const bool has_set = system->walls + fmpq_mat_nrows(system->E) > 0;
    page_heading(page, "Lyapunov function");
    report->function.kind->typeset(page, &report->function);
    if (report->function.uses_multipliers)
        page_say(page, "Here $lambda$ solves the complementarity problem at $x$, so $V$ depends on the state alone.");
    page_end(page);
    say_spectrum(page, report->spectrum);
    if (report->second.kind || page->notation != NOTATION_TEXT)
        say_decrease(page, report);
    if (!report->result->local)
        return;
    page_say(page, "Every trajectory that starts%s%s", has_set ? " in " : "", has_set ? words_set(system) : "");
    say_level(page, " with ", report->result);
    page_say(page, " tends to %s.", words_point(system));
    page_end(page);
}

static void say_direction(Page *page, const Report *report)
{
    say_vector(page, formula_is_off_origin(report->system) ? "x* + " : "", report->witness.direction,
               report->system->n);
}

static void say_axis(Page *page, const Report *report)
{
    slong axis = 0, count = 0;
    for (slong i = 0; i < report->system->n; i++)
        if (report->witness.direction[i] != 0) {
            axis = i;
            count++;
        }
    if (count != 1 || report->system->n > MOST_ENTRIES || formula_is_off_origin(report->system))
        return;
    page_say(page, ", on the $");
    formula_write_variable(page->stream, page->notation, axis, report->system);
    page_say(page, "$ axis");
}

static void say_ray(Page *page, const Report *report)
{
    const System *system = report->system;
    const json_t *walls = json_object_get(report->witness.json, "walls");
    const bool grows = report->result->verdict == VERDICT_UNSTABLE, off_origin = formula_is_off_origin(system);
    if (witness_scales(system))
        page_say(page, "%s", grows ? "Trajectories grow along" : "Equilibria fill");
    else
        page_say(page, "Near %s, %s", words_point(system), grows ? "trajectories move out along" : "equilibria fill");
    page_say(page, " the ray %sthrough ", off_origin ? "from $x*$ " : "");
    say_direction(page, report);
    say_axis(page, report);
    page_say(page, ".");
    if (grows && !isnan(report->witness.rate)) {
        page_say(page, "\nAt that point %s $",
                 witness_scales(system) ? "the growth rate is" : "the lowest terms that move it give the growth rate");
        page_float(page, report->witness.rate);
        page_say(page, "$.");
    }
    if (json_array_size(walls) > 0 && !report->core &&
        !json_object_get(json_object_get(report->result->json, "proof"), "kind")) {
        page_say(page, "\nThe ray lies in the walls numbered $");
        say_json_floats(page, walls);
        page_say(page, "$.");
    }
    page_end(page);
}

/* The core may have states and solutions that the system lacks, and lack some that it has. */
static bool is_about_core(const Report *report)
{
    return report->core && report->system->kind == SYSTEM_GENERAL;
}

static void say_carried_over(Page *page, const Report *report, const char *finding)
{
    const char *point = words_point(report->system);
    page_say(page, "The system has a core: a system on a cone at %s, whose instability carries over.\n", point);
    page_say(page, "There %s near the apex.\nSo some trajectories from arbitrarily near %s move away.", finding, point);
    page_end(page);
}

static void say_instability_function(Page *page, const Report *report)
{
    const System *system = report->system;
    const char *point = words_point(system);
    const bool everywhere = witness_scales(system) && !report->witness.on_curve;
    report->function.kind->typeset(page, &report->function);
    if (is_about_core(report)) {
        say_carried_over(page, report, "$W$ takes negative values, and falls along trajectories");
        return;
    }
    if (report->witness.weights)
        page_say(page, "$W$ falls along every trajectory");
    else
        page_say(page, "When the mode is chosen by the state, as the result lists, $W$ falls along trajectories");
    page_say(page, "%s%s, and is negative ", everywhere ? "" : " near ", everywhere ? "" : point);
    if (report->witness.on_curve) {
        page_say(page, "arbitrarily near it,\non a curve through ");
        say_direction(page, report);
        page_say(page, ". So some trajectories from arbitrarily near %s move away.", point);
    } else {
        page_say(page, "at ");
        say_direction(page, report);
        page_say(page, ",\nso trajectories that start on that ray%s move away.", everywhere ? "" : ", however near,");
    }
    page_end(page);
}

static void say_sum(Page *page, const Report *report)
{
    if (is_about_core(report))
        say_carried_over(page, report, "a weighted sum of the states grows");
    else
        page_say(page, "The sum $v^T x$ grows wherever it is positive, and without bound. ");
    page_say(page, "The weights are ");
    say_vector(page, "", report->witness.direction, report->system->n);
    page_say(page, ".");
    page_end(page);
}

static void say_schedule(Page *page, const Report *report)
{
    const Witness *witness = &report->witness;
    page_say(page,
             "Timed switching drives some trajectories away, from arbitrarily near %s.\n"
             "The cycle that repeats is",
             words_point(report->system));
    for (int k = 0; k < FLINT_MIN(witness->spell_count, MOST_SPELLS); k++) {
        page_say(page, "%smode %ld for $", k == 0 ? " " : k % 4 == 3 ? ",\nthen " : ", then ", witness->spells[k].mode);
        page_json_number(page,
                         json_object_get(json_array_get(json_object_get(witness->json, "cycle"), (size_t)k), "time"));
        page_say(page, "$");
    }
    if (witness->spell_count > MOST_SPELLS)
        page_say(page, ", and %d more spells", witness->spell_count - MOST_SPELLS);
    page_say(page, ".\nGiven the saved result in place of a system, conelyap simulate replays it.");
    page_end(page);
}

static void say_weights(Page *page, const fmpq *weights, slong count)
{
    for (slong k = 0; k < count; k++)
        if (fmpq_is_one(weights + k)) {
            page_say(page, "This holds in mode %ld, in which the system may stay for ever.", (long)k + 1);
            return;
        }
    page_say(page, "This holds for the modes blended with the weights $");
    page_numbers(page, weights, count);
    page_say(page, "$.\nFast switching follows a blend as closely as one likes, for any finite time.");
}

static void say_witness(Page *page, const Report *report)
{
    static void (*const sayings[])(Page *, const Report *) = {[WITNESS_RAY] = say_ray,
                                                              [WITNESS_FUNCTION] = say_instability_function,
                                                              [WITNESS_SUM] = say_sum,
                                                              [WITNESS_SCHEDULE] = say_schedule};
    page_heading(page, "Witness");
    sayings[report->witness.kind](page, report);
    if (report->witness.weights && report->system->mode_count > 1)
        say_weights(page, report->witness.weights, report->system->mode_count);
    page_end(page);
}

void words_evidence(Page *page, const Report *report)
{
    if (report->result->verdict == VERDICT_STABLE)
        say_lyapunov(page, report);
    else if (report->witness.kind != WITNESS_NONE)
        say_witness(page, report);
}
