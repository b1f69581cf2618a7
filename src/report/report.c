#include "report/report.h"

#include "model/json.h"
#include "proof/checker.h"
#include "proof/core.h"

static const System *cone_of(const Report *report)
{
    return report->core ? report->core->cone : report->system;
}

/* Only the checkers of forms and of matrices look at the flag of a spectrum. */
static const json_t *checked_spectrum(const Report *report, const json_t *lyapunov)
{
    const json_t *kind = json_object_get(json_object_get(report->result->json, "proof"), "kind");
    const bool checked = !kind || json_is_text(kind, "matrix");
    return checked && report->function.is_quadratic ? json_object_get(lyapunov, "spectrum") : NULL;
}

static bool read_functions(Report *report, Error *error)
{
    const Result *result = report->result;
    const bool stable = result->verdict == VERDICT_STABLE;
    const json_t *json = json_object_get(result->json, stable ? "lyapunov" : "witness");
    if (!stable && report->witness.kind != WITNESS_FUNCTION)
        return true;
    if (!view_init_on_cone(&report->function, stable ? "V" : "W", json, report->system, cone_of(report), error))
        return false;
    if (!report->function.kind)
        return error_set(error, ERROR_REJECTED, "the result's function is of no known kind");
    report->spectrum = stable ? checked_spectrum(report, json) : NULL;
    const json_t *second = stable && result->has_shape ? json_object_get(json, "second") : NULL;
    const bool read = view_init_on_cone(&report->second, "W", second, report->system, cone_of(report), error);
    report->second.is_second = true;
    return read;
}

bool report_init_fresh(Report *report, const Result *result, Error *error)
{
    *report = (Report){.result = result, .system = result->system};
    report->core = core_is_cited(result->json) ? core_create(result->system) : NULL;
    if (witness_init(&report->witness, result, error) && read_functions(report, error))
        return true;
    report_clear(report);
    return false;
}

bool report_init(Report *report, const Result *result, Error *error)
{
    if ((result->verdict != VERDICT_UNKNOWN && !checker_accepts(result->json, result->system, error)) ||
        !report_init_fresh(report, result, error))
        return false;
    if (report->witness.kind != WITNESS_RAY || witness_locate_ray(&report->witness, result, cone_of(report), error))
        return true;
    report_clear(report);
    return false;
}

void report_clear(Report *report)
{
    view_clear(&report->function);
    view_clear(&report->second);
    if (report->core)
        core_destroy(report->core);
    witness_clear(&report->witness, report->system);
}
