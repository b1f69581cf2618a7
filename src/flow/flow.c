#include "flow/flow.h"

#include <math.h>

#include "flow/balance.h"

enum { POWER_STEPS = 6, STEPS_PER_SPEED = 24 };

/* Changes to the coordinates x_i / 2^shifts[i], and multiplies by 2^exponent. */
static void rescale(Field *field, const int *shifts, int exponent)
{
    for (int j = 0; field->linear && j < field->n; j++)
        for (int i = 0; i < field->n; i++)
            field->linear[j * field->n + i] = ldexp(field->linear[j * field->n + i], exponent + shifts[j] - shifts[i]);
    for (FieldTerm *term = field->terms; term < field->terms + field->term_count; term++) {
        int shift = exponent - shifts[term->row];
        for (int a = 0; a < term->degree; a++)
            shift += shifts[field->factors[term->first + a]];
        term->coefficient = ldexp(term->coefficient, shift);
    }
}

void flow_init(Flow *flow, const System *system, slong degree)
{
    const int n = (int)system->n;
    *flow = (Flow){.n = n, .degree = (int)degree, .seed = 1};
    flow->shifts = ZEROS(int, n);
    flow->scratch = ZEROS(double, n *(n + 4));
    Frame frame;
    balance_part(&frame, system, degree);
    for (int i = 0; i < n; i++)
        flow->shifts[i] = (int)frame.units[i];
    flow->time = frame.paces[0] + 1;
    frame_clear(&frame);
    const slong exponent = field_exponent(system->modes, degree, system);
    field_init(&flow->field, system->modes->f, n, degree, -exponent, system);
    rescale(&flow->field, flow->shifts, (int)(exponent - flow->time));
    walls_init(&flow->walls, system, flow->shifts);
}

void flow_clear(Flow *flow)
{
    field_clear(&flow->field);
    walls_clear(&flow->walls);
    flint_free(flow->shifts);
    flint_free(flow->scratch);
}

double flow_cost(const Flow *flow)
{
    const double n = flow->n;
    const double field = flow->degree == 1 ? n * n / 4 : (double)flow->field.term_count * (flow->degree + 1);
    return 30 + 6 * n + field + (flow->walls.plain ? 0 : 3 * n * flow->walls.m);
}

static bool land(double *x, Flow *flow)
{
    walls_project(&flow->walls, x, NULL);
    return vector_normalise(x, flow->n) > 1e-9;
}

void flow_start(double *x, Flow *flow, int index)
{
    const int n = flow->n;
    vector_zero(x, n);
    x[index % n] = 1;
    for (int attempt = 0; (attempt == 0 && index >= n) || (attempt < 200 && !land(x, flow)); attempt++) {
        random_direction(x, n, &flow->seed);
        const double lift = (4 * random_uniform(&flow->seed) - 2) / sqrt(n);
        for (int wall = 0; wall < flow->walls.m; wall++)
            vector_add(x, lift + 0.01 * attempt, flow->walls.normals + (size_t)wall * n, n);
    }
}

/* The power method on J'J. The point is blurred, since a Jacobian may vanish on a face. */
double flow_speed(Flow *flow, const double *x)
{
    if (flow->linear_speed > 0)
        return flow->linear_speed;
    const int n = flow->n;
    double *v = flow->scratch, *image = v + n, *jacobian = v + (size_t)4 * n, speed = 0;
    uint64_t seed = 1;
    random_direction(v, n, &seed);
    vector_copy(image, x, n);
    vector_add(image, 0.2, v, n);
    field_jacobian(jacobian, &flow->field, image);
    for (int step = 0; step < POWER_STEPS; step++) {
        matrix_apply(image, jacobian, v, n, n);
        for (int j = 0; j < n; j++)
            v[j] = vector_dot(image, jacobian + (size_t)j * n, n);
        speed = sqrt(vector_normalise(v, n));
    }
    if (flow->degree == 1)
        flow->linear_speed = speed;
    return speed > 0 ? speed : 1;
}

/* The midpoint rule, with each stage projected on the cone. Returns the factor by which x grew. */
static double step(Flow *flow, double *x, double time)
{
    const int n = flow->n;
    double *middle = flow->scratch, *velocity = middle + n;
    field_evaluate(velocity, &flow->field, x);
    for (int i = 0; i < n; i++)
        middle[i] = x[i] + time / 2 * velocity[i];
    walls_project(&flow->walls, middle, NULL);
    field_evaluate(velocity, &flow->field, middle);
    vector_add(x, time, velocity, n);
    walls_project(&flow->walls, x, NULL);
    return vector_normalise(x, n);
}

/* The mean is weighted by a smooth bump, under which the rise and fall within each turn of a spiral cancel. */
double flow_follow(Flow *flow, double *x, int steps, double fraction, double *speed)
{
    double growth = 0, duration = 0;
    for (int k = 0; k < steps; k++) {
        if (k == 0 || (flow->degree > 1 && k % STEPS_PER_SPEED == 0))
            *speed = flow_speed(flow, x);
        const double time = fraction / *speed, factor = step(flow, x, time);
        if (!(factor > 0 && isfinite(factor))) {
            flow_start(x, flow, 0);
            return -*speed;
        }
        const double phase = (2.0 * k + 1) / steps - 1, bump = phase * (1 - phase);
        if (phase > 0) {
            growth += bump * bump * log(factor);
            duration += bump * bump * time;
        }
    }
    return growth / duration;
}
