# cmake/HostLibraries.cmake has found the libraries.
add_subdirectory(mhd)

# Each file in problems/ but catalogue.cpp is one problem, of the same name.
file(GLOB problems CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/problems" problems/*.cpp)
list(REMOVE_ITEM problems catalogue.cpp)
list(TRANSFORM problems PREPEND problems/ OUTPUT_VARIABLE files)
set_source_files_properties(${files} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # they share local names
list(TRANSFORM problems REPLACE "(.+)\\.cpp" "MINI_PROBLEM(\\1)\n")
list(JOIN problems "" problems)
file(CONFIGURE OUTPUT problem_list.inc CONTENT "@problems@" @ONLY)

# Everything but the command line, so that tests and validation can make runs in-process.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS input/*.cpp driver/*.cpp problems/*.cpp output/*.cpp commands/*.cpp)
add_library(mini_host STATIC ${sources})
target_include_directories(mini_host PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(mini_host
  PUBLIC mini_mhd rklcond::rklcond fmt::fmt
  PRIVATE rklcond::mpi HDF5::HDF5 PNG::PNG ZLIB::ZLIB Iconv::Iconv PkgConfig::inih)

add_executable(rklcond-mini main.cpp)
target_link_libraries(rklcond-mini PRIVATE mini_host CLI11::CLI11)
add_subdirectory(validate)

# Only the loops over cells gain from -O3, and the rest compiles in half the time without it.
if(CMAKE_BUILD_TYPE MATCHES "^Rel")
  list(FILTER sources INCLUDE REGEX "/(input|input/cooling|problems|commands)/[^/]*$")
  set_source_files_properties(main.cpp ${sources} PROPERTIES COMPILE_OPTIONS -O1)
endif()

install(TARGETS rklcond-mini)
