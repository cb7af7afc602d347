cmake_minimum_required(VERSION 3.22)
project(rklcond VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Anisotropic, saturated thermal conduction with super-time-stepping")

option(RKLCOND_MPI "Build the MPI adapter" ON)
option(RKLCOND_FORTRAN "Build the Fortran module" ON)
option(RKLCOND_HOST "Build rklcond-mini" ON)
option(BUILD_TESTING "Build the tests" ON)
option(RKLCOND_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
include(GNUInstallDirs)

# Fused multiply-adds are written out, so that a value has the same bits wherever it is computed.
add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wpedantic;-Wshadow;-ffp-contract=off>")
if(RKLCOND_WERROR)
  add_compile_options(-Werror)
endif()

find_package(PkgConfig REQUIRED)
if(BUILD_TESTING)
  enable_testing()
endif()

add_subdirectory(module)
add_subdirectory(capi)
if(RKLCOND_HOST)
  add_subdirectory(host_mini)
endif()
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
