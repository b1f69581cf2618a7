/* What a node will cost, from counts alone. The constants are fitted to runs on one core, and only their ratios matter
 * for the order of the lattice. */
#include "methods/estimate.h"

#include "conditions/lifted.h"
#include "methods/lp/lp.h"
#include "model/polynomial.h"
#include "proof/bounds.h"

static const double DENSE_FLOPS = 3e10;
static const double STEPS = 9;
static const double BASE_BYTES = 4e6;

/* One kind of condition, and how many there are of it. */
typedef struct {
    double count;
    slong states;
    slong lambdas;
    slong guards;
    slong field_degree; /* 0 for positivity */
    slong degree;       /* of the form, multiplier included */
} Shape;

/* A node, and its cost so far. */
typedef struct {
    const Node *node;
    const System *system;
    int group_size;
    double unknowns; /* of h */
    double seconds;
    double bytes;
} Bill;

static double forms(slong variables, slong degree)
{
    return degree < 0 ? 0 : degree == 0 ? 1 : binomial(variables + degree - 1, degree);
}

static bool has_negative_term_without(const fmpq_mpoly_t p, slong variable, const System *system)
{
    for (slong t = 0; t < fmpq_mpoly_length(p, system->ctx); t++)
        if (fmpz_sgn(p->zpoly->coeffs + t) != fmpq_sgn(p->content) &&
            fmpq_mpoly_get_term_var_exp_ui(p, t, variable, system->ctx) == 0)
            return true;
    return false;
}

/* On the orthant a wall that no mode pushes against brings no faces. */
static slong count_pushed_walls(const System *system)
{
    if (!system->orthant || system->oblique)
        return facet_count(system);
    slong pushed = 0;
    for (slong i = 0; i < system->n; i++) {
        bool pushes = false;
        for (slong k = 0; k < system->mode_count && !pushes; k++)
            pushes = has_negative_term_without(system->modes[k].f + i, i, system);
        pushed += pushes;
    }
    return pushed;
}

static slong form_degree(const Node *node, const System *system, slong field_degree)
{
    const slong step = node->method == METHOD_LP                                   ? 0
                       : node->method == METHOD_LIFTED && system->rank < system->n ? 2
                                                                                   : 1;
    return node->degree + step * node->depth + (field_degree ? field_degree - 1 + (node->r > 0 ? 2 : 0) : 0);
}

/* With free variables, a monomial with an odd number of multipliers needs room to be split into two halves. */
static bool lifted_form_has_homes(slong degree, slong field_degree, const System *system)
{
    return system->rank == system->n || system->rank == 0 || field_degree == 1 || degree / field_degree % 2 == 0;
}

bool node_applies(const Node *node, const System *system)
{
    if (node->method == METHOD_RAYS)
        return true;
    const bool lines = system->rank < system->n;
    /* An odd form changes sign along a line: V itself, or its slope. */
    if (node->degree <= 2 * node->r || (lines && node->goal == GOAL_STABLE && node->degree % 2 != 0))
        return false;
    for (slong k = 0; k < system->mode_count; k++) {
        const slong field_degree = system->modes[k].low_degree, degree = form_degree(node, system, field_degree);
        if (degree > PROOF_MAX_DEGREE)
            return false;
        const bool odd_slope = (node->degree + field_degree) % 2 == 0;
        if (lines && odd_slope && (node->method == METHOD_LIFTED || node->goal == GOAL_STABLE || system->rank == 0))
            return false;
        if (node->method == METHOD_LIFTED && !lifted_form_has_homes(degree, field_degree, system))
            return false;
    }
    return true;
}

static double count_rows(const Shape *shape, slong degree)
{
    double rows = 0;
    for (slong used = 0; used * FLINT_MAX(shape->field_degree, 1) <= degree && (used == 0 || shape->lambdas); used++)
        rows += forms(shape->lambdas, used) * forms(shape->states, degree - used * shape->field_degree);
    return rows;
}

/* The entries of all Gram matrices of a sum of the given degree. */
static double count_gram_entries(const Shape *shape, slong degree)
{
    double entries = 0;
    for (slong factors = degree % 2; factors <= degree; factors += 2) {
        const double order = count_rows(shape, (degree - factors) / 2);
        entries += binomial(shape->states + shape->lambdas, factors) * order * (order + 1) / 2;
    }
    return entries;
}

static void add_sos_cost(Bill *bill, const Shape *shape)
{
    const double rows = count_rows(shape, shape->degree);
    const double multipliers = (double)shape->lambdas * (count_rows(shape, shape->degree - 1 - shape->field_degree) +
                                                         count_rows(shape, shape->degree - 2 * shape->field_degree));
    const slong guard_degree = FLINT_MAX(shape->field_degree, 1);
    const double entries = count_gram_entries(shape, shape->degree) +
                           (double)shape->guards * count_gram_entries(shape, shape->degree - guard_degree) *
                               forms(shape->states, guard_degree);
    const double order = rows + multipliers + fmin(bill->unknowns, rows);
    const double step =
        order * order * order / 3 / DENSE_FLOPS + 1e-8 * order * order + 3e-10 * entries * rows + 2e-7 * entries + 2e-5;
    bill->seconds += shape->count * (STEPS * step + 6e-6 * entries + 2e-4);
    bill->bytes += shape->count * (12 * order * order + 400 * entries + 4096) / sqrt(bill->group_size);
}

static void add_uniform_cost(Bill *bill, const Shape *shape)
{
    const int depth = bill->node->depth;
    /* Bisection until every edge is short makes more cells than an even grid would. */
    const double spread = depth > 0 ? fmax(1, pow(2.2, (double)shape->states - 3)) : 1;
    const double cells = exp2((double)(depth * (shape->states - 1) - shape->guards)) * spread;
    const double size = forms(shape->states, shape->degree), unknowns = bill->unknowns;
    const double rows = fmax(cells, 1) * size / (depth > 0 ? fmax(1, (double)shape->states - 1) : 1);
    bill->seconds += shape->count * (1e-4 + 3e-8 * cells * size + rows * (5e-6 + 6e-7 * unknowns) +
                                     STEPS * rows * unknowns * unknowns / DENSE_FLOPS);
    bill->bytes += shape->count * (4096 + rows * lp_bytes_per_row(unknowns)) / bill->group_size;
}

static double count_rounds(const Bill *bill)
{
    return bill->unknowns > 1 ? 5 + sqrt(bill->unknowns) : 1;
}

static void add_adaptive_cost(Bill *bill, const Shape *shape)
{
    const double size = forms(shape->states, shape->degree), forms_per_cell = (double)(1 + shape->guards);
    /* Each guard past the first drops about half of the cells. */
    const double cells = pow(1.5 + 0.6 * (double)shape->degree, (double)shape->states - 1) *
                         (1 + 0.2 * fmin(bill->node->depth, 16)) * exp2(-fmax((double)shape->guards - 1, 0));
    bill->seconds += shape->count * (count_rounds(bill) * (3e-5 + 1e-6 * size) + 3e-8 * cells * size * forms_per_cell);
    bill->bytes += shape->count * (4096 + 16 * size * (double)shape->states * forms_per_cell) / bill->group_size;
}

static void add_cost(Bill *bill, Shape shape)
{
    shape.degree = form_degree(bill->node, bill->system, shape.field_degree);
    if (count_rows(&shape, shape.degree) > PROOF_MAX_MONOMIALS)
        bill->seconds = INFINITY;
    if (bill->node->method != METHOD_LP)
        add_sos_cost(bill, &shape);
    else if (bill->node->uniform)
        add_uniform_cost(bill, &shape);
    else
        add_adaptive_cost(bill, &shape);
}

/* Decrease along one mode, or positivity for a field degree of 0. */
static void add_conditions(Bill *bill, slong field_degree, slong walls)
{
    const slong n = bill->system->n, rank = bill->system->rank, facets = facet_count(bill->system);
    const slong extra = facets - rank;
    if (bill->node->method == METHOD_LIFTED) {
        add_cost(bill, (Shape){1, n, field_degree ? facets : 0, extra, field_degree, 0});
        return;
    }
    const slong deepest = field_degree ? FLINT_MIN(FLINT_MIN(walls, rank), n - 1) : 0;
    for (slong held = 0; held <= deepest; held++) {
        const double pieces = binomial(rank - held - 1 + (extra + 1) / 2, (extra + 1) / 2);
        const double count = binomial(walls, held) * exp2((double)(n - rank)) * fmax(1, pieces);
        add_cost(bill, (Shape){count, n - held, 0, held ? held + extra : 0, field_degree, 0});
    }
}

/* The part that is dense in the unknowns of h, whatever the conditions. */
static void add_unknowns(Bill *bill)
{
    const bool adaptive = bill->node->method == METHOD_LP && !bill->node->uniform;
    const double rows = adaptive ? 6 * bill->unknowns : bill->unknowns;
    const double step = 5e-4 + rows * bill->unknowns * (bill->unknowns / DENSE_FLOPS + 1e-8);
    if (bill->unknowns > 1 || !adaptive)
        bill->seconds += (adaptive ? count_rounds(bill) : 1) * (1e-3 + STEPS * step);
    bill->bytes += BASE_BYTES + 30 * rows * bill->unknowns;
}

static Estimate add_up(Bill bill)
{
    const System *system = bill.system;
    const bool stable = bill.node->goal == GOAL_STABLE;
    const slong walls = count_pushed_walls(system);
    add_unknowns(&bill);
    if (stable)
        add_conditions(&bill, 0, walls);
    for (slong k = 0; k < (stable ? system->mode_count : 1); k++)
        add_conditions(&bill, system->modes[k].low_degree, walls);
    return (Estimate){isnan(bill.seconds) ? INFINITY : bill.seconds, isnan(bill.bytes) ? INFINITY : bill.bytes};
}

Estimate node_estimate(const Node *node, const System *system, int group_size)
{
    if (node->method == METHOD_RAYS)
        return (Estimate){0, BASE_BYTES + 200 * (double)(system->n * (system->linear ? 1 : system->n + system->m))};
    return add_up((Bill){node, system, group_size, .unknowns = forms(system->n, node->degree)});
}

Estimate node_estimate_for_candidate(const Node *node, const System *system)
{
    return add_up((Bill){node, system, 1, .unknowns = 1});
}
