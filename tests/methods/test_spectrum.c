#include "support/testing.h"

#include <flint/fmpq_vec.h>
#include <math.h>
#include <slepcsys.h>

#include "input/read.h"
#include "methods/spectrum.h"
#include "model/number.h"

/* Checks the extreme eigenvalues and the flag, and that V <= 0 in the direction that comes with a false flag. */
static void expect(const char *text, double least, double greatest, bool definite)
{
    Error error;
    System *system = test_system("f: [0, 0, 0]");
    Function function;
    function_init(&function, system);
    assert_true(function_parse(&function, text, system, &error));
    json_t *spectrum;
    assert_int_equal(spectrum_describe(&spectrum, &function, system), 0);
    const json_t *values = json_object_get(spectrum, "eigenvalues");
    assert_int_equal(json_array_size(values), 3);
    assert_true(fabs(json_real_value(json_array_get(values, 0)) - least) < 1e-12 * greatest);
    assert_true(fabs(json_real_value(json_array_get(values, 2)) - greatest) < 1e-12 * greatest);
    assert_int_equal(json_is_true(json_object_get(spectrum, "positive_definite")), definite);
    fmpq *x = _fmpq_vec_init(4);
    assert_int_equal(numbers_from_json(x, 3, json_object_get(spectrum, "direction"), &error), !definite);
    if (!definite) {
        assert_false(fmpq_is_zero(x) && fmpq_is_zero(x + 1) && fmpq_is_zero(x + 2));
        function_evaluate(x + 3, &function, x, system);
        assert_true(fmpq_sgn(x + 3) <= 0);
    }
    _fmpq_vec_clear(x, 4);
    json_decref(spectrum);
    function_clear(&function, system);
    system_destroy(system);
}

static void test_eigenvalues_rise_at_any_scale(void **state)
{
    (void)state;
    expect("x1^2 + x1*x2 + x2^2 + x3^2", 0.5, 1.5, true);
    expect("1e-200*(x1^2 + 4*x1*x2 + x2^2 + x3^2)", -1e-200, 3e-200, false);
}

static void test_flag_is_exact_where_rounding_cannot_tell(void **state)
{
    (void)state;
    expect("(3*x1 - 4*x2)^2 + x3^2 + 1e-40*x2^2", 0, 25, true);
    expect("(3*x1 - 4*x2)^2 + x3^2", 0, 25, false);
    expect("(x1 - (1 + 1e-20)*x2)^2 + x3^2 - 1e-60*x2^2", 0, 2, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_eigenvalues_rise_at_any_scale),
        cmocka_unit_test(test_flag_is_exact_where_rounding_cannot_tell),
    };
    PetscCall(SlepcInitializeNoArguments());
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    PetscCall(SlepcFinalize());
    return failures;
}
