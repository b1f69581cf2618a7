#include "methods/matrix/rays.h"

#include "flow/algebra.h"
#include "methods/matrix/face.h"
#include "methods/matrix/march.h"
#include "methods/matrix/rest.h"
#include "methods/matrix/sum.h"
#include "model/large.h"
#include "parallel/phases.h"

/* In balanced units: the rate that counts as none, and the decay that a march may still have before it settles. */
static const double AT_REST = 1e-9, NEARLY_AT_REST = 1e-3;

/* A march that turns faster than this is not near a ray. */
static const double MOST_WOBBLE = 0.02;

typedef struct {
    Job *job;
    March march;
    double fastest;
    bool grows;      /* along a ray; growth that turns may only be a transient */
    json_t *resting; /* the certificate of a ray of equilibria, which a growing ray would beat */
} Search;

bool matrix_rays_suit(const System *system)
{
    return system_is_linear(system) && system->n > NUMERATOR_STATES;
}

bool matrix_rays_suffice(const Outcome *outcome, const System *system)
{
    if (system->kind == SYSTEM_LARGE || outcome->status == NODE_PROVED)
        return true;
    return outcome->trend == TREND_DECAYS && system->mode_count == 1;
}

static bool is_over(const Search *search)
{
    return search->job->outcome->certificate || group_must_stop(search->job->group);
}

static PetscErrorCode submit(const Search *search)
{
    PetscFunctionBeginUser;
    PetscCall(phase_end(PHASE_RAYS));
    PetscCall(job_submit(search->job));
    PetscCall(phase_begin(PHASE_RAYS));
    PetscFunctionReturn(0);
}

/* Newton's method may not find which of a ray's many tiny states the walls hold. Then the flow has to. */
static PetscErrorCode refine_march(Search *search, bool *converged)
{
    const Job *job = search->job;
    double *z = search->march.x;
    bool found = false;

    PetscFunctionBeginUser;
    if (job->plant.clamps)
        PetscCall(face_move_to_eigenvector(z, job, &found));
    if (found || search->march.wobble < MOST_WOBBLE)
        PetscCall(face_refine(z, job, converged));
    if (found && !*converged && z[job->plant.n + job->plant.m] > AT_REST) {
        march_settle(&search->march, job);
        PetscCall(face_refine(z, job, converged));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode prove_march(Search *search)
{
    const Job *job = search->job;
    double *z = search->march.x, *rate = z + job->plant.n + job->plant.m;
    bool converged = false;

    PetscFunctionBeginUser;
    *rate = search->march.rate;
    if (job->plant.linear->orthant && *rate > AT_REST) {
        PetscCall(sum_claim_growing(job, z));
        PetscCall(submit(search));
    }
    if (!is_over(search))
        PetscCall(refine_march(search, &converged));
    if (converged && *rate > AT_REST) {
        search->grows = true;
        PetscCall(face_claim_growing(z, job));
        PetscCall(submit(search));
    }
    if (!is_over(search) && !search->resting && fabs(*rate) <= AT_REST) {
        rest_claim(z, job);
        PetscCall(submit(search));
        search->resting = job->outcome->certificate;
        job->outcome->certificate = NULL;
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode search_modes(Search *search, int first_start, int end)
{
    Job *job = search->job;

    PetscFunctionBeginUser;
    for (job->first_mode = 0; job->first_mode < job->plant.mode_count && !is_over(search); job->first_mode++)
        for (int start = first_start; start < end && !is_over(search); start++) {
            march_run(&search->march, job, start);
            PetscCall(
                PetscInfo(NULL, "start %d: rate %.2e, wobble %.1e\n", start, search->march.rate, search->march.wobble));
            search->fastest = fmax(search->fastest, search->march.rate);
            if (search->march.rate > -NEARLY_AT_REST)
                PetscCall(prove_march(search));
        }
    PetscFunctionReturn(0);
}

static PetscErrorCode search_starts(const Group *group, Outcome *outcome, int first, int end)
{
    Job job;

    PetscFunctionBeginUser;
    if (!job_init(&job, group, NULL, outcome))
        PetscFunctionReturn(0);
    Search search = {&job, {ZEROS(double, job.plant.n + job.plant.m + 1)}, -INFINITY};
    PetscCall(phase_begin(PHASE_RAYS));
    PetscCall(search_modes(&search, first, end));
    PetscCall(phase_end(PHASE_RAYS));
    if (outcome->certificate || search.grows)
        outcome->trend = TREND_GROWS;
    else
        outcome->trend = search.fastest < -AT_REST ? TREND_DECAYS : TREND_UNCLEAR;
    if (!outcome->certificate)
        outcome->certificate = json_incref(search.resting);
    const NodeStatus otherwise = group_must_stop(group) ? NODE_STOPPED : NODE_INFEASIBLE;
    job_conclude(&job, outcome->certificate ? NODE_PROVED : otherwise, "%s", "");
    json_decref(search.resting);
    flint_free(search.march.x);
    job_clear(&job);
    PetscFunctionReturn(0);
}

PetscErrorCode matrix_rays_search(const Group *group, Outcome *outcome)
{
    return search_starts(group, outcome, 0, MARCH_GLANCES);
}

PetscErrorCode matrix_rays_search_again(const Group *group, Outcome *outcome)
{
    return search_starts(group, outcome, MARCH_GLANCES, MARCH_STARTS);
}
