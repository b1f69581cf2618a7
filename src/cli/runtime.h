/* MPI, PETSc and SLEPc, started and stopped round a command. */
#ifndef CONELYAP_CLI_RUNTIME_H
#define CONELYAP_CLI_RUNTIME_H

#include "cli/command.h"

/* Whether mpirun, srun or their like started this process. */
bool runtime_is_launched(void);

/* One BLAS thread, as each process has one core, unless the user asked for more. */
void runtime_limit_threads(void);

/* From now on SIGTERM, SIGINT and SIGUSR1 only ask the command to stop, which any thread may poll. */
void runtime_catch_signals(void);
bool runtime_is_signalled(void);

/* Runs the command, or only reports the error that the command line already had. Returns the exit status. */
int runtime_run(Arguments *arguments, Error *error);

/* Ends all ranks at once with the error's kind as the status, for when some cannot be waited for. */
_Noreturn void runtime_abandon(const Error *error);

#endif
