#include "conditions/fan.h"

#include <flint/fmpq_vec.h>

#include "conditions/faces.h"
#include "conditions/reaction.h"
#include "model/polynomial.h"

static fmpq *add_vertex(Fan *fan)
{
    fan->vertices = flint_realloc(fan->vertices, (size_t)(fan->vertex_count + 1) * sizeof(fmpq *));
    return fan->vertices[fan->vertex_count++] = _fmpq_vec_init(fan->n);
}

static void add_row_as_vertex(Fan *fan, const fmpq_mat_t matrix, slong row, slong sign)
{
    fmpq *vertex = add_vertex(fan);
    for (slong i = 0; i < fan->n; i++)
        fmpq_mul_si(vertex + i, fmpq_mat_entry(matrix, row, i), sign);
}

bool fan_init(Fan *fan, const System *cone, const Mode *fields, Error *error)
{
    *fan = (Fan){.n = cone->n};
    if (cone->n > FAN_MAX_STATES)
        return error_set(error, ERROR_INPUT, "a piecewise function may have at most %d states", FAN_MAX_STATES);
    if (!simplices_init(&fan->roots, cone, fields, FAN_MAX_SIMPLICES, error))
        return false;
    const ConeGenerators *generators = &fan->roots.generators;
    const slong rays = fmpq_mat_nrows(generators->rays), lines = fmpq_mat_nrows(generators->lines);
    for (slong ray = 0; ray < rays; ray++)
        add_row_as_vertex(fan, generators->rays, ray, 1);
    for (slong half = 0; half < 2 * lines; half++)
        add_row_as_vertex(fan, generators->lines, half / 2, half % 2 ? -1 : 1);
    fan->items = flint_malloc((size_t)fan->roots.count * sizeof *fan->items);
    for (; fan->count < fan->roots.count; fan->count++) {
        const Simplex *root = fan->roots.items + fan->count;
        FanSimplex simplex = {.root = (int)fan->count};
        for (slong j = 0; j < root->ray_count; j++)
            simplex.vertices[simplex.size++] = (int)root->rays[j];
        for (slong line = 0; line < lines; line++)
            simplex.vertices[simplex.size++] = (int)(rays + 2 * line) + (int)(root->reversed >> line & 1);
        fan->items[fan->count] = simplex;
    }
    return true;
}

void fan_clear(Fan *fan)
{
    for (slong v = 0; v < fan->vertex_count; v++)
        _fmpq_vec_clear(fan->vertices[v], fan->n);
    flint_free(fan->vertices);
    flint_free(fan->items);
    simplices_clear(&fan->roots);
}

int fan_simplex_position(const FanSimplex *simplex, int vertex)
{
    for (int j = 0; j < simplex->size && simplex->vertices[j] <= vertex; j++)
        if (simplex->vertices[j] == vertex)
            return j;
    return -1;
}

static void replace_by_newest(FanSimplex *simplex, int old, int newest)
{
    for (int j = fan_simplex_position(simplex, old); j + 1 < simplex->size; j++)
        simplex->vertices[j] = simplex->vertices[j + 1];
    simplex->vertices[simplex->size - 1] = newest;
}

bool fan_split(Fan *fan, int a, int b, const fmpq *weights)
{
    slong *holders = flint_malloc((size_t)fan->count * sizeof *holders), count = 0;
    for (slong s = 0; s < fan->count; s++)
        if (fan_simplex_position(fan->items + s, a) >= 0 && fan_simplex_position(fan->items + s, b) >= 0)
            holders[count++] = s;
    const bool fits = fan->count + count <= FAN_MAX_SIMPLICES && fan->vertex_count < FAN_MAX_VERTICES;
    if (fits) {
        const int newest = (int)fan->vertex_count;
        fmpq *vertex = add_vertex(fan);
        for (slong i = 0; i < fan->n; i++) {
            fmpq_mul(vertex + i, weights, fan->vertices[a] + i);
            fmpq_addmul(vertex + i, weights + 1, fan->vertices[b] + i);
        }
        fan->items = flint_realloc(fan->items, (size_t)(fan->count + count) * sizeof *fan->items);
        for (slong h = 0; h < count; h++, fan->count++) {
            fan->items[fan->count] = fan->items[holders[h]];
            replace_by_newest(fan->items + holders[h], b, newest);
            replace_by_newest(fan->items + fan->count, a, newest);
        }
    }
    flint_free(holders);
    return fits;
}

void fan_generators(fmpq_mat_t generators, const Fan *fan, const FanSimplex *simplex)
{
    fmpq_mat_init(generators, fan->n, simplex->size);
    for (slong i = 0; i < fan->n; i++)
        for (slong j = 0; j < simplex->size; j++)
            fmpq_set(fmpq_mat_entry(generators, i, j), fan->vertices[simplex->vertices[j]] + i);
}

/* (G' G)^-1 G' */
void fan_coordinates(fmpq_mat_t coordinates, const Fan *fan, const FanSimplex *simplex)
{
    fmpq_mat_t generators, transposed, negative;
    fan_generators(generators, fan, simplex);
    fmpq_mat_init(transposed, simplex->size, fan->n);
    fmpq_mat_init(negative, simplex->size, fan->n);
    fmpq_mat_init(coordinates, fan->n, fan->n);
    fmpq_mat_transpose(transposed, generators);
    if (simplex->size == fan->n)
        fmpq_mat_inv(coordinates, generators);
    else
        reaction_gain(negative, transposed, generators);
    for (slong j = 0; simplex->size < fan->n && j < simplex->size; j++)
        for (slong i = 0; i < fan->n; i++)
            fmpq_neg(fmpq_mat_entry(coordinates, j, i), fmpq_mat_entry(negative, j, i));
    fmpq_mat_clear(generators);
    fmpq_mat_clear(transposed);
    fmpq_mat_clear(negative);
}

static bool find_weights(fmpq *weights, const Fan *fan, const FanSimplex *cell, const fmpq *z)
{
    fmpq_mat_t coordinates;
    fan_coordinates(coordinates, fan, cell);
    bool inside = true;
    for (slong j = 0; inside && j < fan->n; j++) {
        _fmpq_vec_dot(weights + j, fmpq_mat_entry(coordinates, j, 0), z, fan->n);
        inside = fmpq_sgn(weights + j) >= 0;
    }
    fmpq_mat_clear(coordinates);
    return inside;
}

const FanSimplex *fan_locate(fmpq *weights, const Fan *fan, const fmpq *point)
{
    for (const FanSimplex *cell = fan->items; cell < fan->items + fan->count; cell++)
        if (cell->size == fan->n && find_weights(weights, fan, cell, point))
            return cell;
    return NULL;
}

/* The velocity of a face lies in its span, so it has weights too. */
void fan_condition_init(Condition *condition, const Fan *fan, const FanSimplex *simplex, const Mode *field)
{
    fmpq_mat_t generators, coordinates;
    fan_generators(generators, fan, simplex);
    fan_coordinates(coordinates, fan, simplex);
    face_part_condition_init(condition, &fan->roots, fan->roots.items + simplex->root, generators, field);
    fmpq_mpoly_struct *velocity = condition->v;
    condition->v = condition_combine(condition, coordinates, velocity);
    polynomials_destroy(velocity, fan->n, condition->ctx);
    for (slong j = 0; j < fan->n; j++)
        if (j < simplex->size)
            fmpq_mpoly_gen(condition->x + j, j, condition->ctx);
        else
            fmpq_mpoly_zero(condition->x + j, condition->ctx);
    fmpq_mat_clear(generators);
    fmpq_mat_clear(coordinates);
}
