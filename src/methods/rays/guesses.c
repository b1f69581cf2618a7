#include "methods/rays/guesses.h"

#include <math.h>
#include <string.h>

const double RAY_AT_REST = 1e-10;

static const double OUTSIDE = 1e-7; /* a gap or a force this negative is no rounding error */
static const double NEWTON_WORK = 8e6;
enum { LINEAR_FACES = 1024, POLYNOMIAL_FACES = 64 };

void ray_guesses_init(RayGuesses *list, Flow *flow, const Group *group)
{
    *list = (RayGuesses){.flow = flow, .group = group};
}

static void guess_clear(RayGuess *guess)
{
    flint_free(guess->x);
    flint_free(guess->is_held);
}

void ray_guesses_clear(RayGuesses *list)
{
    while (list->count > 0)
        guess_clear(list->guesses + --list->count);
}

static bool is_feasible(Flow *flow, const double *x)
{
    Walls *walls = &flow->walls;
    field_evaluate(flow->scratch, &flow->field, x);
    walls_react(walls, flow->scratch);
    for (int wall = 0; wall < walls->m; wall++)
        if (walls->forces[wall] < -OUTSIDE || walls_gap(walls, wall, x) < -OUTSIDE)
            return false;
    return true;
}

static bool is_listed(const RayGuesses *list, const double *x)
{
    const Flow *flow = list->flow;
    for (const RayGuess *guess = list->guesses; guess < list->guesses + list->count; guess++)
        if (vector_distance(guess->x, x, flow->n) < 1e-9 &&
            memcmp(guess->is_held, flow->walls.is_held, (size_t)flow->walls.m * sizeof(bool)) == 0)
            return true;
    return false;
}

void ray_guesses_offer(RayGuesses *list, const double *x, double rate)
{
    Flow *flow = list->flow;
    if (!(rate > -RAY_AT_REST) || !is_feasible(flow, x) || is_listed(list, x))
        return;
    const RayGuess guess = {rate, ZEROS(double, flow->n), ZEROS(bool, flow->walls.m)};
    vector_copy(guess.x, x, flow->n);
    memcpy(guess.is_held, flow->walls.is_held, (size_t)flow->walls.m * sizeof(bool));
    /* Among rates that differ by rounding alone the first stays ahead, as the smaller faces come first. */
    int place = list->count++;
    for (; place > 0 && list->guesses[place - 1].rate < rate - 1e-13; place--)
        list->guesses[place] = list->guesses[place - 1];
    list->guesses[place] = guess;
    if (list->count > MAX_GUESSES)
        guess_clear(list->guesses + --list->count);
}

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
    const int starts = dimension == 1 ? 2 : (int)ceil(effort * FLINT_MIN(flow->degree + 1, 8) * dimension);
    double *x = ZEROS(double, n);
    for (int start = 0; start < starts; start++) {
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
