/* Bartels and Stewart's method: with A = U T U', solve T'X + X T = -U'Q U by substitution, and then P = U X U'. */
#include "methods/matrix/lyapunov.h"

#include <cblas.h>

#include "flow/algebra.h"
#include "methods/matrix/eigen.h"

void dgees_(const char *vectors, const char *sort, void *select, const int *n, double *a, const int *a_stride,
            int *selected, double *real, double *imaginary, double *u, const int *u_stride, double *work,
            const int *work_size, int *flags, int *info, size_t vectors_length, size_t sort_length);
void dtrsyl_(const char *left, const char *right, const int *sign, const int *m, const int *n, const double *a,
             const int *a_stride, const double *b, const int *b_stride, double *c, const int *c_stride, double *scale,
             int *info, size_t left_length, size_t right_length);

enum { WORK_PER_STATE = 80, LARGEST_UNSPLIT = 48 };

/* Overwrites A by T. */
static bool find_schur_form(double *T, double *U, double *rightmost, int n)
{
    const int work_size = WORK_PER_STATE * n;
    double *real = ZEROS(double, 2 * n + work_size), *imaginary = real + n;
    int selected, info;
    dgees_("V", "N", NULL, &n, T, &n, &selected, real, imaginary, U, &n, imaginary + n, &work_size, NULL, &info, 1, 1);
    *rightmost = -INFINITY;
    for (int i = 0; i < n; i++)
        *rightmost = fmax(*rightmost, real[i]);
    flint_free(real);
    return info == 0;
}

/* Some rows and columns of T, which part no block of order 2. */
typedef struct {
    const double *corner;
    int size;
} Diagonal;

static void split(Diagonal *first, Diagonal *second, Diagonal whole, size_t n)
{
    size_t half = (size_t)whole.size / 2;
    half += whole.corner[half + (half - 1) * n] != 0;
    *first = (Diagonal){whole.corner, (int)half};
    *second = (Diagonal){whole.corner + half * (n + 1), whole.size - (int)half};
}

/* Overwrites C by the solution of A'X + X B = C. Halving leaves nearly all the work to products of matrices. */
static bool solve_sylvester(double *C, Diagonal A, Diagonal B, int n)
{
    Diagonal first, second;
    if (PetscMax(A.size, B.size) <= LARGEST_UNSPLIT) {
        double scale;
        int info;
        dtrsyl_("T", "N", &(int){1}, &A.size, &B.size, A.corner, &n, B.corner, &n, C, &n, &scale, &info, 1, 1);
        return info == 0 && scale == 1;
    }
    const bool by_rows = A.size > B.size;
    split(&first, &second, by_rows ? A : B, (size_t)n);
    const double *coupling = first.corner + (size_t)first.size * n;
    double *rest = C + (size_t)first.size * (by_rows ? 1 : n);
    if (!solve_sylvester(C, by_rows ? first : A, by_rows ? B : first, n))
        return false;
    if (by_rows)
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, second.size, B.size, first.size, -1, coupling, n, C, n, 1,
                    rest, n);
    else
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, A.size, second.size, first.size, -1, C, n, coupling, n,
                    1, rest, n);
    return solve_sylvester(rest, by_rows ? second : A, by_rows ? B : second, n);
}

/* C = -U'Q U, where Q holds the speeds of the states. */
static void set_right_side(double *C, const double *U, const Plant *plant)
{
    const int n = (int)plant->n;
    double *scaled = ZEROS(double, (size_t)n *n);
    for (size_t k = 0; k < (size_t)n * n; k++)
        scaled[k] = U[k] * plant->tempo[k % n];
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, n, n, n, -1, scaled, n, scaled, n, 0, C, n);
    flint_free(scaled);
}

static bool solve_equation(double *P, double *rightmost, const Plant *plant)
{
    const Csr *A = plant->A;
    const int n = (int)A->rows;
    double *T = ZEROS(double, 2 * (size_t)n * n), *U = T + (size_t)n * n;
    for (size_t i = 0; i < (size_t)n; i++)
        for (PetscInt k = A->start[i]; k < A->start[i + 1]; k++)
            T[i + (size_t)A->index[k] * n] = A->value[k];
    bool solved = find_schur_form(T, U, rightmost, n);
    if (solved)
        set_right_side(P, U, plant);
    solved = solved && solve_sylvester(P, (Diagonal){T, n}, (Diagonal){T, n}, n);
    if (solved) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, U, n, P, n, 0, T, n);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, n, n, n, 1, T, n, U, n, 0, P, n);
    }
    flint_free(T);
    return solved && isfinite(vector_largest(P, n * n));
}

static PetscErrorCode find_anchor(Job *job, const double *P)
{
    const PetscInt n = job->plant.n;
    Csr matrix;
    uint64_t seed = 1;
    double least;

    PetscFunctionBeginUser;
    job->anchor = ZEROS(double, n);
    random_direction(job->anchor, (int)n, &seed);
    csr_init_dense(&matrix, P, n, n);
    PetscCall(eigen_least(&least, job->anchor, &matrix));
    csr_clear(&matrix);
    PetscFunctionReturn(0);
}

/* In its own units the form is I up to the rounding, so it needs no squares. A row sums n errors, each times a column
 * of A. */
static PetscErrorCode claim(const Job *job, const double *P)
{
    const Plant *plant = &job->plant;
    const size_t n = (size_t)plant->n;
    const Grid grid = grid_of_precision(0.25 / (double)n / plant_largest_entry(plant));
    Draft draft = {.plant = plant, .grid = grid};
    SparseBuilder builder = {0};

    PetscFunctionBeginUser;
    for (size_t j = 0; j < n; j++)
        for (size_t i = j; i < n; i++)
            grid_add_entry(&builder, grid, plant, (PetscInt)i, (PetscInt)j, (P[i + j * n] + P[j + i * n]) / 2);
    PetscCall(job_claim_quadratic(job, &builder, NULL, json_pack("[o]", draft_finish(&draft))));
    PetscFunctionReturn(0);
}

PetscErrorCode lyapunov_claim(Job *job, Goal goal)
{
    double *P = ZEROS(double, (size_t)job->plant.n * job->plant.n), rightmost;

    PetscFunctionBeginUser;
    if (solve_equation(P, &rightmost, &job->plant) && (rightmost > 0) == (goal == GOAL_UNSTABLE)) {
        if (rightmost > 0)
            PetscCall(find_anchor(job, P));
        PetscCall(claim(job, P));
    }
    flint_free(P);
    PetscFunctionReturn(0);
}
