# What depends on the compiler and the operating system: vectors, threads and numbers in text.
add_executable(test_platform numbers_test.cpp threads_test.cpp vectors_test.cpp)
target_include_directories(test_platform PRIVATE .. "${PROJECT_SOURCE_DIR}/module")
target_link_libraries(test_platform PRIVATE rklcond::static rklcond_vectors GTest::gtest_main)
rklcond_simd_sources(vectors_test.cpp)
add_test(NAME platform COMMAND test_platform)

add_executable(compare_builds compare_builds.cpp)
target_link_libraries(compare_builds PRIVATE test_cases ${CMAKE_DL_LIBS})

find_package(OpenMP QUIET COMPONENTS C)
if(OpenMP_C_FOUND AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_executable(openmp_host openmp_host.c)
  target_link_libraries(openmp_host PRIVATE rklcond::rklcond OpenMP::OpenMP_C Threads::Threads m
    ${CMAKE_DL_LIBS})
  add_test(NAME platform.openmp_host COMMAND openmp_host)
  add_test(NAME platform.bound_openmp_host COMMAND openmp_host)
  set_tests_properties(platform.bound_openmp_host PROPERTIES ENVIRONMENT OMP_PROC_BIND=true)
  # OpenMP takes the threadprivate array out of its own threads' stacks.
  set_property(TEST platform.openmp_host platform.bound_openmp_host APPEND PROPERTY
    ENVIRONMENT OMP_STACKSIZE=32M)
endif()
