/* The fenced blocks of the manual run in order, in a copy of the project. */
#include "support/output.h"

/* Running as root is the only favour: a reader's mpirun does not oversubscribe unless the command says so. */
#define AS_A_READER                                                                                                    \
    "cd copy && env -u CONELYAP PATH=$PWD/build:$PATH PYTHONPATH='" SOURCE_DIR "/src/bindings/python' "                \
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "

/* The set-up scripts would run this test again, so here they only have to exist. test_setup.c runs them. */
static int copy_project(void **state)
{
    (void)state;
    succeed("rm -rf copy && mkdir -p copy/build && ln -s '" PROGRAM "' copy/build/ &&"
            "for part in configs docs jobs tools; do cp -R '" SOURCE_DIR "'/$part copy/; done");
    succeed("for script in copy/tools/quickstart copy/tools/test; do test -x $script && echo '#!/bin/sh' >$script "
            "|| exit 1; done");
    return 0;
}

static void extract_blocks(const char *page, const char *language, const char *file)
{
    succeed("awk '/^```/ {inside = $0 == \"```%s\"; next} inside' '" SOURCE_DIR "/%s' >%s && test -s %s", language,
            page, file, file);
}

static void assert_commands_run(const char *page)
{
    extract_blocks(page, "sh", "commands");
    succeed(AS_A_READER "bash -e -o pipefail -x ../commands");
}

static void assert_python_runs(const char *page)
{
    extract_blocks(page, "python", "example.py");
    succeed(AS_A_READER "'" PYTHON "' -B ../example.py");
}

static void test_commands_of_the_readme_run(void **state)
{
    (void)state;
    assert_commands_run("README.md");
    assert_python_runs("README.md");
}

static void test_commands_of_the_tutorial_run(void **state)
{
    (void)state;
    assert_commands_run("docs/tutorial.md");
}

static void test_examples_of_the_packages_run(void **state)
{
    (void)state;
    assert_python_runs("docs/python.md");
    extract_blocks("docs/matlab.md", "matlab", "example.m");
    succeed(AS_A_READER "octave-cli --norc --no-history --path '" SOURCE_DIR "/src/bindings/matlab' ../example.m");
}

static void test_man_page_names_every_command_and_option(void **state)
{
    (void)state;
    const char *words = "commands=$('" PROGRAM "' --help | sed -n 's/^  \\([a-z][a-z]*\\)  .*/\\1/p'); for name in "
                        "$commands; do echo SS $name; '" PROGRAM "' $name --help | grep -oE '^  (-., )?--[a-z-]+' | "
                        "grep -oE -e '--.*'; done";
    assert_contains(succeed("%s", words), "SS solve\n--output\n");
    assert_string_equal(succeed("tr -d '\\\\' <'" SOURCE_DIR "/docs/conelyap.1' >page; (%s) | sort -u | "
                                "while read -r word; do grep -qFe \"$word\" page || echo $word; done",
                                words),
                        "");
}

static void test_links_of_the_manual_lead_to_files(void **state)
{
    (void)state;
    assert_string_equal(
        succeed("cd '" SOURCE_DIR "' && for page in README.md docs/*.md docs/*/*.md; do "
                "grep -oE '\\]\\([A-Za-z0-9_./-]+\\.[a-z]+[)#]' $page | sed 's/^..//; s/.$//' | "
                "while read -r link; do test -e $(dirname $page)/$link || echo $page $link; done; done"),
        "");
}

static void test_links_of_the_manual_lead_to_headings(void **state)
{
    (void)state;
    assert_string_equal(
        succeed("cd '" SOURCE_DIR "' && for page in README.md docs/*.md docs/*/*.md; do "
                "grep -oE '\\]\\([A-Za-z0-9_./-]*#[^)]*' $page | sed 's/^..//' | while IFS='#' read -r file part; do "
                "sed -n 's/^#* //p' $(dirname $page)/${file:-${page##*/}} | tr 'A-Z ' a-z- | tr -cd 'a-z0-9\\n-' | "
                "grep -qx -e $part || echo $page $file $part; done; done"),
        "");
}

static void test_every_page_picture_and_example_is_linked(void **state)
{
    (void)state;
    assert_string_equal(
        succeed("cd '" SOURCE_DIR "' && for page in docs/*.md docs/*/*.md; do "
                "grep -qF \"($page)\" README.md || echo $page; done; "
                "for file in $(find docs -name '*.svg' -o -name '*.png') configs/*.yaml configs/maps/*; "
                "do grep -rqF \"${file#docs/})\" README.md docs || echo $file; done"),
        "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(test_commands_of_the_readme_run, copy_project),
        cmocka_unit_test_setup(test_commands_of_the_tutorial_run, copy_project),
        cmocka_unit_test_setup(test_examples_of_the_packages_run, copy_project),
        cmocka_unit_test(test_man_page_names_every_command_and_option),
        cmocka_unit_test(test_links_of_the_manual_lead_to_files),
        cmocka_unit_test(test_links_of_the_manual_lead_to_headings),
        cmocka_unit_test(test_every_page_picture_and_example_is_linked),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
