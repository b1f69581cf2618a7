pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND)
    message(STATUS "The tests are left out, as cmocka is missing (Debian: libcmocka-dev)")
    return()
endif()

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC exact PkgConfig::CMOCKA)

# tests/FOLDER/test_NAME.c becomes the test FOLDER_NAME.
file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
if(CONELYAP_SANITIZE) # an outside program cannot load a sanitized library
    list(FILTER tests EXCLUDE REGEX "^delivery/test_(install|setup)")
endif()
foreach(source ${tests})
    string(REGEX REPLACE "(.+)/test_(.+)\\.c" "\\1_\\2" name ${source})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support)
    if(source MATCHES "^(conic|flow|methods|search|report)/")
        target_link_libraries(${name} PRIVATE numeric)
    endif()
    if(source MATCHES "^(search|cli|delivery)/")
        add_dependencies(${name} conelyap)
    endif()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endforeach()

# Debian's Python packages are for its own interpreter, whatever is first on PATH.
find_program(CONELYAP_PYTHON python3 HINTS /usr/bin)
set_source_files_properties(delivery/test_install.c delivery/test_manual.c PROPERTIES
    COMPILE_DEFINITIONS PYTHON="${CONELYAP_PYTHON}")
set(bindings ${PROJECT_SOURCE_DIR}/src/bindings)
add_test(NAME bindings_python COMMAND ${CONELYAP_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/bindings/test_python.py -v)
add_test(NAME bindings_octave COMMAND octave-cli --norc --no-history --path ${bindings}/matlab --eval
    "[passed, all] = test('${CMAKE_CURRENT_SOURCE_DIR}/bindings/test_octave.m', 'quiet', stdout), exit(~all || passed < all)")
set_tests_properties(bindings_python bindings_octave PROPERTIES TIMEOUT 600
    ENVIRONMENT "CONELYAP=${PROJECT_BINARY_DIR}/conelyap;PYTHONPATH=${bindings}/python")

if(TARGET delivery_install)
    add_dependencies(delivery_install checker solver)
    # Never built here. It gives the linter the outside programs' compile commands.
    add_library(outside OBJECT EXCLUDE_FROM_ALL delivery/outside/solve.c delivery/outside/verify.c)
    target_link_libraries(outside PRIVATE MPI::MPI_C)
endif()

set_tests_properties(delivery_hosts PROPERTIES SKIP_REGULAR_EXPRESSION "skipped, as two hosts")

# Its ranks wait for each other at every step, which takes many times longer beside another test.
if(TEST conic_ranks)
    set_tests_properties(conic_ranks PROPERTIES PROCESSORS 3)
endif()
