/* conelyap export: one node's optimisation problem, for other solvers. */
#include <strings.h>

#include "cli/inputs.h"
#include "input/word.h"
#include "methods/estimate.h"
#include "methods/methods.h"
#include "model/file.h"
#include "model/large.h"
#include "model/limits.h"
#include "report/text_node.h"
#include "search/names.h"
#include "search/usage.h"

static bool has_suffix(const char *path, const char *suffix)
{
    return strlen(path) >= strlen(suffix) && !strcasecmp(path + strlen(path) - strlen(suffix), suffix);
}

static bool choose_node(Node *node, const Settings *settings, const Arguments *arguments, Error *error)
{
    const char *path = arguments_get(arguments, "--output");
    const char *goal_name = arguments_get(arguments, "--goal");
    const int goal = goal_name ? word_find(goal_name, names_of_goals) : GOAL_STABLE;
    const bool linear = settings->method == METHOD_LP;
    if (goal < 0)
        return word_unknown(error, "goal", goal_name, names_of_goals);
    if (settings->one_method && settings->method > METHOD_LIFTED && settings->method != METHOD_SPARSE)
        return error_set(error, ERROR_INPUT, "export writes nodes of lp, sos, lifted and sparse, and none of %s",
                         names_of_methods[settings->method]);
    if (!settings_pin_one_node(settings))
        return error_set(error, ERROR_INPUT, "export writes one node: give one method, r, degree and depth");
    if (settings->partition_given && !settings->uniform)
        return error_set(error, ERROR_INPUT,
                         "only the uniform partition can be exported; the adaptive one has no fixed rows");
    if (has_suffix(path, linear ? ".dat-s" : ".mps"))
        return error_set(error, ERROR_INPUT, "%s: --method %s is written as %s", path,
                         names_of_methods[settings->method],
                         linear ? "MPS, so name the file .mps" : "sparse SDPA, so name the file .dat-s");
    *node = (Node){settings->method, (Goal)goal, settings->r.low, settings->degree.low, settings->depth.low, linear};
    const char *variant = arguments_get(arguments, "--variant"), *const *variants = method_row(node->method)->variants;
    if (variant && !variants)
        return error_set(error, ERROR_INPUT, "--method %s has no variants", names_of_methods[node->method]);
    node->variant = variant ? word_find(variant, variants) : 0;
    return node->variant >= 0 || word_unknown(error, "variant", variant, variants);
}

static bool check_node(const Node *node, const Group *group, Error *error)
{
    if (node->method == METHOD_SPARSE)
        return (system_is_linear(group->system) && node->r == 0 && node->degree == 2 && node->depth == 0) ||
               error_set(error, ERROR_INPUT,
                         "--method sparse needs a linear field on a cone, r 0, degree 2 and depth 0");
    if (group->system->kind != SYSTEM_CONIC)
        return error_set(error, ERROR_INPUT,
                         "export needs a polynomial field on a cone, at rest in the origin, with at most %d states",
                         LIMIT_STATES);
    if (!node_applies(node, group->system))
        return error_set(error, ERROR_INPUT, "%s at r %d, degree %d and depth %d does not apply to this system",
                         names_of_methods[node->method], node->r, node->degree, node->depth);
    const double bytes = node_estimate(node, group->system, 1).bytes;
    return bytes <= group->memory_limit ||
           error_set(error, ERROR_INPUT, "the node would need %s, but --memory-limit is %s", text_size(bytes).text,
                     text_size(group->memory_limit).text);
}

static PetscErrorCode write_node(const Node *node, const Group *group, const char *path, Error *error)
{
    OutputFile file;

    PetscFunctionBeginUser;
    if (!strcmp(path, "-")) {
        PetscCall(node_export(node, group, stdout, error));
    } else if (output_open(&file, path, error)) {
        const PetscErrorCode code = node_export(node, group, file.stream, error);
        if (code || error->kind)
            output_discard(&file);
        else
            output_commit(&file, error);
        PetscCall(code);
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode run_export(const Arguments *arguments, Error *error)
{
    System *system = inputs_read_system(arguments, error);
    Group group = {.comm = PETSC_COMM_SELF, .system = system, .converge = true};
    Settings settings = {0};
    Node node = {0};

    PetscFunctionBeginUser;
    if (!system)
        PetscFunctionReturn(0);
    PetscCall(usage_fair_memory(PETSC_COMM_SELF, &settings.memory_limit));
    if (inputs_apply_options(&settings, arguments, error) && choose_node(&node, &settings, arguments, error) &&
        inputs_check_output(arguments, error)) {
        group.memory_limit = settings.memory_limit;
        if (check_node(&node, &group, error))
            PetscCall(write_node(&node, &group, arguments_get(arguments, "--output"), error));
    }
    system_destroy(system);
    PetscFunctionReturn(0);
}

const Command export_command = {
    .name = "export",
    .operand = "SYSTEM",
    .summary = "write one node's optimisation problem as MPS or sparse SDPA",
    .options =
        {
            {"--method", "M", "lp gives MPS; sos, lifted and sparse give SDPA", NULL, true},
            {"--r", "R", "the power in V = h/|x|^(2r)", NULL, true},
            {"--degree", "D", "the degree of h", NULL, true},
            {"--depth", "K", "of the uniform partition (lp) or the multiplier (sos, lifted)", NULL, true},
            {"--output", "FILE", "FILE.mps or FILE.dat-s; - is standard output", "-o", true},
            {.name = "--set", .value = "NAME=VALUE", .help = "give a parameter another value; may be repeated"},
            {.name = "--goal",
             .value = "GOAL",
             .help = "stable (the default), or unstable for an instability function"},
            {.name = "--variant", .value = "NAME", .help = "the pattern of --method sparse (default diagonal)"},
            {.name = "--partition", .value = "uniform", .help = "as for solve; lp is always exported so"},
            {.name = "--memory-limit", .value = "SIZE", .help = "refuse a larger node (default: most of the machine)"},
        },
    .examples = "  conelyap export plant.yaml --method lp --r 0 --degree 2 --depth 3 -o plant.mps\n"
                "  conelyap export plant.yaml --method sos --r 0 --degree 4 --depth 0 -o plant.dat-s\n",
    .run_on_first = run_export,
};
