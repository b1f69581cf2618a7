/* The fenced `sh` blocks of the manual run in order, in a copy of the project. */
#include "support/output.h"

/* The set-up scripts would run this test again, so here they only have to exist. test_setup.c runs them. */
static void assert_commands_run(const char *page)
{
    succeed("rm -rf copy && mkdir -p copy/build && ln -s '" PROGRAM "' copy/build/ &&"
            "for part in configs docs jobs tools; do cp -R '" SOURCE_DIR "'/$part copy/; done");
    succeed("for script in copy/tools/quickstart copy/tools/test; do test -x $script && echo '#!/bin/sh' >$script "
            "|| exit 1; done");
    succeed("awk '/^```/ {inside = $0 == \"```sh\"; next} inside' '" SOURCE_DIR "/%s' >commands && test -s commands",
            page);
    succeed("cd copy && PATH=$PWD/build:$PATH OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
            "OMPI_MCA_rmaps_base_oversubscribe=1 bash -e -o pipefail -x ../commands");
}

static void test_commands_of_the_readme_run(void **state)
{
    (void)state;
    assert_commands_run("README.md");
}

static void test_commands_of_the_tutorial_run(void **state)
{
    (void)state;
    assert_commands_run("docs/tutorial.md");
}

static void test_links_of_the_manual_lead_to_files(void **state)
{
    (void)state;
    assert_string_equal(
        succeed("cd '" SOURCE_DIR "' && for page in README.md docs/*.md; do "
                "grep -oE '\\]\\([A-Za-z0-9_./-]+\\.[a-z]+[)#]' $page | sed 's/^..//; s/.$//' | "
                "while read -r link; do test -e $(dirname $page)/$link || echo $page $link; done; done"),
        "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_commands_of_the_readme_run),
        cmocka_unit_test(test_commands_of_the_tutorial_run),
        cmocka_unit_test(test_links_of_the_manual_lead_to_files),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
