/* Equations as people type them. */
#include "reading.h"

#define PENDULUM "variables: [x, y]\nf: [y, -x - 2*y^3]"
#define NUMBERED "f: [x2, -x1 - 2*x2^3]"

static void test_typed_equations_give_the_clean_field(void **state)
{
    (void)state;
    static const Pair pairs[] = {
        {"f: [dx/dt = y, dy/dt = -x - 2y^3]", PENDULUM},
        {"f: [x' = y, y\u2019 = -x - 2 y\u00b3]", PENDULUM},
        {"f: [xdot = y, y_dot = -x(t) - 2*y(t)^3]", PENDULUM},
        {"f: [dx = y, d/dt y = -x - 2(y y)y]", PENDULUM},
        {"variables: [x, y]\nf: [y' = -x - 2*y^3, x' = y]", PENDULUM},
        {"f: |\n  x' = y  % speed\n  y' = -x\n    - 2*y^3;\n", PENDULUM},
        {"f:\n  x' = y\n  y' = -x - 2*y^3", PENDULUM},
        {"f: x' = y, y' = -x - 2*y^3", PENDULUM},
        {"f: {x: y, dy/dt: -x - 2*y^3}", PENDULUM},
        {"x' = y\ny' = -x - 2*y^3\n", PENDULUM},
        {"f: [x2' = -x1 - 2x2^3, x1' = x2]", NUMBERED},
        {"f: [dx(1) = x(2), dx(2) = -x(1) - 2.*x(2).^3]", NUMBERED},
        {"f: [x2; -x1 - 2*x2**3]", NUMBERED},
        {"f: '@(t, x) [x(2); -x(1) - 2*x(2)^3]'", NUMBERED},
        {"f: [x\u2082, -x\u2081 - 2x\u2082\u00b3]", NUMBERED},
        {"f: [e' = e * 2e-1 - (1e-3 + 1)*e - 2e]", "variables: [e]\nA: -2.801"},
        {"modes: [f: [x' = y, y' = -x], f: [y' = -y, x' = -x + y]]",
         "variables: [x, y]\nmodes: [A: [0 1; -1 0], A: [-1 1; 0 -1]]"},
    };
    assert_all_equal(pairs, COUNT(pairs));
}

static void test_left_sides_name_the_states_in_their_order(void **state)
{
    (void)state;
    System *system = test_system("f: [v' = -v, u' = -u]");
    assert_string_equal(system->variables[0], "v");
    assert_string_equal(system->variables[1], "u");
    system_destroy(system);
}

static void test_what_has_no_single_reading_says_what_to_write(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"f: [-x[1], -x[2]]", "1:7: a state has no index in brackets; write the states as x1, x2"},
        {"f: ['-x[0]', '-x[1]']", "1:7: 'x[0]' is not a variable; write the states as x1, x2"},
        {"f: [-x1x2, -x2]", "1:6: 'x1x2' is not a variable; for a product write x1*x2"},
        {"f: [-k*x1]", "give a constant like  parameters: {k: 1}"},
        {"f: [- x1]", "1:5: in brackets, YAML takes a minus and a space for a new list"},
        {"f: [-x_1]", "did you mean x1?"},
        {"f: [-x1^{2}]", "LaTeX"},
        {"f: [-x(3), -x(1)]", "'x(3)' is not a variable"},
        {"f: [-x1/2x2, -x2]", "1:10: 'x2' may be above or below the /"},
        {"variables: [x, e1]\nf: [-x + 2e1, -e1]", "may be one number, or a product with e1"},
        {"variables: [x, y]\nf: [-x(2), -y]", "may be an entry or a product"},
        {"f: [-t*x1]", "must not depend on time"},
        {"f: [x'' = -x]", "only first derivatives"},
        {"f: [x(k+1) = x/2]", "only continuous time"},
        {"f: [x = -x]", "is not the derivative of a state"},
        {"f: [x' = y, -x]", "1:13: give every equation its left side"},
        {"f: [x' = -x, x' = x]", "x has a second equation"},
        {"variables: [x, y]\nf: [x' = -x, z' = -z]", "the state y has no equation"},
        {"x' = -x\ncone: free", "equations go under f"},
    };
    assert_all_refused(cases, COUNT(cases));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_typed_equations_give_the_clean_field),
        cmocka_unit_test(test_left_sides_name_the_states_in_their_order),
        cmocka_unit_test(test_what_has_no_single_reading_says_what_to_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
