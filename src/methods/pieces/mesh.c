#include "methods/pieces/mesh.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <stdlib.h>

#include "flow/algebra.h"
#include "flow/balance.h"
#include "model/number.h"

static const double SHORTEST_EDGE = 1e-6;
static const double SLIVER = 1.5;      /* a neighbouring edge may be so many times as long as one that is halved */
static const double LEAST_NEED = 1e-3; /* relative to the greatest */

typedef struct {
    int a;
    int b;
    double length;
    double need;
} MeshEdge;

static double *point_of(const Mesh *mesh, slong vertex)
{
    return mesh->points + vertex * mesh->pieces.fan.n;
}

/* Sets `scale` to a short number that brings the vector near unit length. */
static void find_scale(fmpq_t scale, const Mesh *mesh, const fmpq *vector)
{
    const slong n = mesh->pieces.fan.n;
    slong size = WORD_MIN;
    for (slong i = 0; i < n; i++)
        if (!fmpq_is_zero(vector + i))
            size = FLINT_MAX(size, exact_exponent(vector + i) - mesh->frame.units[i]);
    double length = 0;
    for (slong i = 0; i < n; i++)
        length = hypot(length, exact_round(vector + i, -size - mesh->frame.units[i]));
    int exponent;
    const double mantissa = frexp(1 / length, &exponent);
    exact_set(scale, round(8 * mantissa), exponent - 3 - size);
}

static void round_vertex(Mesh *mesh, slong vertex)
{
    const Fan *fan = &mesh->pieces.fan;
    mesh->points = flint_realloc(mesh->points, (size_t)(fan->vertex_count * fan->n) * sizeof(double));
    for (slong i = 0; i < fan->n; i++)
        point_of(mesh, vertex)[i] = exact_round(fan->vertices[vertex] + i, -mesh->frame.units[i]);
    vector_normalise(point_of(mesh, vertex), (int)fan->n);
}

/* Scales the two weights, so that the new vertex has about unit length. */
static bool split(Mesh *mesh, int a, int b, fmpq *weights)
{
    Fan *fan = &mesh->pieces.fan;
    fmpq *sum = _fmpq_vec_init(fan->n + 1), *scale = sum + fan->n;
    for (slong i = 0; i < fan->n; i++) {
        fmpq_mul(sum + i, weights, fan->vertices[a] + i);
        fmpq_addmul(sum + i, weights + 1, fan->vertices[b] + i);
    }
    find_scale(scale, mesh, sum);
    fmpq_mul(weights, weights, scale);
    fmpq_mul(weights + 1, weights + 1, scale);
    _fmpq_vec_clear(sum, fan->n + 1);
    if (!fan_split(fan, a, b, weights))
        return false;
    round_vertex(mesh, fan->vertex_count - 1);
    json_array_append_new(mesh->splits,
                          json_pack("[iioo]", a, b, number_to_json(weights), number_to_json(weights + 1)));
    return true;
}

/* The longest edge of the simplex whose ends have opposite signs; or, without signs, of all. */
static MeshEdge longest_edge(const Mesh *mesh, const FanSimplex *simplex, const int *signs)
{
    MeshEdge longest = {.length = -1};
    for (int i = 0; i < simplex->size; i++)
        for (int j = i + 1; j < simplex->size; j++) {
            const int a = simplex->vertices[i], b = simplex->vertices[j];
            const double length = vector_distance(point_of(mesh, a), point_of(mesh, b), (int)mesh->pieces.fan.n);
            if (length > longest.length + 1e-12 && (!signs || signs[a] * signs[b] < 0))
                longest = (MeshEdge){a, b, length, 0};
        }
    return longest;
}

/* Splits each edge that crosses the hyperplane, at the crossing. The new vertices have the sign 0. */
static bool cut(Mesh *mesh, const fmpq *normal)
{
    const Fan *fan = &mesh->pieces.fan;
    const slong count = fan->vertex_count;
    fmpq *heights = _fmpq_vec_init(count + 2), *weights = heights + count;
    int *signs = ZEROS(int, count + FAN_MAX_VERTICES);
    for (slong v = 0; v < count; v++) {
        _fmpq_vec_dot(heights + v, normal, fan->vertices[v], fan->n);
        signs[v] = fmpq_sgn(heights + v);
    }
    bool fits = true;
    for (slong s = 0; fits && s < fan->count; s++)
        for (MeshEdge edge; fits && (edge = longest_edge(mesh, fan->items + s, signs)).length >= 0;) {
            fmpq_abs(weights, heights + edge.b);
            fmpq_abs(weights + 1, heights + edge.a);
            fits = split(mesh, edge.a, edge.b, weights);
        }
    _fmpq_vec_clear(heights, count + 2);
    flint_free(signs);
    return fits;
}

bool mesh_init(Mesh *mesh, const System *system, slong degree, Error *error)
{
    *mesh = (Mesh){0};
    if (!pieces_init(&mesh->pieces, system, degree, error))
        return false;
    const Fan *fan = &mesh->pieces.fan;
    const Zones *zones = &mesh->pieces.zones;
    balance_frame(&mesh->frame, zones->cone);
    mesh->scales = json_array();
    mesh->splits = json_array();
    fmpq_t scale;
    fmpq_init(scale);
    for (slong v = 0; v < fan->vertex_count; v++) {
        find_scale(scale, mesh, fan->vertices[v]);
        for (slong i = 0; i < fan->n; i++)
            fmpq_mul(fan->vertices[v] + i, fan->vertices[v] + i, scale);
        json_array_append_new(mesh->scales, number_to_json(scale));
        round_vertex(mesh, v);
    }
    fmpq_clear(scale);
    bool fits = true;
    for (slong row = 0; fits && row < fmpq_mat_nrows(zones->borders); row++)
        fits = cut(mesh, fmpq_mat_entry(zones->borders, row, 0));
    if (!fits)
        mesh_clear(mesh);
    return fits || error_set(error, ERROR_INPUT, "the contacts need more than %d simplices", FAN_MAX_SIMPLICES);
}

void mesh_clear(Mesh *mesh)
{
    frame_clear(&mesh->frame);
    pieces_clear(&mesh->pieces);
    flint_free(mesh->points);
    json_decref(mesh->scales);
    json_decref(mesh->splits);
}

static int by_falling_need(const void *one, const void *other)
{
    const MeshEdge *a = one, *b = other;
    if (a->need != b->need)
        return a->need < b->need ? 1 : -1;
    return a->a != b->a ? a->a - b->a : a->b - b->b;
}

/* The longest edge among the simplices that have this one; its length is negative if none has it any more. */
static MeshEdge longest_around(const Mesh *mesh, MeshEdge edge)
{
    const Fan *fan = &mesh->pieces.fan;
    MeshEdge longest = {.length = -1};
    for (const FanSimplex *simplex = fan->items; simplex < fan->items + fan->count; simplex++)
        if (fan_simplex_position(simplex, edge.a) >= 0 && fan_simplex_position(simplex, edge.b) >= 0) {
            const MeshEdge own = longest_edge(mesh, simplex, NULL);
            longest = own.length > longest.length ? own : longest;
        }
    return longest;
}

/* Much longer edges nearby go first, as in Rivara's bisection, or the neighbours would become slivers. */
static bool halve(Mesh *mesh, MeshEdge edge)
{
    MeshEdge longest;
    while ((longest = longest_around(mesh, edge)).length > SLIVER * edge.length)
        if (!halve(mesh, longest))
            return false;
    if (longest.length < 0)
        return true;
    fmpq weights[2] = {{1, 1}, {1, 1}};
    const bool fits = split(mesh, edge.a, edge.b, weights);
    fmpq_clear(weights);
    fmpq_clear(weights + 1);
    return fits;
}

bool mesh_refine(Mesh *mesh, const double *needs, slong wanted)
{
    const Fan *fan = &mesh->pieces.fan;
    const slong count = fan->count;
    MeshEdge *edges = ZEROS(MeshEdge, count);
    for (slong s = 0; s < count; s++) {
        edges[s] = longest_edge(mesh, fan->items + s, NULL);
        edges[s].need = edges[s].length > SHORTEST_EDGE ? needs[s] * edges[s].length : 0;
    }
    qsort(edges, (size_t)count, sizeof *edges, by_falling_need);
    bool fits = true;
    for (slong s = 0; fits && s < count && fan->count < wanted && edges[s].need > LEAST_NEED * edges[0].need; s++)
        fits = halve(mesh, edges[s]);
    flint_free(edges);
    return fan->count > count;
}

json_t *mesh_to_json(const Mesh *mesh)
{
    const Pieces *pieces = &mesh->pieces;
    return json_pack("{ss sI sO sO so}", "kind", "pieces", "degree", (json_int_t)pieces->degree, "scales", mesh->scales,
                     "splits", mesh->splits, "coefficients", numbers_to_json(pieces->coefficients, pieces->count));
}
