/* What a map has found so far: its cells, their proofs, and how the members at their corners behave. */
#ifndef CONELYAP_SEARCH_MAPS_ATLAS_H
#define CONELYAP_SEARCH_MAPS_ATLAS_H

#include "methods/maps/cell.h"
#include "search/maps/grid.h"

typedef struct {
    const Grid *grid;
    GridCell root;
    long cells;
    json_t *corners;  /* by place */
    json_t *proofs;   /* as texts, which take a tenth of the room */
    json_t *numbers;  /* of the proofs, by text */
    double shares[2]; /* proved, per goal */
    double values;    /* of the result, as its reader counts them */
    double bytes;
} Atlas;

void atlas_init(Atlas *atlas, const Grid *grid);
void atlas_clear(Atlas *atlas);

/* The cell's corners, as methods/maps/cell.h spells them. */
void atlas_get_corners(char corners[MOST_CORNERS + 1], const Atlas *atlas, const GridCell *cell);
void atlas_set_corners(Atlas *atlas, const GridCell *cell, const char *corners);

/* Takes on the favourite rung of the neighbours that are proved for the cell's goal. */
void atlas_ask_neighbours(const Atlas *atlas, GridCell *cell);

/* A few proofs of the cell's neighbours that its corners leave room for, as texts. */
json_t *atlas_hints(const Atlas *atlas, const GridCell *cell, const char *corners);

/* The proof is the text of a certificate, and is borrowed. */
void atlas_prove(Atlas *atlas, GridCell *cell, json_t *proof, Goal goal);

/* The parameter whose halving parts the cell's corners best, or else its widest. -1 at the grid's resolution. */
int atlas_choose_halving(const Atlas *atlas, const GridCell *cell);

/* Whether more cells could make a result too large to be read. */
bool atlas_is_full(const Atlas *atlas);

/* Adds "cells" and "proofs". */
void atlas_describe(json_t *result, const Atlas *atlas);

#endif
