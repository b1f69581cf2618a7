/* On a face a linear flow is a matrix, and its rays are among that matrix's eigenvectors. */
#include "methods/rays/eigenvalues.h"

#include <math.h>

static const double KERNEL = 1e-10;

typedef struct {
    RayGuesses *list;
    int n;
    int k;          /* the dimension of the face */
    double *basis;  /* k orthonormal vectors */
    double *matrix; /* k by k */
    double *real;
    double *imaginary;
    double *vectors; /* k by k */
    double *x;
} FaceSpectrum;

/* Gram-Schmidt, twice over. Returns the length that is left. */
static double orthogonalise(double *v, const double *basis, int count, int n)
{
    for (int pass = 0; pass < 2; pass++)
        for (const double *b = basis; b < basis + (size_t)count * n; b += n)
            vector_add(v, -vector_dot(v, b, n), b, n);
    return vector_normalise(v, n);
}

/* Completes the held normals to an orthonormal basis. While a direction is missing, the squared distances of the axes
 * from the span sum to at least 1, so one of them is far enough from it. */
static void find_basis(FaceSpectrum *face)
{
    const Walls *walls = &face->list->flow->walls;
    const int n = face->n;
    if (walls->plain) {
        for (int axis = 0, j = 0; axis < n; axis++)
            if (!walls->is_held[axis])
                face->basis[j++ * n + axis] = 1;
        return;
    }
    double *all = ZEROS(double, n *n);
    int count = 0;
    for (; count < walls->count; count++) {
        vector_copy(all + (size_t)count * n, walls->normals + (size_t)walls->held[count] * n, n);
        orthogonalise(all + (size_t)count * n, all, count, n);
    }
    for (int axis = 0; axis < n && count < n; axis++) {
        double *v = all + (size_t)count * n;
        vector_zero(v, n);
        v[axis] = 1;
        count += orthogonalise(v, all, count, n) > 0.5 / sqrt(n);
    }
    vector_copy(face->basis, all + (size_t)walls->count * n, face->k * n);
    flint_free(all);
}

static void find_matrix(FaceSpectrum *face)
{
    Flow *flow = face->list->flow;
    for (int j = 0; j < face->k; j++) {
        field_evaluate(face->x, &flow->field, face->basis + (size_t)j * face->n);
        walls_react(&flow->walls, face->x);
        for (int i = 0; i < face->k; i++)
            face->matrix[j * face->k + i] = vector_dot(face->basis + (size_t)i * face->n, face->x, face->n);
    }
}

static void combine(double *sum, const double *vectors, const double *weights, double sign, int count, int n)
{
    vector_zero(sum, n);
    for (int j = 0; j < count; j++)
        vector_add(sum, sign * weights[j], vectors + (size_t)j * n, n);
}

static void offer(FaceSpectrum *face, const double *coordinates, double sign, double rate)
{
    combine(face->x, face->basis, coordinates, sign, face->k, face->n);
    if (vector_normalise(face->x, face->n) > 0)
        ray_guesses_offer(face->list, face->x, rate);
}

/* In an eigenspace, the gaps and the forces are linear forms that must be nonnegative. Returns how many there are. */
static int find_conditions(double *forms, FaceSpectrum *face, int dimension)
{
    Flow *flow = face->list->flow;
    Walls *walls = &flow->walls;
    for (int j = 0; j < dimension; j++) {
        combine(face->x, face->basis, face->vectors + (size_t)j * face->k, 1, face->k, face->n);
        field_evaluate(flow->scratch, &flow->field, face->x);
        walls_react(walls, flow->scratch);
        for (int wall = 0; wall < walls->m; wall++)
            forms[wall * dimension + j] = walls->is_held[wall] ? walls->forces[wall] : walls_gap(walls, wall, face->x);
    }
    int count = 0;
    for (const double *form = forms; form < forms + (size_t)walls->m * dimension; form += dimension)
        if (vector_norm(form, dimension) > 10 * KERNEL)
            vector_copy(forms + (size_t)dimension * count++, form, dimension);
    return count;
}

/* A cone is more than the origin exactly if some axis, in one of its two directions, has a nonzero projection on it. */
static void search_eigenspace(FaceSpectrum *face, double rate)
{
    const int k = face->k;
    double *shifted = ZEROS(double, k *k), *y = ZEROS(double, k);
    vector_copy(shifted, face->matrix, k * k);
    for (int i = 0; i < k; i++)
        shifted[i * k + i] -= rate;
    const int dimension = matrix_kernel(face->vectors, shifted, k, KERNEL);
    double *forms = ZEROS(double, face->list->flow->walls.m *dimension);
    Walls cone;
    walls_init_normals(&cone, forms, find_conditions(forms, face, dimension), dimension);
    for (int axis = 0, found = 0; axis < 2 * dimension && found < 2; axis++) {
        vector_zero(y, dimension);
        y[axis / 2] = axis % 2 ? -1 : 1;
        walls_project(&cone, y, NULL);
        if (vector_norm(y, dimension) > 1e-6) {
            combine(shifted, face->vectors, y, 1, dimension, k);
            offer(face, shifted, 1, rate);
            found++;
        }
    }
    walls_clear(&cone);
    flint_free(forms);
    flint_free(shifted);
    flint_free(y);
}

/* Rounding scatters a repeated eigenvalue, a defective one widely, but the mean of the cluster stays accurate. */
static void search_clusters(FaceSpectrum *face, double width, double narrower)
{
    for (int i = 0; i < face->k; i++) {
        double sum = 0, reach = 0;
        int count = 0, first = -1;
        for (int j = face->k - 1; j >= 0; j--) {
            const double distance = fabs(face->real[j] - face->real[i]) + fabs(face->imaginary[j] - face->imaginary[i]);
            if (distance <= width) {
                sum += face->real[j];
                reach = fmax(reach, distance);
                count++;
                first = j;
            }
        }
        if (count > 1 && first == i && reach >= narrower && fabs(face->imaginary[i]) <= width &&
            sum / count > -RAY_AT_REST)
            search_eigenspace(face, sum / count);
    }
}

/* Whether -(M + M') has a Cholesky factor with room to spare, so that every eigenvalue decays. It is far cheaper to
 * learn this than the eigenvalues. */
static bool is_dissipative(FaceSpectrum *face)
{
    const int k = face->k;
    for (int i = 0; i < k; i++) {
        double *row = face->vectors + (size_t)i * k;
        for (int j = 0; j <= i; j++) {
            const double *other = face->vectors + (size_t)j * k;
            const double entry = -face->matrix[i * k + j] - face->matrix[j * k + i] - vector_dot(row, other, j);
            if (j == i && !(entry > 1e-6))
                return false;
            row[j] = j == i ? sqrt(entry - 1e-6) : entry / other[j];
        }
    }
    return true;
}

static void search_spectrum(FaceSpectrum *face)
{
    if (is_dissipative(face) || !matrix_eigenvalues(face->real, face->imaginary, face->vectors, face->matrix, face->k))
        return;
    for (int i = 0; i < face->k; i++)
        if (face->imaginary[i] == 0 && face->real[i] > -RAY_AT_REST) {
            offer(face, face->vectors + (size_t)i * face->k, 1, face->real[i]);
            offer(face, face->vectors + (size_t)i * face->k, -1, face->real[i]);
        }
    search_clusters(face, 1e-10, 0);
    search_clusters(face, 1e-6, 1e-10);
    search_clusters(face, 3e-3, 1e-6);
}

void ray_guess_by_eigenvalues(RayGuesses *list)
{
    const int n = list->flow->n, k = n - list->flow->walls.count;
    if (k == 0)
        return;
    FaceSpectrum face = {.list = list, .n = n, .k = k, .basis = ZEROS(double, k *(n + 2 * k + 2) + n)};
    face.matrix = face.basis + (size_t)k * n;
    face.vectors = face.matrix + (size_t)k * k;
    face.real = face.vectors + (size_t)k * k;
    face.imaginary = face.real + k;
    face.x = face.imaginary + k;
    find_basis(&face);
    find_matrix(&face);
    search_spectrum(&face);
    flint_free(face.basis);
}
