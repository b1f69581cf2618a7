#include "search/envelope.h"

#include "proof/result.h"

void envelope_add_system(json_t *result, const System *system)
{
    json_object_set_new(result, "system", system_to_json(system));
    json_t *given = system_notes_to_json(system);
    if (given)
        json_object_set_new(result, "given", given);
}

json_t *envelope_create(const System *system, json_t *certificate)
{
    json_t *result = json_pack("{si ss ss}", "format", result_format(certificate, system), "version",
                               CONELYAP_VERSION_STRING, "verdict", verdict_name(VERDICT_UNKNOWN));
    if (certificate)
        json_object_update(result, certificate);
    /* The long parts go last, so that the head of the file tells the answer. */
    json_t *proof = json_object_get(certificate, "proof");
    json_object_del(result, "proof");
    envelope_add_system(result, system);
    json_object_set_new(result, "nodes", json_array());
    if (proof)
        json_object_set(result, "proof", proof);
    return result;
}

static json_t *describe_phases(const Usage *usage)
{
    json_t *phases = json_object();
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        json_object_set_new(phases, phase_name(phase), json_real(usage->phases[phase]));
    return phases;
}

void envelope_add_usage(json_t *result, const Teams *teams, const Usage *usages)
{
    const int workers = teams->ranks - teams_first_rank(teams, 0);
    json_t *ranks = json_array();
    Usage mean = {0};
    for (int rank = 0; rank < teams->ranks; rank++) {
        const int team = teams_of_rank(teams, rank);
        json_array_append_new(ranks, json_pack("{so sI so}", "group", team < 0 ? json_null() : json_integer(team),
                                               "peak_memory", (json_int_t)usages[rank].peak_memory, "phases",
                                               describe_phases(&usages[rank])));
        for (Phase phase = 0; team >= 0 && phase < PHASE_COUNT; phase++)
            mean.phases[phase] += usages[rank].phases[phase] / workers;
    }
    json_object_set_new(result, "phases", describe_phases(&mean));
    json_object_set_new(result, "ranks", ranks);
}
