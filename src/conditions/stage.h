/* The lifted conditions of the general model: variables y about the equilibrium, in which x - x*, the multipliers and
 * the velocity are polynomials, with the guards (>= 0) and the equalities that every solution meets at almost all
 * times. docs/proofs/shaped.md gives the reasons. Stored proofs rely on the order of all three.
 *
 *   coordinates   of the states within the equalities; walls through x* come first
 *   forces        one for each row: lambda / lambda* - 1 where the row pushes at x*, and else lambda
 *   rates         of the contacts' forces, when the function uses lambda
 *   offsets       in [-1, 1], which place an irrational x* and lambda* within their enclosure */
#ifndef CONELYAP_CONDITIONS_STAGE_H
#define CONELYAP_CONDITIONS_STAGE_H

#include "model/shape.h"

typedef struct {
    slong mode;
    bool still;   /* the state space alone, without the walls' forces and without rates */
    bool near;    /* rows that are slack at x* stay so, and contacts that push there keep pushing */
    bool lambda;  /* the function uses the contacts' multipliers */
    bool idle;    /* idle walls have no force */
    bool centred; /* sets the offsets to zero, which no proof may do */
    const fmpq_mat_struct
        *axes;          /* or NULL: forms of x - x* that are the next coordinates after the walls; any are sound */
    const slong *units; /* exponents of two: n for the coordinates, then m for the forces; any are sound */
    slong pace;         /* time is scaled by this power of two */
} View;

typedef struct {
    const System *system;
    View view;
    fmpq_mpoly_ctx_t ctx;
    slong coordinates;
    slong variables;          /* without the offsets */
    bool *is_used;            /* per variable */
    bool *is_nonnegative;     /* per variable */
    fmpq_mat_t chart;         /* its rows give the coordinates from x - x* */
    fmpq_mpoly_struct *point; /* n + m: x - x*, and lambda - lambda* */
    fmpq_mpoly_struct *gaps;  /* m: w */
    fmpq_mpoly_struct *loads; /* m: lambda, up to a positive factor */
    fmpq_mpoly_struct *rates; /* per variable that a function may use: its derivative, times the denominator */
    fmpq_mpoly_t denominator;
    slong guard_count;
    fmpq_mpoly_struct *guards;
    slong equality_count;
    fmpq_mpoly_struct *equalities;
} Stage;

/* Whether the system has these conditions: it has polynomials, and an equilibrium that multipliers hold. */
bool stage_applies(const System *system);

void stage_init(Stage *stage, const System *system, View view);
void stage_clear(Stage *stage);

/* Whether the view fixes the row as it is at x*: slack, or for a contact, pushing. */
bool stage_fixes(const Stage *stage, slong row);

/* Whether the row pushes at x*, in the stage's mode. */
bool stage_pushes(const Stage *stage, slong row);

/* Adds a last guard, level - V. There is room for one. */
void stage_confine(Stage *stage, const Shape *function, const fmpq_t level);

void stage_value(fmpq_mpoly_t value, const Stage *stage, const Shape *function);

/* The derivative of a value along solutions, times the denominator. */
void stage_slope(fmpq_mpoly_t slope, const Stage *stage, const fmpq_mpoly_t value);

/* Minus the slope of the function's value. */
void stage_fall(fmpq_mpoly_t fall, const Stage *stage, const Shape *function);

#endif
