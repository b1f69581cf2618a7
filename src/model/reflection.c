#include "model/reflection.h"

#include "model/matrix.h"
#include "model/rows.h"

/* The product's entries are long when the factors' denominators are, so those are bounded first. */
static bool factor_fits(const fmpq_mat_t rows, Error *error)
{
    fmpz_mat_t scaled;
    const bool fits =
        rows_init_primitive(scaled, rows, error) &&
        rows_work_fits(scaled, (double)(fmpq_mat_nrows(rows) * fmpq_mat_ncols(rows)), "testing the reflection", error);
    fmpz_mat_clear(scaled);
    return fits;
}

void reflection_init_coupling(fmpq_mat_t coupling, const System *system, const fmpq_mat_t B)
{
    fmpq_mat_t F, directions;
    matrix_init_block(F, system->F, 0, 0, system->walls, system->n);
    matrix_init_block(directions, B, 0, 0, system->n, system->walls);
    matrix_project(directions, system->E);
    matrix_init_product(coupling, F, directions);
    MATRICES_CLEAR(F, directions);
}

bool reflection_set(System *system, const fmpq_mat_t B, Error *error)
{
    if (fmpq_mat_nrows(B) != system->n || fmpq_mat_ncols(B) != system->walls)
        return error_set(error, ERROR_INPUT, "the reflection is %ld by %ld, but there are %ld states and %ld walls",
                         fmpq_mat_nrows(B), fmpq_mat_ncols(B), system->n, system->walls);
    if (system->rank < system->walls)
        return error_set(
            error, ERROR_INPUT,
            "a reflection needs independent rows in F, the normals of the walls, or F B is not a P-matrix");
    fmpq_mat_t coupling, columns;
    matrix_init_transpose(columns, B);
    bool ok = factor_fits(system->F, error) && factor_fits(columns, error);
    fmpq_mat_clear(columns);
    if (ok) {
        reflection_init_coupling(coupling, system, B);
        ok = minors_prove_positive(coupling, fmpq_mat_nrows(system->E) ? "F B, within the equalities," : "F B", error);
        fmpq_mat_clear(coupling);
    }
    if (ok) {
        matrix_put(system->B, 0, 0, B);
        system->oblique = true;
    }
    return ok;
}
