
#include "model/matrix.h"
#include "model/polyhedron.h"
#include "model/system.h"

/* Whether row i of a is a positive multiple of row k of b. */
static bool same_direction(const fmpq_mat_t a, slong i, const fmpq_mat_t b, slong k)
{
    fmpq_t ratio, scaled;
    fmpq_init(ratio);
    fmpq_init(scaled);
    bool same = true;
    for (slong j = 0; same && j < fmpq_mat_ncols(a); j++) {
        const fmpq *x = fmpq_mat_entry(a, i, j), *y = fmpq_mat_entry(b, k, j);
        if (fmpq_is_zero(ratio) && !fmpq_is_zero(y))
            fmpq_div(ratio, x, y);
        fmpq_mul(scaled, ratio, y);
        same = fmpq_sgn(x) == fmpq_sgn(y) && fmpq_equal(x, scaled);
    }
    fmpq_clear(scaled);
    fmpq_clear(ratio);
    return same;
}

/* A system's state space, without what its equalities make no difference to. All three hold rows. */
typedef struct {
    const System *system;
    fmpq_mat_t equalities; /* [E | e] in echelon form */
    fmpq_mat_t walls;      /* [F | c] */
    fmpq_mat_t pushes;     /* the columns of B */
} Space;

static void space_init(Space *space, const System *system)
{
    fmpq_mat_t equalities;
    space->system = system;
    polyhedron_init_rows(space->walls, equalities, system);
    matrix_init_echelon(space->equalities, equalities);
    matrix_project_rows(space->walls, equalities);
    matrix_init_transpose(space->pushes, system->B);
    matrix_project_rows(space->pushes, system->E);
    fmpq_mat_clear(equalities);
}

static bool has_facets(const Space *space, const Space *other)
{
    for (slong k = 0; k < other->system->walls; k++) {
        bool found = !other->system->is_facet[k];
        for (slong i = 0; !found && i < space->system->walls; i++)
            found =
                same_direction(space->walls, i, other->walls, k) && same_direction(space->pushes, i, other->pushes, k);
        if (!found)
            return false;
    }
    return true;
}

static bool same_space(const System *a, const System *b)
{
    Space one, other;
    space_init(&one, a);
    space_init(&other, b);
    const bool same =
        fmpq_mat_equal(one.equalities, other.equalities) && has_facets(&one, &other) && has_facets(&other, &one);
    MATRICES_CLEAR(one.equalities, one.walls, one.pushes, other.equalities, other.walls, other.pushes);
    return same;
}

/* Whether the contacts have the same C, c, B and diagonal entry of D. */
static bool same_contact(const System *a, slong i, const System *b, slong k)
{
    bool same = fmpq_equal(fmpq_mat_entry(a->c, i, 0), fmpq_mat_entry(b->c, k, 0)) &&
                fmpq_equal(fmpq_mat_entry(a->D, i, i), fmpq_mat_entry(b->D, k, k));
    for (slong j = 0; same && j < a->n; j++)
        same = fmpq_equal(fmpq_mat_entry(a->F, i, j), fmpq_mat_entry(b->F, k, j)) &&
               fmpq_equal(fmpq_mat_entry(a->B, j, i), fmpq_mat_entry(b->B, j, k));
    return same;
}

/* Pairs each contact with the first like it that is left, and then compares D. */
static bool same_contacts(const System *a, const System *b)
{
    slong *partner = flint_calloc(a->m + 1, sizeof(slong));
    bool *taken = flint_calloc(b->m + 1, sizeof(bool)), same = a->m - a->walls == b->m - b->walls;
    for (slong i = a->walls; same && i < a->m; i++) {
        slong k = b->walls;
        while (k < b->m && (taken[k] || !same_contact(a, i, b, k)))
            k++;
        taken[partner[i] = k] = true;
        same = k < b->m;
    }
    for (slong i = a->walls; same && i < a->m; i++)
        for (slong j = a->walls; same && j < a->m; j++)
            same = fmpq_equal(fmpq_mat_entry(a->D, i, j), fmpq_mat_entry(b->D, partner[i], partner[j]));
    flint_free(taken);
    flint_free(partner);
    return same;
}

static void cross_multiply(fmpq_mpoly_t product, const Mode *mode, slong i, const Mode *other,
                           const fmpq_mpoly_ctx_t ctx)
{
    if (other->q)
        fmpq_mpoly_mul(product, mode->f + i, other->q, ctx);
    else
        fmpq_mpoly_set(product, mode->f + i, ctx);
}

static bool same_field(const Mode *a, const Mode *b, const fmpq_mpoly_ctx_t ctx)
{
    fmpq_mpoly_t left, right;
    fmpq_mpoly_init(left, ctx);
    fmpq_mpoly_init(right, ctx);
    bool same = true;
    for (slong i = 0; same && i < fmpq_mpoly_ctx_nvars(ctx); i++) {
        cross_multiply(left, a, i, b, ctx);
        cross_multiply(right, b, i, a, ctx);
        same = fmpq_mpoly_equal(left, right, ctx);
    }
    fmpq_mpoly_clear(left, ctx);
    fmpq_mpoly_clear(right, ctx);
    return same;
}

static bool has_modes(const System *system, const System *other)
{
    for (slong k = 0; k < other->mode_count; k++) {
        bool found = false;
        for (slong i = 0; !found && i < system->mode_count; i++)
            found = same_field(system->modes + i, other->modes + k, system->ctx);
        if (!found)
            return false;
    }
    return true;
}

/* A proof holds for every equilibrium within the radius. Two enclosures of one point need not be equal, but they are
 * both short and they meet. */
static bool same_point(const System *a, const System *b)
{
    enum { SHORT_BITS = 64 };
    const Equilibrium *one = a->equilibrium, *other = b->equilibrium;
    if (!one || !other)
        return !one && !other;
    fmpq_t reach, distance;
    fmpq_init(reach);
    fmpq_init(distance);
    fmpq_add(reach, one->radius, other->radius);
    fmpq_mul_2exp(distance, reach, SHORT_BITS);
    bool same = fmpq_cmp_ui(distance, 1) < 0;
    for (slong j = 0; same && j < a->n; j++) {
        fmpq_sub(distance, one->x + j, other->x + j);
        fmpq_abs(distance, distance);
        same = fmpq_cmp(distance, reach) <= 0;
    }
    fmpq_clear(reach);
    fmpq_clear(distance);
    return same;
}

static bool names_agree(const System *a, const System *b)
{
    json_t *positions = json_object();
    for (slong j = 0; j < a->n; j++)
        json_object_set_new(positions, a->variables[j], json_integer(j));
    bool agree = true;
    for (slong j = 0; agree && j < b->n; j++) {
        const json_t *position = json_object_get(positions, b->variables[j]);
        agree = !position || json_integer_value(position) == j;
    }
    json_decref(positions);
    return agree;
}

bool system_equal(const System *a, const System *b)
{
    if (a->n != b->n || a->kind != b->kind || !names_agree(a, b))
        return false;
    if (a->kind == SYSTEM_LARGE)
        return linear_equal(a->linear, b->linear);
    return has_modes(a, b) && has_modes(b, a) && same_space(a, b) && same_contacts(a, b) && same_point(a, b);
}
