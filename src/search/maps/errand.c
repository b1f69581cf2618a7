#include "search/maps/errand.h"

#include "methods/maps/cell.h"
#include "model/json.h"
#include "parallel/ranks.h"
#include "search/parcel.h"

json_t *errand_brief(const Grid *grid, const Span *span, const char *corners, json_t *hints)
{
    json_t *ends = json_array();
    for (slong j = 0; j < grid->family->count; j++) {
        json_array_append_new(ends, json_integer(span->low[j]));
        json_array_append_new(ends, json_integer(span->high[j]));
    }
    return json_pack("{so ss* so*}", "span", ends, "corners", corners, PARCEL_TEXTS, hints);
}

static PetscErrorCode look(const Grid *grid, const ParameterBox *box, const json_t *brief, const Group *group,
                           Answer *answer)
{
    const json_t *texts = json_object_get(brief, PARCEL_TEXTS);
    json_t *hints = json_array();
    char corners[MOST_CORNERS + 1];
    Group alone = *group;

    PetscFunctionBeginUser;
    alone.comm = PETSC_COMM_SELF;
    snprintf(corners, sizeof corners, "%s", json_string_value(json_object_get(brief, "corners")));
    for (size_t i = 0; i < json_array_size(texts); i++)
        json_array_append_new(hints, json_loads(json_string_value(json_array_get(texts, i)), 0, NULL));
    PetscCall(cell_look(grid->family, box, corners, hints, &alone, &answer->outcome));
    answer->findings = json_pack("{ss}", "corners", corners);
    json_decref(hints);
    PetscFunctionReturn(0);
}

static void turn_into_text(Answer *answer)
{
    json_t *certificate = answer->outcome.certificate;
    char *text = json_dumps(certificate, JSON_COMPACT);
    answer->findings = answer->findings ? answer->findings : json_object();
    json_object_update_new(answer->findings,
                           json_pack("{sb s[o]}", "stable", json_has_text(certificate, "verdict", "stable"),
                                     PARCEL_TEXTS, json_string_nocheck(text)));
    free(text);
    json_decref(certificate);
    answer->outcome.certificate = NULL;
}

PetscErrorCode errand_run(const Job *job, const Assignment *assignment, const Group *group, Answer *answer)
{
    const Grid *grid = job->subject;
    const json_t *ends = json_object_get(assignment->brief, "span");
    Span span;
    ParameterBox box;

    PetscFunctionBeginUser;
    for (slong j = 0; j < grid->family->count; j++) {
        span.low[j] = (int)json_integer_value(json_array_get(ends, 2 * j));
        span.high[j] = (int)json_integer_value(json_array_get(ends, 2 * j + 1));
    }
    parameter_box_init(&box);
    grid_box(&box, grid, &span);
    if (!json_object_get(assignment->brief, "corners"))
        PetscCall(cell_run(grid->family, &box, job->run_node, &assignment->node, group, &answer->outcome));
    else if (ranks_is_first(group->comm))
        PetscCall(look(grid, &box, assignment->brief, group, answer));
    parameter_box_clear(&box);
    if (answer->outcome.certificate)
        turn_into_text(answer);
    PetscFunctionReturn(0);
}

const char *errand_corners(const Answer *answer)
{
    return json_string_value(json_object_get(answer->findings, "corners"));
}

json_t *errand_proof(const Answer *answer)
{
    return json_array_get(json_object_get(answer->findings, PARCEL_TEXTS), 0);
}

Goal errand_goal(const Answer *answer)
{
    return json_is_true(json_object_get(answer->findings, "stable")) ? GOAL_STABLE : GOAL_UNSTABLE;
}
