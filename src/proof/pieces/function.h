/* A continuous function that is a form of one degree on each cell of a fan. With y the weights of x - x* on the
 * cell's vertices, it is the sum of  c(v_1, ..., v_degree) y_v1 ... y_vdegree  over all tuples of those vertices.
 * A coefficient belongs to its vertices and not to a cell, so cells agree where they meet. */
#ifndef CONELYAP_PROOF_PIECES_FUNCTION_H
#define CONELYAP_PROOF_PIECES_FUNCTION_H

#include "conditions/fan.h"
#include "conditions/monomials.h"
#include "conditions/zones.h"

enum { PIECES_MAX_DEGREE = 8, PIECES_MAX_TERMS = 4000000, PIECES_MAX_WORDS = 64 };

/* In rising order, and then zeros. */
typedef struct {
    int vertices[PIECES_MAX_DEGREE];
} Tuple;

typedef struct {
    Zones zones;
    Fan fan;
    slong degree;
    Monomials monomials; /* of that degree in n weights */
    slong count;
    Tuple *tuples; /* of all simplices, in lexicographic order */
    fmpq *coefficients;
    const int *groups; /* borrowed, or NULL: per mode, the number by which an instability function chooses it */
} Pieces;

/* On the fan's first simplices, without coefficients. Nothing is left to clear on failure. */
bool pieces_init(Pieces *pieces, const System *system, slong degree, Error *error);
void pieces_clear(Pieces *pieces);

/* Lists the tuples of the fan as it is now, with zero coefficients. */
bool pieces_number(Pieces *pieces, Error *error);

/* Initialises it from a result's "lyapunov" or "witness". Nothing is left to clear on failure. */
bool pieces_from_json(Pieces *pieces, const json_t *json, const System *system, Error *error);

/* The coefficient that goes with a monomial in the simplex's weights, or -1 if it has too few vertices for that. */
slong pieces_index(const Pieces *pieces, const FanSimplex *simplex, slong monomial);

/* Sets a function of zones.cone to the piece on the simplex, with the weights in place of the states. */
void pieces_get(Function *function, const Pieces *pieces, const FanSimplex *simplex);

/* The field of a mode on the simplex, or NULL if no zone holds all of it. */
const Mode *pieces_field(const Pieces *pieces, const FanSimplex *simplex, slong mode);

/* The value at x* + z. Returns false for a point outside the cone. */
bool pieces_evaluate(fmpq_t value, const Pieces *pieces, const fmpq *z);

#endif
