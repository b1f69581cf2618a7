/* With P the projection on the cone, a ray is a unit vector with  P(x + f(x) - rate x) = x.  P is linear once the held
 * walls are chosen, so Newton's method applies, with a fresh choice at each step. */
#include "methods/rays/newton.h"

#include <math.h>

enum { PATIENCE = 10, MAX_STEPS = 80 };
static const double LONGEST_STEP = 0.5, CONVERGED = 1e-9;

typedef struct {
    Flow *flow;
    NewtonAim aim;
    double *x;
    double rate;
    double *step;     /* n + 1: the residual, and then the change of x and of the rate */
    double *jacobian; /* n by n */
    double *matrix;   /* n + 1 by n + 1 */
} Newton;

static double find_residual(Newton *newton)
{
    Flow *flow = newton->flow;
    const int n = flow->n;
    field_evaluate(newton->step, &flow->field, newton->x);
    vector_add(newton->step, 1 - newton->rate, newton->x, n);
    if (newton->aim == AIM_ON_FACE)
        walls_react(&flow->walls, newton->step);
    else
        walls_project(&flow->walls, newton->step, NULL);
    vector_add(newton->step, -1, newton->x, n);
    newton->step[n] = 0;
    return vector_norm(newton->step, n);
}

/* The last row keeps the step orthogonal to x. Returns the length of the step, or 0 if there is none. */
static double take_step(Newton *newton)
{
    Flow *flow = newton->flow;
    const int n = flow->n;
    field_jacobian(newton->jacobian, &flow->field, newton->x);
    for (int j = 0; j < n; j++) {
        double *column = newton->matrix + (size_t)j * (n + 1);
        vector_copy(column, newton->jacobian + (size_t)j * n, n);
        column[j] += 1 - newton->rate;
        walls_react(&flow->walls, column);
        column[j] -= 1;
        column[n] = newton->x[j];
    }
    double *last = newton->matrix + (size_t)n * (n + 1);
    vector_zero(last, n + 1);
    if (newton->aim != AIM_AT_REST)
        vector_add(last, -1, newton->x, n);
    walls_react(&flow->walls, last);
    if (!matrix_solve(newton->step, 1, newton->matrix, n + 1))
        return 0;
    const double length = vector_norm(newton->step, n), damping = fmin(1, LONGEST_STEP / length);
    vector_add(newton->x, -damping, newton->step, n);
    newton->rate -= damping * newton->step[n];
    vector_normalise(newton->x, n);
    return length + fabs(newton->step[n]);
}

/* A multiple root is approached only linearly, so the iteration goes on for as long as it gains. */
static bool converge(Newton *newton)
{
    double residual = find_residual(newton);
    for (int k = 0; k < MAX_STEPS && residual > 0; k++) {
        if (residual < 1e-6 && newton->rate < -1e-2)
            return false;
        const double before = residual, length = take_step(newton);
        residual = find_residual(newton);
        if (length < 1e-14 || (k >= PATIENCE && !(residual < 0.7 * before)))
            break;
    }
    return residual < CONVERGED;
}

void ray_guess_by_newton(RayGuesses *list, const double *x, NewtonAim aim)
{
    Flow *flow = list->flow;
    const int n = flow->n;
    Newton newton = {.flow = flow, .aim = aim, .x = ZEROS(double, n), .step = ZEROS(double, n + 1)};
    newton.jacobian = ZEROS(double, n *n);
    newton.matrix = ZEROS(double, (n + 1) * (n + 1));
    vector_copy(newton.x, x, n);
    const bool nonzero = vector_normalise(newton.x, n) > 0;
    field_evaluate(newton.step, &flow->field, newton.x);
    if (aim == AIM_ON_FACE)
        walls_react(&flow->walls, newton.step);
    newton.rate = aim == AIM_AT_REST ? 0 : vector_dot(newton.step, newton.x, n);
    if (nonzero && converge(&newton))
        ray_guesses_offer(list, newton.x, newton.rate);
    flint_free(newton.x);
    flint_free(newton.step);
    flint_free(newton.jacobian);
    flint_free(newton.matrix);
}
