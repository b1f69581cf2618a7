#include "methods/matrix/rest.h"

#include <flint/fmpq_vec.h>

#include "flow/algebra.h"

static const double TOLERANCE = 1e-8;

static void set_simplest(fmpq *simplest, double value, double tolerance)
{
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    exact_set(low, value - tolerance, 0);
    exact_set(high, value + tolerance, 0);
    fmpq_simplest_between(simplest, low, high);
    fmpq_clear(low);
    fmpq_clear(high);
}

/* On the orthant the multipliers follow from the states. */
static void balance_orthant(fmpq *point, const Linear *linear, slong mode)
{
    fmpq *lambda = point + linear->n;
    sparse_matrix_apply(lambda, linear->A + mode, point);
    for (slong i = 0; i < linear->n; i++)
        fmpq_neg(lambda + i, lambda + i);
}

void rest_claim(const double *z, const Job *job)
{
    const Plant *plant = &job->plant;
    const PetscInt order = plant->n + plant->m;
    PetscInt largest = 0;
    for (PetscInt i = 0; i < plant->n; i++)
        largest = fabs(z[i]) > fabs(z[largest]) ? i : largest;
    const double length = fabs(z[largest]) * plant->state_unit[largest];
    if (!isnormal(length) || !isfinite(vector_norm(z, (int)order)))
        return;
    fmpq *point = _fmpq_vec_init(order);
    for (PetscInt k = 0; k < order; k++) {
        const double unit = plant_unit(plant, job->first_mode, k) / length;
        set_simplest(point + k, z[k] * unit, TOLERANCE * fabs(z[largest]) * unit);
    }
    if (plant->linear->orthant)
        balance_orthant(point, plant->linear, job->first_mode);
    SparseBuilder centre = {0};
    for (PetscInt k = 0; k < order; k++)
        sparse_builder_add(&centre, 0, k, point + k);
    _fmpq_vec_clear(point, order);
    job_claim_witness(
        job, "not-attractive",
        json_pack("{sssfso*}", "kind", "ray", "rate", 0.0, "centre", builder_to_json(&centre, 1, order + 1)),
        json_object());
}
