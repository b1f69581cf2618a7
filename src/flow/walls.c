#include "flow/walls.h"

#include <math.h>

static const double DEPENDENT = 1e-13; /* a pivot of the coupling, whose diagonal is 1 */
static const double SLACK = 1e-14;     /* relative to the vector that is projected */

static void allocate(Walls *walls, int m, int n)
{
    *walls = (Walls){.n = n, .m = m};
    walls->rows = ZEROS(int, m);
    walls->normals = ZEROS(double, m *n);
    walls->offsets = ZEROS(double, m);
    walls->anchor = ZEROS(double, n);
    walls->pushes = ZEROS(double, m *n);
    walls->coupling = ZEROS(double, m *m);
    walls->units = ZEROS(double, m);
    walls->held = ZEROS(int, n);
    walls->is_held = ZEROS(bool, m);
    walls->factors = ZEROS(double, n *n);
    walls->forces = ZEROS(double, m);
    walls->scratch = ZEROS(double, 2 * n);
}

static void remove_fixed(double *v, const Walls *walls)
{
    for (int k = 0; k < walls->equalities; k++) {
        const double *fixed = walls->fixed + (size_t)k * walls->n;
        vector_add(v, -vector_dot(fixed, v, walls->n), fixed, walls->n);
    }
}

/* Gram and Schmidt's process, each step of it twice. */
static void round_equalities(Walls *walls, const System *system)
{
    const int n = walls->n, count = (int)fmpq_mat_nrows(system->E);
    walls->fixed = ZEROS(double, count *n);
    for (int k = 0; k < count; k++) {
        double *fixed = walls->fixed + (size_t)k * n;
        for (int i = 0; i < n; i++)
            fixed[i] = exact_round(fmpq_mat_entry(system->E, k, i), 0);
        const double miss = vector_dot(fixed, walls->anchor, n) + exact_round(fmpq_mat_entry(system->e, k, 0), 0);
        remove_fixed(fixed, walls);
        remove_fixed(fixed, walls);
        const double length = vector_normalise(fixed, n);
        vector_add(walls->anchor, -miss / length, fixed, n);
        walls->equalities++;
    }
}

static void couple(Walls *walls)
{
    const int n = walls->n, m = walls->m;
    for (int j = 0; j < m; j++) {
        double *normal = walls->normals + (size_t)j * n, *push = walls->pushes + (size_t)j * n;
        walls->offsets[j] += vector_dot(normal, walls->anchor, n);
        remove_fixed(normal, walls);
        remove_fixed(push, walls);
        const double length = vector_normalise(normal, n);
        walls->offsets[j] /= length;
        const double product = vector_dot(normal, push, n);
        for (int i = 0; i < n; i++)
            push[i] /= product;
        walls->units[j] /= product;
    }
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++)
            walls->coupling[i * m + j] = walls_gap(walls, i, walls->pushes + (size_t)j * n);
}

static void round_wall(Walls *walls, int wall, const System *system, const int *shifts)
{
    const int n = walls->n, row = walls->rows[wall];
    slong normal_exponent = WORD_MIN, push_exponent = WORD_MIN;
    for (int i = 0; i < n; i++) {
        if (!fmpq_is_zero(fmpq_mat_entry(system->F, row, i)))
            normal_exponent = FLINT_MAX(normal_exponent, exact_exponent(fmpq_mat_entry(system->F, row, i)));
        if (!fmpq_is_zero(fmpq_mat_entry(system->B, i, row)))
            push_exponent = FLINT_MAX(push_exponent, exact_exponent(fmpq_mat_entry(system->B, i, row)));
    }
    for (int i = 0; i < n; i++) {
        const int shift = shifts ? shifts[i] : 0;
        walls->normals[wall * n + i] = exact_round(fmpq_mat_entry(system->F, row, i), shift - normal_exponent);
        walls->pushes[wall * n + i] = exact_round(fmpq_mat_entry(system->B, i, row), -shift - push_exponent);
    }
    walls->offsets[wall] = exact_round(fmpq_mat_entry(system->c, row, 0), -normal_exponent);
    walls->units[wall] = scalbln(1, -push_exponent);
}

void walls_init(Walls *walls, const System *system, const int *shifts)
{
    int m = 0;
    for (slong row = 0; row < system->walls; row++)
        m += system->is_facet[row];
    allocate(walls, m, (int)system->n);
    round_equalities(walls, system);
    walls->plain = system->orthant && !system->oblique && walls->equalities == 0;
    for (int row = 0, wall = 0; row < system->walls; row++)
        if (system->is_facet[row]) {
            walls->rows[wall] = row;
            round_wall(walls, wall++, system, shifts);
        }
    couple(walls);
}

void walls_init_normals(Walls *walls, const double *normals, int m, int n)
{
    allocate(walls, m, n);
    vector_copy(walls->normals, normals, m * n);
    vector_copy(walls->pushes, normals, m * n);
    couple(walls);
}

void walls_clear(Walls *walls)
{
    void *arrays[] = {walls->rows,    walls->normals, walls->pushes,  walls->coupling, walls->units,
                      walls->held,    walls->is_held, walls->factors, walls->forces,   walls->scratch,
                      walls->offsets, walls->fixed,   walls->anchor};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        flint_free(arrays[i]);
}

double walls_gap(const Walls *walls, int wall, const double *v)
{
    return walls->plain ? v[wall] : vector_dot(walls->normals + (size_t)wall * walls->n, v, walls->n);
}

double walls_distance(const Walls *walls, int wall, const double *x)
{
    return walls_gap(walls, wall, x) + walls->offsets[wall];
}

static double measure(const Walls *walls, int wall, const double *v, bool is_point)
{
    return is_point ? walls_distance(walls, wall, v) : walls_gap(walls, wall, v);
}

/* Borders L U with a row and a column. The principal minors of independent walls are positive, so no pivoting is
 * needed. Returns the new pivot. */
static double extend_factors(Walls *walls, int wall)
{
    const int n = walls->n, m = walls->m, last = walls->count;
    double *lu = walls->factors, *row = lu + (size_t)last * n, pivot = 1;
    for (int i = 0; i < last; i++) {
        double above = walls->coupling[walls->held[i] * m + wall], left = walls->coupling[wall * m + walls->held[i]];
        for (int k = 0; k < i; k++) {
            above -= lu[i * n + k] * lu[k * n + last];
            left -= row[k] * lu[k * n + i];
        }
        lu[i * n + last] = above;
        row[i] = left / lu[i * n + i];
        pivot -= row[i] * above;
    }
    row[last] = pivot;
    return pivot;
}

bool walls_hold(Walls *walls, int wall)
{
    if (walls->count == walls->n || walls->is_held[wall] || !(walls->plain || extend_factors(walls, wall) > DEPENDENT))
        return false;
    walls->held[walls->count++] = wall;
    walls->is_held[wall] = true;
    return true;
}

void walls_release(Walls *walls, int wall)
{
    const int count = walls->count;
    int position = 0;
    while (walls->held[position] != wall)
        position++;
    for (int i = position; i < count; i++)
        walls->is_held[walls->held[i]] = false;
    walls->count = position;
    for (int i = position + 1; i < count; i++)
        walls_hold(walls, walls->held[i]);
}

void walls_release_all(Walls *walls)
{
    while (walls->count > 0)
        walls->is_held[walls->held[--walls->count]] = false;
}

static void react(Walls *walls, double *v, bool is_point)
{
    const int n = walls->n, count = walls->count;
    double *force = walls->scratch;
    vector_zero(walls->forces, walls->m);
    if (walls->plain) {
        for (int i = 0; i < count; i++) {
            walls->forces[walls->held[i]] = -v[walls->held[i]];
            v[walls->held[i]] = 0;
        }
        return;
    }
    remove_fixed(v, walls);
    if (is_point && walls->equalities > 0)
        vector_add(v, 1, walls->anchor, n);
    for (int i = 0; i < count; i++)
        force[i] = -measure(walls, walls->held[i], v, is_point) - vector_dot(walls->factors + (size_t)i * n, force, i);
    for (int i = count - 1; i >= 0; i--) {
        const double *diagonal = walls->factors + (size_t)i * n + i;
        force[i] = (force[i] - vector_dot(diagonal + 1, force + i + 1, count - i - 1)) / *diagonal;
        walls->forces[walls->held[i]] = force[i];
        vector_add(v, force[i], walls->pushes + (size_t)walls->held[i] * n, n);
    }
}

void walls_react(Walls *walls, double *v)
{
    react(walls, v, false);
}

void walls_settle(Walls *walls, double *x)
{
    react(walls, x, true);
}

/* A held wall that pulls, or a free one that v crosses: the worst, or else the first. -1 when there is none. */
static int find_violation(const Walls *walls, const double *v, bool is_point, const bool *touching, double slack,
                          bool first)
{
    int worst = -1;
    double least = -slack;
    for (int wall = 0; wall < walls->m && !(first && worst >= 0); wall++) {
        if (touching && !touching[wall])
            continue;
        const double margin = walls->is_held[wall] ? walls->forces[wall] : measure(walls, wall, v, is_point);
        if (margin < least) {
            least = margin;
            worst = wall;
        }
    }
    return worst;
}

static void project_on_orthant(Walls *walls, double *v, const bool *touching)
{
    walls->count = 0;
    for (int i = 0; i < walls->n; i++) {
        const bool held = v[i] < 0 && (!touching || touching[i]);
        walls->is_held[i] = held;
        walls->held[walls->count] = i;
        walls->count += held;
        walls->forces[i] = held ? -v[i] : 0;
        v[i] = held ? 0 : v[i];
    }
}

/* The wall's push is a combination of the held ones. It replaces the first that has a positive share in it, which is
 * the exchange step of the criss-cross method. `v` is spare room. */
static bool exchange(Walls *walls, int wall, double *v)
{
    vector_copy(v, walls->pushes + (size_t)wall * walls->n, walls->n);
    walls_react(walls, v);
    for (int other = 0; other < walls->m; other++)
        if (walls->forces[other] < -sqrt(DEPENDENT)) {
            walls_release(walls, other);
            return walls_hold(walls, wall);
        }
    return false;
}

/* Principal pivoting. Murty's rule of the first violation cannot cycle, but is slow, so it comes second. A wall that
 * depends on the held ones is parallel to a vector as they are, so only a point can need an exchange. */
static void project(Walls *walls, double *v, bool is_point, const bool *touching)
{
    if (walls->plain) {
        project_on_orthant(walls, v, touching);
        return;
    }
    double *given = walls->scratch + walls->n;
    vector_copy(given, v, walls->n);
    for (int i = walls->count - 1; touching && i >= 0; i--)
        if (i < walls->count && !touching[walls->held[i]])
            walls_release(walls, walls->held[i]);
    const double size = vector_largest(v, walls->n);
    for (int step = 0;; step++) {
        react(walls, v, is_point);
        const double slack = SLACK * (is_point ? fmax(size, vector_largest(v, walls->n)) : size);
        const int wall = find_violation(walls, v, is_point, touching, slack, step > 3 * walls->n);
        if (wall < 0 || step > 50 * walls->n + 100)
            return;
        if (walls->is_held[wall])
            walls_release(walls, wall);
        else if (!walls_hold(walls, wall) && !(is_point && exchange(walls, wall, v)))
            break;
        vector_copy(v, given, walls->n);
    }
    vector_copy(v, given, walls->n);
    react(walls, v, is_point);
}

void walls_project(Walls *walls, double *v, const bool *touching)
{
    project(walls, v, false, touching);
}

void walls_land(Walls *walls, double *x)
{
    project(walls, x, true, NULL);
}
