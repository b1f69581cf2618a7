/* The unknowns are the entries of z but for its largest state, the states that their walls hold, and the multipliers
 * of the walls that do not push. Each has a size, and Newton's method works relative to those, so that states which
 * differ by many orders of magnitude all come out accurate. */
#include "methods/matrix/face.h"

#include "flow/algebra.h"
#include "methods/matrix/cholesky.h"
#include "methods/matrix/eigen.h"

enum { MOST_STEPS = 14, MOST_SWEEPS = 300 };

/* Relative to the sizes: the radius of the enclosure, and the step that counts as none. */
static const double RADIUS = 0x1p-22, CONVERGED = 1e-10;

/* A state without a sign has at least this part of the largest one's size. */
static const double LEAST_FREE_SIZE = 1e-3;

static const double NEGLIGIBLE = 1e-200, MOST_WORK = 1e10;

typedef struct {
    const Plant *plant;
    PetscInt mode;
    const Csr *A;
    double *z;
    PetscInt rate;   /* its index in z */
    double *size;    /* per entry of z; 0 unless it is unknown */
    double *scale;   /* per velocity and then per wall; 0 unless it is an equation */
    PetscInt *place; /* of each unknown */
    PetscInt unknowns;
    Csr jacobian; /* relative to the sizes and times the scales */
    double *residual;
} Face;

static double unit_of_unknown(const Face *face, PetscInt k)
{
    return k < face->rate ? plant_unit(face->plant, face->mode, k) : face->plant->pace[face->mode];
}

static double unit_of_equation(const Face *face, PetscInt row)
{
    const Plant *plant = face->plant;
    return row < plant->n ? plant->pace[face->mode] * plant->state_unit[row] : plant->wall_unit[row - plant->n];
}

/* Down to what is a power of two in the user's units, which keeps the checker's integers short. */
static double snap(double value, double unit)
{
    return isnormal(value * unit) ? ldexp(1, ilogb(value * unit)) / unit : 0;
}

static double gross(const Csr *matrix, PetscInt row, const double *x)
{
    double sum = 0;
    for (PetscInt k = matrix->start[row]; k < matrix->start[row + 1]; k++)
        sum += fabs(matrix->value[k] * x[matrix->index[k]]);
    return sum;
}

/* The states that nothing drives, and those that a wall holds, are exactly 0. */
static void find_sizes(Face *face)
{
    const Plant *plant = face->plant;
    const double *z = face->z, *lambda = z + plant->n;
    PetscInt largest = 0;
    for (PetscInt i = 0; i < plant->n; i++) {
        face->size[i] = fmax(fabs(z[i]), gross(face->A, i, z) + gross(&plant->B, i, lambda));
        largest = fabs(z[i]) > fabs(z[largest]) ? i : largest;
    }
    for (PetscInt i = 0; i < plant->n; i++)
        if (csr_length(&plant->normals, i) == 0)
            face->size[i] = fmax(face->size[i], LEAST_FREE_SIZE * fabs(z[largest]));
    for (PetscInt wall = 0; wall < plant->m; wall++)
        face->size[plant->n + wall] =
            lambda[wall] > 0 ? fmax(lambda[wall], gross(&plant->pushes, wall, face->size)) : 0;
    for (PetscInt wall = 0; wall < plant->m; wall++)
        if (lambda[wall] > 0 && plant->signs.partner[plant->n + wall] >= 0)
            face->size[plant->signs.partner[plant->n + wall]] = 0;
    face->size[face->rate] = fmax(fabs(z[face->rate]), gross(face->A, largest, z) / fabs(z[largest]));
    face->size[largest] = 0;
    face->unknowns = 0;
    for (PetscInt k = 0; k <= face->rate; k++) {
        face->size[k] = snap(face->size[k], unit_of_unknown(face, k));
        face->place[k] = face->size[k] > 0 ? face->unknowns++ : -1;
    }
}

static void add_slope(Face *face, PetscInt unknown, double slope)
{
    if (face->size[unknown] > 0 && slope != 0)
        csr_push(&face->jacobian, face->place[unknown], slope * face->size[unknown]);
}

/* Scales the open row to about 1. One without unknowns is no equation. */
static void end_equation(Face *face, PetscInt row, double value)
{
    Csr *J = &face->jacobian;
    const PetscInt first = J->start[J->rows], count = J->start[J->rows + 1] - first;
    face->scale[row] = snap(1 / vector_largest(J->value + first, (int)count), 1 / unit_of_equation(face, row));
    for (PetscInt k = first; k < first + count; k++)
        J->value[k] *= face->scale[row];
    if (count) {
        face->residual[J->rows] = value * face->scale[row];
        csr_end_row(J);
    }
}

static void add_velocity(Face *face, PetscInt i)
{
    const Csr *A = face->A, *B = &face->plant->B;
    const PetscInt n = face->plant->n;
    const double *z = face->z, rate = z[face->rate];
    for (PetscInt k = A->start[i]; k < A->start[i + 1]; k++)
        if (A->index[k] != i)
            add_slope(face, A->index[k], A->value[k]);
    add_slope(face, i, csr_diagonal(A, i) - rate);
    for (PetscInt k = B->start[i]; k < B->start[i + 1]; k++)
        add_slope(face, n + B->index[k], B->value[k]);
    add_slope(face, face->rate, -z[i]);
    end_equation(face, i, csr_dot(A, i, z) + csr_dot(B, i, z + n) - rate * z[i]);
}

/* False unless there are as many equations as unknowns. */
static bool linearise(Face *face)
{
    const Plant *plant = face->plant;
    find_sizes(face);
    csr_clear(&face->jacobian);
    csr_init(&face->jacobian, face->unknowns);
    for (PetscInt i = 0; i < plant->n; i++)
        add_velocity(face, i);
    for (PetscInt wall = 0; wall < plant->m; wall++) {
        for (PetscInt k = plant->F.start[wall]; face->z[plant->n + wall] > 0 && k < plant->F.start[wall + 1]; k++)
            add_slope(face, plant->F.index[k], plant->F.value[k]);
        end_equation(face, plant->n + wall, csr_dot(&plant->F, wall, face->z));
    }
    csr_sort(&face->jacobian);
    return face->jacobian.rows == face->unknowns;
}

static void face_init(Face *face, const double *z, const Job *job)
{
    const PetscInt count = job->plant.n + job->plant.m + 1;
    *face = (Face){&job->plant, job->first_mode, job->plant.A + job->first_mode, ZEROS(double, 4 * count), count - 1};
    face->size = face->z + count;
    face->scale = face->size + count;
    face->residual = face->scale + count;
    face->place = ZEROS(PetscInt, count);
    vector_copy(face->z, z, (int)count);
}

static void face_clear(Face *face)
{
    flint_free(face->z);
    flint_free(face->place);
    csr_clear(&face->jacobian);
}

/* Gives each state at 0 that is being driven up about the value that balances it. Returns whether there was one. */
static bool extend_support(Face *face, bool backwards)
{
    const PetscInt n = face->plant->n;
    double *x = face->z;
    bool extended = false;
    for (PetscInt k = 0; k < n; k++) {
        const PetscInt i = backwards ? n - 1 - k : k;
        const double drive = x[i] == 0 ? csr_dot(face->A, i, x) : 0;
        if (drive > NEGLIGIBLE) {
            x[i] = drive / (fabs(x[face->rate]) + fabs(csr_diagonal(face->A, i)) + CONVERGED);
            extended = true;
        }
    }
    return extended;
}

/* A wall that did not push begins to once it is crossed. A clamp is settled by the velocity of its state. */
static void choose_face(Face *face)
{
    const Plant *plant = face->plant;
    double *x = face->z, *lambda = x + plant->n;
    for (PetscInt k = 0; k < face->rate; k++)
        x[k] = fabs(x[k]) > NEGLIGIBLE ? x[k] : 0;
    for (PetscInt wall = 0; wall < plant->m; wall++) {
        const slong state = plant->signs.partner[plant->n + wall];
        if (lambda[wall] <= 0)
            lambda[wall] = fmax(-csr_dot(&plant->F, wall, x), 0);
        if (state >= 0 && lambda[wall] > 0)
            x[state] = 0;
    }
    if (!plant->clamps)
        return;
    for (int sweep = 0; sweep < MOST_SWEEPS && extend_support(face, sweep % 2);)
        sweep++;
    for (PetscInt wall = 0; wall < plant->m; wall++)
        lambda[wall] = x[plant->F.index[wall]] == 0 ? fmax(0, -csr_dot(face->A, plant->F.index[wall], x)) : 0;
}

/* The rows and columns that have a place. */
static void init_part(Csr *part, const Csr *A, const PetscInt *place, PetscInt count)
{
    csr_init(part, count);
    for (PetscInt i = 0; i < A->rows; i++) {
        for (PetscInt k = A->start[i]; place[i] >= 0 && k < A->start[i + 1]; k++)
            if (place[A->index[k]] >= 0)
                csr_push(part, place[A->index[k]], A->value[k]);
        if (place[i] >= 0)
            csr_end_row(part);
    }
}

PetscErrorCode face_move_to_eigenvector(double *z, const Job *job, bool *found)
{
    const Plant *plant = &job->plant;
    const Csr *A = plant->A + job->first_mode;
    double *vector = ZEROS(double, plant->n), rate, overlap = 0;
    PetscInt *place = ZEROS(PetscInt, plant->n), count = 0;
    Csr part;

    PetscFunctionBeginUser;
    for (PetscInt i = 0; i < plant->n; i++) {
        vector[count] = z[i];
        place[i] = z[i] != 0 || csr_dot(A, i, z) > 0 ? count++ : -1;
    }
    init_part(&part, A, place, count);
    PetscCall(eigen_rightmost(&rate, vector, &part));
    csr_clear(&part);
    for (PetscInt i = 0; i < plant->n; i++)
        overlap += place[i] >= 0 ? z[i] * vector[place[i]] : 0;
    *found = !isnan(rate) && (fabs(overlap) > 0.5 || plant->m == 0);
    for (PetscInt i = 0; *found && i < plant->n; i++) {
        const double entry = place[i] >= 0 ? copysign(1, overlap) * vector[place[i]] : 0;
        z[i] = fabs(entry) > CONVERGED ? entry : 0;
    }
    if (*found)
        z[plant->n + plant->m] = rate;
    flint_free(vector);
    flint_free(place);
    PetscFunctionReturn(0);
}

/* The length of the step is relative, and infinite if there is none. */
static PetscErrorCode step(Face *face, double memory_limit, double *length)
{
    bool solved = linearise(face);

    PetscFunctionBeginUser;
    if (solved)
        PetscCall(csr_solve(&face->jacobian, face->residual, memory_limit, &solved));
    *length = solved ? vector_largest(face->residual, (int)face->unknowns) : INFINITY;
    for (PetscInt k = 0; solved && k <= face->rate; k++)
        if (face->size[k] > 0)
            face->z[k] -= face->size[k] * face->residual[face->place[k]];
    PetscFunctionReturn(0);
}

PetscErrorCode face_refine(double *z, const Job *job, bool *converged)
{
    Face face;
    double length = 1;

    PetscFunctionBeginUser;
    face_init(&face, z, job);
    *converged = false;
    for (int steps = 0; steps < MOST_STEPS && isfinite(length) && !*converged && !group_must_stop(job->group);
         steps++) {
        const PetscInt before = face.unknowns;
        choose_face(&face);
        const bool settled = length < CONVERGED;
        if (settled)
            vector_copy(z, face.z, (int)face.rate + 1);
        PetscCall(step(&face, job->group->memory_limit, &length));
        PetscCall(PetscInfo(NULL, "%" PetscInt_FMT " unknowns, step %.1e, rate %.3e\n", face.unknowns, length,
                            face.z[face.rate]));
        *converged = settled && length < CONVERGED && face.unknowns == before;
    }
    face_clear(&face);
    PetscFunctionReturn(0);
}

/* The checker wants M'M > I, where M is the Jacobian times the factor that this finds. */
static PetscErrorCode prove_expansion(json_t **proof, double *factor, const Csr *jacobian)
{
    Csr transposed, square;
    double floor = 0;

    PetscFunctionBeginUser;
    *proof = NULL;
    csr_init_transpose(&transposed, jacobian);
    if (csr_product_work(&transposed, jacobian) < MOST_WORK) {
        csr_init_sum(&square, &transposed, jacobian, 0, NULL);
        PetscCall(cholesky_floor(&floor, &square));
        *factor = floor > 0 ? ldexp(1, ilogb(4 / sqrt(floor))) : 0;
        for (PetscInt i = 0; i < square.rows; i++)
            for (PetscInt k = square.start[i]; k < square.start[i + 1]; k++)
                square.value[k] = square.value[k] * *factor * *factor - (square.index[k] == i);
        PetscCall(cholesky_identity(proof, &square, square.rows));
        csr_clear(&square);
    }
    csr_clear(&transposed);
    PetscFunctionReturn(0);
}

/* The error of the centre counts in the residual of every equation, and in the square of M. */
static void claim(Face *face, const Job *job, json_t *proof, double factor)
{
    const double precision = fmin(RADIUS, 1e-3 / factor) / factor / sqrt(csr_count(&face->jacobian) + 1.0) / 4;
    SparseBuilder centre = {0};
    for (PetscInt k = 0; k <= face->rate; k++) {
        const double unit = unit_of_unknown(face, k), size = face->size[k] > 0 ? face->size[k] : fabs(face->z[k]);
        builder_add_rounded(&centre, 0, k, face->z[k] * unit, precision * size * unit);
        face->size[k] *= RADIUS * unit;
    }
    for (PetscInt row = 0; row < face->rate; row++)
        face->scale[row] *= factor / RADIUS / unit_of_equation(face, row);
    json_object_set_new(proof, "radii", row_to_json(face->size, face->rate + 1, 0.25));
    json_object_set_new(proof, "scales", row_to_json(face->scale, face->rate, 0.25));
    json_t *witness = json_pack("{ssso*so*}", "kind", "ray", "rate",
                                json_real(face->z[face->rate] * unit_of_unknown(face, face->rate)), "centre",
                                builder_to_json(&centre, 1, face->rate + 1));
    job_claim_witness(job, "unstable", witness, proof);
}

PetscErrorCode face_claim_growing(const double *z, const Job *job)
{
    Face face;
    json_t *proof = NULL;
    double factor = 0;

    PetscFunctionBeginUser;
    face_init(&face, z, job);
    if (linearise(&face) && z[face.rate] > RADIUS * face.size[face.rate])
        PetscCall(prove_expansion(&proof, &factor, &face.jacobian));
    if (proof)
        claim(&face, job, proof, factor);
    face_clear(&face);
    PetscFunctionReturn(0);
}
