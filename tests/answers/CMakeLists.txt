# The library against answers that are not its own. Each test prints its figures beside their limits.
# The field-line problems are those of `rklcond-mini validate`, and need nothing else of the host.
set(references "${PROJECT_SOURCE_DIR}/host_mini/validate/references")
add_executable(test_answers
  callbacks.cpp field_lines.cpp leaks.cpp linear_profiles.cpp magnetothermal.cpp materials.cpp
  steps.cpp walls.cpp waves.cpp "${references}/closed_line.cpp" "${references}/line_problems.cpp")
target_include_directories(test_answers PRIVATE "${PROJECT_SOURCE_DIR}/host_mini")
target_compile_options(test_answers PRIVATE -fno-math-errno -fno-trapping-math) # for vectorising
target_link_libraries(test_answers PRIVATE test_mesh_support rklcond::rklcond GTest::gtest_main)
add_test(NAME answers COMMAND test_answers --gtest_filter=-*Slow*)
add_test(NAME answers.slow COMMAND test_answers --gtest_filter=*Slow*)
set_tests_properties(answers.slow PROPERTIES LABELS slow)
