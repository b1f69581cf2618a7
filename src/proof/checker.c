#include "proof/checker.h"

#include "model/json.h"
#include "proof/claims.h"
#include "proof/core.h"
#include "proof/core_segment.h"
#include "proof/maps/robust.h"
#include "proof/matrix/matrix.h"
#include "proof/pieces/check.h"
#include "proof/schedule/check.h"
#include "proof/shaped/shaped.h"
#include "proof/verdict.h"

typedef bool Check(const json_t *certificate, const System *system, Error *error);

static const struct {
    const char *name;
    Check *check;
} kinds[] = {
    {"matrix", matrix_check},     {"pieces", pieces_check},   {"robust", robust_check},
    {"schedule", schedule_check}, {"segment", segment_check}, {"shaped", shaped_check},
};

bool checker_accepts(const json_t *certificate, const System *system, Error *error)
{
    const char *name = json_string_value(json_object_get(certificate, "verdict"));
    const json_t *kind = json_object_get(json_object_get(certificate, "proof"), "kind");
    Verdict verdict;
    if (!verdict_parse(&verdict, name) || verdict == VERDICT_UNKNOWN || strcmp(name, verdict_name(verdict)) != 0)
        return error_set(error, ERROR_REJECTED, "the certificate claims no verdict");
    if (!claims_fit_proof(certificate, error))
        return false;
    if (core_is_cited(certificate))
        return core_check(certificate, system, checker_accepts, error);
    if (!kind)
        return forms_check(certificate, system, error);
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (json_is_text(kind, kinds[i].name))
            return kinds[i].check(certificate, system, error);
    return error_set(error, ERROR_REJECTED, "the proof is of no known kind");
}
