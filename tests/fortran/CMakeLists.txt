if(NOT RKLCOND_FORTRAN)
  return()
endif()

# As legacy codes are built: optimised, and with floating-point traps.
add_compile_options(
  "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-O2;-ffpe-trap=invalid,zero,overflow;-Wno-unused-dummy-argument>")

# One line of C and one of Fortran for each constant; each compiler supplies the values itself.
file(STRINGS "${PROJECT_SOURCE_DIR}/capi/include/rklcond.h" constants REGEX "^#define RKLC_")
list(TRANSFORM constants REPLACE "#define (RKLC_[A-Z0-9_]+).*" "\\1")
list(FILTER constants INCLUDE REGEX "^RKLC_")
list(REMOVE_ITEM constants RKLC_API)
list(JOIN constants ");\nnote(" lines)
file(CONFIGURE OUTPUT constants_c.inc CONTENT "note(@lines@);\n" @ONLY)
list(JOIN constants ")\n      call note(" lines)
file(CONFIGURE OUTPUT constants_fortran.inc CONTENT "      call note(@lines@)\n" @ONLY)

add_library(fortran_transcript STATIC transcript.c every_call.c every_mesh_call.c)
target_include_directories(fortran_transcript PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(fortran_transcript PUBLIC rklcond::rklcond m)

function(add_fortran_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES;GNU_FLAGS")
  add_executable(fortran_${name} ${test_SOURCES})
  target_link_libraries(fortran_${name} PRIVATE ${test_LIBRARIES})
  set_target_properties(fortran_${name} PROPERTIES Fortran_MODULE_DIRECTORY ${name}_modules)
  target_compile_options(fortran_${name} PRIVATE "$<$<Fortran_COMPILER_ID:GNU>:${test_GNU_FLAGS}>")
  add_test(NAME fortran.${name} COMMAND fortran_${name})
endfunction()

add_fortran_test(every_call SOURCES every_call.f90 every_mesh_call.f90
  LIBRARIES fortran_transcript rklcond::fortran GNU_FLAGS -std=f2003)
add_fortran_test(every_call_77 SOURCES every_call_77.f every_mesh_call_77.f
  LIBRARIES fortran_transcript)
add_fortran_test(energies SOURCES checks.f90 energies.f90 energies_77.f LIBRARIES rklcond::fortran)
add_fortran_test(layouts SOURCES checks.f90 layouts.f90 LIBRARIES rklcond::fortran)
add_fortran_test(sections SOURCES checks.f90 sections.f90 LIBRARIES rklcond::fortran)
add_fortran_test(read_only SOURCES checks.f90 read_only.f90 LIBRARIES rklcond::fortran)
add_fortran_test(uniform SOURCES checks.f90 uniform.f90 LIBRARIES rklcond::fortran)

if(RKLCOND_MPI AND MPI_Fortran_HAVE_F77_HEADER)
  add_executable(fortran_mesh_on_ranks checks.f90 mesh_on_ranks.f90 mesh_on_ranks_77.f90)
  target_link_libraries(fortran_mesh_on_ranks PRIVATE rklcond::fortran rklcond::mpi MPI::MPI_Fortran)
  rklcond_add_mpi_test(fortran.mesh_on_ranks 3 $<TARGET_FILE:fortran_mesh_on_ranks>)
endif()

# The module's source, built with the host's own flags.
set(from_source "${RKLCOND_GENERATED}/rklcond.f90" checks.f90)
add_fortran_test(wide_defaults SOURCES ${from_source} sections.f90 LIBRARIES rklcond::rklcond
  GNU_FLAGS -fdefault-integer-8 -fdefault-real-8 -fdefault-double-8 -fcheck=bounds)
add_fortran_test(promoted_reals SOURCES ${from_source} read_only.f90 LIBRARIES rklcond::rklcond
  GNU_FLAGS -freal-4-real-8)

if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  # The module is compiled without OpenMP, as it is when installed. A race may not show in one run,
  # so the program is also searched for the static variables in which gfortran keeps string lengths.
  add_fortran_test(threads SOURCES ${from_source} threads.f90 LIBRARIES rklcond::rklcond
    GNU_FLAGS -fcheck=recursion)
  set_property(SOURCE threads.f90 PROPERTY COMPILE_OPTIONS -fopenmp)
  target_link_options(fortran_threads PRIVATE -fopenmp)
  add_test(NAME fortran.no_static_lengths COMMAND "${CMAKE_NM}" $<TARGET_FILE:fortran_threads>)
  set_tests_properties(fortran.no_static_lengths PROPERTIES FAIL_REGULAR_EXPRESSION " slen\\.")

  # Passes if the compiler, given these arguments, prints the words.
  function(add_refusal_test name words)
    add_test(NAME fortran.refuses_${name} COMMAND "${CMAKE_Fortran_COMPILER}" -S -o ${name}.s ${ARGN})
    set_tests_properties(fortran.refuses_${name} PROPERTIES PASS_REGULAR_EXPRESSION "${words}")
  endfunction()
  set(bind -cpp "-I$<TARGET_PROPERTY:rklcond_fortran,Fortran_MODULE_DIRECTORY>"
    "${CMAKE_CURRENT_SOURCE_DIR}/temporary.f90")
  add_refusal_test(vector_subscript "vector subscript|no specific function for the generic"
    ${bind} "-DARRAY=a([1,3,2])")
  # No declaration can refuse these and still take INTENT(IN) arrays, so the manual gives this flag.
  list(APPEND bind -Werror=array-temporaries)
  add_refusal_test(expression "Error: Creating array temporary" ${bind} "-DARRAY=2*a")
  add_refusal_test(component "Error: Creating array temporary" ${bind} "-DARRAY=cells%rho")
  add_test(NAME fortran.section_is_no_copy
    COMMAND "${CMAKE_Fortran_COMPILER}" -S -o section.s ${bind} "-DARRAY=a(3:1:-2)")
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/refused")
  add_refusal_test(promoted_doubles real_8_must_not_be_promoted
    -Jrefused -freal-8-real-4 "${RKLCOND_GENERATED}/rklcond.f90")
  add_refusal_test(promoted_integers integer_4_must_not_be_promoted
    -Jrefused -finteger-4-integer-8 "${RKLCOND_GENERATED}/rklcond.f90")
endif()

add_test(NAME fortran.coverage COMMAND Python3::Interpreter -B
  "${CMAKE_CURRENT_SOURCE_DIR}/test_coverage.py" "${RKLCOND_GENERATED}")
# It links a program of its own, which a sanitized library would not allow.
if(NOT RKLCOND_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME fortran.generator COMMAND Python3::Interpreter -B
    "${CMAKE_CURRENT_SOURCE_DIR}/test_generator.py" "${CMAKE_COMMAND}" "${CMAKE_C_COMPILER}"
    "${CMAKE_Fortran_COMPILER}" $<TARGET_FILE:rklcond>)
endif()
