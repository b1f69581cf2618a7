#include "proof/core.h"

#include "model/enclosure.h"
#include "model/json.h"
#include "model/number.h"
#include "proof/core_level.h"
#include "proof/verdict.h"

enum { LEVEL_BITS = 6 };

bool core_is_cited(const json_t *certificate)
{
    return json_object_get(json_object_get(certificate, "proof"), "core");
}

static bool is_of_kind(const json_t *certificate, const char *kind)
{
    return json_has_text(json_object_get(certificate, "proof"), "kind", kind);
}

/* Each of these proves stable by a V that never grows, and not-attractive by equilibria. */
static bool is_by_forms(const json_t *certificate)
{
    return !json_object_get(json_object_get(certificate, "proof"), "kind") || is_of_kind(certificate, "matrix") ||
           is_of_kind(certificate, "pieces");
}

static bool check_verdict(const json_t *certificate, const Core *core, Error *error)
{
    if (json_has_text(certificate, "verdict", "stable") && !core->proves_stable)
        return error_set(error, ERROR_REJECTED, "the core has only some of the solutions, so it proves no stability");
    if (is_of_kind(certificate, "schedule") && core->retimed)
        return error_set(error, ERROR_REJECTED, "the times of a schedule for the core are not those of the system");
    return is_by_forms(certificate) ||
           (json_has_text(certificate, "verdict", "unstable") && !is_of_kind(certificate, "shaped")) ||
           error_set(error, ERROR_REJECTED, "this kind of proof does not carry over from the core");
}

/* A level of NULL means global. Takes the level over. */
static void set_scope(json_t *certificate, json_t *level)
{
    json_t *lyapunov = json_copy(json_object_get(certificate, "lyapunov"));
    json_object_set_new(certificate, "scope", json_string(level ? "local" : "global"));
    if (level)
        json_object_set_new(lyapunov, "level", level);
    else
        json_object_del(lyapunov, "level");
    json_object_set_new(certificate, "lyapunov", lyapunov);
}

/* Keeps the scope that holds for the core in `record`, and narrows the certificate's to within the guards. */
static bool carry_scope(json_t *certificate, json_t *record, const Core *core, Error *error)
{
    fmpq *level = _fmpq_vec_init(2), *bound = level + 1;
    bool local, bounded;
    const bool ok = scope_from_json(&local, level, certificate, error) &&
                    core_level_bound(bound, &bounded, certificate, core, error);
    if (ok && local)
        json_object_set_new(record, "level", number_to_json(level));
    if (ok && bounded && (!local || fmpq_cmp(level, bound) >= 0)) {
        fmpq_div_2exp(level, bound, LEVEL_BITS);
        fmpq_sub(level, bound, level);
        number_shorten(level, LEVEL_BITS);
        set_scope(certificate, number_to_json(level));
    }
    _fmpq_vec_clear(level, 2);
    return ok;
}

bool core_carry(json_t *certificate, const Core *core, Error *error)
{
    json_t *record = json_object();
    if (!check_verdict(certificate, core, error) ||
        (json_has_text(certificate, "verdict", "stable") && !carry_scope(certificate, record, core, error))) {
        json_decref(record);
        return false;
    }
    if (!json_object_get(certificate, "proof"))
        json_object_set_new(certificate, "proof", json_object());
    json_object_set_new(json_object_get(certificate, "proof"), "core", record);
    return true;
}

/* The claim about the core. It shares its parts with the certificate. */
static json_t *create_inner(const json_t *certificate)
{
    json_t *inner = json_copy((json_t *)certificate), *proof = json_copy(json_object_get(certificate, "proof"));
    if (json_has_text(certificate, "verdict", "stable"))
        set_scope(inner, json_incref(json_object_get(json_object_get(proof, "core"), "level")));
    json_object_del(proof, "core");
    json_object_set_new(inner, "proof", proof);
    return inner;
}

/* The region must lie in that of the core, and strictly within the guards. */
static bool check_scope(const json_t *certificate, const json_t *inner, const Core *core, Error *error)
{
    fmpq *level = _fmpq_vec_init(3), *proved = level + 1, *bound = level + 2;
    bool local, inner_local, bounded;
    bool holds = scope_from_json(&local, level, certificate, error) &&
                 scope_from_json(&inner_local, proved, inner, error) &&
                 core_level_bound(bound, &bounded, inner, core, error);
    if (holds && inner_local && (!local || fmpq_cmp(level, proved) > 0))
        holds = error_set(error, ERROR_REJECTED, "the region is larger than the one proved for the core");
    if (holds && bounded && (!local || fmpq_cmp(level, bound) >= 0))
        holds = error_set(error, ERROR_REJECTED,
                          "the region may cross a wall, a switch of a contact or a pole that the proof leaves out");
    _fmpq_vec_clear(level, 3);
    return holds;
}

bool core_check(const json_t *certificate, const System *system, ConeCheck *check, Error *error)
{
    Core *core = core_create(system);
    if (!core)
        return error_set(error, ERROR_REJECTED, "the proof is for the core of the system, but this one has none");
    json_t *inner = create_inner(certificate);
    const bool holds =
        check_verdict(certificate, core, error) && check(inner, core->cone, error) &&
        (!json_has_text(certificate, "verdict", "stable") || check_scope(certificate, inner, core, error));
    json_decref(inner);
    core_destroy(core);
    return holds;
}
