/* conelyap solve: a system in, an exactly checked verdict out. */
#include "cli/inputs.h"
#include "cli/session.h"
#include "parallel/ranks.h"
#include "report/text.h"

static void print_verdict(FILE *stream, const Result *result, const void *subject)
{
    (void)subject;
    text_print_result(stream, result);
}

static PetscErrorCode run_solve(const Arguments *arguments, Error *error)
{
    System *system = NULL;
    Session session;

    PetscFunctionBeginUser;
    session_init(&session, arguments);
    if (ranks_is_first(PETSC_COMM_WORLD))
        system = inputs_read_system(arguments, error);
    session.job.system = system;
    session.print = print_verdict;
    if (system)
        session_configure(&session, arguments, error);
    PetscCall(session_run(&session, error));
    system_destroy(system);
    PetscFunctionReturn(0);
}

const Command solve_command = {
    .name = "solve",
    .operand = "SYSTEM",
    .summary = "decide whether the equilibrium is stable, with an exact proof",
    .options =
        {
            {"--output", "RESULT.json", "save the result with its proof; - prints it instead of the text", "-o", false},
            {.name = "--set", .value = "NAME=VALUE", .help = "give a parameter another value; may be repeated"},
            {.name = "--method",
             .value = "METHOD",
             .help = "auto (the default), or one such as lp, sos, lifted, shaped or pieces"},
            {.name = "--solver", .value = "SOLVER", .help = "auto (the default), ipm or first-order"},
            {.name = "--enlarge",
             .value = "LO:HI[,...]",
             .help = "seek the largest region of attraction in this box of states"},
            {.name = "--r", .value = "A[:B]", .help = "powers r in V = h/|x|^(2r)"},
            {.name = "--degree", .value = "A[:B]", .help = "degrees of h"},
            {.name = "--depth",
             .value = "A[:B]",
             .help = "depths of the partition (lp) or the multiplier (sos, lifted)"},
            {.name = "--partition", .value = "KIND", .help = "for lp: adaptive (the default) or uniform"},
            {.name = "--all", .help = "map the whole lattice, rather than stop at the first proof"},
            {.name = "--converge", .help = "solve each node to its best margin"},
            {.name = "--group-size", .value = "G", .help = "ranks that work on one node together (default 1)"},
            {.name = "--time-limit", .value = "SECONDS", .help = "then stop, with the verdict so far; also 10m or 2h"},
            {.name = "--memory-limit", .value = "SIZE", .help = "per rank, such as 2G (default: a fair share)"},
            {.name = "--checkpoint", .value = "DIR", .help = "save each finished node there, and resume from there"},
            {.name = "--expect", .value = "VERDICT", .help = "exit with status 1 on any other verdict"},
            {.name = "--quiet", .alias = "-q", .help = "show no progress"},
        },
    .examples = "  conelyap solve plant.yaml -o plant.json\n"
                "  conelyap solve plant.yaml --method lp --degree 2:6 --all\n"
                "  mpirun -n 9 conelyap solve plant.yaml --group-size 2 --time-limit 1h --checkpoint plant.run\n",
    .run_collective = run_solve,
};
