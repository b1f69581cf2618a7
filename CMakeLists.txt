cmake_minimum_required(VERSION 3.18)
project(conelyap VERSION 0.1.0 LANGUAGES C
    DESCRIPTION "Stability of systems with walls or complementarity, with exactly checked proofs")

option(CONELYAP_CHECKER_ONLY "Build only the checker, which needs neither MPI nor PETSc" OFF)
option(CONELYAP_TESTS "Build the tests when cmocka is there" ON)
option(CONELYAP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON) # a site's PETSc is rarely on the loader's path
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON) # or CMake pads the path with colons, which stand for the current folder
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(tools/cmake/dependencies.cmake)

add_compile_options(-Wall -Wextra -Werror=implicit-function-declaration)
# Without PETSC_SKIP_COMPLEX, complex.h defines I, which FLINT's headers use as a name.
add_compile_definitions(_GNU_SOURCE PETSC_SKIP_COMPLEX CONELYAP_VERSION_STRING="${PROJECT_VERSION}")
include_directories(src include)
if(CONELYAP_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
endif()

# Compiles each folder once, for the program, the libraries and the tests.
function(add_folders target)
    list(TRANSFORM ARGN REPLACE "(.+)" "src/\\1/*.c")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
    add_library(${target} STATIC ${sources})
    if(NOT CMAKE_C_COMPILER_LAUNCHER) # a compiler cache cannot work with them
        target_precompile_headers(${target} PRIVATE ${flint_headers})
    endif()
endfunction()

# A shared library of the given static ones. It exports only what include/conelyap/ marks.
function(add_public_library target file)
    set(objects ${ARGN})
    list(TRANSFORM objects REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>")
    add_library(${target} SHARED ${objects})
    target_link_libraries(${target} PRIVATE ${ARGN})
    target_link_options(${target} PRIVATE LINKER:--as-needed)
    target_include_directories(${target} INTERFACE $<INSTALL_INTERFACE:include>)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file}
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endfunction()

add_folders(exact model conditions proof input)
target_link_libraries(exact PUBLIC exact_dependencies)
add_public_library(checker conelyap-checker exact)

if(CONELYAP_CHECKER_ONLY)
    add_executable(conelyap src/cli/main.c src/cli/arguments.c src/cli/console.c src/cli/help.c src/cli/verify.c)
    target_compile_definitions(conelyap PRIVATE CONELYAP_CHECKER_ONLY)
    target_link_libraries(conelyap PRIVATE exact)
else()
    add_folders(numeric parallel conic flow methods search report)
    target_link_libraries(numeric PUBLIC exact numeric_dependencies)
    add_public_library(solver conelyap numeric exact)
    target_link_libraries(solver PUBLIC MPI::MPI_C)

    add_library(sanitizer_hooks OBJECT EXCLUDE_FROM_ALL tools/cmake/sanitizer_hooks.c)
    target_link_libraries(sanitizer_hooks PRIVATE MPI::MPI_C)
    if(CONELYAP_SANITIZE)
        target_link_libraries(numeric INTERFACE sanitizer_hooks $<TARGET_OBJECTS:sanitizer_hooks>)
    endif()

    file(GLOB commands CONFIGURE_DEPENDS src/cli/*.c)
    add_executable(conelyap ${commands})
    target_link_libraries(conelyap PRIVATE numeric)
endif()

# For tools/fuzz, which brings clang.
add_executable(fuzzer EXCLUDE_FROM_ALL tools/fuzzing/targets.c src/conic/sdpa.c)
target_link_libraries(fuzzer PRIVATE exact -fsanitize=fuzzer)

include(tools/cmake/install.cmake)

if(CONELYAP_TESTS AND NOT CONELYAP_CHECKER_ONLY)
    enable_testing()
    add_subdirectory(tests)
endif()
