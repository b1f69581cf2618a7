/* The table of commands. With CONELYAP_CHECKER_ONLY it has `verify` alone, and needs neither MPI nor PETSc. */
#include <flint/flint.h>
#include <signal.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/runtime.h"

extern const Command check_command;
extern const Command export_command;
extern const Command map_command;
extern const Command rate_command;
extern const Command report_command;
extern const Command sdp_command;
extern const Command simulate_command;
extern const Command solve_command;
extern const Command verify_command;

static const Command *const commands[] = {
#ifdef CONELYAP_CHECKER_ONLY
    &verify_command,
#else
    &solve_command, &map_command,      &rate_command,   &verify_command,
    &check_command, &simulate_command, &report_command, &export_command,
    &sdp_command,
#endif
    NULL,
};

/* FLINT has printed the cause, which is nearly always a lack of memory. */
static FLINT_NORETURN void exit_from_flint(void)
{
    fflush(stdout);
    _exit(ERROR_RUNTIME);
}

static int run(Arguments *arguments, Error *error)
{
    const Command *command = arguments->command;
#ifndef CONELYAP_CHECKER_ONLY
    runtime_limit_threads();
    /* Under mpirun even a mistake starts MPI, so that one rank reports it. */
    const bool parallel = !command || !command->run;
    if (parallel && (error->kind ? runtime_is_launched() : arguments->request == REQUEST_RUN))
        return runtime_run(arguments, error);
#endif
    if (!error->kind && arguments->request != REQUEST_RUN)
        help_print(stdout, arguments, commands);
    else if (!error->kind && command->run(arguments, error))
        error->kind = ERROR_NONE;
    console_flush(error);
    console_print_error(error);
    return (int)error->kind;
}

int main(int argc, char **argv)
{
    Arguments arguments;
    Error error = {ERROR_NONE, ""};
    signal(SIGXFSZ, SIG_IGN); /* a limit on file sizes is then a failed write, like a full disk */
    flint_set_abort(exit_from_flint);
    arguments_parse(&arguments, commands, argc, argv, &error);
    const int status = run(&arguments, &error);
    arguments_clear(&arguments);
    flint_cleanup_master();
    return status;
}
