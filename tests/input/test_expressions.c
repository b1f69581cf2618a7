#include "reading.h"

#include "input/read.h"
#include "model/function.h"
#include "model/number.h"
#include "model/polynomial.h"

static const char *const plane = "{A: [[-1, 0], [0, -1]], variables: [x, y]}";

static void assert_function(const char *text, const char *numerator, slong r)
{
    System *system = test_system(plane);
    Function function;
    function_init(&function, system);
    Error error;
    if (!function_parse(&function, text, system, &error))
        fail_msg("%s: %s", text, error.message);
    char *found = polynomial_to_text(function.h, system->variables, system->ctx);
    assert_string_equal(found, numerator);
    assert_int_equal(function.r, r);
    free(found);
    function_clear(&function, system);
    system_destroy(system);
}

static void test_operators_bind_as_in_mathematics(void **state)
{
    (void)state;
    assert_function("-x^2 + 2*x*y", "-x^2 + 2*x*y", 0);
    assert_function("(x - y)**2/2", "1/2*x^2 - x*y + 1/2*y^2", 0);
    assert_function("x - y - x - -3*x + +y - y", "3*x - y", 0);
    assert_function("x/2/3*4 + 2^-2*y*10^(3-2)", "2/3*x + 5/2*y", 0);
    assert_function("-2^2*x + (-2)^2*y*x^0", "-4*x + 4*y", 0);
    assert_function("(x - 1)^2 + y", "x^2 - 2*x + y + 1", 0);
    assert_function("1e-3*x + .5e1*y", "1/1000*x + 5*y", 0);
    assert_function("x\u00b2 \u2212 2\u00b7x\u00d7y", "x^2 - 2*x*y", 0);
}

static void test_denominator_may_be_any_form_of_a_power_of_the_squared_norm(void **state)
{
    (void)state;
    assert_function("(x^4 + y^4)/(x^2 + y^2)", "x^4 + y^4", 1);
    assert_function("x^6/(2*x^4 + 4*x^2*y^2 + 2*y^4)", "1/2*x^6", 2);
    assert_function("x^6/(y^2 + x^2)/(x^2 + y^2)", "x^6", 2);
    assert_function("x^6*(x^2 + y^2)^-2", "x^6", 2);
    assert_function("x^6/|x|^4", "x^6", 2);
    assert_function("x^4/||x||^2 + y^2", "x^4 + x^2*y^2 + y^4", 1);
    assert_function("x/(1/(x^2 + y^2))", "x^3 + x*y^2", 0);
}

static void test_bad_candidates_get_their_column_and_cause(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"", "column 1: the expression ends"},
        {"x^2 + z", "column 7: 'z' is not a variable; the states are x, y"},
        {"x 2", "column 3: found '2' where an operator should come"},
        {"(x + y", "where ')' should come"},
        {"x + y)", "column 6: found ')'"},
        {"1,5*x", "decimal comma"},
        {"x^0.5", "whole number"},
        {"x^y", "whole number"},
        {"x^2^3", "needs parentheses"},
        {"x/(y - y)", "divides by zero"},
        {"x^4/(x^2 + 2*y^2)", "column 4: only a constant, or a power"},
        {"x^4/x", "only a constant, or a power"},
        {"x^4/|x|", "even power"},
        {"(x^4 + y)/|x|^2", "not homogeneous"},
        {"abs(x)", "without min, max, abs or sat"},
        {"x - x", "is zero"},
        {"3", "must be above"},
        {"x*y/(x^2 + y^2)", "must be above"},
    };
    System *system = test_system(plane);
    Function function;
    function_init(&function, system);
    for (size_t i = 0; i < COUNT(cases); i++) {
        Error error;
        assert_false(function_parse(&function, cases[i].text, system, &error));
        assert_contains(error.message, cases[i].message);
        assert_int_equal(error.kind, ERROR_INPUT);
    }
    function_clear(&function, system);
    system_destroy(system);
}

/* Writes a random expression, fully bracketed, and gives its value at (2/3, -5). */
static void write_random(FILE *out, fmpq_t value, int depth)
{
    const slong kind = random_between(0, depth ? 7 : 2), digit = random_between(1, 9);
    if (kind < 3) {
        const slong numerators[] = {2, -5, digit};
        fmpq_set_si(value, numerators[kind], kind ? 1 : 3);
        fputc(kind < 2 ? "xy"[kind] : (int)('0' + digit), out);
        return;
    }
    fmpq_t right;
    fmpq_init(right);
    fputc('(', out);
    write_random(out, value, depth - 1);
    fputc("+-*/^"[kind - 3], out);
    if (kind < 6)
        write_random(out, right, depth - 1);
    else
        fprintf(out, "%ld", 1 + digit % 3);
    if (kind == 6)
        fmpq_set_si(right, 1 + digit % 3, 1);
    void (*const operations[])(fmpq *, const fmpq *, const fmpq *) = {fmpq_add, fmpq_sub, fmpq_mul, fmpq_div};
    if (kind == 7)
        fmpq_pow_si(value, value, 1 + digit % 3);
    else
        operations[kind - 3](value, value, right);
    fputc(')', out);
    fmpq_clear(right);
}

static void test_random_expressions_keep_their_value_and_survive_json(void **state)
{
    (void)state;
    const fmpq point[] = {{2, 3}, {-5, 1}};
    fmpq_t expected, found;
    fmpq_init(expected);
    fmpq_init(found);
    srandom(1);
    for (int trial = 0; trial < 300; trial++) {
        char text[1000];
        FILE *out = fmemopen(text, sizeof text, "w");
        fputs("{variables: [x, y], f: [0, y*", out);
        write_random(out, expected, 4);
        fputs("]}", out);
        fclose(out);
        System *system = test_system(text);
        const fmpq_mpoly_struct *p = system->modes->f + 1;
        polynomial_evaluate(found, p, point, system->ctx);
        fmpq_mul(expected, expected, point + 1);
        assert_true(fmpq_equal(found, expected));

        Error error;
        json_t *json = polynomial_to_json(p, system->ctx);
        assert_true(polynomial_from_json(system->modes->f, json, system->ctx, &error));
        assert_true(fmpq_mpoly_equal(system->modes->f, p, system->ctx));
        json_decref(json);
        system_destroy(system);
    }
    fmpq_clear(found);
    fmpq_clear(expected);
}

static void test_parts_and_degrees_of_a_mixed_field(void **state)
{
    (void)state;
    System *system = test_system("f: [x1^2/2 + 3*x1*x2 - x2^5, x2^3]");
    assert_int_equal(system->modes->low_degree, 2);
    assert_int_equal(system->modes->high_degree, 5);
    assert_false(system_is_homogeneous(system));
    fmpq_mpoly_struct *p = system->modes->f;
    polynomial_part(p, p, 2, system->ctx);
    assert_json(polynomial_to_json(p, system->ctx),
                "[{'exponents':[2,0],'coefficient':'1/2'},{'exponents':[1,1],'coefficient':'3'}]");
    polynomial_part(p, p, 3, system->ctx);
    assert_true(fmpq_mpoly_is_canonical(p, system->ctx));
    assert_int_equal(polynomial_low_degree(p, system->ctx), -1);
    system_destroy(system);
}

static void test_function_is_divided_by_the_norm_at_a_point(void **state)
{
    (void)state;
    System *system = test_system(plane);
    const fmpq point[] = {{1, 1}, {2, 1}};
    Function function;
    function_init(&function, system);
    fmpq_t value;
    fmpq_init(value);
    Error error;
    assert_true(function_parse(&function, "y^6/|x|^4", system, &error));
    function_evaluate(value, &function, point, system);
    assert_json(number_to_json(value), "'64/25'");
    fmpq_clear(value);
    function_clear(&function, system);
    system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_operators_bind_as_in_mathematics),
        cmocka_unit_test(test_denominator_may_be_any_form_of_a_power_of_the_squared_norm),
        cmocka_unit_test(test_bad_candidates_get_their_column_and_cause),
        cmocka_unit_test(test_random_expressions_keep_their_value_and_survive_json),
        cmocka_unit_test(test_parts_and_degrees_of_a_mixed_field),
        cmocka_unit_test(test_function_is_divided_by_the_norm_at_a_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
