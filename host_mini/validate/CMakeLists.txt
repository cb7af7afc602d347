# Each file in experiments/ is one experiment, of the same name; experiments.h lists them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp experiments/*.cpp references/*.cpp)
add_library(mini_validate STATIC ${sources})
target_include_directories(mini_validate PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(mini_validate PUBLIC mini_host)
# The runs' time is spent elsewhere, and this code compiles several times faster unoptimised.
target_compile_options(mini_validate PRIVATE -O0)
set_source_files_properties(references/closed_line.cpp references/line_problems.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-fno-math-errno;-fno-trapping-math" SKIP_UNITY_BUILD_INCLUSION ON) # but not these
target_link_libraries(rklcond-mini PRIVATE mini_validate)

# The script goes into the program as a string literal, so that it needs nothing beside it.
file(READ plot.py text)
file(CONFIGURE OUTPUT plot.py.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS plot.py)
