/* What the methods share while a group works on one node: the conditions, who owns which, and the unknowns. */
#ifndef CONELYAP_METHODS_TASK_H
#define CONELYAP_METHODS_TASK_H

#include "methods/node.h"

#include "conditions/list.h"
#include "conic/solver.h"
#include "methods/basis.h"

/* It points into itself, so it must not move. */
typedef struct {
    const Node *node;
    const Group *group;
    Outcome *outcome;
    int rank;
    int size;
    const System *system; /* the group's, or for an instability function a blend of its modes */
    System *blend;
    fmpq *weights; /* of the blend */
    fmpq *anchor;  /* where an instability function must be negative; NULL for a Lyapunov function */
    Frame frame;
    Basis basis;
    bool ready; /* when it is not, the outcome says why */
    ConditionList conditions;
    slong owned_count;
    slong *owned;     /* this rank's conditions, by their place in the list */
    Condition *built; /* and the conditions themselves */
} Task;

/* `candidate` fixes h, and may be NULL. Collective. */
PetscErrorCode task_init(Task *task, const Node *node, const Group *group, const Function *candidate, Outcome *outcome);
void task_clear(Task *task);

/* Sets the outcome's status and note. */
void outcome_conclude(Outcome *outcome, NodeStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define task_conclude(task, ...) outcome_conclude((task)->outcome, __VA_ARGS__)

/* Sleeps until the whole group is here, and counts that as waiting. Collective. */
PetscErrorCode group_meet(const Group *group);

/* Whether any rank has been told to stop; if so, the outcome says it. Collective. */
PetscErrorCode task_must_stop(Task *task, bool *stop);

/* Counts the steps and the time of a finished solve. */
void task_count_solve(Task *task, const ConicProgress *progress);
void outcome_count_solve(Outcome *outcome, const ConicProgress *progress);

/* Takes an array with an entry for each owned condition, and gives the first rank one for the whole list. The others
 * get NULL. Collective. */
PetscErrorCode task_gather(const Task *task, json_t *own, json_t **all);

#endif
