find_package(rapidcheck REQUIRED)

add_executable(test_properties properties.cpp random_case.cpp)
target_link_libraries(test_properties PRIVATE test_support rklcond::rklcond rapidcheck)
add_test(NAME properties COMMAND test_properties)

add_executable(test_rare_states rare_states.cpp random_case.cpp)
target_link_libraries(test_rare_states PRIVATE test_support rklcond::rklcond GTest::gtest_main)
add_test(NAME properties.rare_states COMMAND test_rare_states)

add_executable(tolerance_survey survey.cpp random_case.cpp)
target_link_libraries(tolerance_survey PRIVATE test_support rklcond::rklcond)
