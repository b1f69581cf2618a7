/* The system  x' = f(x) + B lambda,  0 <= lambda  perpendicular to  w = F x + D lambda + c >= 0,  held exactly. */
#ifndef CONELYAP_MODEL_SYSTEM_H
#define CONELYAP_MODEL_SYSTEM_H

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <jansson.h>

#include "model/error.h"
#include "model/linear.h"

/* The field is f / q. */
typedef struct {
    fmpq_mpoly_struct *f; /* n polynomials */
    slong low_degree;     /* the least and the greatest degree of a term of f; both 1 for the zero field */
    slong high_degree;
    fmpq_mpoly_struct *q; /* the common denominator, positive at the equilibrium; NULL for 1 */
} Mode;

/* Sets the degrees from f. */
void mode_find_degrees(Mode *mode, const fmpq_mpoly_ctx_t ctx);

/* Makes the field f / q, once f is set. A constant q, which is not zero, is divided out. */
void mode_set_denominator(Mode *mode, const fmpq_mpoly_t q, const fmpq_mpoly_ctx_t ctx);

/* The n entries of f / q at x. False where q vanishes. */
bool mode_evaluate(fmpq *value, const Mode *mode, const fmpq *x, const fmpq_mpoly_ctx_t ctx);

/* A point x* of the state space with multipliers that hold it still in every mode:
 * f(x*) + B lambda* lies in the row space of E, and 0 <= lambda* is perpendicular to w* = F x* + D lambda* + c >= 0.
 *
 * When it is not exact, it is proved to lie within `radius` of x and lambda in every entry. A row's lambda*, and its
 * w*, is then either exactly 0 or proved positive, and there is one mode. */
typedef struct {
    fmpq *x;      /* n */
    fmpq *lambda; /* m for each mode in turn; only those of walls may differ between modes */
    slong size;   /* of x and lambda, which follows it */
    bool common;  /* all modes have the same lambda* */
    bool *pushes; /* per row: lambda* > 0 in every mode */
    bool *slack;  /* per row: w* > 0 */
    fmpq *radius; /* 0 when it is exact */
} Equilibrium;

typedef enum {
    SYSTEM_CONIC,   /* c, D, E and x* are zero or empty, and f is a polynomial with f(0) = 0 */
    SYSTEM_DRIFT,   /* the same, but f is constant; the origin is meant, although no multipliers may hold it */
    SYSTEM_GENERAL, /* anything else */
    SYSTEM_LARGE, /* linear on a cone, past LIMIT_STATES: `linear` holds it. Each f is NULL, and F to e and is_facet are
                   * empty whatever m is. Its walls reflect normally, and their rank and interior are not tested. */
} SystemKind;

/* A row in which D is zero is a wall, and any other is a contact. The column of D that belongs to a wall is zero too.
 */
typedef enum {
    CONTACTS_NONE,
    CONTACTS_UNIQUE,       /* their block of D is a P-matrix, so their multipliers are a Lipschitz function of x */
    CONTACTS_SEMIDEFINITE, /* it is not, but its symmetric part is semidefinite */
} Contacts;

/* A system that exists is valid: its walls leave an interior within its equalities, and oblique walls have a
 * P-matrix F B. */
typedef struct {
    char *name; /* never NULL; empty when the file gives none */
    SystemKind kind;
    slong n;
    char **variables;
    fmpq_mpoly_ctx_t ctx; /* n variables, ORD_DEGLEX */
    slong mode_count;
    Mode *modes;
    slong m;             /* rows: the walls, and then the contacts; 0 for the free cone */
    slong walls;         /* how many of them are walls */
    slong rank;          /* of the walls' rows of F, so a cone holds n - rank independent lines */
    fmpq_mat_t F;        /* m by n */
    fmpq_mat_t B;        /* n by m; a wall's column is its row of F unless oblique */
    fmpq_mat_t D;        /* m by m */
    fmpq_mat_t c;        /* m by 1 */
    fmpq_mat_t E;        /* independent equalities E x + e = 0, which push along their normals either way */
    fmpq_mat_t e;        /* a column */
    bool *is_facet;      /* per row: false for a wall that the others imply; of repeated walls the first is the facet */
    bool oblique;        /* a reflection was given; the walls are then independent */
    bool orthant;        /* there are no other rows, and F is the identity and c zero */
    bool set_by_default; /* the file named no set, so the orthant was assumed */
    Contacts contacts;
    Linear *linear;           /* NULL unless the kind is SYSTEM_LARGE */
    Equilibrium *equilibrium; /* NULL unless the kind is SYSTEM_GENERAL */
    json_t *parameters;       /* the values that were put in, for people: {"k": "2"}; or NULL */
    json_t *search; /* defaults for solve, or NULL: {"degree": {"value": "2:6", "place": "plant.yaml:7:18"}} */
} System;

/* The self-contained, canonical form that results hold, which is also a system file. It leaves out `search`. Reading
 * takes that form alone and searches for nothing. Its error is ERROR_REJECTED for an equilibrium that is none. */
json_t *system_to_json(const System *system);
System *system_from_json(const json_t *json, Error *error);

/* What only people need, or NULL: {"parameters": {"k": "2"}, "default_set": true}. Reading skips what is malformed. */
json_t *system_notes_to_json(const System *system);
void system_notes_from_json(System *system, const json_t *json);

/* Whether the two have the same dynamics on the same set about the same point, however they order and scale their
 * rows and modes. States go by position, and a name that both use must stand at the same one. */
bool system_equal(const System *a, const System *b);

/* Whether each mode has a single degree. */
bool system_is_homogeneous(const System *system);

/* A copy with one mode: the sum of weights[k] times mode k. */
System *system_blend(const System *system, const fmpq *weights);

/* Like the blend, this is not for SYSTEM_LARGE. */
System *system_copy(const System *system);

/* The m entries of w = F x + D lambda + c. NULL stands for lambda = 0. */
void system_gaps(fmpq *w, const System *system, const fmpq *x, const fmpq *lambda);

/* For builders: n states without names, zero fields, and the free cone. They go on to the fields, the walls
 * (cone.h or polyhedron.h), reflection.h, contacts.h and equilibrium.h, in this order. */
System *system_create(slong n, slong mode_count);

/* The same, with the name and the variables of `like`. */
System *system_create_named(const System *like, slong mode_count);

/* A copy of all but the fields, which are zero. Fill them, and then call equilibrium_recheck. */
System *system_with_modes(const System *like, slong mode_count);

/* Replaces all rows and equalities by the walls F x >= 0, unchecked, and takes each for a facet. */
void system_reset_walls(System *system, const fmpq_mat_t F);

/* The origin with zero multipliers, unchecked. */
Equilibrium *equilibrium_create(const System *system);
void equilibrium_destroy(Equilibrium *rest);

void system_destroy(System *system);

#endif
