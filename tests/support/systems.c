#include "input/read.h"
#include "support/testing.h"

System *test_system(const char *text)
{
    Error error;
    System *system = system_parse(text, "test.yaml", &error);
    if (!system)
        fail_msg("%s", error.message);
    return system;
}
