cmake_minimum_required(VERSION 3.22)
project(rklcond VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Anisotropic, saturated thermal conduction with super-time-stepping")
set(RKLCOND_SOVERSION 0)  # raised only if a released call is removed or changed

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(Libraries)
include(Options)
include(Toolchain)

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
