#include "support/testing.h"

#include "model/number.h"
#include "proof/definite.h"
#include "support/random_systems.h"

/* G G' + shift I, for a random G with `rank` columns. */
static Definiteness classify(uint64_t seed, slong order, slong rank, const char *shift_text)
{
    fmpq_mat_t factor, transposed, matrix;
    fmpq_t shift;
    Error error;
    random_matrix(factor, &seed, order, rank, 100);
    fmpq_mat_init(transposed, rank, order);
    fmpq_mat_init(matrix, order, order);
    fmpq_init(shift);
    assert_true(number_parse(shift, shift_text, &error));
    fmpq_mat_transpose(transposed, factor);
    fmpq_mat_mul(matrix, factor, transposed);
    for (slong i = 0; i < order; i++)
        fmpq_add(fmpq_mat_entry(matrix, i, i), fmpq_mat_entry(matrix, i, i), shift);
    const Definiteness found = definiteness(matrix);
    fmpq_mat_clear(factor);
    fmpq_mat_clear(transposed);
    fmpq_mat_clear(matrix);
    fmpq_clear(shift);
    return found;
}

static void test_sign_of_an_eigenvalue_of_1e_minus_30_is_seen_at_every_order(void **state)
{
    (void)state;
    for (slong order = 2; order < 30; order += 3) {
        assert_int_equal(classify(order, order, order, "0"), MATRIX_DEFINITE);
        assert_int_equal(classify(order, order, order - 1, "1e-30"), MATRIX_DEFINITE);
        assert_int_equal(classify(order, order, order - 1, "0"), MATRIX_SEMIDEFINITE);
        assert_int_equal(classify(order, order, order / 2, "0"), MATRIX_SEMIDEFINITE);
        assert_int_equal(classify(order, order, order - 1, "-1e-30"), MATRIX_INDEFINITE);
    }
}

static void test_zero_on_the_diagonal_needs_a_zero_row(void **state)
{
    (void)state;
    fmpq_mat_t matrix;
    fmpq_mat_init(matrix, 3, 3);
    assert_int_equal(definiteness(matrix), MATRIX_SEMIDEFINITE);
    fmpq_one(fmpq_mat_entry(matrix, 1, 1));
    assert_int_equal(definiteness(matrix), MATRIX_SEMIDEFINITE);
    fmpq_one(fmpq_mat_entry(matrix, 0, 2));
    fmpq_one(fmpq_mat_entry(matrix, 2, 0));
    assert_int_equal(definiteness(matrix), MATRIX_INDEFINITE);
    fmpq_mat_clear(matrix);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_sign_of_an_eigenvalue_of_1e_minus_30_is_seen_at_every_order),
        cmocka_unit_test(test_zero_on_the_diagonal_needs_a_zero_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
