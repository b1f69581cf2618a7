/* solve SYSTEM RESULT: prints the verdict. */
#include <conelyap/conelyap.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc != 3)
        return CONELYAP_BAD_INPUT;
    MPI_Init(&argc, &argv);
    conelyap_system *system = NULL;
    conelyap_result *result = NULL;
    conelyap_verdict verdict = CONELYAP_UNKNOWN;
    conelyap_error error;
    conelyap_status status = conelyap_system_read(&system, argv[1], &error);
    if (status == CONELYAP_OK)
        status = conelyap_solve(&verdict, &result, MPI_COMM_SELF, system, NULL, &error);
    if (status == CONELYAP_OK)
        status = conelyap_result_write(result, argv[2], &error);
    puts(status == CONELYAP_OK ? conelyap_verdict_name(verdict) : error.message);
    conelyap_result_destroy(result);
    conelyap_system_destroy(system);
    MPI_Finalize();
    return (int)status;
}
