cmake_minimum_required(VERSION 3.18)
project(conelyap VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
add_compile_options(-Wall -Wextra)
add_compile_definitions(_GNU_SOURCE PETSC_SKIP_COMPLEX CONELYAP_VERSION_STRING="${PROJECT_VERSION}")
include_directories(src include)

find_package(PkgConfig REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
pkg_check_modules(TEXT REQUIRED IMPORTED_TARGET jansson yaml-0.1)
pkg_check_modules(SLEPC REQUIRED IMPORTED_TARGET slepc PETSc openblas)

# Compiles each folder once, for the program, the libraries and the tests.
function(add_folders target)
    list(TRANSFORM ARGN REPLACE "(.+)" "src/\\1/*.c")
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
    add_library(${target} STATIC ${sources})
endfunction()

add_folders(exact model conditions proof)
target_link_libraries(exact PUBLIC PkgConfig::TEXT flint cddgmp gmp m)

add_folders(numeric conic methods search report)
target_link_libraries(numeric PUBLIC exact PkgConfig::SLEPC MPI::MPI_C)

file(GLOB commands CONFIGURE_DEPENDS src/cli/*.c)
if(commands)
    add_executable(conelyap ${commands})
    target_link_libraries(conelyap PRIVATE numeric)
endif()

enable_testing()
add_subdirectory(tests)
