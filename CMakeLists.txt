if(CMAKE_VERSION VERSION_LESS 3.18)
  message(FATAL_ERROR "This is CMake ${CMAKE_VERSION}, and rklcond needs 3.18 or later. Load a newer "
    "one (`module avail cmake` lists them), or get one without root by `pip install --user cmake`.")
endif()
cmake_minimum_required(VERSION 3.18...3.22)
project(rklcond VERSION 0.3.0 LANGUAGES C CXX
  DESCRIPTION "Anisotropic, saturated thermal conduction with super-time-stepping")
set(RKLCOND_SOVERSION 0)  # raised only if a released call is removed or changed
# CMake sets this itself from 3.21 on.
string(COMPARE EQUAL "${PROJECT_SOURCE_DIR}" "${CMAKE_SOURCE_DIR}" PROJECT_IS_TOP_LEVEL)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(Compilers)
include(Libraries)
include(Options)
include(Toolchain)
include(Vectors)
message(STATUS "rklcond: the kernels use ${RKLCOND_VECTORS}.")

add_subdirectory(module)
add_subdirectory(capi)
if(RKLCOND_HOST)
  add_subdirectory(host_mini)
endif()
if(RKLCOND_INSTALL)
  include(Packaging)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
