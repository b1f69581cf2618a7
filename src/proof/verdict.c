#include "proof/verdict.h"

#include <string.h>

#include "model/json.h"
#include "model/number.h"

static const char *const verdict_names[] = {"unknown", "stable", "unstable", "not-attractive", NULL};

const char *verdict_name(Verdict verdict)
{
    return verdict_names[verdict];
}

bool verdict_parse(Verdict *verdict, const char *name)
{
    for (int i = 0; name && verdict_names[i]; i++)
        if (strcmp(name, verdict_names[i]) == 0) {
            *verdict = (Verdict)i;
            return true;
        }
    return false;
}

bool scope_from_json(bool *local, fmpq *level, const json_t *certificate, Error *error)
{
    *local = json_has_text(certificate, "scope", "local");
    if (!*local)
        return json_has_text(certificate, "scope", "global") ||
               error_set(error, ERROR_REJECTED, "the scope must be \"global\" or \"local\"");
    const json_t *given = json_object_get(json_object_get(certificate, "lyapunov"), "level");
    if (given && !number_from_json(level, given, error))
        return error_locate(error, "level");
    return (given && fmpq_sgn(level) > 0) ||
           error_set(error, ERROR_REJECTED, "a local scope needs a positive \"level\"");
}
