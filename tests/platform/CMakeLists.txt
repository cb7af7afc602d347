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

  # Two hosts whose OpenMP the library cannot see by name: it is loaded locally, or is static.
  add_library(openmp_plugin MODULE openmp_plugin.c)
  target_link_libraries(openmp_plugin PRIVATE OpenMP::OpenMP_C)
  add_executable(local_openmp hidden_openmp.c)
  target_include_directories(local_openmp PRIVATE "${PROJECT_SOURCE_DIR}/capi/include")
  target_link_libraries(local_openmp PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
  add_test(NAME platform.local_openmp
    COMMAND local_openmp $<TARGET_FILE:openmp_plugin> $<TARGET_FILE:rklcond>)
  set_tests_properties(platform.local_openmp PROPERTIES ENVIRONMENT OMP_PROC_BIND=true)
  if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    add_executable(static_openmp hidden_openmp.c openmp_plugin.c)
    target_compile_options(static_openmp PRIVATE -fopenmp)
    target_link_libraries(static_openmp PRIVATE -Wl,--no-as-needed rklcond::rklcond -l:libgomp.a
      ${CMAKE_DL_LIBS} Threads::Threads)
    add_test(NAME platform.static_openmp COMMAND static_openmp)
    set_tests_properties(platform.static_openmp PROPERTIES ENVIRONMENT OMP_PROC_BIND=true)
  endif()
endif()
