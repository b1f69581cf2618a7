#include "report/text.h"

#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/polynomial.h"
#include "report/text_node.h"
#include "search/record.h"

enum { LINE_WIDTH = 100, MOST_LINES = 10, MOST_ENTRIES = 12 };

/* Up to the space before the next sign that joins two terms. */
static size_t term_length(const char *text)
{
    const char *end = text + 1;
    while (*end && strncmp(end, " + ", 3) != 0 && strncmp(end, " - ", 3) != 0)
        end++;
    return (size_t)(end - text);
}

static bool print_wrapped(FILE *stream, const char *text, int indent)
{
    int column = indent;
    for (int lines = 1; *text;) {
        const int length = (int)term_length(text);
        if (column > indent && column + length > LINE_WIDTH) {
            if (++lines > MOST_LINES)
                return false;
            fprintf(stream, "\n%*s", indent - 1, "");
            column = indent - 1;
        }
        column += fprintf(stream, "%.*s", length, text);
        text += length;
    }
    return true;
}

void text_print_function(FILE *stream, const char *name, const Function *function, const System *system)
{
    char *numerator = polynomial_to_text(function->h, system->variables, system->ctx);
    const int indent = fprintf(stream, "  %s = %s", name, function->r ? "(" : "");
    const bool whole = print_wrapped(stream, numerator, indent);
    free(numerator);
    if (!whole)
        fputs(" + ...", stream);
    if (function->r)
        fprintf(stream, ") / |x|^%ld", (long)(2 * function->r));
    if (!whole)
        fprintf(stream, "\n  It has %ld terms, which -o saves in full.",
                (long)fmpq_mpoly_length(function->h, system->ctx));
    fputc('\n', stream);
}

void text_print_vector(FILE *stream, const json_t *vector)
{
    const size_t size = json_array_size(vector);
    fputc('(', stream);
    for (size_t i = 0; i < size; i++) {
        const json_t *entry = json_array_get(vector, i);
        fputs(i == 0 ? "" : i % MOST_ENTRIES ? ", " : ",\n    ", stream);
        if (json_is_string(entry))
            fputs(json_string_value(entry), stream);
        else
            fprintf(stream, "%.6g", json_number_value(entry) + 0.0);
    }
    fputc(')', stream);
}

void text_print_spectrum(FILE *stream, const json_t *spectrum)
{
    if (!spectrum)
        return;
    const json_t *eigenvalues = json_object_get(spectrum, "eigenvalues");
    const size_t size = json_array_size(eigenvalues);
    fputs("  Its eigenvalues ", stream);
    if (size > MOST_ENTRIES) {
        fprintf(stream, "run from %.6g to %.6g", json_number_value(json_array_get(eigenvalues, 0)),
                json_number_value(json_array_get(eigenvalues, size - 1)));
    } else {
        fputs("are ", stream);
        text_print_vector(stream, eigenvalues);
    }
    if (json_is_true(json_object_get(spectrum, "positive_definite"))) {
        fputs(": V is positive definite.\n", stream);
        return;
    }
    fputs(": V is copositive but not positive definite.\n  Outside the cone, V <= 0 in the direction ", stream);
    text_print_vector(stream, json_object_get(spectrum, "direction"));
    fputs(".\n", stream);
}

static void print_verdict(FILE *stream, const Result *result)
{
    char origin[LIMIT_NAME_BYTES + 32];
    snprintf(origin, sizeof origin, "the origin%s%s", result->system->name[0] ? " of " : "", result->system->name);
    const bool switched = result->system->mode_count > 1;
    fprintf(stream, "%s: ", verdict_name(result->verdict));
    if (result->verdict == VERDICT_STABLE)
        fprintf(stream, "%s is %s asymptotically stable%s.\n", origin, result->local ? "locally" : "globally",
                switched ? " under arbitrary switching" : "");
    else if (result->verdict == VERDICT_UNSTABLE)
        fprintf(stream, "%s is not Lyapunov stable%s.\n", origin, switched ? " under arbitrary switching" : "");
    else if (result->verdict == VERDICT_NOT_ATTRACTIVE)
        fprintf(stream, "%s is not asymptotically stable, and no instability was found.\n", origin);
    else
        fprintf(stream, "no proof about %s was found within the limits.\n", origin);
}

static void print_lyapunov(FILE *stream, const Result *result)
{
    const json_t *lyapunov = json_object_get(result->json, "lyapunov");
    text_print_function(stream, "V", &result->function, result->system);
    if (result->local)
        fprintf(stream, "  Every trajectory that starts in the cone with V <= %s tends to the origin.\n",
                record_text(lyapunov, "level"));
    text_print_spectrum(stream, json_object_get(lyapunov, "spectrum"));
}

/* The variable on whose axis the direction lies, or NULL. */
static const char *axis_of(const json_t *direction, const System *system)
{
    const char *axis = NULL;
    for (slong i = 0; i < system->n; i++) {
        if (json_number_value(json_array_get(direction, (size_t)i)) == 0)
            continue;
        if (axis)
            return NULL;
        axis = system->variables[i];
    }
    return axis;
}

static void print_ray(FILE *stream, const json_t *witness, const Result *result)
{
    const json_t *direction = json_object_get(witness, "direction");
    const json_t *walls = json_object_get(witness, "walls");
    const char *axis = axis_of(direction, result->system);
    const bool grows = result->verdict == VERDICT_UNSTABLE;
    fputs(grows ? "  Trajectories grow along the ray through " : "  Equilibria fill the ray through ", stream);
    text_print_vector(stream, direction);
    if (axis)
        fprintf(stream, ", on the %s axis", axis);
    if (grows)
        fprintf(stream, ".\n  At that point the growth rate is %.6g", record_value(witness, "rate"));
    fputs(".\n", stream);
    if (json_array_size(walls)) {
        fputs("  The ray lies in the walls numbered ", stream);
        text_print_vector(stream, walls);
        fputs(".\n", stream);
    }
}

static void print_witness(FILE *stream, const Result *result)
{
    const json_t *witness = json_object_get(result->json, "witness");
    if (result->has_function) {
        text_print_function(stream, "W", &result->function, result->system);
        fprintf(stream, "  W falls along every trajectory%s, and is negative at ",
                system_is_homogeneous(result->system) ? "" : " near the origin");
        text_print_vector(stream, json_object_get(witness, "point"));
        fputs(",\n  so trajectories that start on that ray move away.\n", stream);
    } else {
        print_ray(stream, witness, result);
    }
    if (json_object_get(witness, "weights")) {
        fputs("  This holds for the modes blended with the weights ", stream);
        text_print_vector(stream, json_object_get(witness, "weights"));
        fputs(".\n", stream);
    }
}

static void print_summary(FILE *stream, const Result *result)
{
    const json_t *search = json_object_get(result->json, "search");
    const json_t *node = json_object_get(search, "proved_by");
    const size_t ranks = json_array_size(json_object_get(result->json, "ranks"));
    const char *ended = record_text(search, "ended");
    fputc('\n', stream);
    if (json_is_object(node))
        fprintf(stream, "Proved by %s, and checked in exact arithmetic.\n", text_node(node).text);
    fprintf(stream, "The search %s %s on %zu rank%s.\n",
            !strcmp(ended, "signal")       ? "was interrupted after"
            : !strcmp(ended, "time-limit") ? "reached its time limit after"
                                           : "took",
            text_duration(record_value(search, "seconds")).text, ranks, ranks == 1 ? "" : "s");
}

void text_print_result(FILE *stream, const Result *result)
{
    print_verdict(stream, result);
    fputc('\n', stream);
    if (result->verdict == VERDICT_UNKNOWN)
        text_print_advice(stream, result);
    else if (result->verdict == VERDICT_STABLE)
        print_lyapunov(stream, result);
    else
        print_witness(stream, result);
    text_print_lattice(stream, json_object_get(result->json, "nodes"));
    if (json_object_get(result->json, "search"))
        print_summary(stream, result);
}
