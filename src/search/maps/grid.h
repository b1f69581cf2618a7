/* The cells of a map: a tree of halvings on a grid of `resolution` steps along each range. */
#ifndef CONELYAP_SEARCH_MAPS_GRID_H
#define CONELYAP_SEARCH_MAPS_GRID_H

#include <stdint.h>

#include "model/family.h"

enum {
    GRID_MOST_STEPS = 1 << 20,
    GRID_MOST_LEVELS = 20 * FAMILY_MOST_PARAMETERS + 1,
    GRID_KEY_BYTES = 256,
    NO_PROOF = -1
};

typedef struct {
    const Family *family;
    int resolution;
} Grid;

/* In steps of the grid. */
typedef struct {
    int low[FAMILY_MOST_PARAMETERS];
    int high[FAMILY_MOST_PARAMETERS];
} Span;

typedef struct GridCell {
    Span span;
    int level;               /* the halvings that led to it */
    struct GridCell *halves; /* two, or NULL for a cell of the map */
    struct GridCell *next;   /* in its queue */
    int proof;               /* by number, or NO_PROOF */
    bool looked;             /* it has had its first look */
    bool rechecking;         /* its present step is to check a proof from the checkpoint */
    bool doubtful;           /* a corner seems to lie on a border of stability */
    int setbacks;            /* its ancestors in a row that failed although their corners agreed */
    int goal;                /* of its present rung */
    int rung;
    int favourites[2];   /* per goal, the rung that proved it or a neighbour; or -1 */
    uint64_t settled[2]; /* per goal, the rungs that are ruled out, tried or passed over */
} GridCell;

void grid_box(ParameterBox *box, const Grid *grid, const Span *span);

/* The share of the whole box. */
double grid_share(const Grid *grid, const Span *span);

/* Names the span by fractions of the ranges, so that other resolutions give it the same name. Returns the length. */
int grid_name(char name[GRID_KEY_BYTES], const Grid *grid, const Span *span);

GridCell grid_cell(Span span, int level);

/* Halves the cell along that parameter, in which it is more than one step wide. */
void grid_halve(GridCell *cell, int parameter);

/* The cell of the map beyond the middle of a side, or NULL at the border. */
const GridCell *grid_neighbour(const GridCell *root, const Span *span, int parameter, bool upper);

/* Frees all that is below the cell. */
void grid_prune(GridCell *cell);

/* The waiting cells, the coarsest first. All zeros are an empty one. */
typedef struct {
    GridCell *first[GRID_MOST_LEVELS];
    GridCell *last[GRID_MOST_LEVELS];
    long count;
} CellQueue;

/* A cell that has been looked at goes ahead of the others of its level, so that they can use its proof. */
void queue_add(CellQueue *queue, GridCell *cell);
GridCell *queue_take(CellQueue *queue);

#endif
