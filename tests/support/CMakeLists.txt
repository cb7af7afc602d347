# Set-ups and drivers shared by the suites. They use the public header alone, and leave the choice
# of rklcond::rklcond or rklcond::static to each executable.
add_library(test_cases STATIC case.cpp setups.cpp) # data alone, with no call of the library
target_include_directories(test_cases PUBLIC .. "${PROJECT_SOURCE_DIR}/capi/include")
target_compile_definitions(test_cases PRIVATE
  TANGLE_REFERENCE="${CMAKE_CURRENT_SOURCE_DIR}/tangle_2d.txt")

add_library(test_support STATIC solver.cpp)
target_link_libraries(test_support PUBLIC test_cases)
