/* The checker of matrix proofs accepts the manual's examples, and rejects each way of bending them. */
#include "support/testing.h"

#include <flint/fmpq_mat.h>
#include <stdio.h>
#include <string.h>

#include "model/sparse_json.h"
#include "proof/checker.h"
#include "proof/matrix/matrix.h"
#include "support/random_systems.h"

/* In these texts an apostrophe stands for a quotation mark. */
#define MATRIX(columns, denominator, rows)                                                                             \
    "{'columns': " #columns ", 'denominator': '" #denominator "', 'rows': [" rows "]}"
#define QUADRATIC(rows) "'r': 0, 'degree': 2, 'P': " MATRIX(2, 1, rows)
#define STABLE(function, proof)                                                                                        \
    "{'verdict': 'stable', 'scope': 'global', 'lyapunov': {" function "}, 'proof': {'kind': 'matrix'" proof "}}"
#define DECREASE(identities) ", 'positive': {}, 'decrease': [" identities "]"
#define SUM(weights) STABLE("'r': 0, 'degree': 1, 'p': " MATRIX(2, 1, weights), "")
#define WITNESS(verdict, witness, proof)                                                                               \
    "{'verdict': '" verdict "', 'witness': {" witness "}, 'proof': {'kind': 'matrix'" proof "}}"
#define GROWING_SUM(weights) WITNESS("unstable", "'kind': 'sum', 'sum': " MATRIX(2, 1, weights), "")
#define RAY(verdict, centre, radii, scales)                                                                            \
    WITNESS(verdict, "'kind': 'ray', 'centre': " MATRIX(5, 1000, centre),                                              \
            ", 'radii': " MATRIX(5, 100, radii) ", 'scales': " MATRIX(4, 1, scales))
#define FALLING(rows, point)                                                                                           \
    WITNESS("unstable", "'kind': 'function', 'point': " point ", " QUADRATIC(rows), ", 'decrease': [{}]")

#define NORM QUADRATIC("'1', '1:1'")
#define TILTED QUADRATIC("'2 -1', '-1 2'")
#define SQUARE "{'squares': " MATRIX(4, 1, "'1 -2'") "}"
#define PRODUCTS(rows) "{'products': " MATRIX(2, 1, rows) "}"

#define SPIRAL "A: [[1, -4], [4, -5]]\n"
#define SADDLE "A: [[-1, -2], [-1, -1]]\n"
#define ROOT "A: [[0, 2], [1, 0]]\n"

static json_t *parse(const char *text)
{
    char copy[2048];
    snprintf(copy, sizeof copy, "%s", text);
    for (char *at = copy; (at = strchr(at, '\''));)
        *at = '"';
    json_t *json = json_loads(copy, 0, NULL);
    assert_non_null(json);
    return json;
}

/* Without a cause the proof must hold. */
static void expect(const char *system_text, const char *certificate_text, const char *cause)
{
    System *system = test_system(system_text);
    json_t *certificate = parse(certificate_text);
    Error error = {0};
    const bool accepted = checker_accepts(certificate, system, &error);
    if (accepted != !cause)
        fail_msg("%s%s\n%s", system_text, certificate_text, accepted ? "was accepted" : error.message);
    if (cause) {
        assert_contains(error.message, cause);
        assert_int_equal(error.kind, ERROR_REJECTED);
    }
    json_decref(certificate);
    system_destroy(system);
}

static void test_quadratic_needs_its_squares_or_units(void **state)
{
    (void)state;
    expect(SPIRAL, STABLE(TILTED, DECREASE(SQUARE)), NULL);
    expect(SPIRAL, STABLE(TILTED, DECREASE("{'units': " MATRIX(4, 1, "'2 1 1 1'") "}")), NULL);
    expect(SPIRAL, STABLE(TILTED, DECREASE("{}")), "does not dominate its row 1");
    expect(SPIRAL, STABLE(NORM, DECREASE("{}")), "does not dominate its row 1");
    expect(SPIRAL, STABLE(TILTED, DECREASE("{'units': " MATRIX(4, 1, "'2 0 1 1'") "}")), "units must be positive");
    expect(SPIRAL, STABLE(NORM, DECREASE("{'units': " MATRIX(4, 1, "'-1 1 1 1'") "}")), "units must be positive");
    expect(SPIRAL, STABLE(QUADRATIC("'2 -1', '0 2'"), DECREASE(SQUARE)), "not symmetric");
}

static void test_signs_count_only_where_walls_give_them(void **state)
{
    (void)state;
    expect(SADDLE, STABLE(NORM, DECREASE("{}")), NULL);
    expect(SADDLE "cone: free", STABLE(NORM, DECREASE("{}")), "does not dominate");
    expect(SADDLE "cone: {F: [[1, 0]]}", STABLE(NORM, DECREASE("{}")), "does not dominate");
    expect(SADDLE "cone: {F: [[1, 0], [0, -1]]}", STABLE(NORM, DECREASE("{}")), "does not dominate");
}

static void test_push_that_raises_the_function_is_seen(void **state)
{
    (void)state;
    expect("A: [[-1, 0], [0, -1]]", STABLE(QUADRATIC("'2 1', '1 2'"), DECREASE("{}")), "does not dominate its row 3");
    expect(SADDLE "reflection: [[1, 0], [9, 1]]", STABLE(NORM, DECREASE("{}")), "does not dominate");
}

static void test_only_a_wall_and_its_multiplier_take_a_negative_weight(void **state)
{
    (void)state;
    const char *const wedge = "A: [[-1, 0], [0, -1]]\ncone: {F: [[1, 1]]}";
    expect(wedge, STABLE(NORM, DECREASE(PRODUCTS("'1:-1', '-1'"))), NULL);
    expect(wedge, STABLE(NORM, DECREASE("{}")), "does not dominate");
    expect(wedge, STABLE(NORM, DECREASE(PRODUCTS("'-1 -1', '-1'"))), "negative weight");
    expect(wedge, STABLE(NORM, DECREASE(PRODUCTS("'1:-2', ''"))), "not symmetric");
}

static void test_decrease_must_be_strict_and_in_every_mode(void **state)
{
    (void)state;
    const char *const modes = "modes: [{A: [[-1, 0], [0, -1]]}, {A: [[1, 0], [0, -1]]}]";
    expect("A: [[0, -1], [1, 0]]\ncone: free", STABLE(NORM, DECREASE("{}")), "does not dominate");
    expect(modes, STABLE(NORM, DECREASE("{}")), "must list 2 identities");
    expect(modes, STABLE(NORM, DECREASE("{}, {}")), "decrease in mode 2");
    expect("f: [-x1 + x1^2, -x2]", STABLE(NORM, DECREASE("{}")), "linear field");
}

static void test_function_must_be_positive_and_its_flag_true(void **state)
{
#define COPOSITIVE(spectrum)                                                                                           \
    STABLE(QUADRATIC("'1 2', '2 1'") ", 'spectrum': " spectrum,                                                        \
           DECREASE("{'multipliers': " MATRIX(2, 1, "'4 4'") ", 'squares': " MATRIX(4, 1, "'1:1 -2', '1 3:-2'") "}"))
    (void)state;
    const char *const decay = "A: [[-1, 0], [0, -1]]";
    expect("A: [[1, 0], [0, -1]]", STABLE(QUADRATIC("'-1', '1:1'"), DECREASE("{}")), "positivity");
    expect(decay, COPOSITIVE("{'positive_definite': false, 'direction': ['1', '-1']}"), NULL);
    expect(decay, COPOSITIVE("{'positive_definite': true}"), "positive definiteness");
    expect(decay, COPOSITIVE("{'positive_definite': false, 'direction': ['1', '1']}"), "direction");
    expect(decay, COPOSITIVE("{'positive_definite': false, 'direction': ['0', '0']}"), "direction");
}

static void test_sum_must_fall_even_where_walls_hold_states(void **state)
{
    (void)state;
    expect(SADDLE, SUM("'1 1'"), NULL);
    expect(SADDLE, SUM("'1'"), "not positive");
    expect(SADDLE "cone: free", SUM("'1 1'"), "only on the orthant");
    expect(SADDLE "reflection: [[1, 0], [9, 1]]", SUM("'1 1'"), "only on the orthant");
    expect("A: [[1, 0], [-5, -1]]", SUM("'1 1'"), "state 1 may keep the sum from falling");
}

static void test_growing_sum_must_be_safe_from_every_state(void **state)
{
    (void)state;
    expect(ROOT, GROWING_SUM("'1 1'"), NULL);
    expect(ROOT, GROWING_SUM("''"), "not positive");
    expect(SPIRAL, GROWING_SUM("'1'"), "state 2 may keep the sum from growing");
    expect("A: [[0, 0], [0, -1]]", GROWING_SUM("'1'"), "state 1 may keep");
    expect("A: [[-1, 0], [0, -1]]", GROWING_SUM("'-1 -1'"), "not positive");
}

static void test_ellipsoid_must_hold_a_growing_ray(void **state)
{
    (void)state;
    expect(ROOT, RAY("unstable", "'1414 1000 4:1414'", "'1 4:1'", "'100 100'"), NULL);
    expect(ROOT, RAY("unstable", "'1414 1000 4:1500'", "'1 4:1'", "'100 100'"), "misses its equations");
    expect(ROOT, RAY("unstable", "'1414 1000 4:1500'", "'1 4:1'", "'1 1'"), "does not dominate");
    expect(ROOT, RAY("unstable", "'1414 1000 4:1414'", "'1 4:1'", "'100'"), "velocity of state 2");
    expect(ROOT, RAY("unstable", "'1414 1000 4:1414'", "'100 4:100'", "'1 1'"), "velocity of state 1");
    expect(ROOT, RAY("unstable", "'1414 1000 4:1414'", "'1 1 4:1'", "'100 100'"), "2 equations for 3 unknowns");
    expect(ROOT, RAY("unstable", "'-1414 -1000 4:1414'", "'1 4:1'", "'100 100'"), "complementary at wall 1");
    expect(ROOT, RAY("unstable", "'1414 -1000 4:-1414'", "'1 4:1'", "'100 100'"), "not surely positive");
    expect(ROOT, RAY("unstable", "'4:1000'", "''", "''"), "may be the origin");
    expect(ROOT, RAY("not-attractive", "'1414 1000 4:1414'", "'1 4:1'", "'100 100'"), "not surely 0");
}

static void test_wall_of_a_ray_pushes_only_inwards_and_only_in_contact(void **state)
{
    (void)state;
    expect("A: [[1, 0], [-2, -1]]", RAY("unstable", "'1000 3:2000 1000'", "''", "''"), NULL);
    expect("A: [[0, 0], [-2, -1]]", RAY("not-attractive", "'1000 3:2000'", "''", "''"), NULL);
    expect(SPIRAL, RAY("unstable", "'1000 3:-4000 1000'", "''", "''"), "complementary at wall 2");
    expect("A: [[-1, 0], [0, -1]]", RAY("unstable", "'1000 2:2000 4:1000'", "''", "''"), "complementary at wall 1");
}

static void test_instability_function_must_be_negative_in_the_cone(void **state)
{
    (void)state;
    const char *const saddle = "A: [[1, 0], [0, -1]]";
    expect(saddle, FALLING("'-1', '1:1'", "['1', '0']"), NULL);
    expect(saddle, FALLING("'-1', '1:1'", "['1', '1']"), "of the cone with V < 0");
    expect(saddle, FALLING("'-1', '1:1'", "['-1', '0']"), "of the cone with V < 0");
    expect(SADDLE, FALLING("'-1', '1:-1'", "['1', '0']"), "does not dominate");
    expect("modes: [{A: [[0, 2], [1, 0]]}, {A: [[-1, 0], [0, -1]]}]", GROWING_SUM("'1 1'"), "the weights must be");
}

static void test_every_row_belongs_to_one_share(void **state)
{
    (void)state;
    System *system = test_system(SPIRAL);
    json_t *forged = parse(STABLE(TILTED, DECREASE("{}")));
    Error error;
    for (int count = 1; count <= 5; count++) {
        int rejections = 0;
        for (int index = 0; index < count; index++)
            rejections += !matrix_check_share(forged, system, (Share){index, count}, &error);
        assert_int_equal(rejections, 1);
    }
    json_decref(forged);
    system_destroy(system);
}

static void test_malformed_matrices_are_rejected(void **state)
{
    (void)state;
    static const char *const texts[] = {MATRIX(2, 1, "'1 2 3'"), MATRIX(2, 1, "'1:1 0:1'"), MATRIX(2, 1, "'2:1'"),
                                        MATRIX(2, 1, "'-1:1'"),  MATRIX(2, 1, "'1.5'"),     MATRIX(2, 0, "'1'"),
                                        MATRIX(2, -1, "'1'"),    MATRIX(2, 1, "1"),         MATRIX(3, 1, "'1'")};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        json_t *json = parse(texts[k]);
        SparseMatrix matrix;
        Error error;
        assert_false(sparse_matrix_from_json(&matrix, json, 1, 2, &error));
        assert_int_equal(error.kind, ERROR_REJECTED);
        sparse_matrix_clear(&matrix);
        json_decref(json);
    }
}

/* Entries of up to that many bits, a third of them zeros, which pass through their JSON. */
static void init_random(SparseMatrix *sparse, fmpq_mat_t dense, uint64_t *seed, slong rows, slong columns, int bits)
{
    Error error;
    random_matrix(dense, seed, rows, columns, 0);
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++) {
            fmpq *entry = fmpq_mat_entry(dense, i, j);
            fmpq_mul_si(entry, entry, random_between(seed, 0, 2) > 0);
            fmpq_mul_2exp(entry, entry, (ulong)bits - 4);
            fmpq_div_2exp(entry, entry, (ulong)random_between(seed, 0, 1) * 3);
        }
    assert_true(sparse_matrix_init_dense(sparse, dense, &error));
    json_t *json = sparse_matrix_to_json(sparse);
    sparse_matrix_clear(sparse);
    assert_true(sparse_matrix_from_json(sparse, json, rows, columns, &error));
    json_decref(json);
}

static void test_sparse_product_equals_the_dense_one_at_every_length_of_integer(void **state)
{
    (void)state;
    uint64_t seed = 12;
    for (int bits = 4; bits<140; bits += bits> 50 && bits < 70 ? 1 : 7) {
        SparseMatrix a, b, product, expected;
        fmpq_mat_t dense_a, dense_b, dense_product;
        Error error;
        init_random(&a, dense_a, &seed, 5, 40, bits);
        init_random(&b, dense_b, &seed, 40, 6, bits);
        fmpq_mat_init(dense_product, 5, 6);
        fmpq_mat_mul(dense_product, dense_a, dense_b);
        assert_true(sparse_matrix_init_product(&product, &a, &b, &error));
        assert_true(sparse_matrix_init_dense(&expected, dense_product, &error));
        assert_true(sparse_matrix_equal(&product, &expected));
        SparseMatrix *const all[] = {&a, &b, &product, &expected};
        for (size_t k = 0; k < sizeof all / sizeof *all; k++)
            sparse_matrix_clear(all[k]);
        fmpq_mat_clear(dense_a);
        fmpq_mat_clear(dense_b);
        fmpq_mat_clear(dense_product);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_quadratic_needs_its_squares_or_units),
        cmocka_unit_test(test_signs_count_only_where_walls_give_them),
        cmocka_unit_test(test_push_that_raises_the_function_is_seen),
        cmocka_unit_test(test_only_a_wall_and_its_multiplier_take_a_negative_weight),
        cmocka_unit_test(test_decrease_must_be_strict_and_in_every_mode),
        cmocka_unit_test(test_function_must_be_positive_and_its_flag_true),
        cmocka_unit_test(test_sum_must_fall_even_where_walls_hold_states),
        cmocka_unit_test(test_growing_sum_must_be_safe_from_every_state),
        cmocka_unit_test(test_ellipsoid_must_hold_a_growing_ray),
        cmocka_unit_test(test_wall_of_a_ray_pushes_only_inwards_and_only_in_contact),
        cmocka_unit_test(test_instability_function_must_be_negative_in_the_cone),
        cmocka_unit_test(test_every_row_belongs_to_one_share),
        cmocka_unit_test(test_malformed_matrices_are_rejected),
        cmocka_unit_test(test_sparse_product_equals_the_dense_one_at_every_length_of_integer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
