/* Every example in configs/ states its verdict, and gets it. */
#include "support/testing.h"

#include <glob.h>
#include <slepcsys.h>

#include "conelyap/conelyap.h"

/* With the file's own `expect`, unless the option gives another. Low degrees go first, as the search for a larger
 * region would take most of the time. */
static void assert_solved(const char *path, const char *parameter, const char *option)
{
    const char *const options[] = {"degree=2", option, NULL};
    conelyap_system *system;
    conelyap_error error;
    assert_int_equal(conelyap_system_read_with(&system, path, (const char *[]){parameter, NULL}, NULL), CONELYAP_OK);
    assert_non_null(json_object_get(((System *)system)->search, "expect"));
    if (conelyap_solve(NULL, NULL, MPI_COMM_SELF, system, options, NULL) != CONELYAP_OK &&
        conelyap_solve(NULL, NULL, MPI_COMM_SELF, system, options + 1, &error) != CONELYAP_OK)
        fail_msg("%s: %s", path, error.message);
    conelyap_system_destroy(system);
}

static void test_each_example_has_the_verdict_that_it_expects(void **state)
{
    (void)state;
    glob_t files;
    assert_int_equal(glob(SOURCE_DIR "/configs/*.yaml", 0, NULL, &files), 0);
    for (size_t k = 0; k < files.gl_pathc; k++)
        assert_solved(files.gl_pathv[k], NULL, NULL);
    globfree(&files);
}

static void test_changes_that_the_comments_suggest_work(void **state)
{
    (void)state;
    assert_solved(SOURCE_DIR "/configs/rectifier.yaml", "R=100", NULL);
    assert_solved(SOURCE_DIR "/configs/traffic-network.yaml", "demand=6", NULL);
    assert_solved(SOURCE_DIR "/configs/fluid-queue.yaml", "arrivals=1.2", "expect=unstable");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_example_has_the_verdict_that_it_expects),
        cmocka_unit_test(test_changes_that_the_comments_suggest_work),
    };
    if (SlepcInitializeNoArguments())
        return 1;
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return SlepcFinalize() || failures;
}
