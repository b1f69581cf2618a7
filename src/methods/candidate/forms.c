#include "methods/candidate/forms.h"

#include <flint/fmpq_vec.h>

#include "methods/candidate/sampler.h"
#include "methods/estimate.h"
#include "methods/lp/forest.h"
#include "methods/sos/sos.h"
#include "model/number.h"
#include "model/polynomial.h"
#include "proof/counterexample.h"

enum { TREE_DEPTH = 40, MULTIPLIER_DEPTHS = 4, MOST_ATTEMPTS = 1 + 2 * MULTIPLIER_DEPTHS, FINEST_NUDGE = 48 };

static const double CELLS_PER_SECOND = 1e5;

typedef struct {
    Node node;
    double seconds;
} Attempt;

/* Only the direction matters, and whole numbers are the easiest to check by hand. */
static void make_primitive(fmpq *point, slong n)
{
    fmpq_t content;
    fmpq_init(content);
    for (slong i = 0; i < n; i++)
        fmpq_gcd(content, content, point + i);
    for (slong i = 0; i < n; i++)
        fmpq_div(point + i, point + i, content);
    fmpq_clear(content);
}

/* The direction of the vertex y + nudge (1, ..., 1). */
static void point_of_vertex(fmpq *point, const Condition *condition, const double *vertex, double nudge)
{
    fmpq *y = _fmpq_vec_init(condition->variables);
    for (slong i = 0; i < condition->variables; i++)
        number_set_double(y + i, vertex[i] + nudge);
    for (slong i = 0; i < condition->system->n; i++)
        polynomial_evaluate(point + i, condition->x + i, y, condition->ctx);
    _fmpq_vec_clear(y, condition->variables);
    make_primitive(point, condition->system->n);
}

/* On the edge of its face a vertex may move at another face's velocity, so points just inside are tried too. */
static json_t *refute_near(const double *vertex, const Condition *condition, const Function *candidate)
{
    const System *system = condition->system;
    fmpq *point = _fmpq_vec_init(system->n);
    json_t *found = NULL;
    for (int bits = 0; bits <= FINEST_NUDGE && !found; bits += 4) {
        point_of_vertex(point, condition, vertex, bits ? ldexp(1, -bits) : 0);
        found = counterexample_at(point, candidate, system);
    }
    _fmpq_vec_clear(point, system->n);
    return found;
}

static PetscErrorCode judge_by_trees(Task *task, const Function *candidate, double seconds, json_t **counterexample)
{
    Forest forest;
    ForestState state;

    PetscFunctionBeginUser;
    PetscCall(forest_init(&forest, task));
    PetscCall(forest_grow(&forest, candidate, CELLS_PER_SECOND * seconds, &state));
    if (state == FOREST_CLOSED)
        PetscCall(forest_certify(&forest, candidate));
    for (slong i = 0; i < task->owned_count; i++)
        for (int f = 0; f < forest.trees[i].finding_count && !*counterexample; f++)
            *counterexample = refute_near(forest.trees[i].findings[f].points, task->built + i, candidate);
    forest_clear(&forest);
    PetscFunctionReturn(0);
}

static PetscErrorCode attempt(const Node *node, const Function *candidate, const Group *group, double seconds,
                              Judgement *judgement)
{
    Outcome outcome = outcome_of_nothing();
    Task task;

    PetscFunctionBeginUser;
    PetscCall(task_init(&task, node, group, candidate, &outcome));
    if (task.ready && node->method == METHOD_LP)
        PetscCall(judge_by_trees(&task, candidate, seconds, &judgement->counterexample));
    else if (task.ready)
        PetscCall(sos_solve(&task));
    task_clear(&task);
    judgement->certificate = outcome.certificate;
    PetscFunctionReturn(0);
}

static int compare_attempts(const void *left, const void *right)
{
    const double a = ((const Attempt *)left)->seconds, b = ((const Attempt *)right)->seconds;
    return (a > b) - (a < b);
}

static int plan_attempts(Attempt *attempts, const Function *candidate, const Group *group, double seconds,
                         Judgement *judgement)
{
    int count = 0;
    for (Method method = METHOD_LP; method <= METHOD_LIFTED; method++)
        for (int depth = 0; depth < (method == METHOD_LP ? 1 : MULTIPLIER_DEPTHS); depth++) {
            const Node node = {.method = method,
                               .r = (int)candidate->r,
                               .degree = (int)candidate->degree,
                               .depth = method == METHOD_LP ? TREE_DEPTH : depth};
            const Estimate estimate = node_estimate_for_candidate(&node, group->system);
            if (node_applies(&node, group->system) && judgement_affords(judgement, estimate, group, seconds))
                attempts[count++] = (Attempt){node, estimate.seconds};
        }
    qsort(attempts, count, sizeof *attempts, compare_attempts);
    return count;
}

static bool is_open(const Judgement *judgement, const Group *group)
{
    return !judgement->certificate && !judgement->counterexample && !group_must_stop(group);
}

PetscErrorCode candidate_judge_form(const Function *candidate, const Group *group, double seconds, Judgement *judgement)
{
    Attempt attempts[MOST_ATTEMPTS];
    const int count = plan_attempts(attempts, candidate, group, seconds, judgement);
    /* Trees give the shorter points, so they precede the sampler where they are the cheapest. */
    const int before_sampler = count > 0 && attempts[0].node.method == METHOD_LP;

    PetscFunctionBeginUser;
    for (int i = 0; i <= count && is_open(judgement, group); i++) {
        if (i == before_sampler)
            judgement->counterexample = sampler_refute(candidate, group);
        if (i < count && is_open(judgement, group))
            PetscCall(attempt(&attempts[i].node, candidate, group, seconds, judgement));
    }
    PetscFunctionReturn(0);
}
