#include "parallel/clock.h"

#include <math.h>
#include <time.h>

static const double SHORTEST_DOZE = 2e-5;
static const double LONGEST_DOZE = 5e-3;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void clock_doze(double waiting_since)
{
    const double seconds = fmin(fmax((clock_seconds() - waiting_since) / 16, SHORTEST_DOZE), LONGEST_DOZE);
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * seconds)}, NULL);
}
