/* What a user gets from `cmake --install`, from the .deb, and from the checker's own build. */
#include "support/output.h"

#include <string.h>

#define OUTSIDE SOURCE_DIR "/tests/delivery/outside"

static void write_system(void)
{
    write_text("system.yaml", "A: [[-1, -2], [-1, -1]]\n");
}

static void assert_program_solves(const char *prefix)
{
    write_system();
    succeed("%s/bin/conelyap solve system.yaml --expect stable -o by-program.json", prefix);
    succeed("%s/bin/conelyap verify by-program.json --system system.yaml", prefix);
}

static void assert_pkg_config_serves(const char *prefix)
{
    assert_string_equal(succeed("export PKG_CONFIG_PATH=$(find $PWD/%s -name pkgconfig) && rm -f by-library.json &&"
                                "cc '" OUTSIDE "/solve.c' -o solve $(pkg-config --cflags --libs conelyap) &&"
                                "cc '" OUTSIDE "/verify.c' -o verify $(pkg-config --cflags --libs conelyap-checker) &&"
                                "export LD_LIBRARY_PATH=$(pkg-config --variable=libdir conelyap):$LD_LIBRARY_PATH &&"
                                "./solve system.yaml by-library.json && ./verify by-library.json",
                                prefix),
                        "stable\nstable\n");
}

/* The README's example runs as it stands, and again with ranks=3. */
static void assert_python_package_serves(const char *folder, const char *programs)
{
    succeed("awk '/^```/ {inside = $0 == \"```python\"; next} inside' '" SOURCE_DIR "/README.md' >alone.py &&"
            "sed 's/conelyap\\.solve(/&ranks=3, /' alone.py >ranks.py && ! cmp -s alone.py ranks.py");
    for (int launched = 0; launched < 2; launched++)
        assert_contains(succeed("env -u CONELYAP PATH=%s:$PATH PYTHONPATH=%s '" PYTHON "' %s.py", programs, folder,
                                launched ? "ranks" : "alone"),
                        "stable");
}

static void assert_links_no_mpi_or_petsc(const char *path)
{
    const char *libraries = succeed("ldd %s", path);
    assert_contains(libraries, "libflint");
    assert_null(strstr(libraries, "libmpi"));
    assert_null(strstr(libraries, "petsc"));
}

static void test_installed_tree_serves_outside_programs_after_a_move(void **state)
{
    (void)state;
    succeed("cmake --install '" BUILD_DIR "' --prefix $PWD/first && mv first moved");
    assert_program_solves("moved");
    assert_pkg_config_serves("moved");
    succeed("cmake -S '" OUTSIDE "' -B user -DCMAKE_PREFIX_PATH=$PWD/moved && cmake --build user");
    assert_string_equal(succeed("user/solve system.yaml by-cmake.json && user/verify by-cmake.json"),
                        "stable\nstable\n");
    assert_links_no_mpi_or_petsc("user/verify");
    succeed("test -s moved/share/man/man1/conelyap.1");
    assert_contains(succeed("export CONELYAP_JOBS=$PWD/moved/share/conelyap/jobs && bash -c 'source "
                            "$CONELYAP_JOBS/site.sh && python3 -B $CONELYAP_SCALING --help && $CONELYAP --version'"),
                    "strong");
    assert_string_equal(succeed("PATH=$PWD/moved/bin:$PATH octave-cli --norc --no-history --eval \"addpath moved/share/"
                                "octave/site/m/conelyap; result = conelyap.solve(-1); disp(result.verdict)\""),
                        "stable\n");
}

static void test_libraries_export_just_what_the_headers_declare(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {{"libconelyap-checker.so", "checker.h"}, {"libconelyap.so", "*.h"}};
    for (int i = 0; i < 2; i++)
        succeed("nm -D --defined-only '" BUILD_DIR "/%s' | awk '$3 !~ /^_/ {print $3}' | sort >exported &&"
                "cat '" SOURCE_DIR "'/include/conelyap/%s | sed -n 's/^CONELYAP_API[^(]*[ *]\\([a-z_]*\\)(.*/\\1/p' |"
                "sort | diff - exported && test -s exported",
                pairs[i][0], pairs[i][1]);
}

static void test_debian_package_names_its_dependencies_and_works(void **state)
{
    (void)state;
    if (run("dpkg -S $(command -v mpirun.openmpi) && test -z \"$PETSC_DIR\" && command -v dpkg-shlibdeps").status != 0)
        skip();
    succeed("cpack --config '" BUILD_DIR "/CPackConfig.cmake' -B $PWD/package && dpkg-deb -x package/*.deb unpacked");
    const char *dependencies = succeed("dpkg-deb -f package/*.deb Depends");
    static const char *const needed[] = {"openmpi-bin", "libpetsc-real", "libslepc-real", "libflint", "libcdd"};
    for (size_t i = 0; i < sizeof needed / sizeof *needed; i++)
        assert_contains(dependencies, needed[i]);
    assert_program_solves("unpacked/usr");
    assert_pkg_config_serves("unpacked/usr");
    assert_python_package_serves("unpacked/usr/lib/python3/dist-packages", "$PWD/unpacked/usr/bin");
}

static void test_pip_installs_the_python_package_from_a_git_url_without_an_index(void **state)
{
    (void)state;
    succeed("mkdir -p repository/src && cd repository && cp -R '" SOURCE_DIR "/src/bindings' src/ && git init -q &&"
            "git add . && git -c user.name=test -c user.email=test@localhost commit -qm bindings");
    assert_contains(succeed("'" PYTHON "' -m pip install --no-index --no-deps --no-cache-dir --target by-pip "
                            "\"git+file://$PWD/repository#subdirectory=src/bindings/python\""),
                    "installed conelyap-" CONELYAP_VERSION_STRING);
    succeed("test -e by-pip/conelyap/py.typed");
    assert_python_package_serves("by-pip", "'" BUILD_DIR "'");
}

static void test_checker_builds_and_verifies_where_no_mpi_or_petsc_is_found(void **state)
{
    (void)state;
    write_system();
    succeed("'" PROGRAM "' solve system.yaml -o result.json");
    succeed("export PKG_CONFIG_LIBDIR=/nonexistent PETSC_DIR=/nonexistent &&"
            "cmake -S '" SOURCE_DIR "' -B alone -DCONELYAP_CHECKER_ONLY=ON -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON "
            "-DCMAKE_BUILD_TYPE=None && cmake --build alone --parallel 2 && cmake --install alone --prefix $PWD/small");
    assert_links_no_mpi_or_petsc("small/bin/conelyap");
    succeed("small/bin/conelyap verify result.json");
    write_text("other.yaml", "A: [[1, 0], [0, 1]]\n");
    assert_int_equal(run("small/bin/conelyap verify result.json --system other.yaml").status, 1);
    succeed("cmake -S '" OUTSIDE "' -B sceptic -DCMAKE_PREFIX_PATH=$PWD/small -DCOMPONENTS=checker "
            "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON && cmake --build sceptic");
    assert_string_equal(succeed("sceptic/verify result.json"), "stable\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_installed_tree_serves_outside_programs_after_a_move),
        cmocka_unit_test(test_libraries_export_just_what_the_headers_declare),
        cmocka_unit_test(test_debian_package_names_its_dependencies_and_works),
        cmocka_unit_test(test_pip_installs_the_python_package_from_a_git_url_without_an_index),
        cmocka_unit_test(test_checker_builds_and_verifies_where_no_mpi_or_petsc_is_found),
    };
    enter_scratch_folder();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
