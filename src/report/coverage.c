#include "report/coverage.h"

#include <math.h>

enum { SAMPLES = 2000, MOST_DRAWS = 200000, FEWEST_ATTRACTED = 100, DIRECTIONS = 500 };
static const double MOST_WORK = 3e6; /* steps, times the square of the states */

static bool is_in_region(const double *x, void *data)
{
    const Coverage *coverage = data;
    const Scene *scene = coverage->scene;
    for (int i = 0; i < scene->n; i++)
        coverage->z[i] = x[i] - scene->centre[i];
    return scene_function(scene, coverage->z) <= scene->level;
}

bool coverage_init(Coverage *coverage, const Scene *scene, const Range *window)
{
    const int n = scene->n;
    double *sizes = ZEROS(double, n), widest = 0;
    for (int j = 0; j < scene->dimension; j++) {
        sizes[scene->states[j]] = window[j].high - window[j].low;
        widest = fmax(widest, window[j].high - window[j].low);
    }
    for (int i = 0; i < n; i++)
        sizes[i] = sizes[i] > 0 ? sizes[i] : widest;
    Error error;
    *coverage = (Coverage){.scene = scene, .window = window, .most_steps = (long)(MOST_WORK / (n * n))};
    if (!basin_init(&coverage->basin, scene->report->system, sizes, &error)) {
        flint_free(sizes);
        return false;
    }
    coverage->z = sizes;
    coverage->basin.is_safe = is_in_region;
    coverage->basin.data = coverage;
    return true;
}

void coverage_clear(Coverage *coverage)
{
    basin_clear(&coverage->basin);
    flint_free(coverage->z);
}

bool coverage_is_spent(const Coverage *coverage)
{
    return coverage->basin.steps > coverage->most_steps;
}

bool coverage_attracts(Coverage *coverage, const double *z)
{
    const int n = coverage->scene->n;
    double *x = ZEROS(double, n);
    vector_copy(x, scene_state(coverage->scene, z), n);
    const bool attracted = !coverage_is_spent(coverage) && basin_contains(&coverage->basin, x);
    flint_free(x);
    return attracted;
}

static bool draw_point(double *z, double *coordinates, const Coverage *coverage, uint64_t *seed)
{
    const Scene *scene = coverage->scene;
    for (int j = 0; j < scene->dimension; j++)
        coordinates[j] =
            coverage->window[j].low + random_uniform(seed) * (coverage->window[j].high - coverage->window[j].low);
    scene_point(z, scene, coordinates, scene->dimension);
    return dynamics_contains(scene->dynamics, scene_state(scene, z));
}

Tally coverage_count(Coverage *coverage)
{
    const Scene *scene = coverage->scene;
    double *z = ZEROS(double, 2 * scene->n);
    uint64_t seed = 1;
    Tally tally = {0, 0};
    coverage->basin.steps = 0;
    for (int draw = 0; draw < MOST_DRAWS && tally.attracted < SAMPLES && !coverage_is_spent(coverage); draw++) {
        if (!draw_point(z, z + scene->n, coverage, &seed))
            continue;
        const bool covered = scene_function(scene, z) <= scene->level;
        tally.covered += covered;
        tally.attracted += covered || coverage_attracts(coverage, z);
    }
    coverage->basin.steps = 0;
    flint_free(z);
    return tally.attracted >= FEWEST_ATTRACTED ? tally : (Tally){0, 0};
}

int tally_percent(Tally tally)
{
    return tally.covered == tally.attracted ? 100 : (int)fmin(99, round(100.0 * tally.covered / tally.attracted));
}

void coverage_choose_window(Range *window, const Scene *scene)
{
    double *z = ZEROS(double, scene->n);
    uint64_t seed = 1;
    for (int j = 0; j < scene->dimension; j++)
        window[j] = (Range){0, 0};
    for (int k = 0; k < DIRECTIONS; k++) {
        const double reach = scene_random_direction(z, scene, &seed)
                                 ? fmin(scene_exit(scene, z), COVERAGE_REACH * scene_rim(scene, z))
                                 : 0;
        for (int j = 0; j < scene->dimension; j++)
            range_include(window + j, reach * z[scene->states[j]]);
    }
    for (int j = 0; j < scene->dimension; j++)
        if (!scene_box(window + j, scene, j))
            window[j] = range_pad(window[j], 0);
    flint_free(z);
}
