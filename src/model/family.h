/* A system whose fields hold symbolic parameters, each within a range. */
#ifndef CONELYAP_MODEL_FAMILY_H
#define CONELYAP_MODEL_FAMILY_H

#include "model/system.h"

enum { FAMILY_MOST_PARAMETERS = 4 };

/* A closed box of parameter values. */
typedef struct {
    fmpq low[FAMILY_MOST_PARAMETERS];
    fmpq high[FAMILY_MOST_PARAMETERS];
} ParameterBox;

void parameter_box_init(ParameterBox *box);
void parameter_box_set(ParameterBox *box, const ParameterBox *other);
void parameter_box_clear(ParameterBox *box);

/* Corner i is at the upper end of parameter j if bit j of i is set. The point borrows its numbers from the box. */
void parameter_box_corner(fmpq point[FAMILY_MOST_PARAMETERS], const ParameterBox *box, int corner);

/* In the first `count` parameters. */
void parameter_box_centre(fmpq *centre, const ParameterBox *box, slong count);

/* The field is f / q, where q has either sign, and is 1 when nothing divides. */
typedef struct {
    fmpq_mpoly_struct *f; /* n polynomials */
    fmpq_mpoly_t q;
} FamilyMode;

/* Only the fields depend on the parameters. All else is as in `system`: names, walls, contacts and the equilibrium. */
typedef struct {
    System *system; /* owned; the member at the centre of the box */
    slong count;    /* of parameters */
    char *names[FAMILY_MOST_PARAMETERS];
    ParameterBox box;     /* low < high */
    fmpq_mpoly_ctx_t ctx; /* the n states and then the parameters, ORD_DEGLEX */
    FamilyMode *modes;    /* as many as the system has */
} Family;

/* For builders: it takes the system, copies the names and the box, and has the fields 0 / 1. */
Family *family_create(System *system, slong count, char *const *names, const ParameterBox *box);
void family_destroy(Family *family);

/* Whether two families in the same parameters have the same members, with their modes in the same order. */
bool family_equal(const Family *a, const Family *b);

/* {"k": ["0", "1/2"]} */
json_t *parameter_box_to_json(const ParameterBox *box, const Family *family);

/* Fails with ERROR_REJECTED unless it names the parameters and nothing else, each with low < high. */
bool parameter_box_from_json(ParameterBox *box, const json_t *json, const Family *family, Error *error);

/* The keys of a map: {"system": ..., "parameters": ["k"], "box": ..., "fields": [{"f": [POLYNOMIAL, ...], "q":
 * POLYNOMIAL}]} */
json_t *family_to_json(const Family *family);
Family *family_from_json(const json_t *json, Error *error);

#endif
