#include "conditions/faces.h"

#include "conditions/reaction.h"
#include "model/polynomial.h"

/* On one face both are linear in f:  v = velocity f,  and the guards are  guards f. */
typedef struct {
    fmpq_mat_t velocity;
    fmpq_mat_t guards;
} Reaction;

/* Lists the walls that hold the simplex, and returns their number. */
static slong find_walls(slong *walls, const Simplices *simplices, const Simplex *simplex)
{
    slong count = 0;
    for (slong wall = 0; wall < simplices->system->m; wall++)
        if (simplices->system->is_facet[wall] && simplex_is_on_wall(simplices, simplex, wall))
            walls[count++] = wall;
    return count;
}

/* For independent walls I:  lambda = -(F_I B_I)^-1 F_I f,  v = f + B_I lambda,  and the guards are lambda. */
static void reflect(Reaction *reaction, const System *system, const slong *walls, slong count)
{
    fmpq_mat_t rows, columns;
    reaction_walls(rows, columns, system, walls, count);
    fmpq_mat_init(reaction->guards, count, system->n);
    reaction_gain(reaction->guards, rows, columns);
    fmpq_mat_init(reaction->velocity, system->n, system->n);
    fmpq_mat_mul(reaction->velocity, columns, reaction->guards);
    for (slong i = 0; i < system->n; i++)
        fmpq_add_si(fmpq_mat_entry(reaction->velocity, i, i), fmpq_mat_entry(reaction->velocity, i, i), 1);
    fmpq_mat_clear(rows);
    fmpq_mat_clear(columns);
}

/* Initialises the matrix whose rows are the extreme rays that leave one of the walls. */
static void rays_outside(fmpq_mat_t outside, const Simplices *simplices, const slong *walls, slong count)
{
    const System *system = simplices->system;
    slong *chosen = flint_malloc(fmpq_mat_nrows(simplices->generators.rays) * sizeof *chosen), rows = 0;
    for (slong ray = 0; ray < fmpq_mat_nrows(simplices->generators.rays); ray++) {
        bool inside = true;
        for (slong w = 0; w < count; w++)
            inside = inside && simplices->on_wall[ray * system->m + walls[w]];
        if (!inside)
            chosen[rows++] = ray;
    }
    fmpq_mat_init(outside, rows, system->n);
    for (slong row = 0; row < rows; row++)
        for (slong i = 0; i < system->n; i++)
            fmpq_set(fmpq_mat_entry(outside, row, i), fmpq_mat_entry(simplices->generators.rays, chosen[row], i));
    flint_free(chosen);
}

/* For dependent walls: v is the projection of f on the span of the generators, and the guards are <v - f, k> for
 * the extreme rays k outside the face. */
static void project(Reaction *reaction, const fmpq_mat_t generators, const fmpq_mat_t outside)
{
    const slong n = fmpq_mat_nrows(generators);
    fmpq_mat_t transposed, coordinates;
    fmpq_mat_init(transposed, fmpq_mat_ncols(generators), n);
    fmpq_mat_transpose(transposed, generators);
    fmpq_mat_init(coordinates, fmpq_mat_ncols(generators), n);
    reaction_gain(coordinates, transposed, generators);
    fmpq_mat_neg(coordinates, coordinates);
    fmpq_mat_init(reaction->velocity, n, n);
    fmpq_mat_mul(reaction->velocity, generators, coordinates);
    fmpq_mat_init(reaction->guards, fmpq_mat_nrows(outside), n);
    fmpq_mat_mul(reaction->guards, outside, reaction->velocity);
    fmpq_mat_sub(reaction->guards, reaction->guards, outside);
    fmpq_mat_clear(transposed);
    fmpq_mat_clear(coordinates);
}

/* Replaces the velocity f by that of the face, and adds the guards. */
static void add_reaction(Condition *condition, const Simplices *simplices, const fmpq_mat_t generators,
                         const slong *walls, slong count)
{
    const System *system = simplices->system;
    Reaction reaction;
    if (count + fmpq_mat_ncols(generators) == system->n) {
        reflect(&reaction, system, walls, count);
    } else {
        fmpq_mat_t outside;
        rays_outside(outside, simplices, walls, count);
        project(&reaction, generators, outside);
        fmpq_mat_clear(outside);
    }
    fmpq_mpoly_struct *f = condition->v;
    condition->v = condition_combine(condition, reaction.velocity, f);
    condition->guards = condition_combine(condition, reaction.guards, f);
    condition->guard_count = fmpq_mat_nrows(reaction.guards);
    polynomials_destroy(f, system->n, condition->ctx);
    fmpq_mat_clear(reaction.velocity);
    fmpq_mat_clear(reaction.guards);
}

void face_part_condition_init(Condition *condition, const Simplices *simplices, const Simplex *simplex,
                              const fmpq_mat_t generators, const Mode *field)
{
    condition_init(condition, simplices->system, generators, fmpq_mat_ncols(generators));
    if (field) {
        slong *walls = flint_malloc((simplices->system->m + 1) * sizeof *walls);
        const slong count = find_walls(walls, simplices, simplex);
        condition->field_degree = field->low_degree;
        condition->v = condition_field(condition, field->f);
        if (count > 0)
            add_reaction(condition, simplices, generators, walls, count);
        flint_free(walls);
    }
}

void face_condition_init(Condition *condition, const Simplices *simplices, const Simplex *simplex, const Mode *field,
                         const Frame *frame)
{
    fmpq_mat_t generators;
    simplex_generators(generators, simplices, simplex);
    frame_normalise(generators, frame);
    face_part_condition_init(condition, simplices, simplex, generators, field);
    fmpq_mat_clear(generators);
}
