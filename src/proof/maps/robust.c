#include "proof/maps/robust.h"

#include "conditions/shift.h"
#include "model/json.h"
#include "model/number.h"
#include "proof/forms.h"
#include "proof/maps/block.h"

/* If W of degree d falls along f - s x, then W' < d s W along f. With s >= 0, W falls wherever it is negative. */
static bool check_function(const json_t *certificate, const System *system, Error *error)
{
    const json_t *shift = json_object_get(json_object_get(certificate, "witness"), "shift");
    if (!checker_allows_blend(system))
        return error_set(error, ERROR_REJECTED,
                         "under this reflection, switching need not follow a blend of the modes");
    fmpq_t s;
    fmpq_init(s);
    bool holds = !shift || (number_from_json(s, shift, error) &&
                            (fmpq_sgn(s) > 0 || error_set(error, ERROR_REJECTED, "the shift is not positive")));
    if (holds) {
        fmpq_neg(s, s);
        System *shifted = shift_fields(system, s);
        holds = forms_check_instability_function(certificate, shifted, error);
        system_destroy(shifted);
    }
    fmpq_clear(s);
    return holds;
}

bool robust_check(const json_t *certificate, const System *system, Error *error)
{
    const json_t *witness = json_object_get(certificate, "witness");
    if (!json_has_text(certificate, "verdict", "unstable") || system->kind != SYSTEM_CONIC)
        return error_set(error, ERROR_REJECTED, "a robust proof shows the instability of a system on a cone");
    if (json_has_text(witness, "kind", "block"))
        return block_check(witness, system, error);
    if (json_has_text(witness, "kind", "function"))
        return check_function(certificate, system, error);
    return error_set(error, ERROR_REJECTED, "the witness of a robust proof is a block or a function");
}
