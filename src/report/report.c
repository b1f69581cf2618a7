#include "report/report.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"
#include "methods/rays/caption.h"
#include "model/number.h"
#include "proof/checker.h"

static bool read_point(Report *report, const json_t *witness, Error *error)
{
    const slong n = report->system->n;
    fmpq *point = _fmpq_vec_init(n);
    const bool read = numbers_from_json(point, n, json_object_get(witness, "point"), error);
    for (slong i = 0; i < n; i++)
        report->direction[i] = clamp_finite(exact_round(point + i, 0));
    _fmpq_vec_clear(point, n);
    return read;
}

/* The ray is taken from its proof, because the checker does not look at the numbers that describe it. */
static bool read_witness(Report *report, Error *error)
{
    const System *system = report->system;
    const json_t *witness = json_object_get(report->result->json, "witness");
    if (system->mode_count > 1 &&
        !numbers_from_json(report->weights, system->mode_count, json_object_get(witness, "weights"), error))
        return false;
    if (!report->has_ray)
        return read_point(report, witness, error);
    System *blend = system_blend(system, report->weights);
    const bool growing = report->result->verdict == VERDICT_UNSTABLE;
    const bool located = ray_locate(report->direction, &report->rate, witness, blend, growing, error);
    report->rate = clamp_finite(report->rate);
    system_destroy(blend);
    return located;
}

bool report_init(Report *report, const Result *result, Error *error)
{
    const System *system = result->system;
    if (result->verdict != VERDICT_UNKNOWN && !checker_accepts(result->json, system, error))
        return false;
    *report = (Report){.result = result, .system = system};
    report->has_witness = result->verdict == VERDICT_UNSTABLE || result->verdict == VERDICT_NOT_ATTRACTIVE;
    report->has_ray = report->has_witness && !result->has_function;
    report->weights = _fmpq_vec_init(system->mode_count);
    report->direction = ZEROS(double, system->n);
    fmpq_one(report->weights);
    if (result->verdict == VERDICT_STABLE && result->function.r == 0 && result->function.degree == 2)
        report->spectrum = json_object_get(json_object_get(result->json, "lyapunov"), "spectrum");
    if (!report->has_witness || read_witness(report, error))
        return true;
    report_clear(report);
    return false;
}

void report_clear(Report *report)
{
    _fmpq_vec_clear(report->weights, report->system->mode_count);
    flint_free(report->direction);
}

const char *report_function_name(const Report *report)
{
    return report->has_witness ? "W" : "V";
}

const char *report_claim(const Report *report)
{
    switch (report->result->verdict) {
    case VERDICT_STABLE:
        return report->result->local ? "is locally asymptotically stable" : "is globally asymptotically stable";
    case VERDICT_UNSTABLE:
        return "is not Lyapunov stable";
    case VERDICT_NOT_ATTRACTIVE:
        return "is not asymptotically stable";
    default:
        return "was proved neither stable nor unstable";
    }
}
