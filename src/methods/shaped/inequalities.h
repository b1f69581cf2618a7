/* Polynomial inequalities that are linear in some unknowns, each to be shown by an identity on its stage:
 *
 *   sum of unknown_j form_j  =  sum of factor b' G b  +  sum of multiplier_k term_k
 *
 * Everything is exact, and the equations are homogeneous. Their columns are the unknowns, then the multipliers, and
 * then the lower triangle of each G by rows. */
#ifndef CONELYAP_METHODS_SHAPED_INEQUALITIES_H
#define CONELYAP_METHODS_SHAPED_INEQUALITIES_H

#include "conditions/stage.h"

typedef struct {
    slong count;
    fmpq_mpoly_struct *items;
} Polynomials;

/* Appends a zero, and returns it. */
fmpq_mpoly_struct *polynomials_append(Polynomials *list, const fmpq_mpoly_ctx_t ctx);
void polynomials_clear(Polynomials *list, const fmpq_mpoly_ctx_t ctx);

/* What the margin of an inequality must hold. */
typedef enum { DEMAND_NOTHING, DEMAND_DEFINITE, DEMAND_CONSTANT } Demand;

typedef struct {
    const Stage *stage;
    Demand demand;
    slong degree;      /* of the identity */
    bool truncated;    /* terms of a higher degree are left to the margin, which covers them in a small box */
    Polynomials forms; /* one for each of the first unknowns */
} Inequality;

typedef enum {
    SQUARE_PLAIN,
    SQUARE_MARGIN, /* of order 1; its factor is a monomial */
    SQUARE_GIVEN,  /* of order 1; its factor is minus a form that has no unknown */
} SquareRole;

enum { SQUARE_MOST_GUARDS = 2, NO_VARIABLE = -1, MANY_VARIABLES = -2 };

typedef struct {
    int inequality;
    SquareRole role;
    slong variable; /* of a margin */
    int guard_count;
    slong guards[SQUARE_MOST_GUARDS];
    fmpq_mpoly_t factor; /* divided by 2^shift, to be of unit size */
    slong shift;
    Polynomials basis;
    int column; /* its first */
} Square;

typedef struct {
    int inequality;
    slong equality;
    fmpq_mpoly_t monomial; /* scaled so that its product with the equality is of unit size */
    bool dropped;
} Cofactor;

typedef struct {
    int unknowns;
    bool *dropped; /* per unknown: it is zero */
    int count;
    Inequality *items;
    int square_count;
    Square *squares;
    int cofactor_count;
    Cofactor *cofactors;
    int columns;
    fmpq *values; /* per column, once they are found; or NULL */
} Inequalities;

void inequalities_init(Inequalities *all, int unknowns);
void inequalities_init_copy(Inequalities *copy, const Inequalities *all); /* without the values */
void inequalities_clear(Inequalities *all);

/* These append an empty one. The result is valid until the next call. */
Inequality *inequalities_add(Inequalities *all, const Stage *stage, Demand demand);
Square *inequalities_add_square(Inequalities *all, SquareRole role, const fmpq_mpoly_t factor);
Cofactor *inequalities_add_cofactor(Inequalities *all, slong equality);

static inline const fmpq_mpoly_ctx_struct *square_ctx(const Inequalities *all, const Square *square)
{
    return all->items[square->inequality].stage->ctx;
}

static inline int square_column(const Square *square, slong i, slong j)
{
    return square->column + (int)(i < j ? j * (j + 1) / 2 + i : i * (i + 1) / 2 + j);
}

static inline int inequalities_free_columns(const Inequalities *all)
{
    return all->unknowns + all->cofactor_count;
}

/* Removes zeros from the bases, and then the empty squares, and numbers the columns. */
void inequalities_tidy(Inequalities *all);

bool inequality_has_margin(const Inequalities *all, int index, slong variable);

/* Whether the squares that are left hold the given form, and a margin that meets the demand. */
bool inequality_can_meet(const Inequalities *all, int index, Demand demand);

/* Multiplies the values by a positive number. */
void inequalities_rescale(Inequalities *all, const fmpq_t factor);

#endif
