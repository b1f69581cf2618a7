#include "input/state_space.h"

#include "model/feasible.h"
#include "model/limits.h"
#include "model/matrix.h"
#include "model/polyhedron.h"
#include "model/reflection.h"
#include "model/rows.h"

static bool is_affordable(const fmpq_mat_t inequalities, const fmpq_mat_t equalities)
{
    const double count = (double)(fmpq_mat_nrows(inequalities) + fmpq_mat_nrows(equalities));
    const double n = (double)fmpq_mat_ncols(inequalities);
    Error ignored;
    fmpq_mat_t all;
    fmpz_mat_t scaled;
    fmpq_mat_init_set(all, inequalities);
    matrix_append(all, equalities);
    const bool fits = rows_init_primitive(scaled, all, &ignored) &&
                      rows_work_fits(scaled, count * count * FLINT_MIN(count, n), "", &ignored);
    fmpz_mat_clear(scaled);
    fmpq_mat_clear(all);
    return fits;
}

bool state_space_is_empty(const fmpq_mat_t inequalities, const fmpq_mat_t equalities)
{
    if (!is_affordable(inequalities, equalities))
        return false;
    Feasible set;
    const bool empty = !feasible_init(&set, inequalities, equalities);
    feasible_clear(&set);
    return empty;
}

static bool set_without_tight(System *system, const fmpq_mat_t inequalities, const fmpq_mat_t equalities, bool *tight,
                              Error *error)
{
    fmpq_mat_t equations, independent, walls;
    matrix_init_chosen(equations, inequalities, tight, NULL);
    matrix_append(equations, equalities);
    matrix_init_echelon(independent, equations);
    for (slong i = 0; i < fmpq_mat_nrows(inequalities); i++)
        tight[i] = !tight[i];
    matrix_init_chosen(walls, inequalities, tight, NULL);
    const bool ok = polyhedron_set(system, walls, independent, error);
    MATRICES_CLEAR(equations, independent, walls);
    return ok;
}

bool state_space_set(System *system, const fmpq_mat_t inequalities, const fmpq_mat_t equalities, Error *error)
{
    if (polyhedron_set(system, inequalities, equalities, error))
        return true;
    if (!is_affordable(inequalities, equalities))
        return false;
    Feasible set;
    const bool ok = feasible_init(&set, inequalities, equalities)
                        ? set_without_tight(system, inequalities, equalities, set.tight, error)
                        : error_set(error, ERROR_INPUT, "the polyhedron is empty: no point meets all constraints");
    feasible_clear(&set);
    return ok;
}

/* Whether column i of B is a positive multiple of row i of F. */
static bool pushes_normally(const fmpq_mat_t B, const fmpq_mat_t F, slong i)
{
    fmpq_t ratio, expected;
    fmpq_init(ratio);
    fmpq_init(expected);
    for (slong j = 0; j < fmpq_mat_nrows(B); j++)
        if (!fmpq_is_zero(fmpq_mat_entry(F, i, j)))
            fmpq_div(ratio, fmpq_mat_entry(B, j, i), fmpq_mat_entry(F, i, j));
    bool normal = fmpq_sgn(ratio) > 0;
    for (slong j = 0; normal && j < fmpq_mat_nrows(B); j++) {
        fmpq_mul(expected, ratio, fmpq_mat_entry(F, i, j));
        normal = fmpq_equal(expected, fmpq_mat_entry(B, j, i));
    }
    fmpq_clear(expected);
    fmpq_clear(ratio);
    return normal;
}

static bool set_directions(System *system, const fmpq_mat_t B, Error *error)
{
    bool normal = true;
    for (slong i = 0; normal && i < system->walls; i++)
        normal = pushes_normally(B, system->F, i);
    if (normal || reflection_set(system, B, error))
        return true;
    const Error cause = *error;
    return error_set(error, ERROR_INPUT,
                     "%s. A wall must act on its own velocity, so for a rigid contact with impacts give the wall a "
                     "compliance in D",
                     cause.message);
}

static bool add_walls(System *system, const ContactRows *rows, Error *error)
{
    fmpq_mat_t inequalities, equalities, added, B;
    polyhedron_init_rows(inequalities, equalities, system);
    matrix_init_joined(added, rows->C, rows->c);
    matrix_append(inequalities, added);
    matrix_init_joined(B, system->B, rows->B);
    const bool ok = (polyhedron_set(system, inequalities, equalities, error) ||
                     (state_space_is_empty(inequalities, equalities) &&
                      error_set(error, ERROR_INPUT, "the polyhedron is empty: no point is within all walls"))) &&
                    set_directions(system, B, error);
    MATRICES_CLEAR(inequalities, equalities, added, B);
    return ok || error_locate(error, "the rows in which D is zero are walls, with C as F");
}

static void init_chosen_rows(ContactRows *chosen, const ContactRows *rows, const bool *marks)
{
    matrix_init_chosen(chosen->B, rows->B, NULL, marks);
    matrix_init_chosen(chosen->C, rows->C, marks, NULL);
    matrix_init_chosen(chosen->D, rows->D, marks, marks);
    matrix_init_chosen(chosen->c, rows->c, marks, NULL);
}

/* A zero row with a column that is not leaves D in neither class, and the refusal then names its minor. */
static bool add_contacts(System *system, const ContactRows *contacts, bool beside_walls, Error *error)
{
    Contacts class;
    bool ok = true;
    for (slong i = 0; ok && i < fmpq_mat_nrows(contacts->D); i++)
        ok = !matrix_row_is_zero(contacts->D, i) || contacts_classify(&class, contacts->D, error);
    return (ok && contacts_add(system, contacts, error)) ||
           (beside_walls && error_locate(error, "without its zero rows and columns"));
}

bool state_space_add_rows(System *system, const ContactRows *rows, Error *error)
{
    bool is_wall[LIMIT_WALLS], is_contact[LIMIT_WALLS];
    fmpq_mat_t columns;
    matrix_init_transpose(columns, rows->D);
    for (slong i = 0; i < fmpq_mat_nrows(rows->D); i++) {
        is_wall[i] = matrix_row_is_zero(rows->D, i) && matrix_row_is_zero(columns, i);
        is_contact[i] = !is_wall[i];
    }
    fmpq_mat_clear(columns);
    ContactRows walls, contacts;
    init_chosen_rows(&walls, rows, is_wall);
    init_chosen_rows(&contacts, rows, is_contact);
    const bool has_walls = fmpq_mat_nrows(walls.C) > 0;
    const bool ok =
        (!has_walls || add_walls(system, &walls, error)) && add_contacts(system, &contacts, has_walls, error);
    contact_rows_clear(&contacts);
    contact_rows_clear(&walls);
    return ok;
}
