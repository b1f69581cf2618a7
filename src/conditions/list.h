/* All the conditions behind one claim, for the search and the checker alike. Each is built when it is asked for. */
#ifndef CONELYAP_CONDITIONS_LIST_H
#define CONELYAP_CONDITIONS_LIST_H

#include "conditions/faces.h"

typedef struct {
    bool lifted;      /* else by faces */
    bool positivity;  /* h must be positive too; an instability function need not be */
    bool whole_field; /* else the lowest-degree part of each mode */
} Claim;

/* The positivity conditions come first, then those of each mode in turn. */
typedef struct {
    const System *system;
    const Frame *frame;
    Claim claim;
    Mode *fields;        /* in the frame's time */
    Simplices simplices; /* by faces only */
    slong positivity_count;
    slong per_mode;
    slong count;
} ConditionList;

/* Fails when there are more than `limit` simplices; nothing is then left to clear. */
bool conditions_init(ConditionList *list, const System *system, const Frame *frame, Claim claim, slong limit,
                     Error *error);
void conditions_clear(ConditionList *list);

/* Initialises condition number `index`. */
void conditions_get(Condition *condition, const ConditionList *list, slong index);

/* Its mode, or -1 for positivity. */
slong conditions_mode(const ConditionList *list, slong index);

/* Its simplex, in a list by faces. */
const Simplex *conditions_simplex(const ConditionList *list, slong index);

/* Puts a name for the condition before the message. Always returns false. */
bool conditions_locate(Error *error, const ConditionList *list, slong index);

#endif
