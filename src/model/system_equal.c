#include "model/system.h"

/* Whether row i of a is a positive multiple of row k of b; with `columns`, the same for columns. */
static bool same_direction(const fmpq_mat_t a, slong i, const fmpq_mat_t b, slong k, bool columns)
{
    fmpq_t ratio, scaled;
    fmpq_init(ratio);
    fmpq_init(scaled);
    bool same = true;
    for (slong j = 0; same && j < (columns ? fmpq_mat_nrows(a) : fmpq_mat_ncols(a)); j++) {
        const fmpq *x = columns ? fmpq_mat_entry(a, j, i) : fmpq_mat_entry(a, i, j);
        const fmpq *y = columns ? fmpq_mat_entry(b, j, k) : fmpq_mat_entry(b, k, j);
        if (fmpq_is_zero(ratio) && !fmpq_is_zero(y))
            fmpq_div(ratio, x, y);
        fmpq_mul(scaled, ratio, y);
        same = fmpq_sgn(x) == fmpq_sgn(y) && fmpq_equal(x, scaled);
    }
    fmpq_clear(scaled);
    fmpq_clear(ratio);
    return same;
}

static bool has_facet(const System *system, const System *other, slong wall)
{
    for (slong i = 0; i < system->m; i++)
        if (same_direction(system->F, i, other->F, wall, false) && same_direction(system->B, i, other->B, wall, true))
            return true;
    return false;
}

static bool has_mode(const System *system, const Mode *mode)
{
    for (slong k = 0; k < system->mode_count; k++) {
        slong i = 0;
        while (i < system->n && fmpq_mpoly_equal(system->modes[k].f + i, mode->f + i, system->ctx))
            i++;
        if (i == system->n)
            return true;
    }
    return false;
}

static bool has_modes_and_facets(const System *system, const System *other)
{
    for (slong k = 0; k < other->mode_count; k++)
        if (!has_mode(system, other->modes + k))
            return false;
    for (slong i = 0; i < other->m; i++)
        if (other->is_facet[i] && !has_facet(system, other, i))
            return false;
    return true;
}

bool system_equal(const System *a, const System *b)
{
    if (a->linear || b->linear)
        return a->linear && b->linear && linear_equal(a->linear, b->linear);
    return a->n == b->n && has_modes_and_facets(a, b) && has_modes_and_facets(b, a);
}
