find_package(rapidcheck REQUIRED)

add_library(random_states STATIC random_case.cpp scenes.cpp)
target_link_libraries(random_states PUBLIC test_support rklcond::rklcond)

add_executable(test_properties properties.cpp)
target_link_libraries(test_properties PRIVATE random_states rapidcheck)
add_test(NAME properties COMMAND test_properties)

add_executable(test_rare_states rare_states.cpp)
target_link_libraries(test_rare_states PRIVATE random_states GTest::gtest_main)
add_test(NAME properties.rare_states COMMAND test_rare_states)

add_executable(tolerance_survey survey.cpp)
target_link_libraries(tolerance_survey PRIVATE random_states)
add_test(NAME properties.survey COMMAND tolerance_survey 300 606 mixed 0.05)
add_test(NAME properties.clouds COMMAND tolerance_survey 300 606 clouds 0.05)
set_tests_properties(properties.clouds PROPERTIES LABELS slow)
