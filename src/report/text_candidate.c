#include "report/text_candidate.h"

#include "model/number.h"
#include "proof/counterexample.h"
#include "report/text.h"

static void print_number(FILE *stream, const char *label, const json_t *json)
{
    fmpq_t value;
    Error error;
    fmpq_init(value);
    number_from_json(value, json, &error);
    fprintf(stream, "  %s = %s", label, json_string_value(json));
    if (!fmpz_is_one(fmpq_denref(value)))
        fprintf(stream, ", about %.6g", fmpq_get_d(value));
    fputc('\n', stream);
    fmpq_clear(value);
}

static void print_place(FILE *stream, const json_t *found, const System *system)
{
    const json_t *walls = json_object_get(found, "walls");
    fputs(" at the point ", stream);
    text_print_vector(stream, json_object_get(found, "point"));
    if (json_array_size(walls) > 0) {
        fputs(", on the face with the walls ", stream);
        text_print_vector(stream, walls);
    } else if (system->walls > 0) {
        fputs(system->kind == SYSTEM_GENERAL ? ", inside the walls" : ", inside the cone", stream);
    }
    if (json_object_get(found, "slope") && system->mode_count > 1)
        fprintf(stream, ", in mode %d", (int)json_integer_value(json_object_get(found, "mode")));
    fputs(".\n", stream);
}

static void print_counterexample(FILE *stream, const json_t *found, const System *system)
{
    const json_t *slope = json_object_get(found, "slope");
    fprintf(stream, "refuted: V %s", slope ? "does not decrease" : "is not positive");
    print_place(stream, found, system);
    if (json_is_true(json_object_get(found, "lowest_degree_part")))
        fputs("  These values are those of the lowest-degree part, which prevails on this ray near the origin.\n",
              stream);
    print_number(stream, "V", json_object_get(found, "value"));
    if (slope) {
        fputs("  x' = ", stream);
        text_print_vector(stream, json_object_get(found, "velocity"));
        fputc('\n', stream);
        print_number(stream, "V'", slope);
    }
    if (json_object_get(found, "scope") && !counterexample_only_touches(found))
        fprintf(stream, "  That rules out V for the whole state space. %s\n",
                slope ? "No smaller region was proved either."
                      : "A region too needs a V that is positive everywhere: try adding higher even powers.");
}

static void print_skipped(FILE *stream, const json_t *skipped)
{
    if (skipped)
        fprintf(stream,
                "  Some attempts were skipped for their size. The smallest needs about %.2g s and %.2g GiB;\n"
                "  a longer --time-limit lets it run, if the memory is there.\n",
                json_number_value(json_object_get(skipped, "seconds")),
                json_number_value(json_object_get(skipped, "bytes")) / (1 << 30));
}

void text_print_candidate(FILE *stream, const Result *result)
{
    const json_t *block = json_object_get(result->json, "candidate"), *weak = json_object_get(block, "weak");
    const json_t *counterexample = json_object_get(block, "counterexample");
    if (result->verdict == VERDICT_STABLE) {
        const bool finished = json_object_get(json_object_get(result->json, "lyapunov"), "second");
        text_print_finding(stream,
                           finished ? "proved: V' <= 0, and a second function finishes the proof, so"
                                    : "proved: V is a Lyapunov function, so",
                           result);
        return;
    }
    if (counterexample)
        print_counterexample(stream, counterexample, result->system);
    else if (weak)
        fputs("undecided: V is a weak Lyapunov function, and perhaps no more.\n", stream);
    else
        fputs("undecided: neither a proof nor a point against V was found. V or its slope may just touch zero.\n",
              stream);
    if (weak)
        fputs("  It is proved that V is positive and V' <= 0 everywhere, so the equilibrium is Lyapunov stable.\n"
              "  No second function was found to show that solutions tend to it.\n",
              stream);
    print_skipped(stream, json_object_get(block, "skipped"));
    text_print_system(stream, result->system);
}
