#include "proof/evidence.h"

#include <string.h>

#include "proof/bounds.h"
#include "proof/squares.h"
#include "proof/tree.h"

static bool read_kind(Evidence *evidence, Claim *claim, const json_t *proof, Error *error)
{
    const char *conditions = json_string_value(json_object_get(proof, "conditions"));
    const json_t *depth = json_object_get(proof, "depth");
    *evidence = (Evidence){.trees = json_object_get(proof, "trees"),
                           .identities = json_object_get(proof, "identities"),
                           .depth = json_integer_value(depth)};
    claim->lifted = conditions && strcmp(conditions, "lifted") == 0;
    if (!claim->lifted && (!conditions || strcmp(conditions, "faces") != 0))
        return error_set(error, ERROR_REJECTED, "the proof's conditions must be \"faces\" or \"lifted\"");
    if (!evidence->trees == !evidence->identities || (claim->lifted && evidence->trees))
        return error_set(error, ERROR_REJECTED, "the proof must have identities or, by faces, trees");
    if (evidence->identities && (!json_is_integer(depth) || evidence->depth < 0 || evidence->depth > PROOF_MAX_DEGREE))
        return error_set(error, ERROR_INPUT, "the proof's depth must be an integer from 0 to %d", PROOF_MAX_DEGREE);
    return true;
}

bool evidence_init(Evidence *evidence, const json_t *proof, const System *system, bool positivity, Error *error)
{
    Claim claim = {.positivity = positivity};
    if (!read_kind(evidence, &claim, proof, error))
        return false;
    const slong given = (slong)json_array_size(evidence->trees ? evidence->trees : evidence->identities);
    frame_init(&evidence->frame, system);
    if (!frame_from_json(&evidence->frame, proof, system, error) ||
        !conditions_init(&evidence->conditions, system, &evidence->frame, claim, given, error)) {
        frame_clear(&evidence->frame);
        return false;
    }
    const slong needed = evidence->conditions.count;
    if (given != needed)
        evidence_clear(evidence);
    return given == needed ||
           error_set(error, ERROR_REJECTED, "the proof covers %ld conditions, but the system has %ld", given, needed);
}

void evidence_clear(Evidence *evidence)
{
    conditions_clear(&evidence->conditions);
    frame_clear(&evidence->frame);
}

bool evidence_check(const Evidence *evidence, const Function *function, Error *error)
{
    const System *system = evidence->conditions.system;
    Layout *layouts = NULL;
    bool holds = true;
    for (slong k = 0; k < system->mode_count && holds; k++)
        holds = bounds_allow_form(system->n, NULL, system->modes[k].low_degree, error);
    for (slong index = 0; index < evidence->conditions.count && holds; index++) {
        Condition condition;
        conditions_get(&condition, &evidence->conditions, index);
        if (evidence->trees)
            holds = tree_check(json_array_get(evidence->trees, index), &condition, function, &layouts, error);
        else
            holds = squares_check(json_array_get(evidence->identities, index), &condition, function, evidence->depth,
                                  error);
        if (!holds)
            conditions_locate(error, &evidence->conditions, index);
        condition_clear(&condition);
    }
    layouts_destroy(layouts);
    return holds;
}
