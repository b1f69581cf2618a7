/* Recognises a ray that is known to many digits as an algebraic point of low degree, by integer relations. This reaches
 * the simple rays that no enclosure can prove, because their rate or a multiplier is exactly zero. */
#include "methods/rays/kinds.h"

#include <flint/fmpq_vec.h>
#include <flint/fmpz_lll.h>

#include "methods/rays/roots.h"

enum { MAX_DEGREE = 9 };

/* A short integer vector whose product with the values is nearly zero, by lattice reduction. By chance alone there is
 * one with entries of bits / count bits, so only a clearly shorter one counts. */
static bool find_relation(fmpz_poly_t relation, const fmpq *values, slong count, slong bits)
{
    fmpz_mat_t lattice;
    fmpz_mat_init(lattice, count, count + 1);
    for (slong i = 0; i < count; i++) {
        fmpz *last = fmpz_mat_entry(lattice, i, count);
        fmpz_one(fmpz_mat_entry(lattice, i, i));
        fmpz_mul_2exp(last, fmpq_numref(values + i), (ulong)bits);
        fmpz_fdiv_q(last, last, fmpq_denref(values + i));
    }
    fmpz_lll_t options;
    fmpz_lll_context_init_default(options);
    fmpz_lll(lattice, NULL, options);
    fmpz_poly_zero(relation);
    for (slong i = 0; i < count; i++)
        fmpz_poly_set_coeff_fmpz(relation, i, fmpz_mat_entry(lattice, 0, i));
    fmpz_mat_clear(lattice);
    return fmpz_poly_length(relation) == count && FLINT_ABS(fmpz_poly_max_bits(relation)) < bits / count * 3 / 4;
}

typedef struct {
    const fmpq *free;
    slong bits;
    slong degree;
    fmpq *powers; /* of the generator, from 0 to MAX_DEGREE */
} Recognition;

/* Writes each free coordinate as a polynomial in the generator. */
static void try_generator(RayAttempt *attempt, Root *root, void *data)
{
    const Recognition *recognition = data;
    const slong degree = recognition->degree;
    fmpq *values = _fmpq_vec_init(degree + 1);
    for (slong d = 0; d < degree; d++)
        fmpq_set(values + d, recognition->powers + d);
    fmpq_mat_t coefficients;
    fmpq_mat_init(coefficients, degree, attempt->face.dimension);
    fmpz_poly_t relation;
    fmpz_poly_init(relation);
    bool found = true;
    for (slong j = 0; found && j < coefficients->c; j++) {
        fmpq_neg(values + degree, recognition->free + j);
        found = find_relation(relation, values, degree + 1, recognition->bits);
        for (slong d = 0; found && d < degree; d++)
            fmpq_set_fmpz_frac(fmpq_mat_entry(coefficients, d, j), relation->coeffs + d, relation->coeffs + degree);
    }
    if (found)
        ray_roots_submit(attempt, root, coefficients);
    fmpz_poly_clear(relation);
    fmpq_mat_clear(coefficients);
    _fmpq_vec_clear(values, degree + 1);
}

/* Nearly every combination of the coordinates generates their field. */
void ray_attempt_relations(RayAttempt *attempt, const fmpq *free, slong bits)
{
    Recognition recognition = {free, bits, 0, _fmpq_vec_init(MAX_DEGREE + 1)};
    fmpq *generator = recognition.powers + 1;
    for (slong j = 0; j < attempt->face.dimension; j++) {
        fmpq_mul_si(recognition.powers, free + j, j * j + j + 1);
        fmpq_add(generator, generator, recognition.powers);
    }
    for (slong d = 0; d <= MAX_DEGREE; d++)
        fmpq_pow_si(recognition.powers + d, generator, d);
    fmpz_poly_t relation;
    fmpz_poly_init(relation);
    bool found = false;
    while (!found && recognition.degree < MAX_DEGREE)
        found = find_relation(relation, recognition.powers, ++recognition.degree + 1, bits);
    fmpq_poly_t minimal;
    fmpq_poly_init(minimal);
    fmpq_poly_set_fmpz_poly(minimal, relation);
    if (found)
        ray_roots_visit(attempt, minimal, generator, 0, try_generator, &recognition);
    fmpq_poly_clear(minimal);
    fmpz_poly_clear(relation);
    _fmpq_vec_clear(recognition.powers, MAX_DEGREE + 1);
}
