# What `cmake --install` and `cpack` deliver. The installed tree may be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/conelyap)

# Installs a library with its header, its CMake target and its pkg-config file.
function(install_library target exported_name cflags libs)
    get_target_property(file ${target} OUTPUT_NAME)
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${exported_name})
    install(TARGETS ${target} EXPORT ${target}-targets)
    install(EXPORT ${target}-targets NAMESPACE conelyap:: DESTINATION ${package_folder})
    install(FILES include/conelyap/${exported_name}.h DESTINATION include/conelyap)
    file(RELATIVE_PATH prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
    configure_file(tools/cmake/conelyap.pc.in ${file}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/${file}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install_library(checker checker "" "")
if(TARGET solver)
    list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE mpi_cflags)
    list(JOIN mpi_cflags " " mpi_cflags)
    list(JOIN MPI_C_LIBRARIES " " mpi_libs)
    install_library(solver conelyap "${mpi_cflags}" "${mpi_libs}")
endif()

write_basic_package_version_file(conelyap-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES tools/cmake/conelyap-config.cmake ${PROJECT_BINARY_DIR}/conelyap-config-version.cmake
    DESTINATION ${package_folder})

install(TARGETS conelyap)
install(FILES docs/conelyap.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY configs jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/conelyap USE_SOURCE_PERMISSIONS)
file(GLOB scaling_tools CONFIGURE_DEPENDS tools/scaling*.py) # for the templates in jobs/
install(FILES ${scaling_tools} DESTINATION ${CMAKE_INSTALL_DATADIR}/conelyap/tools)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN conelyap.1 EXCLUDE)

# Under /usr, Debian's Python and Octave search these folders.
set(CONELYAP_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, under the prefix")
if(TARGET solver)
    install(DIRECTORY src/bindings/python/conelyap DESTINATION ${CONELYAP_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
    install(DIRECTORY src/bindings/matlab/ DESTINATION ${CMAKE_INSTALL_DATADIR}/octave/site/m/conelyap)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The conelyap project")
set(CPACK_PACKAGE_DESCRIPTION
    "It decides whether an equilibrium of a system with walls or complementarity is\n"
    "stable, and writes a proof that is checked in rational arithmetic.")
string(REPLACE ";" "" CPACK_PACKAGE_DESCRIPTION "${CPACK_PACKAGE_DESCRIPTION}")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(CONELYAP_CHECKER_ONLY)
    set(CPACK_DEBIAN_PACKAGE_NAME conelyap-checker)
    set(CPACK_DEBIAN_PACKAGE_CONFLICTS conelyap)
else()
    set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin) # even a lone process needs its files
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-numpy)
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libopenmpi-dev, octave")
endif()
set(CMAKE_SKIP_INSTALL_ALL_DEPENDENCY ON) # or cpack would build the tests
include(CPack)
