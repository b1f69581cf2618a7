#include "conditions/simplices.h"

#include <string.h>

/* A face is the set of its extreme rays, in rising order. */
typedef struct {
    slong count;
    slong *rays;
} RaySet;

typedef struct {
    Simplices *simplices;
    const Mode *fields;
    slong limit;
    slong capacity;
    slong *apexes; /* the rays that the triangulation has pulled so far */
} Listing;

static bool lies_on_wall(const Simplices *simplices, RaySet set, slong wall)
{
    for (slong i = 0; i < set.count; i++)
        if (!simplices->on_wall[set.rays[i] * simplices->system->m + wall])
            return false;
    return true;
}

static RaySet meet_wall(const Simplices *simplices, RaySet face, slong wall)
{
    RaySet part = {.rays = flint_malloc((face.count + 1) * sizeof(slong))};
    for (slong i = 0; i < face.count; i++)
        if (simplices->on_wall[face.rays[i] * simplices->system->m + wall])
            part.rays[part.count++] = face.rays[i];
    return part;
}

/* Whether no earlier wall holds the part without holding the face. This reaches each face by one path only. */
static bool is_first_wall_of(const Simplices *simplices, RaySet face, RaySet part, slong wall)
{
    for (slong earlier = 0; earlier < wall; earlier++)
        if (lies_on_wall(simplices, part, earlier) && !lies_on_wall(simplices, face, earlier))
            return false;
    return true;
}

static slong rank_of(const Simplices *simplices, RaySet set)
{
    const slong n = simplices->system->n;
    const slong all = fmpq_mat_nrows(simplices->generators.rays);
    if (all + fmpq_mat_nrows(simplices->generators.lines) == n || set.count <= 2)
        return set.count;
    fmpq_mat_t rays;
    fmpq_mat_init(rays, set.count, n);
    for (slong i = 0; i < set.count; i++)
        for (slong j = 0; j < n; j++)
            fmpq_set(fmpq_mat_entry(rays, i, j), fmpq_mat_entry(simplices->generators.rays, set.rays[i], j));
    const slong rank = fmpq_mat_rref(rays, rays);
    fmpq_mat_clear(rays);
    return rank;
}

/* Adds the simplex of the apexes and the base, with the lines in every choice of directions. */
static bool add_simplices(Listing *listing, slong apex_count, RaySet base)
{
    Simplices *simplices = listing->simplices;
    const slong lines = fmpq_mat_nrows(simplices->generators.lines), ray_count = apex_count + base.count;
    if (ray_count + lines == 0)
        return true;
    if (lines >= FLINT_BITS - 2 || (WORD(1) << lines) > listing->limit - simplices->count)
        return false;
    for (ulong reversed = 0; reversed < UWORD(1) << lines; reversed++) {
        if (simplices->count == listing->capacity) {
            listing->capacity = 2 * listing->capacity + 16;
            simplices->items = flint_realloc(simplices->items, listing->capacity * sizeof(Simplex));
        }
        slong *rays = flint_malloc((ray_count + 1) * sizeof *rays);
        memcpy(rays, listing->apexes, apex_count * sizeof *rays);
        memcpy(rays + apex_count, base.rays, base.count * sizeof *rays);
        simplices->items[simplices->count++] = (Simplex){ray_count, rays, reversed};
    }
    return true;
}

/* The pulling triangulation: a face is the union of the cones from its first ray over the facets without that ray. */
static bool triangulate(Listing *listing, slong apex_count, RaySet face, slong rank)
{
    const Simplices *simplices = listing->simplices;
    if (face.count == rank)
        return add_simplices(listing, apex_count, face);
    listing->apexes[apex_count] = face.rays[0];
    bool fits = true;
    for (slong wall = 0; wall < simplices->system->m && fits; wall++) {
        if (lies_on_wall(simplices, (RaySet){1, face.rays}, wall))
            continue;
        const RaySet part = meet_wall(simplices, face, wall);
        if (is_first_wall_of(simplices, face, part, wall) && rank_of(simplices, part) == rank - 1)
            fits = triangulate(listing, apex_count + 1, part, rank - 1);
        flint_free(part.rays);
    }
    return fits;
}

/* On the orthant: whether p has a negative term that does not vanish where the walls hold. */
static bool can_be_negative(const fmpq_mpoly_t p, const bool *held, const System *system)
{
    ulong *exponents = flint_malloc(system->n * sizeof *exponents);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    bool negative = false;
    for (slong t = 0; t < fmpq_mpoly_length(p, system->ctx) && !negative; t++) {
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, p, t, system->ctx);
        fmpq_mpoly_get_term_exp_ui(exponents, p, t, system->ctx);
        negative = fmpq_sgn(coefficient) < 0;
        for (slong i = 0; i < system->n && negative; i++)
            negative = !held[i] || exponents[i] == 0;
    }
    fmpq_clear(coefficient);
    flint_free(exponents);
    return negative;
}

/* On the orthant wall i pushes only where f_i < 0. If it cannot on a face, it cannot on any smaller face. */
static bool walls_can_push(const Listing *listing, RaySet face)
{
    const System *system = listing->simplices->system;
    if (!system->orthant || system->oblique)
        return true;
    bool *held = flint_malloc(system->n * sizeof *held);
    for (slong i = 0; i < system->n; i++)
        held[i] = lies_on_wall(listing->simplices, face, i);
    bool all_push = false;
    for (slong k = 0; k < system->mode_count && !all_push; k++) {
        all_push = true;
        for (slong i = 0; i < system->n && all_push; i++)
            all_push = !held[i] || can_be_negative(listing->fields[k].f + i, held, system);
    }
    flint_free(held);
    return all_push;
}

/* Lists the faces below this one whose first new wall is `first` or later. */
static bool list_smaller_faces(Listing *listing, RaySet face, slong first)
{
    const Simplices *simplices = listing->simplices;
    bool fits = true;
    for (slong wall = first; wall < simplices->system->m && fits; wall++) {
        if (lies_on_wall(simplices, face, wall))
            continue;
        const RaySet part = meet_wall(simplices, face, wall);
        if (is_first_wall_of(simplices, face, part, wall) && walls_can_push(listing, part))
            fits =
                triangulate(listing, 0, part, rank_of(simplices, part)) && list_smaller_faces(listing, part, wall + 1);
        flint_free(part.rays);
    }
    return fits;
}

static bool *find_incidences(const fmpq_mat_t rays, const System *system)
{
    const slong count = fmpq_mat_nrows(rays);
    bool *on_wall = flint_malloc((count * system->m + 1) * sizeof *on_wall);
    fmpq_t height;
    fmpq_init(height);
    for (slong ray = 0; ray < count; ray++)
        for (slong wall = 0; wall < system->m; wall++) {
            fmpq_zero(height);
            for (slong j = 0; j < system->n; j++)
                if (!fmpq_is_zero(fmpq_mat_entry(rays, ray, j)))
                    fmpq_addmul(height, fmpq_mat_entry(system->F, wall, j), fmpq_mat_entry(rays, ray, j));
            on_wall[ray * system->m + wall] = fmpq_is_zero(height);
        }
    fmpq_clear(height);
    return on_wall;
}

bool simplices_init(Simplices *simplices, const System *system, const Mode *fields, slong limit, Error *error)
{
    *simplices = (Simplices){.system = system};
    if (!cone_generators_init(&simplices->generators, system, error))
        return false;
    simplices->on_wall = find_incidences(simplices->generators.rays, system);

    RaySet cone = {.count = fmpq_mat_nrows(simplices->generators.rays)};
    cone.rays = flint_malloc((cone.count + 1) * sizeof(slong));
    for (slong i = 0; i < cone.count; i++)
        cone.rays[i] = i;
    Listing listing = {simplices, fields, limit, 0, flint_malloc(system->n * sizeof(slong))};
    bool fits = triangulate(&listing, 0, cone, system->n - fmpq_mat_nrows(simplices->generators.lines));
    simplices->full_count = simplices->count;
    fits = fits && list_smaller_faces(&listing, cone, 0);
    flint_free(listing.apexes);
    flint_free(cone.rays);
    if (!fits)
        simplices_clear(simplices);
    return fits || error_set(error, ERROR_REJECTED, "the faces of the cone need more than %ld conditions", limit);
}

void simplices_clear(Simplices *simplices)
{
    for (slong i = 0; i < simplices->count; i++)
        flint_free(simplices->items[i].rays);
    flint_free(simplices->items);
    flint_free(simplices->on_wall);
    cone_generators_clear(&simplices->generators);
}

slong simplex_dimension(const Simplices *simplices, const Simplex *simplex)
{
    return simplex->ray_count + fmpq_mat_nrows(simplices->generators.lines);
}

void simplex_generators(fmpq_mat_t generators, const Simplices *simplices, const Simplex *simplex)
{
    const ConeGenerators *cone = &simplices->generators;
    fmpq_mat_init(generators, simplices->system->n, simplex_dimension(simplices, simplex));
    for (slong i = 0; i < simplices->system->n; i++) {
        for (slong j = 0; j < simplex->ray_count; j++)
            fmpq_set(fmpq_mat_entry(generators, i, j), fmpq_mat_entry(cone->rays, simplex->rays[j], i));
        for (slong line = 0; line < fmpq_mat_nrows(cone->lines); line++)
            fmpq_mul_si(fmpq_mat_entry(generators, i, simplex->ray_count + line), fmpq_mat_entry(cone->lines, line, i),
                        simplex->reversed >> line & 1 ? -1 : 1);
    }
}

bool simplex_is_on_wall(const Simplices *simplices, const Simplex *simplex, slong wall)
{
    return lies_on_wall(simplices, (RaySet){simplex->ray_count, simplex->rays}, wall);
}
