/* Parameters, quotients, polyhedra, complementarity and kinks in system files. */
#include "reading.h"

#include <flint/fmpq_vec.h>

#include "model/matrix.h"
#include "model/polynomial.h"

#define DECAY "A: [[-1, 0], [0, -1]]\n"
#define GAINS "parameters: {C: 1/R, k: 2, R: 1e3}\n"

static void test_parameters_stand_in_every_kind_of_entry(void **state)
{
    (void)state;
    static const Pair pairs[] = {
        {GAINS "A: [[-k, 1/(R*C)], [0, -2k]]", "A: [[-2, 1], [0, -4]]"},
        {GAINS "A: [-k - 1, max(k, 3); 0, -k^2]", "A: [[-3, 3], [0, -4]]"},
        {GAINS "A: [-k 1; 0 -k]\nb: [k, 0]", "f: [-2*x1 + x2 + 2, -2*x2]"},
        {GAINS "f: [-x1^(k + 1)/k]", "f: [-x1^3/2]"},
        {GAINS DECAY "cone: {F: [[k, 1]]}\nreflection: [k, 0]", DECAY "cone: {F: [2 1]}\nreflection: [1; 0]"},
        {GAINS DECAY "constraints: [-k <= x1 <= R]", DECAY "constraints: [x1 >= -2, x1 <= 1000]"},
        {GAINS "f: [x1*(k - x1)]\nequilibrium: [k]", "f: [2*x1 - x1^2]\nequilibrium: {x1: 2}"},
    };
    assert_all_equal(pairs, COUNT(pairs));
}

static void test_override_reaches_the_parameters_that_depend_on_it(void **state)
{
    (void)state;
    Error error = {0};
    write_text("gains.yaml", GAINS "A: [[-k*C]]");
    System *system = system_read_with("gains.yaml", (const char *[]){"k=1", "R = 4,k=max(3, 1)", NULL}, &error);
    assert_int_equal(error.kind, ERROR_NONE);
    assert_json(json_incref(system->parameters), "{'C':'1/4','k':'3','R':'4'}");
    assert_system_is(system, "A: -3/4");
    static const Refusal cases[] = {
        {"q=1", "--set q=1: 'q' is not a parameter; the system has C, k, R"},
        {"k", "write NAME=VALUE"},
        {"k=1,5", "write NAME=VALUE"},
        {"k=z", "--set k=z: 'z' is not a number"},
        {"R=0", "divides by zero"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_null(system_read_with("gains.yaml", (const char *[]){cases[i].text, NULL}, &error));
        assert_contains(error.message, cases[i].message);
    }
}

static void test_bad_parameters_get_their_place_and_cause(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"parameters: {a: b, b: a}\nA: -a", "1:23: the parameter a is defined by itself"},
        {"parameters: {k:2}\nA: -k", "1:14: 'k:2' has no value"},
        {"parameters: {k: 1,5}\nA: -k", "decimals with a point"},
        {"parameters: {k: 2, R: 4.7k}\nA: -R", "1:23: units are not read; write 4.7e3"},
        {"parameters: {d1: 3}\nA: [[-2d1]]", "2:6: row 1 of A: '-2d1' may be one number, or a product with d1"},
        {"parameters: {k: [0, 1]}\nA: -k", "must be one number"},
        {"parameters: {k: n/a}\nA: -k", "'n/a' stands for a missing value"},
        {"parameters: {x1: 2}\nA: -1", "x1 is both a state and a parameter"},
        {GAINS "A: [[-K]]", "2:6: row 1 of A: 'K' is not a number or a parameter; did you mean k?"},
        {GAINS "A: k*[1 0; 0 1]", "2:4: arithmetic on a whole matrix"},
        {"A: [1 0; 0 1]/2", "1:14: arithmetic on a whole matrix"},
        {"A: -eye(2)", "arithmetic on a whole matrix"},
        {"A: [[-1 -2, 3], [0, -1]]", "1:6: row 1 of A: '-1 -2' may be one entry or two"},
        {"A: [[-sqrt(2)]]", "write an irrational number as a decimal"},
        {DECAY "b: [1, 2, 3]", "b has 3 entries, but the system has 2 states"},
        {"b: [-1, -1]", "write a constant drift as f"},
        {DECAY "B: [1; 0]", "2:1: a system has no inputs or outputs"},
        {DECAY "time: discrete", "2:1: there is no key 'time': only continuous time"},
    };
    assert_all_refused(cases, COUNT(cases));
}

static void assert_denominator(const char *text, const char *expected)
{
    System *system = test_system(text);
    char *found = polynomial_to_text(system->modes->q, system->variables, system->ctx);
    assert_string_equal(found, expected);
    free(found);
    system_destroy(system);
}

static void test_denominator_is_the_least_common_multiple_and_nothing_cancels(void **state)
{
    (void)state;
    assert_denominator("f: [-x1/(1 + x2), -x2/(2 + 2*x2)^2]", "x2^2 + 2*x2 + 1");
    assert_denominator("f: [-x1*(1 + x1)/(1 + x1)]", "x1 + 1");
    assert_denominator("f: [-x1 + 0/(1 + x1)]", "x1 + 1");
    assert_denominator("f: [-x1/(1/(x1 - 1))]", "-x1 + 1");
    assert_refused("f: [-x1^2/x1]\nequilibrium: [0]", "denominator");
    assert_refused("f: [-x1^2/x1]", "denominator");
}

static void test_constraints_give_the_polyhedron_however_they_are_typed(void **state)
{
    (void)state;
#define STRIP DECAY "constraints: [x1 >= 0, 1 - x1 >= 0, x2 + 1 >= 0]"
    static const Pair pairs[] = {
        {DECAY "constraints: [0 <= x1 <= 1, x2 >= -1]", STRIP},
        {DECAY "constraints: [0<=x1<=1,0<=x2+1]", STRIP},
        {DECAY "constraints: 1 \u2265 x1 \u2265 0, -1 \u2264 x2", STRIP},
        {DECAY "constraints: |\n  x1 >= 0\n  -x1 >= -1\n  x2 >= -1", STRIP},
        {DECAY "constraints: [abs(2x1 - 1) <= 1, min(x2, x1) >= -1]", STRIP},
        {DECAY "constraints: [x1 >= 0, x2 >= 0]", DECAY},
        {DECAY "constraints: []", DECAY "cone: free"},
        {DECAY "constraints: [x1 >= x2, x1 <= x2]", DECAY "constraints: [x1 = x2]"},
        {DECAY "constraints: [x1 == x2, 2x1 = 2x2]", DECAY "constraints: [x1 = x2]"},
    };
    assert_all_equal(pairs, COUNT(pairs));
    assert_false(texts_are_equal_systems(STRIP, DECAY "constraints: [0 <= x1 <= 2, x2 >= -1]"));
}

static void test_bad_constraints_get_their_place_and_cause(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {DECAY "constraints: [x1 >= 1, x2 >= 0, x1 <= 0, x2 <= 1]",
         "2:33: the polyhedron is empty: no point meets 'x1 <= 0' and the constraints before it"},
        {DECAY "constraints: [x1 = 0, x2 = 0]", "a single point"},
        {DECAY "constraints: [x2 >= 0, x1^2 <= 1]", "2:24: this constraint is not linear; only polyhedra"},
        {DECAY "constraints: [x1^2/x1 <= 1]", "not linear"},
        {DECAY "constraints: [abs(x1) >= 1]", "must give a polyhedron"},
        {DECAY "constraints: [x1 > 0]", "2:18: the state can reach its walls"},
        {DECAY "constraints: [0 <= x1 >= 1]", "one direction"},
        {DECAY "constraints: [x1, x2 >= 0]", "2:15: a constraint needs <=, >= or ="},
        {DECAY "constraints: [0 <= x1 <= inf]", "leave out a bound"},
        {DECAY "constraints: [0 <= 0,5*x1 <= 1]", "2:21: this may be a decimal comma"},
        {DECAY "constraints: 0 <= 0,5*x1 <= 1", "2:20: this may be a decimal comma"},
        {DECAY "constraints:\n  x1 >= 0\n  -x2 >= -1", "one chain or several constraints"},
        {DECAY "constraints: [|x1| <= 1]", "put the value in quotes"},
        {DECAY "constraints: [x1 >= 0]\ncone: free", "only one of cone and constraints"},
        {DECAY "constraints: [0 <= x1 <= 1]\nreflection: [1 -1; 0 1]", "3:13: a reflection needs independent"},
        {DECAY "equilibrium: [0]", "equilibrium has 1 entry, but the system has 2 states"},
    };
    assert_all_refused(cases, COUNT(cases));
}

static void test_row_of_complementarity_is_a_wall_where_d_is_zero(void **state)
{
    (void)state;
    static const Pair pairs[] = {
        {DECAY "complementarity: {B: [2 0; 0 1], C: [1 0; 0 1]}", DECAY},
        {DECAY "complementarity: {B: [1, 1], C: [1, 0], D: 0, c: 0}", DECAY "cone: {F: [1 0]}\nreflection: [1; 1]"},
        {DECAY "complementarity: {B: [0 1; 1 0], C: [0 1; 1 0], D: [1 0; 0 0], c: [0, 1]}",
         DECAY "constraints: [x1 >= -1]\ncomplementarity: {B: [0; 1], C: [0 1], D: 1}"},
        {"f: [-x1 + max(0, x2 - 1), -x2]\ncone: free", DECAY "complementarity: {B: [1; 0], C: [0 -1], D: 1, c: 1}"},
    };
    assert_all_equal(pairs, COUNT(pairs));
    static const Refusal cases[] = {
        {DECAY "complementarity: {B: [1; 0]}", "needs the matrices B and C"},
        {DECAY "complementarity: {B: [1 0; 0 1], C: [1 0], D: 1}",
         "row 1 of B has 2 entries, but the system has 1 mul"},
        {DECAY "complementarity: {B: [1; 0], C: [1 0], D: -1}", "minor on rows and columns {1} is -1"},
        {DECAY "complementarity: {B: [1 0; 0 1], C: [1 0; 0 1], D: [0 0; 1 1]}", "P-matrix or semidefinite"},
        {DECAY "complementarity: {B: [0; 1], C: [1 0]}", "give the wall a compliance"},
        {DECAY "complementarity: {B: [1 -1; 0 0], C: [1 0; -1 0], c: [-1, 0]}", "the polyhedron is empty"},
    };
    assert_all_refused(cases, COUNT(cases));
}

static void test_only_a_file_that_names_no_set_has_the_default(void **state)
{
    (void)state;
    static const char *const texts[] = {DECAY, "f: [-x1 + max(0, x1 - 1)/2]", DECAY "cone: orthant",
                                        DECAY "constraints: [x1 >= 0, x2 >= 0]"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        System *system = test_system(texts[i]);
        assert_int_equal(system->set_by_default, i < 2);
        assert_int_equal(system->walls, system->n);
        system_destroy(system);
    }
}

static void test_kinks_outside_the_model_say_what_is_supported(void **state)
{
    (void)state;
    static const Refusal cases[] = {
        {"f: [-x1*abs(x1)]", "1:8: min, max, abs and sat may be added, nested and multiplied by constants"},
        {"f: [-x1/(1 + abs(x1))]", "may be added, nested"},
        {"f: [-abs(x1^2)]", "1:6: min, max, abs and sat take only affine terms"},
        {"f: [-sat(x1, 2)]", "sat takes one argument"},
        {"f: [-max(x1)]", "max takes two or more"},
        {"f: [-x1 + max(0, x2, -x2]", "1:5: a parenthesis is not closed"},
        {"f: [-x1 + max(0, z), -x2]", "1:18: 'z' is not a variable"},
        {"f: [-np.sin(x1)]", "the function 'np.sin' is not supported; there are + - * /"},
        {"modes: [f: [-x1 + max(0, x1 - 1)], f: [-x1]]", "modes 1 and 2 differ"},
    };
    assert_all_refused(cases, COUNT(cases));
}

/* Writes a random piecewise affine expression, and gives its value at x. */
static slong write_kinked(FILE *out, const slong *x, int depth)
{
    const slong kind = depth ? random_between(0, 5) : 0;
    if (kind == 0) {
        const slong a = random_between(-2, 2), b = random_between(-1, 1), c = random_between(-1, 1);
        fprintf(out, "%ld*x1 + %ld*x2 + %ld", a, b, c);
        return a * x[0] + b * x[1] + c;
    }
    fputs((const char *[]){"", "abs(", "sat(", "max(", "min(", "-2*("}[kind], out);
    const slong first = write_kinked(out, x, depth - 1);
    fputs((const char *[]){"", "", "", ", ", ", ", ") + ("}[kind], out);
    const slong second = kind > 2 ? write_kinked(out, x, depth - 1) : 0;
    fputc(')', out);
    return (slong[]){0,
                     labs(first),
                     FLINT_MAX(-1, FLINT_MIN(1, first)),
                     FLINT_MAX(first, second),
                     FLINT_MIN(first, second),
                     second - 2 * first}[kind];
}

/* D is lower triangular with a unit diagonal, so each multiplier follows from those before it. */
static void find_velocity(fmpq *velocity, const System *system, const fmpq *x)
{
    fmpq *lambda = _fmpq_vec_init(2 * system->m + 1), *w = lambda + system->m;
    for (slong i = 0; i < system->m; i++) {
        assert_true(fmpq_is_one(fmpq_mat_entry(system->D, i, i)));
        system_gaps(w, system, x, lambda);
        if (fmpq_sgn(w + i) < 0)
            fmpq_neg(lambda + i, w + i);
    }
    assert_true(mode_evaluate(velocity, system->modes, x, system->ctx));
    matrix_add_product(velocity, system->B, lambda);
    _fmpq_vec_clear(lambda, 2 * system->m + 1);
}

static void test_contacts_of_random_nested_kinks_give_their_value(void **state)
{
    (void)state;
    fmpq *velocity = _fmpq_vec_init(2);
    for (unsigned seed = 0; seed < 100; seed++) {
        const slong origin[] = {0, 0}, x[] = {(slong)seed % 7 - 3, (slong)seed % 5 - 2};
        char text[2000];
        FILE *out = fmemopen(text, sizeof text, "w");
        fputs("cone: free\nf: [", out);
        srandom(seed + 1);
        const slong at_x = write_kinked(out, x, 3);
        FILE *unused = fopen("/dev/null", "w");
        srandom(seed + 1);
        const slong at_origin = write_kinked(unused, origin, 3);
        fprintf(out, " - %ld, -x2]", at_origin);
        fclose(unused);
        fclose(out);
        System *system = test_system(text);
        find_velocity(velocity, system, (fmpq[]){{x[0], 1}, {x[1], 1}});
        assert_true(fmpq_equal(velocity, &(fmpq){at_x - at_origin, 1}));
        system_destroy(system);
    }
    _fmpq_vec_clear(velocity, 2);
}

static Family *read_family(const char *text, Error *error)
{
    const ParameterBox box = {.low = {{1, 1}}, .high = {{3, 1}}};
    write_text("family.yaml", text);
    return family_read("family.yaml", NULL, 1, (char *[]){"k"}, &box, error);
}

static void assert_polynomial(const fmpq_mpoly_t p, const Family *family, const char *expected)
{
    char *found = polynomial_to_text(p, (char *[]){"x1", "x2", "k"}, family->ctx);
    assert_string_equal(found, expected);
    free(found);
}

static void test_varied_parameter_stays_a_symbol_also_through_others(void **state)
{
    (void)state;
    Error error;
    Family *family = read_family("parameters: {g: k^2 + R, k: 7, R: 5}\nA: [[-g, R], [1/k, -1]]", &error);
    assert_polynomial(family->modes->f, family, "-x1*k^3 - 5*x1*k + 5*x2*k");
    assert_polynomial(family->modes->f + 1, family, "-x2*k + x1");
    assert_polynomial(family->modes->q, family, "k");
    assert_system_is(system_copy(family->system), "A: [[-9, 5], [1/2, -1]]");
    family_destroy(family);
#define VARIED "parameters: {k: 1, g: 2*k}\n"
    static const Refusal cases[] = {
        {VARIED DECAY "cone: {F: [[1, g]]}", "k moves the walls"},
        {VARIED DECAY "constraints: [x1 <= k]", "k moves the walls"},
        {VARIED "f: [-x1 + max(0, x1 - k)]", "k is inside min, max, abs or sat"},
        {VARIED "f: [-k*sat(x1)]", "k multiplies min, max, abs or sat"},
        {VARIED "f: [-x1^k]", "exponent"},
        {VARIED "f: [-x1/(k - 2)]", "vanishes in the box"},
        {DECAY, "'k' is not a parameter"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_null(read_family(cases[i].text, &error));
        assert_contains(error.message, cases[i].message);
    }
}

static void test_simulation_may_read_a_system_without_a_single_equilibrium(void **state)
{
    (void)state;
    Error error;
    write_text("runs.yaml", "f: [1 + x1^2]");
    assert_null(system_read("runs.yaml", &error));
    System *system = system_read_by("runs.yaml", (ReadOptions){.may_lack_equilibrium = true}, &error);
    assert_true(system->kind == SYSTEM_GENERAL && !system->equilibrium);
    system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_parameters_stand_in_every_kind_of_entry),
        cmocka_unit_test(test_override_reaches_the_parameters_that_depend_on_it),
        cmocka_unit_test(test_bad_parameters_get_their_place_and_cause),
        cmocka_unit_test(test_denominator_is_the_least_common_multiple_and_nothing_cancels),
        cmocka_unit_test(test_constraints_give_the_polyhedron_however_they_are_typed),
        cmocka_unit_test(test_bad_constraints_get_their_place_and_cause),
        cmocka_unit_test(test_row_of_complementarity_is_a_wall_where_d_is_zero),
        cmocka_unit_test(test_only_a_file_that_names_no_set_has_the_default),
        cmocka_unit_test(test_kinks_outside_the_model_say_what_is_supported),
        cmocka_unit_test(test_contacts_of_random_nested_kinks_give_their_value),
        cmocka_unit_test(test_varied_parameter_stays_a_symbol_also_through_others),
        cmocka_unit_test(test_simulation_may_read_a_system_without_a_single_equilibrium),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
