/* The checker of maps and rates accepts the manual's example, and rejects forgeries of the stored samples. */
#include "support/testing.h"

#include <flint/fmpq_vec.h>
#include <string.h>

#include "conditions/hull.h"
#include "input/read.h"
#include "model/polynomial.h"
#include "proof/checker.h"
#include "proof/maps/study.h"
#include "support/random_systems.h"

#define SAMPLE(name) SOURCE_DIR "/tests/proof/format-2/" name ".json"

/* In these texts an apostrophe stands for a quotation mark. */
#define ROBUST(witness)                                                                                                \
    "{'verdict': 'unstable', 'proof': {'kind': 'robust'}, 'witness': {'kind': 'block', " witness "}}"
#define LINE(centre, edge, inverse) ROBUST("'centre': [" centre "], 'edges': [[" edge "]], 'inverse': [[" inverse "]]")

static json_t *parse(const char *text)
{
    char *copy = strdup(text);
    for (char *at = copy; (at = strchr(at, '\''));)
        *at = '"';
    json_t *json = json_loads(copy, JSON_DECODE_ANY, NULL);
    assert_non_null(json);
    free(copy);
    return json;
}

/* Sets what a path such as "cells/0/verdict" names, or removes it if the value is NULL. Takes the value. */
static void put(json_t *json, const char *path, json_t *value)
{
    char key[64];
    const size_t length = strcspn(path, "/"), index = strtoul(path, NULL, 10);
    snprintf(key, sizeof key, "%.*s", (int)length, path);
    if (path[length])
        put(json_is_array(json) ? json_array_get(json, index) : json_object_get(json, key), path + length + 1, value);
    else if (json_is_array(json))
        assert_int_equal(value ? json_array_set_new(json, index, value) : json_array_remove(json, index), 0);
    else
        assert_int_equal(value ? json_object_set_new(json, key, value) : json_object_del(json, key), 0);
}

static void expect(bool accepted, const Error *error, const char *cause)
{
    if (accepted != !cause)
        fail_msg("%s", accepted ? "it was accepted" : error->message);
    if (cause) {
        assert_contains(error->message, cause);
        assert_int_equal(error->kind, ERROR_REJECTED);
    }
}

/* The changes are pairs of a path and a value. Without a cause the result must hold. */
static void expect_sample(const char *path, const char *const *changes, const char *cause)
{
    json_t *json = json_load_file(path, 0, NULL);
    Error error = {0};
    for (; changes[0]; changes += 2)
        put(json, changes[0], changes[1] ? parse(changes[1]) : NULL);
    Result *result = result_from_json(json, &error);
    expect(result && study_check(result, &error), &error, cause);
    result_destroy(result);
    json_decref(json);
}

#define forge(sample, cause, ...) expect_sample(SAMPLE(sample), (const char *[]){__VA_ARGS__, NULL}, cause)

static void expect_robust(const char *system_text, const char *certificate_text, const char *cause)
{
    System *system = test_system(system_text);
    json_t *certificate = parse(certificate_text);
    Error error = {0};
    expect(checker_accepts(certificate, system, &error), &error, cause);
    json_decref(certificate);
    system_destroy(system);
}

/* A = [[-1, k], [1, -1]]: stable on [0, 3/4], unknown up to 3/2, and unstable up to 3. */
static void test_cells_must_tile_the_box(void **state)
{
    (void)state;
    forge("map-gain", "do not tile", "cells/1", NULL);
    forge("map-gain", "do not tile", "cells/0/box/k/1", "'7/8'");
    forge("map-gain", "do not tile", "cells/1/box/k", "['0', '3/4']");
    forge("map-gain", "do not tile", "cells", "[]");
    forge("map-gain", "is empty", "cells/1/box/k", "['3/2', '3/4']");
    forge("map-gain", "no range for k", "cells/1/box", "{'g': ['3/4', '3/2']}");
}

static void test_proof_must_cover_its_whole_cell(void **state)
{
    (void)state;
    forge("map-gain", "cell 1", "cells/0/box/k/1", "'5/4'", "cells/1/box/k/0", "'5/4'");
    forge("map-gain", "cell 3", "cells/1/box/k/1", "'7/8'", "cells/2/box/k/0", "'7/8'");
    forge("map-gain", "cell 2", "cells/1/verdict", "'stable'", "cells/1/scope", "'global'", "cells/1/proof", "1");
    forge("map-gain", "names no proof", "cells/1/verdict", "'stable'");
    forge("map-gain", "names no proof", "cells/0/proof", "-1");
}

static void test_verdict_and_scope_are_those_of_the_proof(void **state)
{
    (void)state;
    forge("map-gain", "not that of its proof", "cells/2/verdict", "'stable'");
    forge("map-gain", "not that of its proof", "cells/0/verdict", "'unstable'");
    forge("map-gain", "not that of its proof", "cells/2/scope", "'global'");
    forge("map-gain", "of its own", "verdict", "'stable'");
    forge("map-gain", "either a map or a rate", "rate", "{'lower': '1'}");
    forge("map-spiral", "not that of its proof", "cells/2/scope", "'global'");
    forge("map-spiral", "cell 3", "cells/2/scope", "'global'", "proofs/0/scope", "'global'");
}

/* The ray grows for k = 3/2, which is a mode of the hull. It says nothing of the other members. */
static void test_witness_for_one_member_does_not_cover_a_cell(void **state)
{
    (void)state;
    const char *proof = "{'verdict': 'unstable', 'witness': {'kind': 'enclosure', 'walls': [], 'weights': ['0', '1'],"
                        " 'point': ['1', '0.8165'], 'radii': ['0.001'], 'inverse': ['-0.41']}}";
    forge("map-gain", "not robust", "cells/1/verdict", "'unstable'", "cells/1/proof", "0", "proofs/0", proof);
}

static void test_family_is_the_one_that_is_shown(void **state)
{
    (void)state;
    forge("map-gain", "member at the centre", "fields/0/f/1/0/coefficient", "'1/2'");
    forge("map-gain", "its sign", "fields/0/q", "[]");
}

static void test_shares_of_modes_are_a_blend(void **state)
{
    (void)state;
    forge("map-modes", "nonnegative", "proofs/0/shares", "['-1', '2']");
    forge("map-modes", "nonnegative", "proofs/0/shares", "['0', '0']");
    forge("map-modes", "cell 1", "proofs/0/shares", "['1', '0']");
    forge("map-modes", "shares", "proofs/0/shares", NULL);
}

/* x' = k x for k from 1 to 2, as in the manual. */
static void test_block_holds_a_ray_of_every_blend(void **state)
{
    (void)state;
    const char *line = "modes: [{A: [[1]]}, {A: [[2]]}]";
    expect_robust(line, LINE("'1', '0', '3/2'", "'0', '0', '1/2'", "'-2'"), NULL);
    expect_robust(line, LINE("'1', '0', '3/2'", "'0', '0', '1/4'", "'-4'"), "may leave the block");
    expect_robust(line, LINE("'1', '0', '3/2'", "'0', '0', '1/2'", "'0'"), "singular");
    expect_robust(line, LINE("'-1', '0', '3/2'", "'0', '0', '1/2'", "'2'"), "keep to wall 1");
    expect_robust(line, LINE("'0', '0', '3/2'", "'0', '0', '1/2'", "'-2'"), "miss x = 0");
    expect_robust("modes: [{A: [[0]]}, {A: [[2]]}]", LINE("'1', '0', '1'", "'0', '0', '1'", "'-1'"), "not positive");
    expect_robust("A: [[-1]]", LINE("'1', '2', '1'", "'0', '0', '1/2'", "'-2'"), "keep to wall 1");
}

/* The wall x2 = 0 neither pushes nor stands clear of the ray, so higher terms could take a solution off it. */
static void test_block_of_a_linear_part_needs_strict_walls(void **state)
{
    (void)state;
    const char *along_wall = LINE("'1', '0', '0', '0', '1'", "'0', '0', '0', '0', '1/2'", "'-2', '0'");
    expect_robust("f: [x1, -x2]", along_wall, NULL);
    expect_robust("f: [x1, -x2 - x1^2]", along_wall, "keep to wall 2");
}

static void test_shift_of_an_instability_function_is_positive(void **state)
{
    (void)state;
    forge("map-spiral", "shift is not positive", "proofs/1/witness/shift", "'-100'");
}

static void test_rate_cannot_be_raised_or_its_constant_lowered(void **state)
{
    (void)state;
    forge("rate-spiral", "not the one that is proved", "rate/lower", "'2501/1000'");
    forge("rate-spiral", "the lower bound", "rate/lower", "'2501/1000'", "proof/lower/rate", "'2501/1000'");
    forge("rate-spiral", "the upper bound", "rate/upper", "'2499/1000'", "proof/upper/rate", "'2499/1000'");
    forge("rate-spiral", "not the one that is proved", "proof/lower", NULL);
    forge("rate-spiral", "M is too small", "rate/M", "'2'", "proof/lower/M", "'2'");
    forge("rate-spiral", "M is too small", "rate/M", "'-3'", "proof/lower/M", "'-3'");
    forge("rate-spiral", "ceiling", "proof/lower/ceiling/value", "'1'");
    forge("rate-spiral", "floor", "proof/lower/floor/value", "'1000000000'");
    forge("rate-spiral", "wrong verdict", "proof/upper/verdict", "'stable'");
}

static void weigh_field(fmpq_t sum, const System *system, slong mode, const fmpq *x, const fmpq *weights)
{
    fmpq *f = _fmpq_vec_init(system->n);
    assert_true(mode_evaluate(f, system->modes + mode, x, system->ctx));
    _fmpq_vec_dot(sum, f, weights, system->n);
    _fmpq_vec_clear(f, system->n);
}

/* A point lies in a convex hull when no linear function parts it from the hull. Members are read anew by --set. */
static void test_hull_holds_every_member(void **state)
{
    (void)state;
    write_text("family.yaml", "parameters: {a: 1, b: 1}\ncone: free\n"
                              "f: [(a^3 - 2*a*b)*x1 + x2^2/(a + b^2), b^2*x1*x2 - a*x2/(3 + a + b*x1^2)]");
    uint64_t seed = 5;
    ParameterBox box;
    Error error;
    parameter_box_init(&box);
    fmpq *x = _fmpq_vec_init(6), *weights = x + 2, *value = x + 4, *other = x + 5;
    for (int j = 0; j < 2; j++) {
        fmpq_set_si(box.low + j, 1, 2 + j);
        fmpq_set_si(box.high + j, 2, 1);
    }
    Family *family = family_read("family.yaml", NULL, 2, (char *[]){"a", "b"}, &box, &error);
    System *hull = hull_create(family, &box, NULL, &error);
    for (int trial = 0; trial < 60; trial++) {
        char values[64];
        snprintf(values, sizeof values, "a=%d/6,b=%d/6", random_between(&seed, 3, 12), random_between(&seed, 2, 12));
        System *member = system_read_with("family.yaml", (const char *[]){values, NULL}, &error);
        for (int i = 0; i < 4; i++)
            fmpq_set_si(x + i, random_between(&seed, -9, 9), 4);
        weigh_field(value, member, 0, x, weights);
        bool reached = false;
        for (slong k = 0; k < hull->mode_count; k++) {
            weigh_field(other, hull, k, x, weights);
            reached = reached || fmpq_cmp(other, value) >= 0;
        }
        assert_true(reached);
        system_destroy(member);
    }
    system_destroy(hull);
    family_destroy(family);
    _fmpq_vec_clear(x, 6);
    parameter_box_clear(&box);
}

int main(void)
{
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_cells_must_tile_the_box),
        cmocka_unit_test(test_proof_must_cover_its_whole_cell),
        cmocka_unit_test(test_verdict_and_scope_are_those_of_the_proof),
        cmocka_unit_test(test_witness_for_one_member_does_not_cover_a_cell),
        cmocka_unit_test(test_family_is_the_one_that_is_shown),
        cmocka_unit_test(test_shares_of_modes_are_a_blend),
        cmocka_unit_test(test_block_holds_a_ray_of_every_blend),
        cmocka_unit_test(test_block_of_a_linear_part_needs_strict_walls),
        cmocka_unit_test(test_shift_of_an_instability_function_is_positive),
        cmocka_unit_test(test_rate_cannot_be_raised_or_its_constant_lowered),
        cmocka_unit_test(test_hull_holds_every_member),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
