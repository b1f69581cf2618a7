/* The set-up scripts, with stand-ins for the package manager and the build; and CMake's search for dependencies. */
#include "support/output.h"

#include <string.h>

/* Each stand-in logs its call. Debian is said to lack FLINT and CSDP. */
static void prepare_machine(int user_id)
{
    succeed("rm -rf project bin calls && mkdir -p project/build bin && ln -s '" PROGRAM "' project/build/ &&"
            "cp -R '" SOURCE_DIR "/tools' '" SOURCE_DIR "/configs' project/");
    write_text("bin/apt-get", "#!/bin/sh\necho \"$(basename \"$0\") $*\" >>\"$CALLS\"\n");
    write_text("bin/dpkg-query",
               "#!/bin/sh\ncase $* in *libflint-dev | *coinor-csdp) exit 1 ;; esac\necho installed\n");
    succeed("cd bin && printf '#!/bin/sh\\necho %d\\n' >id && chmod +x * &&"
            "for name in sudo cmake ctest; do cp apt-get $name; done",
            user_id);
}

#define WITH_STAND_INS "env -u BUILD_DIR CALLS=$PWD/calls PATH=\"$PWD/bin:$PATH\" "

static void test_quickstart_installs_only_what_is_missing_and_solves_under_mpirun(void **state)
{
    (void)state;
    prepare_machine(0);
    assert_contains(succeed(WITH_STAND_INS "project/tools/quickstart"), "mpirun -n 3");
    assert_contains(succeed("cat project/build/example.json"), "\"verdict\": \"stable\"");
    const char *calls = succeed("cat calls");
    assert_contains(calls, "install --no-install-recommends libflint-dev\ncmake -S . -B build\ncmake --build build");
    assert_null(strstr(calls, "sudo"));
}

static void test_test_script_installs_through_sudo_and_hands_options_to_ctest(void **state)
{
    (void)state;
    prepare_machine(1000);
    succeed(WITH_STAND_INS "project/tools/test -R model");
    succeed("grep -x 'sudo .*apt-get .* libflint-dev coinor-csdp' calls && grep -x 'ctest .* -R model' calls");
}

static void test_without_a_package_manager_the_missing_commands_are_named(void **state)
{
    (void)state;
    const Run done = run("mkdir bare && ln -s $(command -v bash) $(command -v dirname) bare/ &&"
                         "env -u CC PATH=$PWD/bare '" SOURCE_DIR "/tools/quickstart'");
    assert_int_equal(done.status, 2);
    assert_contains(done.err, "missing: cmake cc");
}

#define CONFIGURE "cmake -S '" SOURCE_DIR "' -DCONELYAP_TESTS=OFF "

static void test_cmake_names_everything_that_is_missing_at_once(void **state)
{
    (void)state;
    const Run done = run("env -u PETSC_DIR -u SLEPC_DIR -u PKG_CONFIG_PATH PKG_CONFIG_LIBDIR=/nonexistent " CONFIGURE
                         "-B lacking -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON");
    assert_int_not_equal(done.status, 0);
    static const char *const names[] = {"libopenmpi-dev", "PETSC_DIR", "libslepc-real-dev", "libopenblas-dev"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        assert_contains(done.err, names[i]);
}

static void test_petsc_dir_and_slepc_dir_are_honoured_and_never_passed_over(void **state)
{
    (void)state;
    if (run("pkg-config --exists PETSc slepc").status != 0)
        skip();
    succeed("for module in PETSc slepc; do mkdir -p $module/arch/lib/pkgconfig && sed \"s/^Cflags:/& -DSITE_$module/\" "
            "$(pkg-config --variable=pcfiledir $module)/$module.pc >$module/arch/lib/pkgconfig/$module.pc; done");
    succeed("PETSC_DIR=$PWD/PETSc SLEPC_DIR=$PWD/slepc PETSC_ARCH=arch " CONFIGURE "-B site");
    succeed("grep -q SITE_PETSc site/compile_commands.json && grep -q SITE_slepc site/compile_commands.json");
    const Run done = run(CONFIGURE "-B site -DPETSC_ARCH=mistyped");
    assert_int_not_equal(done.status, 0);
    assert_contains(done.err, "'mistyped'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_quickstart_installs_only_what_is_missing_and_solves_under_mpirun),
        cmocka_unit_test(test_test_script_installs_through_sudo_and_hands_options_to_ctest),
        cmocka_unit_test(test_without_a_package_manager_the_missing_commands_are_named),
        cmocka_unit_test(test_cmake_names_everything_that_is_missing_at_once),
        cmocka_unit_test(test_petsc_dir_and_slepc_dir_are_honoured_and_never_passed_over),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
