#include "search/usage.h"

#include <limits.h>
#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

/* The rest is for the system, and for estimates that fall short. */
static const double USABLE_MEMORY = 0.8;

/* The number after the label on the first line that starts with it, or NAN. */
static double read_number(const char *path, const char *label)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return NAN;
    double number = NAN;
    for (char line[256]; isnan(number) && fgets(line, sizeof line, file);) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        char *end;
        const double value = strtod(line + strlen(label), &end);
        number = end > line + strlen(label) ? value : NAN;
    }
    fclose(file);
    return number;
}

static double peak_memory(void)
{
    /* getrusage also counts what the parent held when it forked. */
    const double kilobytes = read_number("/proc/self/status", "VmHWM:");
    if (!isnan(kilobytes))
        return 1024 * kilobytes;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (double)usage.ru_maxrss;
}

Usage usage_read(const Usage *since)
{
    Usage usage = {.peak_memory = peak_memory()};
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        usage.phases[phase] = phase_seconds(phase) - (since ? since->phases[phase] : 0);
    return usage;
}

/* The least limit of a control group and its ancestors. Shortens `group`. */
static double limit_along(char *group, const char *mount, const char *name)
{
    double least = INFINITY;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        char path[2 * PATH_MAX];
        *end = '\0';
        snprintf(path, sizeof path, "%s%s/%s", mount, group, name);
        least = fmin(least, read_number(path, ""));
    }
    return least;
}

static double control_group_limit(void)
{
    FILE *file = fopen("/proc/self/cgroup", "r");
    if (!file)
        return INFINITY;
    double least = INFINITY;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        char *group = strchr(line, '/');
        if (group && !strncmp(line, "0::", 3))
            least = fmin(least, limit_along(group, "/sys/fs/cgroup", "memory.max"));
        else if (group && strstr(line, ":memory:"))
            least = fmin(least, limit_along(group, "/sys/fs/cgroup/memory", "memory.limit_in_bytes"));
    }
    fclose(file);
    return least;
}

static double room_below(int resource, const char *label)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return fmax((double)limit.rlim_cur - 1024 * fmax(read_number("/proc/self/status", label), 0), 0x1p20);
}

double usage_process_memory(void)
{
    return floor(USABLE_MEMORY * fmin(room_below(RLIMIT_AS, "VmSize:"), room_below(RLIMIT_DATA, "VmData:")));
}

PetscErrorCode usage_fair_memory(MPI_Comm comm, double *bytes)
{
    const double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    MPI_Comm machine;
    int neighbours;

    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
    PetscCallMPI(MPI_Comm_size(machine, &neighbours));
    PetscCallMPI(MPI_Comm_free(&machine));
    *bytes = floor(USABLE_MEMORY * fmin(installed, control_group_limit()) / neighbours);
    *bytes = fmin(*bytes, usage_process_memory());
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, bytes, 1, MPI_DOUBLE, MPI_MIN, comm));
    PetscFunctionReturn(0);
}
