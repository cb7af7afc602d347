# Install rules, pkg-config files, the CMake package and the .deb. No installed file names the
# prefix, so an install can be moved.
include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/rklcond")
set(pkgconfig_folder "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

get_property(libraries GLOBAL PROPERTY RKLCOND_LIBRARIES)
install(TARGETS ${libraries} EXPORT rklcond)
install(FILES capi/include/rklcond.h capi/include/rklcond_transport.h
  "${RKLCOND_GENERATED}/rklcond.inc" TYPE INCLUDE)
install(FILES "${RKLCOND_GENERATED}/rklcond.f90" DESTINATION "${CMAKE_INSTALL_DATADIR}/rklcond")
install(DIRECTORY capi/examples DESTINATION "${CMAKE_INSTALL_DATADIR}/rklcond")
install(DIRECTORY capi/examples DESTINATION "${CMAKE_INSTALL_DOCDIR}/capi") # the manual links them
file(GLOB_RECURSE pages RELATIVE "${PROJECT_SOURCE_DIR}" capi/*.md cmake/*.md host_mini/*.md
  host_mini/*.png module/*.md)
file(GLOB top_pages RELATIVE "${PROJECT_SOURCE_DIR}" README.md CHANGELOG.md)
foreach(page IN LISTS pages top_pages)
  get_filename_component(folder "${page}" DIRECTORY)
  install(FILES "${page}" DESTINATION "${CMAKE_INSTALL_DOCDIR}/${folder}")
endforeach()

install(EXPORT rklcond NAMESPACE rklcond:: FILE rklcond-targets.cmake
  DESTINATION "${package_folder}")
file(RELATIVE_PATH package_to_data "${CMAKE_INSTALL_FULL_LIBDIR}/cmake/rklcond"
  "${CMAKE_INSTALL_FULL_DATADIR}")
include(MpiFamily)
rklcond_mpi_family(mpi_family C)
configure_file(cmake/rklcond-config.cmake.in rklcond-config.cmake @ONLY)
write_basic_package_version_file(rklcond-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/MpiFamily.cmake "${PROJECT_BINARY_DIR}/rklcond-config.cmake"
  "${PROJECT_BINARY_DIR}/rklcond-config-version.cmake" DESTINATION "${package_folder}")

function(install_pkgconfig name)
  cmake_parse_arguments(PARSE_ARGV 1 pc "" "ABOUT;REQUIRES;CFLAGS;LIBS;PRIVATE" "")
  set(here "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig")
  file(RELATIVE_PATH pc_INCLUDEDIR "${here}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  file(RELATIVE_PATH pc_DATADIR "${here}" "${CMAKE_INSTALL_FULL_DATADIR}")
  configure_file(cmake/rklcond.pc.in ${name}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/${name}.pc" DESTINATION "${pkgconfig_folder}")
endfunction()

list(JOIN RKLCOND_STATIC_DEPENDENCIES " " dependencies)
install_pkgconfig(rklcond ABOUT "${PROJECT_DESCRIPTION}" CFLAGS [[-I${includedir}]]
  LIBS [[-L${libdir} -lrklcond]] PRIVATE "${dependencies}")
# pkg-config --static only adds the dependencies: the linker would still choose librklcond.so.
# The linker takes nothing from an archive that a program does not use, so one package has them all.
set(archives [[${libdir}/librklcond.a]])
if(RKLCOND_MPI)
  string(PREPEND archives [[${libdir}/librklcond_mpi.a ]])
endif()
if(RKLCOND_FORTRAN)
  string(PREPEND archives [[${libdir}/librklcond_fortran_static.a ]])
endif()
install_pkgconfig(rklcond-static ABOUT "rklcond and its adapters, linked statically"
  CFLAGS [[-I${includedir}]] LIBS "${archives} ${dependencies}")

if(RKLCOND_MPI)
  install(FILES capi/include/rklcond_mpi.h TYPE INCLUDE)
  install_pkgconfig(rklcond-mpi ABOUT "rklcond's MPI adapter; compile with mpicc or mpifort"
    REQUIRES rklcond LIBS [[-L${libdir} -lrklcond_mpi]])
endif()
if(RKLCOND_FORTRAN)
  get_target_property(modules rklcond_fortran Fortran_MODULE_DIRECTORY)
  install(DIRECTORY "${modules}/" DESTINATION "${RKLCOND_INSTALL_MODULEDIR}")
  install_pkgconfig(rklcond-fortran REQUIRES rklcond
    ABOUT "rklcond's module for ${CMAKE_Fortran_COMPILER_ID} Fortran ${CMAKE_Fortran_COMPILER_VERSION}"
    CFLAGS [[-I${libdir}/fortran/rklcond]] LIBS [[-L${libdir} -lrklcond_fortran]])
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The rklcond developers")
  set(CPACK_PACKAGE_DESCRIPTION
    "A library that adds thermal conduction to a C or Fortran MHD code, on the code's own arrays.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libhwy-dev, libopenmpi-dev, gfortran")
  if(RKLCOND_HOST)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3, python3-matplotlib")
  endif()
  include(CPack)
endif()
