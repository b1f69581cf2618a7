/* The system  x' = f(x) + B lambda,  0 <= lambda  perpendicular to  F x >= 0,  held exactly. */
#ifndef CONELYAP_MODEL_SYSTEM_H
#define CONELYAP_MODEL_SYSTEM_H

#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <jansson.h>

#include "model/error.h"

typedef struct {
    fmpq_mpoly_struct *f; /* n polynomials without constant terms */
    slong low_degree;     /* the least and the greatest degree of a term; both 1 for the zero field */
    slong high_degree;
} Mode;

/* Sets the degrees from f. */
void mode_find_degrees(Mode *mode, const fmpq_mpoly_ctx_t ctx);

/* A system that exists is valid: its cone has an interior, and an oblique F B is a P-matrix. */
typedef struct {
    char *name; /* never NULL; empty when the file gives none */
    slong n;
    char **variables;
    fmpq_mpoly_ctx_t ctx; /* n variables, ORD_DEGLEX */
    slong mode_count;
    Mode *modes;
    slong m;        /* walls; 0 for the free cone */
    slong rank;     /* of F, so the cone holds n - rank independent lines */
    fmpq_mat_t F;   /* m by n */
    fmpq_mat_t B;   /* n by m; the transpose of F unless oblique */
    bool *is_facet; /* per wall: false when the other walls imply it; of repeated walls the first is the facet */
    bool oblique;   /* a reflection was given; the rows of F are then independent */
    bool orthant;   /* F is the identity */
    json_t *search; /* defaults for solve, or NULL: {"degree": {"value": "2:6", "place": "plant.yaml:7:18"}} */
} System;

/* Reads a system file; "-" is standard input. */
System *system_read(const char *path, Error *error);

/* Reads the text of a system file. `origin` names it in messages. It cannot refer to matrix files. */
System *system_parse(const char *text, const char *origin, Error *error);

/* The self-contained, canonical form that results hold. It leaves out `search`. */
json_t *system_to_json(const System *system);
System *system_from_json(const json_t *json, Error *error);

/* Whether the two have the same dynamics on the same cone, however they name, order and scale things. */
bool system_equal(const System *a, const System *b);

/* Whether each mode has a single degree. */
bool system_is_homogeneous(const System *system);

/* A copy with one mode: the sum of weights[k] times mode k. */
System *system_blend(const System *system, const fmpq *weights);

/* For builders: n states without names, zero fields, and the free cone. */
System *system_create(slong n, slong mode_count);

void system_destroy(System *system);

#endif
