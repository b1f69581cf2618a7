/* The margin of an identity: a positive sum of monomials that are nonnegative on the stage. */
#ifndef CONELYAP_PROOF_SHAPED_MARGIN_H
#define CONELYAP_PROOF_SHAPED_MARGIN_H

#include "conditions/stage.h"

typedef struct {
    const Stage *stage;
    fmpq_mpoly_t sum;
    fmpq_t least; /* of its coefficients; 0 for an empty margin */
    bool has_constant;
    slong *low; /* per variable, its least and its greatest power that stands alone; 0 when it has none */
    slong *high;
} Margin;

/* Within it the coordinates, and the forces of contacts that x determines, are at most 2^-depth in size. */
typedef struct {
    slong depth;
} Box;

enum { BOX_MAX_DEPTH = 2000 };

bool box_bounds(const Stage *stage, slong variable);

void margin_init(Margin *margin, const Stage *stage);
void margin_clear(Margin *margin);

/* Fails unless each term is nonnegative. */
bool margin_from_json(Margin *margin, const json_t *json, Error *error);

/* Whether it is positive wherever x is not x*, and grows without bound with x. */
bool margin_is_definite(const Margin *margin);

/* Whether |residual| is shown to be at most half of the margin, within the box or, for NULL, everywhere. */
bool margin_dominates(const Margin *margin, const fmpq_mpoly_t residual, const Box *box);

/* A value that half of the margin reaches wherever the point is not strictly inside the box; 0 if there is none. */
void margin_floor(fmpq_t floor, const Margin *margin, const Box *box);

/* Whether a polynomial in the box's variables and the offsets is shown to be positive on the box. */
bool box_keeps_positive(const Box *box, const Stage *stage, const fmpq_mpoly_t p);

#endif
