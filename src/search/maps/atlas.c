#include "search/maps/atlas.h"

#include "model/limits.h"

enum { MOST_HINTS = 2, LONGEST_HINT = 1 << 16, PLACE_BYTES = 6 * FAMILY_MOST_PARAMETERS + 1 };

/* Of the reader's limits; the rest is for the steps that are still running. */
static const double FULL = 0.9;

void atlas_init(Atlas *atlas, const Grid *grid)
{
    Span whole = {0};
    for (slong j = 0; j < grid->family->count; j++)
        whole.high[j] = grid->resolution;
    *atlas = (Atlas){.grid = grid,
                     .root = grid_cell(whole, 0),
                     .cells = 1,
                     .corners = json_object(),
                     .proofs = json_array(),
                     .numbers = json_object()};
}

void atlas_clear(Atlas *atlas)
{
    grid_prune(&atlas->root);
    json_decref(atlas->corners);
    json_decref(atlas->proofs);
    json_decref(atlas->numbers);
}

static int count_corners(const Atlas *atlas)
{
    return 1 << atlas->grid->family->count;
}

/* Six letters for each step, as printf would cost more than the rest of a cell. */
static void name_corner(char place[PLACE_BYTES], const Atlas *atlas, const GridCell *cell, int corner)
{
    for (slong j = 0; j < atlas->grid->family->count; j++)
        for (int shift = 0; shift < 24; shift += 4)
            *place++ = (char)('a' + ((corner >> j & 1 ? cell->span.high : cell->span.low)[j] >> shift & 15));
    *place = '\0';
}

void atlas_get_corners(char corners[MOST_CORNERS + 1], const Atlas *atlas, const GridCell *cell)
{
    char place[PLACE_BYTES];
    for (int corner = 0; corner < count_corners(atlas); corner++) {
        name_corner(place, atlas, cell, corner);
        const json_t *seen = json_object_get(atlas->corners, place);
        corners[corner] = (char)(seen ? json_integer_value(seen) : CORNER_UNSEEN);
    }
    corners[count_corners(atlas)] = '\0';
}

void atlas_set_corners(Atlas *atlas, const GridCell *cell, const char *corners)
{
    char place[PLACE_BYTES];
    for (int corner = 0; corner < count_corners(atlas) && corners[corner]; corner++) {
        name_corner(place, atlas, cell, corner);
        if (corners[corner] != CORNER_UNSEEN && !json_object_get(atlas->corners, place))
            json_object_set_new_nocheck(atlas->corners, place, json_integer(corners[corner]));
    }
}

void atlas_ask_neighbours(const Atlas *atlas, GridCell *cell)
{
    for (int side = 0; side < 2 * atlas->grid->family->count; side++) {
        const GridCell *neighbour = grid_neighbour(&atlas->root, &cell->span, side / 2, side % 2);
        if (!neighbour || neighbour->proof == NO_PROOF || neighbour->goal != cell->goal)
            continue;
        cell->favourites[cell->goal] = FLINT_MAX(cell->favourites[cell->goal], neighbour->favourites[cell->goal]);
    }
}

json_t *atlas_hints(const Atlas *atlas, const GridCell *cell, const char *corners)
{
    json_t *hints = json_array();
    for (int side = 0; side < 2 * atlas->grid->family->count && json_array_size(hints) < MOST_HINTS; side++) {
        const GridCell *neighbour = grid_neighbour(&atlas->root, &cell->span, side / 2, side % 2);
        if (!neighbour || neighbour->proof == NO_PROOF)
            continue;
        json_t *text = json_array_get(atlas->proofs, neighbour->proof);
        if (text != json_array_get(hints, 0) && json_string_length(text) <= LONGEST_HINT &&
            corners_allow(corners, neighbour->goal))
            json_array_append(hints, text);
    }
    return hints;
}

void atlas_prove(Atlas *atlas, GridCell *cell, json_t *proof, Goal goal)
{
    const char *text = json_string_value(proof);
    const json_t *known = json_object_get(atlas->numbers, text);
    cell->proof = (int)(known ? (size_t)json_integer_value(known) : json_array_size(atlas->proofs));
    cell->goal = goal;
    atlas->shares[goal] += grid_share(atlas->grid, &cell->span);
    if (known)
        return;
    json_object_set_new_nocheck(atlas->numbers, text, json_integer(cell->proof));
    json_array_append(atlas->proofs, proof);
    long values = 0;
    for (size_t i = 0, length = json_string_length(proof); i < length; i++)
        values += 4 * (text[i] == '[') + 4 * (text[i] == '{') + (text[i] == ',');
    atlas->values += (double)values;
    atlas->bytes += 1.5 * (double)json_string_length(proof);
}

/* An edge whose ends differ crosses a border. Halving across such edges leaves long cells along it, and so few. */
static double merit_of_halving(const Atlas *atlas, const GridCell *cell, const char *corners, int j)
{
    int crossing = 0, seen = 0;
    for (int corner = 0; corner < count_corners(atlas); corner++) {
        const char one = corners[corner], other = corners[corner ^ 1 << j];
        seen += one != CORNER_UNSEEN && other != CORNER_UNSEEN;
        crossing += one != CORNER_UNSEEN && other != CORNER_UNSEEN && one != other;
    }
    const int width = cell->span.high[j] - cell->span.low[j];
    return width < 2 ? 0 : width * (1 + (seen ? 3.0 * crossing / seen : 0));
}

int atlas_choose_halving(const Atlas *atlas, const GridCell *cell)
{
    char corners[MOST_CORNERS + 1];
    atlas_get_corners(corners, atlas, cell);
    int best = -1;
    double greatest = 0;
    for (int j = 0; j < atlas->grid->family->count; j++) {
        const double merit = merit_of_halving(atlas, cell, corners, j);
        best = merit > greatest ? j : best;
        greatest = fmax(greatest, merit);
    }
    return best;
}

bool atlas_is_full(const Atlas *atlas)
{
    const double cells = (double)atlas->cells, count = (double)atlas->grid->family->count;
    return atlas->values + cells * (12 + 6 * count) > FULL * LIMIT_RESULT_VALUES ||
           atlas->bytes + cells * (80 + 100 * count) > FULL * LIMIT_RESULT_BYTES;
}

static void describe_cells(json_t *cells, const json_t *proofs, const Atlas *atlas, const GridCell *cell,
                           ParameterBox *box)
{
    if (cell->halves) {
        describe_cells(cells, proofs, atlas, cell->halves, box);
        describe_cells(cells, proofs, atlas, cell->halves + 1, box);
        return;
    }
    grid_box(box, atlas->grid, &cell->span);
    json_t *json = json_pack("{so ss}", "box", parameter_box_to_json(box, atlas->grid->family), "verdict", "unknown");
    if (cell->proof != NO_PROOF) {
        const json_t *proof = json_array_get(proofs, cell->proof);
        json_object_update_new(json, json_pack("{sO sO* si}", "verdict", json_object_get(proof, "verdict"), "scope",
                                               json_object_get(proof, "scope"), "proof", cell->proof));
    }
    json_array_append_new(cells, json);
}

void atlas_describe(json_t *result, const Atlas *atlas)
{
    json_t *cells = json_array(), *proofs = json_array();
    for (size_t i = 0; i < json_array_size(atlas->proofs); i++)
        json_array_append_new(proofs, json_loads(json_string_value(json_array_get(atlas->proofs, i)), 0, NULL));
    ParameterBox box;
    parameter_box_init(&box);
    describe_cells(cells, proofs, atlas, &atlas->root, &box);
    parameter_box_clear(&box);
    json_object_set_new(result, "cells", cells);
    json_object_set_new(result, "proofs", proofs);
}
