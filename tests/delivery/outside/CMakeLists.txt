# A user's project, built against an installed conelyap.
cmake_minimum_required(VERSION 3.18)
project(outside LANGUAGES C)

find_package(conelyap 0.1 REQUIRED COMPONENTS ${COMPONENTS})

add_executable(verify verify.c)
target_link_libraries(verify PRIVATE conelyap::checker)
if(TARGET conelyap::conelyap)
    add_executable(solve solve.c)
    target_link_libraries(solve PRIVATE conelyap::conelyap)
endif()
