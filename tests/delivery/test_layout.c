/* The folders and the files of src/ depend on each other in one direction only. */
#include "support/output.h"

#include <string.h>

#define IN_SRC "cd '" SOURCE_DIR "/src' && "

/* From the top. The first three are the trusted base. */
#define FOLDERS "model conditions proof input parallel conic flow methods search report cli bindings"

/* Prints "FILE INCLUDED" for each include of the project's own. */
#define INCLUDES "grep -r --include='*.[ch]' '^ *# *include *\"' * | sed 's/:[^\"]*\"/ /; s/\".*//'"

/* Names the files of each circle, where X.c and X.h count as one. */
#define CIRCLES " | sed 's/\\.[ch]\\b//g' | tsort 2>&1 >/dev/null"

static void test_every_folder_has_its_place(void **state)
{
    (void)state;
    assert_string_equal(run(IN_SRC "ls | grep -vxF \"$(printf '%%s\\n' " FOLDERS ")\"").out, "");
}

static void test_a_folder_includes_only_those_above_it(void **state)
{
    (void)state;
    assert_contains(succeed(IN_SRC INCLUDES), "cli/main.c cli/command.h\n");
    /* The public headers count as part of input, which implements the first of them. */
    assert_string_equal(succeed(IN_SRC INCLUDES " | awk -F '[/ ]' 'BEGIN { for (i = split(\"" FOLDERS
                                                "\", names, \" \"); i; i--)"
                                                "  place[names[i]] = i; place[\"conelyap\"] = place[\"input\"] }"
                                                "{ split($0, pair, \" \"); split(pair[2], path, \"/\") }"
                                                "/\\.\\./ || !place[path[1]] || place[path[1]] > place[$1]'"),
                        "");
    assert_string_equal(run(IN_SRC "for name in *; do grep -rn \"# *include *<$name/\" .; done").out, "");
}

static void test_conic_solvers_know_nothing_of_systems(void **state)
{
    (void)state;
    assert_string_equal(run(IN_SRC INCLUDES " | grep -E '^conic/.* (model/system|conditions/|proof/|input/)'").out, "");
}

static void test_no_files_include_each_other_in_a_circle(void **state)
{
    (void)state;
    assert_contains(run("printf 'a.c a.h\\na.c b.h\\nb.h c.h\\nc.c a.h\\n'" CIRCLES).out, "tsort: b\n");
    assert_string_equal(run(IN_SRC INCLUDES CIRCLES).out, "");
}

static void test_trusted_folders_need_no_mpi_petsc_or_blas(void **state)
{
    (void)state;
    assert_string_equal(
        run(IN_SRC "grep -rniE '# *include.*(mpi\\.h|petsc|slepc|blas|yaml|matio)' model conditions proof").out, "");
    assert_contains(succeed("nm -u '" BUILD_DIR "/libexact.a'"), "fmpq_");
    assert_string_equal(run("nm -u '" BUILD_DIR "/libexact.a' | grep -E ' (MPI_|Petsc|Slepc|cblas_)'").out, "");
}

/* An empty or relative entry of the search path would load libraries from wherever the user happens to be. */
static void test_program_does_not_search_the_current_folder_for_libraries(void **state)
{
    (void)state;
    assert_contains(succeed("readelf -d '" PROGRAM "'"), "NEEDED");
    assert_string_equal(run("readelf -d '" PROGRAM "' '" BUILD_DIR "'/lib*.so | grep -E 'PATH.*\\[(.*:)?[^/]'").out,
                        "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_folder_has_its_place),
        cmocka_unit_test(test_a_folder_includes_only_those_above_it),
        cmocka_unit_test(test_conic_solvers_know_nothing_of_systems),
        cmocka_unit_test(test_no_files_include_each_other_in_a_circle),
        cmocka_unit_test(test_trusted_folders_need_no_mpi_petsc_or_blas),
        cmocka_unit_test(test_program_does_not_search_the_current_folder_for_libraries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
