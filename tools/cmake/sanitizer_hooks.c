/* Linked into sanitized programs that use MPI. It excuses what MPI itself leaks, and nothing of ours or PETSc's. */
#include <mpi.h>

#define EXPORTED __attribute__((visibility("default")))

void __lsan_disable(void);
void __lsan_enable(void);

/* For MPI's own threads. */
EXPORTED const char *__lsan_default_suppressions(void)
{
    return "leak:libpmix\nleak:libevent\nleak:libopen-rte\nleak:mca_pmix\n";
}

EXPORTED const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}

/* MPI's plug-ins stay loaded, so that their leaks keep a name and their globals still hold their memory. */
EXPORTED int dlclose(void *handle)
{
    (void)handle;
    return 0;
}

static int resume_checking(int status)
{
    __lsan_enable();
    return status;
}

EXPORTED int MPI_Init(int *argc, char ***argv)
{
    __lsan_disable();
    return resume_checking(PMPI_Init(argc, argv));
}

EXPORTED int MPI_Init_thread(int *argc, char ***argv, int required, int *provided)
{
    __lsan_disable();
    return resume_checking(PMPI_Init_thread(argc, argv, required, provided));
}

EXPORTED int MPI_Finalize(void)
{
    __lsan_disable();
    return resume_checking(PMPI_Finalize());
}
