#include "methods/matrix/plant.h"

#include "flow/algebra.h"

enum { BALANCING_SWEEPS = 40 };

/* A row and its column that differ by less than this are left alone. */
static const double IMBALANCE = 16;

/* The length of row i of inv(D) A D, or of that column when given A'. */
static double scaled_length(const Csr *matrix, PetscInt i, const double *units, bool transposed)
{
    double length = 0;
    for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
        const double ratio = units[matrix->index[k]] / units[i];
        length += fabs(transposed ? matrix->value[k] / ratio : matrix->value[k] * ratio);
    }
    return length;
}

/* Osborne's iteration in powers of two. The diagonal counts, which keeps a triangular A from running away. */
static void balance(double *units, const Csr *A)
{
    Csr transposed;
    csr_init_transpose(&transposed, A);
    bool changed = true;
    for (int sweep = 0; changed && sweep < BALANCING_SWEEPS; sweep++) {
        changed = false;
        for (PetscInt i = 0; i < A->rows; i++) {
            const double ratio = scaled_length(A, i, units, false) / scaled_length(&transposed, i, units, true);
            const double limit = sweep == 0 ? IMBALANCE : 4;
            if (isnormal(ratio) && (ratio > limit || ratio < 1 / limit)) {
                units[i] = ldexp(units[i], (int)lround(log2(ratio) / 2));
                changed = true;
            }
        }
    }
    csr_clear(&transposed);
}

/* Divides each row by its length, and keeps that. */
static void normalise_rows(Csr *matrix, double *lengths)
{
    for (PetscInt i = 0; i < matrix->rows; i++) {
        lengths[i] = vector_normalise(matrix->value + matrix->start[i], (int)csr_length(matrix, i));
        lengths[i] = lengths[i] > 0 ? lengths[i] : 1;
    }
}

static void scale_modes(Plant *plant, const double *inverse_units)
{
    for (PetscInt k = 0; k < plant->mode_count; k++) {
        Csr *A = plant->A + k;
        csr_scale(A, inverse_units, plant->state_unit);
        const double pace = vector_norm(A->value, (int)csr_count(A)) / sqrt((double)plant->n);
        plant->pace[k] = pace > 0 ? pace : 1;
        for (PetscInt entry = 0; entry < csr_count(A); entry++)
            A->value[entry] /= plant->pace[k];
    }
}

static void scale_walls(Plant *plant, const double *inverse_units)
{
    csr_init_exact(&plant->F, &plant->linear->F);
    csr_scale(&plant->F, NULL, plant->state_unit);
    normalise_rows(&plant->F, plant->wall_unit);
    csr_init_transpose(&plant->normals, &plant->F);
    csr_init_exact(&plant->B, &plant->linear->B);
    csr_init_transpose(&plant->pushes, &plant->B);
    csr_clear(&plant->B);
    csr_scale(&plant->pushes, NULL, inverse_units);
    normalise_rows(&plant->pushes, plant->push_unit);
    csr_init_transpose(&plant->B, &plant->pushes);
    plant->by_signs = plant->clamps = true;
    for (PetscInt wall = 0; wall < plant->m; wall++) {
        plant->push_unit[wall] = 1 / plant->push_unit[wall];
        plant->by_signs = plant->by_signs && plant->signs.partner[plant->n + wall] >= 0;
        plant->clamps = plant->clamps && plant_wall_clamps(plant, wall);
    }
}

void plant_init(Plant *plant, Linear *linear)
{
    const PetscInt n = (PetscInt)linear->n, m = (PetscInt)linear->m, modes = (PetscInt)linear->mode_count;
    *plant = (Plant){.linear = linear, .n = n, .m = m, .mode_count = modes, .A = ZEROS(Csr, modes)};
    plant->state_unit = ZEROS(double, n + 2 * m + modes);
    plant->wall_unit = plant->state_unit + n;
    plant->push_unit = plant->wall_unit + m;
    plant->pace = plant->push_unit + m;
    signs_init_cone(&plant->signs, linear, true);
    for (PetscInt k = 0; k < modes; k++)
        csr_init_exact(plant->A + k, linear->A + k);
    double *inverse_units = ZEROS(double, n);
    for (PetscInt i = 0; i < n; i++)
        plant->state_unit[i] = 1;
    balance(plant->state_unit, plant->A);
    for (PetscInt i = 0; i < n; i++)
        inverse_units[i] = 1 / plant->state_unit[i];
    scale_modes(plant, inverse_units);
    scale_walls(plant, inverse_units);
    flint_free(inverse_units);
}

void plant_clear(Plant *plant)
{
    for (PetscInt k = 0; k < plant->mode_count; k++)
        csr_clear(plant->A + k);
    flint_free(plant->A);
    csr_clear(&plant->F);
    csr_clear(&plant->B);
    csr_clear(&plant->normals);
    csr_clear(&plant->pushes);
    flint_free(plant->state_unit);
    signs_clear(&plant->signs);
    linear_release(plant->linear);
}

double plant_unit(const Plant *plant, PetscInt mode, PetscInt variable)
{
    return variable < plant->n ? plant->state_unit[variable]
                               : plant->pace[mode] * plant->push_unit[variable - plant->n];
}

bool plant_wall_clamps(const Plant *plant, PetscInt wall)
{
    const Csr *pushes = &plant->pushes;
    return csr_length(pushes, wall) == 1 && pushes->index[pushes->start[wall]] == plant->signs.partner[plant->n + wall];
}

PetscInt plant_find_restless_state(const Plant *plant)
{
    for (PetscInt mode = 0; mode < plant->mode_count; mode++)
        for (PetscInt i = 0; i < plant->n; i++)
            if (!(csr_diagonal(plant->A + mode, i) < 0))
                return i;
    return -1;
}

/* (F B)_ii, from two sorted rows. */
static double own_coupling(const Plant *plant, PetscInt wall)
{
    const Csr *F = &plant->F, *pushes = &plant->pushes;
    double sum = 0;
    for (PetscInt k = F->start[wall], l = pushes->start[wall]; k < F->start[wall + 1] && l < pushes->start[wall + 1];)
        if (F->index[k] == pushes->index[l])
            sum += F->value[k++] * pushes->value[l++];
        else if (F->index[k] < pushes->index[l])
            k++;
        else
            l++;
    return sum > 0 ? sum : 1;
}

/* The projected Gauss-Seidel method. */
void plant_project(double *x, double *lambda, const Plant *plant, double floor, int sweeps)
{
    if (plant->clamps) {
        for (PetscInt wall = 0; wall < plant->m; wall++) {
            double *state = x + plant->F.index[wall];
            lambda[wall] = *state < floor ? floor - *state : 0;
            *state += lambda[wall];
        }
        return;
    }
    csr_apply(x, 1, &plant->B, lambda);
    for (int sweep = 0; sweep < sweeps; sweep++)
        for (PetscInt wall = 0; wall < plant->m; wall++) {
            const double gap = floor - csr_dot(&plant->F, wall, x);
            const double push = fmax(-lambda[wall], gap / own_coupling(plant, wall));
            lambda[wall] += push;
            csr_add_row(x, push, &plant->pushes, wall);
        }
}
