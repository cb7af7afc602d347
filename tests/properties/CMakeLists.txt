find_package(rapidcheck REQUIRED)

add_library(random_states STATIC random_case.cpp scenes.cpp)
target_link_libraries(random_states PUBLIC test_support rklcond::rklcond)

add_executable(test_properties properties.cpp)
target_link_libraries(test_properties PRIVATE random_states rapidcheck)
add_test(NAME properties COMMAND test_properties -cloud)
add_test(NAME properties.clouds COMMAND test_properties cloud)

add_executable(test_rare_states rare_states.cpp)
target_link_libraries(test_rare_states PRIVATE random_states GTest::gtest_main)
add_test(NAME properties.rare_states COMMAND test_rare_states --gtest_filter=-Slow*)
add_test(NAME properties.slow_rare_states COMMAND test_rare_states --gtest_filter=Slow*)
set_tests_properties(properties.clouds properties.slow_rare_states PROPERTIES LABELS slow)

add_executable(tolerance_survey survey.cpp)
target_link_libraries(tolerance_survey PRIVATE random_states)
