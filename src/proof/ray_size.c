#include "proof/ray_size.h"

#include <math.h>

#include "model/number.h"

const double RAY_WORK_LIMIT = 1e10;
static const double ELIMINATION_LIMIT = 8e9;

static double matrix_words(const fmpq_mat_t matrix)
{
    const slong count = fmpq_mat_nrows(matrix) * fmpq_mat_ncols(matrix);
    return count > 0 ? numbers_words(fmpq_mat_entry(matrix, 0, 0), count) : 0;
}

/* Of f's coefficients over one denominator. Also counts its terms. */
static double field_words(double *terms, const System *system)
{
    fmpq *contents = _fmpq_vec_init(system->n);
    slong bits = 0;
    *terms = 0;
    for (slong i = 0; i < system->n; i++) {
        const fmpq_mpoly_struct *f = system->modes->f + i;
        fmpq_set(contents + i, f->content);
        bits = FLINT_MAX(bits, FLINT_ABS(fmpz_mpoly_max_bits(f->zpoly)));
        *terms += (double)fmpq_mpoly_length(f, system->ctx);
    }
    const double words = numbers_words(contents, system->n) + (double)bits / FLINT_BITS;
    _fmpq_vec_clear(contents, system->n);
    return words;
}

/* The most terms of a coordinate that is linear in the free ones. */
static double chart_terms(const RayFace *face)
{
    slong most = 1;
    for (slong i = 0; i < face->system->n; i++) {
        slong terms = 0;
        for (slong j = 0; j < face->dimension; j++)
            terms += !fmpq_is_zero(fmpq_mat_entry(face->basis, j, i));
        most = FLINT_MAX(most, terms);
    }
    return (double)most;
}

static double monomials_up_to(double degree, slong variables)
{
    double count = 1;
    for (slong j = 1; j <= variables; j++)
        count *= (degree + (double)j) / (double)j;
    return count;
}

double ray_work(const RayFace *face, RaySize size)
{
    const Mode *mode = face->system->modes;
    const double n = (double)face->system->n, k = (double)size.parameters, d = (double)mode->high_degree;
    const double parts = d - (double)mode->low_degree + 1, degree = (d + 1) * (double)size.degree;
    double field_terms;
    const double point_words = size.coefficient_words + matrix_words(face->basis);
    const double words = 2 + field_words(&field_terms, face->system) + matrix_words(face->gain) + (d + 1) * point_words;

    const double all = monomials_up_to(degree, size.parameters);
    const double point_terms = size.parameters > 1 ? chart_terms(face) : (double)size.degree + 1;
    const double monomial_terms = fmin(all, pow(point_terms, d));
    const double motion_terms = fmin(all, 2 * point_terms * (field_terms + 1) * monomial_terms);
    const double products = (field_terms * d + 2 * parts * n) * monomial_terms * point_terms;
    const double sums = (field_terms + (2 * parts * (double)face->count + 1) * n) * motion_terms;
    const double bounds = ((double)face->system->m + parts * n + k * fmin(k, degree)) * motion_terms;
    return products * (100 + words * point_words) + sums * (10 + pow(words, 1.5)) +
           bounds * (k + 8 * pow(words + degree * size.parameter_words, 1.5));
}

/* Of the numbers in a list. The checker will reject what is not one. */
static double list_words(const json_t *list)
{
    const slong count = (slong)json_array_size(list);
    fmpq *numbers = _fmpq_vec_init(count + 1);
    Error ignored;
    for (slong i = 0; i < count; i++)
        if (!number_from_json(numbers + i, json_array_get(list, (size_t)i), &ignored))
            fmpq_zero(numbers + i);
    const double words = numbers_words(numbers, count);
    _fmpq_vec_clear(numbers, count + 1);
    return words;
}

/* Division by the polynomial lengthens numbers as much as evaluation at a number of its size would. */
static double algebraic_work(const RayFace *face, const json_t *witness)
{
    const json_t *coordinates = json_object_get(witness, "coordinates");
    const json_t *polynomial = json_object_get(witness, "polynomial");
    json_t *coefficients = json_array();
    RaySize size = {.parameters = 1, .degree = (slong)json_array_size(polynomial) / 2};
    for (size_t i = 0; i < json_array_size(coordinates); i++) {
        json_t *coordinate = json_array_get(coordinates, i);
        size.degree = FLINT_MAX(size.degree, (slong)json_array_size(coordinate) - 1);
        json_array_extend(coefficients, coordinate);
    }
    size.coefficient_words = list_words(coefficients);
    size.parameter_words = fmax(list_words(json_object_get(witness, "interval")), list_words(polynomial) / 4);
    json_decref(coefficients);
    return ray_work(face, size);
}

static double enclosure_work(const RayFace *face, const json_t *witness)
{
    const double k = (double)face->dimension - 1, point = list_words(json_object_get(witness, "point"));
    const double box = point + list_words(json_object_get(witness, "radii"));
    const double product =
        2 + list_words(json_object_get(witness, "inverse")) + box * (double)(face->system->modes->high_degree + 1);
    return ray_work(face, (RaySize){face->dimension - 1, 1, point, box}) + k * k * (k + 40) * pow(product, 1.5);
}

double ray_witness_work(const RayFace *face, const json_t *witness)
{
    const RaySize point = {.coefficient_words = list_words(json_object_get(witness, "point"))};
    return ray_work(face, point) + (json_object_get(witness, "polynomial") ? algebraic_work(face, witness) : 0) +
           (json_object_get(witness, "radii") ? enclosure_work(face, witness) : 0);
}

static double wall_words(const System *system, slong wall)
{
    fmpq *push = _fmpq_vec_init(system->n);
    for (slong i = 0; i < system->n; i++)
        fmpq_set(push + i, fmpq_mat_entry(system->B, i, wall));
    const double words = numbers_words(fmpq_mat_entry(system->F, wall, 0), system->n) + numbers_words(push, system->n);
    _fmpq_vec_clear(push, system->n);
    return words;
}

/* Elimination makes numbers about `count` times as long as those it starts from. */
bool ray_size_allows_walls(const json_t *walls, const System *system)
{
    const slong count = FLINT_MIN((slong)json_array_size(walls), system->n);
    double words = 0;
    for (slong i = 0; i < count; i++) {
        const json_int_t number = json_integer_value(json_array_get(walls, (size_t)i));
        words += number >= 1 && number <= system->m ? wall_words(system, number - 1) : 0;
    }
    return (double)(count * (count + 10) * system->n) * pow(words, 1.5) <= ELIMINATION_LIMIT;
}

bool ray_size_allows(const json_t *witness, const System *system, Error *error)
{
    const json_t *walls = json_object_get(witness, "walls");
    RayFace face;
    if (!ray_size_allows_walls(walls, system))
        return error_set(error, ERROR_INPUT,
                         "the ray's walls have too many digits for the limit on the work of checking");
    if (!ray_face_init(&face, walls, system, error))
        return false;
    const double work = ray_witness_work(&face, witness);
    ray_face_clear(&face);
    return work <= RAY_WORK_LIMIT || error_set(error, ERROR_INPUT, "the ray passes the limit on the work of checking");
}
