#include "methods/matrix/plant.h"

#include "flow/algebra.h"

/* Sinkhorn's iteration begins only if the sums of the rows, or of the columns, differ by the first factor. It ends when
 * no column moves by the second, or after so many sweeps or multiplications. */
static const double UNBALANCED = 100, BALANCED = 1.003, MOST_SWEEPS = 1000, MOST_WORK = 1e8;

/* Units that differ by less than this factor are left alone, and so are speeds. */
static const double LEAST_IMBALANCE = 8, LEAST_STIFFNESS = 30;

static const double LARGEST_UNIT = 1e60;

/* Sets each of `own` to the sum of its row of |matrix|, with the columns divided by `other`. Returns by what factor
 * the furthest has moved. */
static double find_sums(double *own, const Csr *matrix, const double *other)
{
    double furthest = 1;
    for (PetscInt i = 0; i < matrix->rows; i++) {
        double sum = 0;
        for (PetscInt k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            sum += fabs(matrix->value[k]) / other[matrix->index[k]];
        if (isnormal(sum)) {
            furthest = fmax(furthest, fmax(sum / own[i], own[i] / sum));
            own[i] = sum;
        }
    }
    return furthest;
}

static bool has_uneven_rows(const Csr *matrix)
{
    double least = INFINITY, largest = 0;
    for (PetscInt i = 0; i < matrix->rows; i++) {
        const double length = vector_norm(matrix->value + matrix->start[i], (int)csr_length(matrix, i));
        least = length > 0 ? fmin(least, length) : least;
        largest = fmax(largest, length);
    }
    return largest > UNBALANCED * least;
}

/* Divides by the geometric mean, and sets all to 1 unless the largest and the least differ by that factor. */
static bool centre_if_spread(double *values, PetscInt count, double factor)
{
    double least = INFINITY, largest = 0, mean = 0;
    for (PetscInt i = 0; i < count; i++) {
        least = fmin(least, values[i]);
        largest = fmax(largest, values[i]);
        mean += log(values[i]) / (double)count;
    }
    const bool spread = largest > factor * least && isfinite(mean);
    for (PetscInt i = 0; i < count; i++)
        values[i] = spread ? PetscClipInterval(values[i] / exp(mean), 1 / LARGEST_UNIT, LARGEST_UNIT) : 1;
    return spread;
}

/* Writes A = R A0 C with diagonal R and C, so that the rows and columns of |A0| have sums near 1. Then a state has the
 * unit sqrt(R / C), here a power of two, and moves at the speed R C. */
static void balance(Plant *plant)
{
    const PetscInt n = plant->n;
    double *R = plant->state_unit, *C = plant->tempo;
    Csr transposed;
    csr_init_transpose(&transposed, plant->A);
    for (PetscInt i = 0; i < n; i++)
        R[i] = C[i] = 1;
    const bool uneven = has_uneven_rows(plant->A) || has_uneven_rows(&transposed);
    const int sweeps = uneven ? (int)fmin(MOST_SWEEPS, MOST_WORK / csr_count(plant->A)) : 0;
    for (int sweep = 0; sweep < sweeps; sweep++) {
        find_sums(R, plant->A, C);
        if (find_sums(C, &transposed, R) < BALANCED)
            break;
    }
    for (PetscInt i = 0; i < n; i++) {
        const bool idle = !csr_length(plant->A, i) || !csr_length(&transposed, i);
        const double left = sqrt(R[i]), right = sqrt(C[i]);
        plant->state_unit[i] = idle && i > 0 ? plant->state_unit[i - 1] : left / right;
        plant->tempo[i] = idle && i > 0 ? plant->tempo[i - 1] : left * right;
    }
    csr_clear(&transposed);
    centre_if_spread(plant->state_unit, n, LEAST_IMBALANCE);
    for (PetscInt i = 0; i < n; i++)
        plant->state_unit[i] = exp2(round(log2(plant->state_unit[i])));
}

/* Keeps the tempos only where they matter and the walls allow, with the mean square 1 as for the rows of A. */
static void settle_tempos(Plant *plant)
{
    const PetscInt n = plant->n;
    plant->stiff = centre_if_spread(plant->tempo, n, plant->clamps ? sqrt(LEAST_STIFFNESS) : INFINITY);
    double squares = 0;
    for (PetscInt i = 0; plant->stiff && i < n; i++)
        for (PetscInt k = plant->A->start[i]; k < plant->A->start[i + 1]; k++)
            squares += pow(plant->A->value[k] / plant->tempo[i] / plant->tempo[plant->A->index[k]], 2);
    for (PetscInt i = 0; isnormal(squares) && i < n; i++)
        plant->tempo[i] *= sqrt(sqrt(squares / (double)n));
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
    plant->state_unit = ZEROS(double, 2 * n + 2 * m + modes);
    plant->tempo = plant->state_unit + n;
    plant->wall_unit = plant->tempo + n;
    plant->push_unit = plant->wall_unit + m;
    plant->pace = plant->push_unit + m;
    signs_init_cone(&plant->signs, linear, true);
    for (PetscInt k = 0; k < modes; k++)
        csr_init_exact(plant->A + k, linear->A + k);
    double *inverse_units = ZEROS(double, n);
    balance(plant);
    for (PetscInt i = 0; i < n; i++)
        inverse_units[i] = 1 / plant->state_unit[i];
    scale_modes(plant, inverse_units);
    scale_walls(plant, inverse_units);
    settle_tempos(plant);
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

double plant_stretch(const Plant *plant, PetscInt variable)
{
    if (!plant->stiff)
        return 1;
    return variable < plant->n ? 1 / plant->tempo[variable] : plant->tempo[plant->F.index[variable - plant->n]];
}

double plant_entry_size(const Plant *plant, PetscInt i, PetscInt j)
{
    return fmin(plant->tempo[i] / plant->tempo[j], plant->tempo[j] / plant->tempo[i]);
}

double plant_largest_entry(const Plant *plant)
{
    double largest = 1;
    for (const Csr *A = plant->A; A < plant->A + plant->mode_count; A++)
        for (PetscInt i = 0; i < plant->n; i++)
            for (PetscInt k = A->start[i]; k < A->start[i + 1]; k++)
                largest = fmax(largest, fabs(A->value[k]) / plant->tempo[i] / plant->tempo[A->index[k]]);
    return largest;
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
