#include "search/settings.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <strings.h>

#include "input/word.h"
#include "search/names.h"

enum { LARGEST_R = 31, LARGEST_DEGREE = 64, LARGEST_DEPTH = 64 };

typedef struct {
    const char *suffix;
    double factor;
} Unit;

static const Unit time_units[] = {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}, {NULL, 0}};

static const Unit size_units[] = {
    {"", 1},         {"B", 1},       {"K", 0x1p10},   {"KB", 0x1p10},  {"KiB", 0x1p10},
    {"M", 0x1p20},   {"MB", 0x1p20}, {"MiB", 0x1p20}, {"G", 0x1p30},   {"GB", 0x1p30},
    {"GiB", 0x1p30}, {"T", 0x1p40},  {"TB", 0x1p40},  {"TiB", 0x1p40}, {NULL, 0},
};

static bool parse_choice(int *index, const char *kind, const char *text, const char *const *choices, Error *error)
{
    *index = word_find(text, choices);
    return *index >= 0 || word_unknown(error, kind, text, choices);
}

/* Returns what follows the number, or NULL. */
static const char *scan_integer(int *value, const char *text, int least, int greatest)
{
    char *end;
    const long number = strtol(text, &end, 10);
    if (!isdigit((unsigned char)*text) || number < least || number > greatest)
        return NULL;
    *value = (int)number;
    return end;
}

static bool parse_range(Range *range, const char *text, int least, int greatest, Error *error)
{
    const char *rest = scan_integer(&range->low, text, least, greatest);
    range->high = range->low;
    if (rest && *rest == ':')
        rest = scan_integer(&range->high, rest + 1, least, greatest);
    if (!rest || *rest)
        return error_set(error, ERROR_INPUT, "'%s' is not A or A:B with whole numbers from %d to %d", text, least,
                         greatest);
    range->given = true;
    return range->low <= range->high || error_set(error, ERROR_INPUT, "the range '%s' is empty", text);
}

static bool parse_quantity(double *value, const char *text, const Unit *units, const char *wanted, Error *error)
{
    char *suffix;
    const double number = strtod(text, &suffix);
    suffix += strspn(suffix, " ");
    for (const Unit *unit = units; unit->suffix; unit++) {
        *value = number * unit->factor;
        if (!strcasecmp(suffix, unit->suffix) && number > 0 && isfinite(*value))
            return true;
    }
    return error_set(error, ERROR_INPUT, "'%s' is not %s", text, wanted);
}

static bool parse_flag(bool *flag, const char *text, Error *error)
{
    int index = 1;
    if (*text && !parse_choice(&index, "value", text, (const char *const[]){"false", "true", "no", "yes", NULL}, error))
        return false;
    *flag = index % 2;
    return true;
}

static bool set_method(Settings *settings, const char *text, Error *error)
{
    const char *choices[METHOD_COUNT + 1] = {"auto"};
    int index;
    for (Method method = METHOD_LP; method < METHOD_SURVEY; method++)
        choices[method] = names_of_methods[method];
    if (!parse_choice(&index, "method", text, choices, error))
        return false;
    settings->one_method = index > 0;
    settings->method = (Method)index;
    return true;
}

static bool set_solver(Settings *settings, const char *text, Error *error)
{
    int index;
    if (!parse_choice(&index, "solver", text, names_of_solvers, error))
        return false;
    settings->solver = (Solver)index;
    return true;
}

/* A decimal or a fraction. Returns what follows it, or NULL. */
static const char *scan_bound(double *value, const char *text)
{
    char *end;
    *value = strtod(text, &end);
    if (end > text && *end == '/')
        *value /= strtod(text = end + 1, &end);
    return end > text && isfinite(*value) ? end + strspn(end, " ") : NULL;
}

static bool parse_box(StateBox *box, const char *text, Error *error)
{
    *box = (StateBox){0};
    for (const char *rest = text; box->count < BOX_MOST_RANGES; rest++) {
        const int i = box->count++;
        rest = scan_bound(box->low + i, rest);
        rest = rest && *rest == ':' ? scan_bound(box->high + i, rest + 1) : NULL;
        if (!rest || (*rest && *rest != ','))
            return error_set(error, ERROR_INPUT, "'%s' is not LO:HI or LO:HI,LO:HI,..., such as -3:3", text);
        if (box->low[i] >= box->high[i])
            return error_set(error, ERROR_INPUT, "range %d of '%s' is empty", i + 1, text);
        if (!*rest)
            return true;
    }
    return error_set(error, ERROR_INPUT, "a box has at most %d ranges; a single one serves for all states",
                     BOX_MOST_RANGES);
}

static bool set_partition(Settings *settings, const char *text, Error *error)
{
    int index;
    if (!parse_choice(&index, "partition", text, names_of_partitions, error))
        return false;
    settings->uniform = index;
    settings->partition_given = true;
    return true;
}

static bool set_group_size(Settings *settings, const char *text, Error *error)
{
    const char *rest = scan_integer(&settings->group_size, text, 1, INT_MAX);
    return (rest && !*rest) || error_set(error, ERROR_INPUT, "'%s' is not a positive whole number", text);
}

static bool set_expectation(Settings *settings, const char *text, Error *error)
{
    const char *const choices[] = {verdict_name(VERDICT_STABLE), verdict_name(VERDICT_UNSTABLE),
                                   verdict_name(VERDICT_NOT_ATTRACTIVE), verdict_name(VERDICT_UNKNOWN), NULL};
    int index;
    settings->expecting = true;
    return parse_choice(&index, "verdict", text, choices, error) && verdict_parse(&settings->expected, choices[index]);
}

typedef enum {
    KEY_METHOD,
    KEY_R,
    KEY_DEGREE,
    KEY_DEPTH,
    KEY_PARTITION,
    KEY_ALL,
    KEY_CONVERGE,
    KEY_GROUP_SIZE,
    KEY_TIME_LIMIT,
    KEY_MEMORY_LIMIT,
    KEY_EXPECT,
    KEY_SOLVER,
    KEY_ENLARGE,
    KEY_CHECKPOINT,
} Key;

static const char *const keys[] = {"method", "r",        "degree",     "depth",      "partition",
                                   "all",    "converge", "group-size", "time-limit", "memory-limit",
                                   "expect", "solver",   "enlarge",    "checkpoint", NULL};

bool settings_set(Settings *settings, const char *name, const char *value, Error *error)
{
    int key;
    if (!parse_choice(&key, "option", name, keys, error))
        return false;
    switch ((Key)key) {
    case KEY_METHOD:
        return set_method(settings, value, error);
    case KEY_R:
        return parse_range(&settings->r, value, 0, LARGEST_R, error);
    case KEY_DEGREE:
        return parse_range(&settings->degree, value, 1, LARGEST_DEGREE, error);
    case KEY_DEPTH:
        return parse_range(&settings->depth, value, 0, LARGEST_DEPTH, error);
    case KEY_PARTITION:
        return set_partition(settings, value, error);
    case KEY_ALL:
        return parse_flag(&settings->all, value, error);
    case KEY_CONVERGE:
        return parse_flag(&settings->converge, value, error);
    case KEY_GROUP_SIZE:
        return set_group_size(settings, value, error);
    case KEY_TIME_LIMIT:
        return parse_quantity(&settings->time_limit, value, time_units, "a positive time, such as 30, 10m or 2h",
                              error);
    case KEY_MEMORY_LIMIT:
        return parse_quantity(&settings->memory_limit, value, size_units, "a positive size, such as 512M or 2G", error);
    case KEY_EXPECT:
        return set_expectation(settings, value, error);
    case KEY_SOLVER:
        return set_solver(settings, value, error);
    case KEY_ENLARGE:
        return parse_box(&settings->box, value, error);
    case KEY_CHECKPOINT:
        settings->checkpoint = value;
    }
    return true;
}

static bool apply_file_default(Settings *settings, const char *key, const json_t *entry, Error *error)
{
    const char *place = json_string_value(json_object_get(entry, "place"));
    if (!settings_set(settings, key, json_string_value(json_object_get(entry, "value")), error) ||
        !settings_check(settings, error))
        return error_locate(error, "%s: search: %s", place, key);
    return true;
}

bool settings_init(Settings *settings, const System *system, Error *error)
{
    *settings = (Settings){.group_size = 1, .time_limit = INFINITY};
    const char *key;
    json_t *entry;
    json_object_foreach (system->search, key, entry) {
        if (!apply_file_default(settings, key, entry, error))
            return false;
    }
    /* The file's partition is no contradiction to a method that is chosen later. */
    settings->partition_given = false;
    return true;
}

bool settings_check(const Settings *settings, Error *error)
{
    if (settings->degree.given && settings->degree.high <= 2 * settings->r.low)
        return error_set(error, ERROR_INPUT,
                         "V needs a degree above 2r, but the degree is at most %d and r at least %d",
                         settings->degree.high, settings->r.low);
    if (settings->partition_given && settings->one_method && settings->method != METHOD_LP)
        return error_set(error, ERROR_INPUT, "--partition belongs to --method lp, but the method is %s",
                         names_of_methods[settings->method]);
    return true;
}

bool settings_fit_system(const Settings *settings, const System *system, Error *error)
{
    const int ranges = settings->box.count;
    return ranges <= 1 || ranges == system->n ||
           error_set(error, ERROR_INPUT,
                     "--enlarge has %d ranges, but the system has %ld state%s; give one for each, or one for all",
                     ranges, system->n, system->n == 1 ? "" : "s");
}

bool settings_expect(const Settings *settings, Verdict verdict, Error *error)
{
    return !settings->expecting || verdict == settings->expected ||
           error_set(error, ERROR_REJECTED, "the verdict is %s, but %s was expected", verdict_name(verdict),
                     verdict_name(settings->expected));
}

static bool is_pinned(Range range)
{
    return range.given && range.low == range.high;
}

bool settings_pin_one_node(const Settings *settings)
{
    return settings->one_method && is_pinned(settings->r) && is_pinned(settings->degree) && is_pinned(settings->depth);
}
