/* The folders of src/ depend on each other in one direction only. */
#include "succeed.h"

#include <string.h>

typedef struct {
    const char *name;
    const char *may_use; /* a regular expression */
} Folder;

#define TRUSTED "model|conditions|proof|conelyap"

static const Folder folders[] = {
    {"cli", TRUSTED "|conic|methods|search|report|cli"},
    {"conditions", "model|conditions"},
    {"conic", "conic"},
    {"methods", TRUSTED "|conic|methods"},
    {"model", "model"},
    {"proof", TRUSTED},
    {"report", TRUSTED "|conic|methods|search|report"},
    {"search", TRUSTED "|conic|methods|search"},
};
enum { FOLDER_COUNT = sizeof folders / sizeof *folders };

static void test_every_folder_has_its_rule(void **state)
{
    (void)state;
    const char *listed = succeed("LC_ALL=C ls '" SOURCE_DIR "/src'");
    for (int i = 0; i < FOLDER_COUNT; i++) {
        assert_memory_equal(listed, folders[i].name, strlen(folders[i].name));
        listed += strlen(folders[i].name) + 1;
    }
    assert_string_equal(listed, "");
}

static void test_a_folder_includes_only_those_above_it(void **state)
{
    (void)state;
    for (int i = 0; i < FOLDER_COUNT; i++) {
        succeed("grep -rq '#include \"' '" SOURCE_DIR "/src/%s'", folders[i].name);
        const Run strays = run("cd '" SOURCE_DIR "' && grep -rnE '# *include *(\"|<(%s)/)' src/%s | "
                               "grep -vE 'include \"(%s)/[a-z0-9_/]+\\.[a-z]+\"'",
                               folders[0].may_use, folders[i].name, folders[i].may_use);
        assert_string_equal(strays.out, "");
    }
}

static void test_trusted_folders_need_no_mpi_petsc_or_blas(void **state)
{
    (void)state;
    const Run headers =
        run("cd '" SOURCE_DIR "/src' && grep -rniE 'include.*(mpi\\.h|petsc|slepc|blas|conelyap/conelyap)' "
            "model conditions proof");
    assert_int_equal(headers.status, 1);
    assert_contains(succeed("nm -u '" BUILD_DIR "/libexact.a'"), "fmpq_");
    assert_string_equal(run("nm -u '" BUILD_DIR "/libexact.a' | grep -E ' (MPI_|Petsc|Slepc|cblas_)'").out, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_folder_has_its_rule),
        cmocka_unit_test(test_a_folder_includes_only_those_above_it),
        cmocka_unit_test(test_trusted_folders_need_no_mpi_petsc_or_blas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
