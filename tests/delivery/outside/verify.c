/* verify RESULT: prints the verdict if its proof holds. */
#include <conelyap/checker.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc != 2)
        return CONELYAP_BAD_INPUT;
    conelyap_result *result = NULL;
    conelyap_error error;
    conelyap_status status = conelyap_result_read(&result, argv[1], &error);
    if (status == CONELYAP_OK)
        status = conelyap_verify(result, NULL, &error);
    puts(status == CONELYAP_OK ? conelyap_verdict_name(conelyap_result_verdict(result)) : error.message);
    conelyap_result_destroy(result);
    return (int)status;
}
