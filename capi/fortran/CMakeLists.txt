# The Fortran sources that users see, rklcond.f90 and rklcond.inc, take their constants and their
# list of calls from rklcond.h. They are made and installed even without a Fortran compiler.
set(header "${PROJECT_SOURCE_DIR}/capi/include/rklcond.h")
set(parts rklcond_c.f90 rklcond_sections.f90 rklcond.f90.in)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}" ${parts})
file(READ "${header}" declarations)

string(REGEX MATCHALL "#define RKLC_[A-Z0-9_]+ +-?[0-9]+" constants "${declarations}")
set(RKLCOND_F03_CONSTANTS "")
set(RKLCOND_F77_CONSTANTS "")
foreach(constant IN LISTS constants)
  string(REGEX MATCH "(RKLC_[A-Z0-9_]+) +(.+)" _ "${constant}")
  set(definition "${CMAKE_MATCH_1} = ${CMAKE_MATCH_2}")
  string(APPEND RKLCOND_F03_CONSTANTS "  integer, parameter, public :: ${definition}\n")
  string(APPEND RKLCOND_F77_CONSTANTS
    "      INTEGER ${CMAKE_MATCH_1}\n      PARAMETER (${definition})\n")
endforeach()

string(REGEX MATCHALL "RKLC_API [a-z *]+rklc_[a-z_]+" RKLCOND_F03_CALLS "${declarations}")
list(TRANSFORM RKLCOND_F03_CALLS REPLACE ".*(rklc_.+)" "  public :: \\1\n")
list(JOIN RKLCOND_F03_CALLS "" RKLCOND_F03_CALLS)

string(REGEX MATCHALL "RKLC_API int rklc_[a-z_]+" functions "${declarations}")
list(APPEND functions rklc_mpi_attach)
string(TOUPPER "${functions}" functions)
list(TRANSFORM functions REPLACE ".*(RKLC_.+)" "      INTEGER \\1\n      EXTERNAL \\1")
list(JOIN functions "\n" RKLCOND_F77_FUNCTIONS)

configure_file(rklcond.inc.in "${RKLCOND_GENERATED}/rklcond.inc" @ONLY)
set(source "")
foreach(part IN LISTS parts)
  file(READ ${part} text)
  string(APPEND source "${text}\n")
endforeach()
file(CONFIGURE OUTPUT "${RKLCOND_GENERATED}/rklcond.f90" CONTENT "${source}" @ONLY)

# The compiled module is an archive, since its symbols are no more portable than its .mod file.
function(add_fortran_module name library)
  set(target rklcond_${name})
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/${name}_modules")
  add_library(${target} STATIC "${RKLCOND_GENERATED}/rklcond.f90")
  rklcond_publish(${target} ${name})
  set_target_properties(${target} PROPERTIES Fortran_MODULE_DIRECTORY "${modules}")
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${modules}>" "$<INSTALL_INTERFACE:${RKLCOND_INSTALL_MODULEDIR}>")
  target_compile_options(${target} PRIVATE "$<$<Fortran_COMPILER_ID:GNU>:-std=f2003>")
  target_link_libraries(${target} PUBLIC ${library})
endfunction()

if(RKLCOND_FORTRAN)
  add_fortran_module(fortran rklcond)
  add_fortran_module(fortran_static rklcond_static)
endif()
