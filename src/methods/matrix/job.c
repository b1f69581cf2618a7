#include "methods/matrix/job.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"
#include "methods/certify.h"
#include "methods/matrix/flag.h"
#include "model/large.h"
#include "model/number.h"
#include "parallel/clock.h"
#include "parallel/phases.h"
#include "parallel/ranks.h"
#include "proof/matrix/matrix.h"

enum { MOST_STATES_WITH_FLOATS = 2000, ANCHOR_BITS = 26 };

static const double TELL_EVERY = 2;

static void balance_candidate(Job *job)
{
    const Plant *plant = &job->plant;
    csr_init_exact(&job->given, job->candidate);
    csr_scale(&job->given, plant->state_unit, plant->state_unit);
    const double size = vector_normalise(job->given.value, (int)csr_count(&job->given));
    job->gain = size > 0 ? size / sqrt((double)plant->n) : 1;
    for (PetscInt k = 0; k < csr_count(&job->given); k++)
        job->given.value[k] *= sqrt((double)plant->n);
}

bool job_init(Job *job, const Group *group, const SparseMatrix *candidate, Outcome *outcome)
{
    Error error;
    *job = (Job){.group = group, .outcome = outcome, .candidate = candidate};
    job->started = job->told = clock_seconds();
    MPI_Comm_rank(group->comm, &job->rank);
    MPI_Comm_size(group->comm, &job->size);
    Linear *linear = system_get_linear(group->system, &error);
    if (!linear) {
        job_conclude(job, NODE_TOO_LARGE, "%.190s", error.message);
        return false;
    }
    plant_init(&job->plant, linear);
    job->mode_count = job->plant.mode_count;
    if (candidate)
        balance_candidate(job);
    return true;
}

void job_clear(Job *job)
{
    plant_clear(&job->plant);
    csr_clear(&job->given);
    flint_free(job->anchor);
}

void job_conclude(const Job *job, NodeStatus status, const char *format, ...)
{
    va_list arguments;
    job->outcome->status = status;
    va_start(arguments, format);
    vsnprintf(job->outcome->note, sizeof job->outcome->note, format, arguments);
    va_end(arguments);
}

PetscErrorCode job_must_stop(const Job *job, bool *stop)
{
    PetscFunctionBeginUser;
    *stop = group_must_stop(job->group);
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, stop, 1, MPI_C_BOOL, MPI_LOR, job->group->comm));
    if (*stop)
        job_conclude(job, NODE_STOPPED, "%s", "");
    PetscFunctionReturn(0);
}

double job_seconds(const Job *job)
{
    return clock_seconds() - job->started;
}

void job_tell(Job *job)
{
    const Outcome *outcome = job->outcome;
    const double now = clock_seconds(), allowed = job->group->terms.seconds;
    if (job->rank > 0 || now < job->told + TELL_EVERY)
        return;
    char text[120];
    const bool bounded = isnan(outcome->margin);
    const int used = snprintf(text, sizeof text, "step %d, margin %s%.1e", outcome->iterations,
                              bounded ? "at most " : "", bounded ? outcome->margin_bound : outcome->margin);
    if (allowed > 0)
        snprintf(text + used, sizeof text - used, ", %.0f s left", fmax(0, job->started + allowed - now));
    group_tell(job->group, text);
    job->told = now;
}

Grid job_grid(const Job *job, double precision)
{
    return job->candidate ? (Grid){job->gain, precision} : grid_of_precision(precision);
}

static void add_direction(json_t *witness, PetscInt n)
{
    double *direction = ZEROS(double, n);
    json_t *floats = json_array();
    matrix_witness_direction(direction, witness, n);
    const double largest = vector_largest(direction, (int)n);
    for (PetscInt j = 0; j < n; j++)
        json_array_append_new(floats, json_real(isnormal(largest) ? direction[j] / largest : 0));
    json_object_set_new(witness, "direction", floats);
    flint_free(direction);
}

void job_claim_witness(const Job *job, const char *verdict, json_t *witness, json_t *proof)
{
    if (job->plant.mode_count > 1) {
        json_t *weights = json_array();
        for (PetscInt k = 0; k < job->plant.mode_count; k++)
            json_array_append_new(weights, json_string(k == job->first_mode ? "1" : "0"));
        json_object_set_new(witness, "weights", weights);
    }
    if (job->plant.n <= MOST_STATES_WITH_FLOATS)
        add_direction(witness, job->plant.n);
    json_object_set_new(proof, "kind", json_string("matrix"));
    job->outcome->certificate = json_pack("{sssoso}", "verdict", verdict, "witness", witness, "proof", proof);
}

static json_t *anchor_to_json(const Job *job)
{
    const Plant *plant = &job->plant;
    fmpq *point = _fmpq_vec_init(plant->n);
    for (PetscInt j = 0; j < plant->n; j++)
        exact_set(point + j, round(ldexp(job->anchor[j], ANCHOR_BITS)) * plant->state_unit[j], 0);
    json_t *json = numbers_to_json(point, plant->n);
    _fmpq_vec_clear(point, plant->n);
    return json;
}

PetscErrorCode job_claim_quadratic(const Job *job, SparseBuilder *P, json_t *positive, json_t *decrease)
{
    const System *system = job->group->system;
    MatrixFunction function = {.degree = 2};
    Error ignored; /* the checker refuses the zeros that a failure leaves */

    PetscFunctionBeginUser;
    if (job->candidate)
        sparse_builder_add_matrix(P, 0, 0, 1, job->candidate);
    sparse_builder_finish(&function.coefficients, P, system->n, system->n, &ignored);
    json_t *json = matrix_function_to_json(&function, system);
    json_t *proof = json_pack("{ssso*so}", "kind", "matrix", "positive", positive, "decrease", decrease);
    if (job->anchor) {
        json_object_update_new(json, json_pack("{ssso}", "kind", "function", "point", anchor_to_json(job)));
        job_claim_witness(job, "unstable", json, proof);
    } else {
        PetscCall(flag_describe(json, proof, &function, system));
        job->outcome->certificate =
            json_pack("{sssssoso}", "verdict", "stable", "scope", "global", "lyapunov", json, "proof", proof);
    }
    matrix_function_clear(&function);
    PetscFunctionReturn(0);
}

void job_claim_sum(const Job *job, const double *p, double precision)
{
    const System *system = job->group->system;
    MatrixFunction function = {.degree = 1};
    SparseBuilder builder = {0};
    Error ignored;
    for (slong j = 0; j < system->n; j++)
        builder_add_rounded(&builder, 0, j, p[j], precision * p[j]);
    sparse_builder_finish(&function.coefficients, &builder, 1, system->n, &ignored);
    fmpz_one(function.coefficients.denominator); /* any positive multiple serves */
    job->outcome->certificate = json_pack("{sssssos{ss}}", "verdict", "stable", "scope", "global", "lyapunov",
                                          matrix_function_to_json(&function, system), "proof", "kind", "matrix");
    matrix_function_clear(&function);
}

/* The claim holds when every rank's share of the rows does. */
static PetscErrorCode check_in_shares(const Job *job)
{
    Outcome *outcome = job->outcome;
    Error error = {0};

    PetscFunctionBeginUser;
    PetscCall(phase_begin(PHASE_CHECKING));
    PetscCall(ranks_share_json(job->group->comm, &outcome->certificate));
    int accepted = matrix_check_share(outcome->certificate, job->group->system, (Share){job->rank, job->size}, &error);
    PetscCall(ranks_agree(job->group->comm, &error));
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &accepted, 1, MPI_INT, MPI_LAND, job->group->comm));
    if (accepted)
        job_conclude(job, NODE_PROVED, "%s", "");
    else
        job_conclude(job, error.kind == ERROR_INPUT ? NODE_TOO_LARGE : NODE_FAILED, "the checker refused it: %.170s",
                     error.message);
    if (!accepted || job->rank > 0) {
        json_decref(outcome->certificate);
        outcome->certificate = NULL;
    }
    PetscCall(phase_end(PHASE_CHECKING));
    PetscFunctionReturn(0);
}

PetscErrorCode job_submit(const Job *job)
{
    bool claimed = job->outcome->certificate;

    PetscFunctionBeginUser;
    PetscCall(group_meet(job->group));
    PetscCallMPI(MPI_Bcast(&claimed, 1, MPI_C_BOOL, 0, job->group->comm));
    if (claimed)
        PetscCall(job->size > 1 ? check_in_shares(job) : submit_to_checker(job->outcome, job->group->system));
    PetscFunctionReturn(0);
}
