# find_package(conelyap) gives conelyap::conelyap, which needs MPI, and conelyap::checker.
# With COMPONENTS checker it gives only the second, and does not look for MPI.
include(CMakeFindDependencyMacro)

include("${CMAKE_CURRENT_LIST_DIR}/checker-targets.cmake")
if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/solver-targets.cmake" AND NOT "${conelyap_FIND_COMPONENTS}" STREQUAL "checker")
    find_dependency(MPI COMPONENTS C)
    include("${CMAKE_CURRENT_LIST_DIR}/solver-targets.cmake")
endif()

foreach(conelyap_component IN LISTS conelyap_FIND_COMPONENTS)
    if(conelyap_FIND_REQUIRED_${conelyap_component} AND NOT TARGET conelyap::${conelyap_component})
        set(conelyap_FOUND FALSE)
        set(conelyap_NOT_FOUND_MESSAGE "this installation has no component '${conelyap_component}'")
    endif()
endforeach()
