/* The cells of a bisection tree in floating point, from the root down to the present one. */
#ifndef CONELYAP_METHODS_LP_CELL_H
#define CONELYAP_METHODS_LP_CELL_H

#include "proof/bernstein.h"

typedef struct {
    double *points; /* each vertex in the root's barycentric coordinates */
    double *forms;  /* the Bernstein coefficients of the form, and then of each live guard */
    int guard_count;
    int *guards; /* the live guards' numbers; a guard without a negative coefficient is of no further use */
} Cell;

typedef struct {
    const Condition *condition;
    Layout *layout;
    slong size; /* coefficients per form */
    slong vertices;
    int capacity;
    Cell **cells; /* by level; the root is level 0 */
} Descent;

typedef struct {
    int first;
    int second;
    double length; /* squared, with the root's edges at 1; 0 when there is no edge */
} Edge;

/* Sets up the root's guards, for functions of the given r and degree. Its form is zero. */
void descent_init(Descent *descent, const Condition *condition, slong r, slong degree, Layout **layouts);
void descent_clear(Descent *descent);

/* Frees all but the first levels. */
void descent_trim(Descent *descent, int levels);

void descent_set_function(Descent *descent, const Function *function);

/* Makes the next level the half that keeps one end of the edge, and returns it. */
Cell *descent_halve(Descent *descent, int level, int kept, int moved);

/* The number of a guard that is <= 0 on the whole cell, or -1. */
int cell_dropping_guard(const Descent *descent, const Cell *cell);

static inline const double *cell_guard(const Descent *descent, const Cell *cell, int live)
{
    return cell->forms + (1 + live) * descent->size;
}

bool cell_vertex_meets_guards(const Descent *descent, const Cell *cell, slong vertex);

/* The longest edge among the vertices that occur in either monomial, or among all when they are NULL. */
Edge cell_longest_edge(const Descent *descent, const Cell *cell, const unsigned char *one, const unsigned char *other);

/* Whether depth k lets the edge be halved: cells may go down to 2^-k of the first diameter. */
bool edge_may_split(Edge edge, int depth);

#endif
