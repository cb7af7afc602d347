# Set-ups and drivers shared by the suites. They use the public header alone, and leave the choice
# of rklcond::rklcond or rklcond::static to each executable.
add_library(test_support STATIC case.cpp setups.cpp solver.cpp)
target_include_directories(test_support PUBLIC .. "${PROJECT_SOURCE_DIR}/capi/include")
target_compile_definitions(test_support PRIVATE
  TANGLE_REFERENCE="${CMAKE_CURRENT_SOURCE_DIR}/tangle_2d.txt")
