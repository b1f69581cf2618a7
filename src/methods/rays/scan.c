#include "methods/rays/scan.h"

#include <math.h>

#include "methods/rays/eigenvalues.h"
#include "methods/rays/newton.h"

static const double NEWTON_WORK = 8e6;
enum { LINEAR_FACES = 1024, POLYNOMIAL_FACES = 64 };

/* The sets of fewer than n walls. */
static double count_faces(const Walls *walls)
{
    double sum = 0, sets = 1;
    for (int size = 0; size < walls->n && size <= walls->m; size++) {
        sum += sets;
        sets *= (double)(walls->m - size) / (size + 1);
    }
    return sum;
}

static void search_face(RayGuesses *list, double effort)
{
    Flow *flow = list->flow;
    if (flow->degree == 1) {
        ray_guess_by_eigenvalues(list);
        return;
    }
    const int n = flow->n, dimension = n - flow->walls.count;
    const int starts = dimension == 1 ? 2 : (int)ceil(effort * FLINT_MIN(2 * flow->degree + 2, 12) * dimension);
    double *x = ZEROS(double, n);
    for (int start = 0; start < starts && !group_must_stop(list->group); start++) {
        random_direction(x, n, &flow->seed);
        for (int i = 0; flow->walls.plain && i < n; i++)
            x[i] = fabs(x[i]);
        walls_react(&flow->walls, x);
        ray_guess_by_newton(list, x, AIM_ON_FACE);
    }
    flint_free(x);
}

/* Every independent set that adds walls from `first` on to those held. */
static void search_faces(RayGuesses *list, int first, double effort)
{
    Walls *walls = &list->flow->walls;
    for (int wall = first; wall < walls->m && walls->count < walls->n - 1; wall++)
        if (walls_hold(walls, wall)) {
            search_faces(list, wall + 1, effort);
            walls_release(walls, wall);
        }
    if (!group_must_stop(list->group))
        search_face(list, effort);
}

static void search_near(RayGuesses *list, const double *x)
{
    ray_guess_by_newton(list, x, AIM_ANYWHERE);
    Flow *flow = list->flow;
    if (flow->degree > 1)
        return;
    field_evaluate(flow->scratch, &flow->field, x);
    vector_add(flow->scratch, 2 * flow->n, x, flow->n);
    walls_project(&flow->walls, flow->scratch, NULL);
    ray_guess_by_eigenvalues(list);
}

/* Newton's method does not care whether a ray attracts. */
static void search_at_random(RayGuesses *list, double effort)
{
    Flow *flow = list->flow;
    const int n = flow->n;
    const double cost =
        12 * (pow(n, 3) / 12 + 4 * n * n + flow_cost(flow) * (flow->walls.plain ? flow->degree : n / 3.0));
    const int starts = (int)(effort * fmin(8 * n, NEWTON_WORK / cost));
    double *x = ZEROS(double, n);
    for (int index = 0; index < starts && !group_must_stop(list->group); index++) {
        flow_start(x, flow, n + index);
        ray_guess_by_newton(list, x, AIM_ANYWHERE);
    }
    flint_free(x);
}

void ray_guesses_find(RayGuesses *list, const Survey *survey, double effort)
{
    Flow *flow = list->flow;
    const bool few = count_faces(&flow->walls) <= effort * (flow->degree == 1 ? LINEAR_FACES : POLYNOMIAL_FACES);
    walls_release_all(&flow->walls);
    if (few || flow->degree == 1)
        search_faces(list, few ? 0 : flow->walls.m, effort);
    if (few && flow->degree == 1)
        return;
    for (int i = 0; i < survey->count && !group_must_stop(list->group); i++)
        search_near(list, survey->points + (size_t)i * flow->n);
    for (int i = 0; flow->degree > 1 && i < FLINT_MIN(survey->count, 2); i++)
        ray_guess_by_newton(list, survey->points + (size_t)i * flow->n, AIM_AT_REST);
    search_at_random(list, few ? effort / 4 : effort);
}
