# Generates the bindings from the public headers, with nothing but CMake. README.md says how.
include_guard()
foreach(part Header FortranInterfaces Fortran2003 Fortran77 Python)
  include("${CMAKE_CURRENT_LIST_DIR}/${part}.cmake")
endforeach()

# Leaves a file that is up to date alone, so that nothing is compiled again.
function(write_if_changed path content)
  file(CONFIGURE OUTPUT "${path}" CONTENT "@content@" @ONLY)
endfunction()

# Writes every language's files into a folder, from the two headers in another.
function(rklcond_generate_bindings headers folder)
  get_filename_component(capi "${CMAKE_CURRENT_FUNCTION_LIST_DIR}" DIRECTORY)
  include("${capi}/generator/Exceptions.cmake")
  foreach(kind constants handles callbacks)
    set(${kind} "")
  endforeach()
  read_header("${headers}/rklcond.h" calls)
  read_header("${headers}/rklcond_mpi.h" adapter_calls)

  # Fortran has its own communicators, so it takes rklc_x_fortran as its rklc_x.
  set(mpi_calls "")
  foreach(name IN LISTS adapter_calls)
    if(NOT "${name}_fortran" IN_LIST adapter_calls)
      list(APPEND mpi_calls ${name})
    endif()
  endforeach()

  # A callback that only C calls take need not be one that the other languages can express.
  types_with_role(taken callback ${calls})
  foreach(name IN LISTS callbacks)
    if(NOT name IN_LIST taken)
      list(REMOVE_ITEM callbacks ${name})
    endif()
  endforeach()

  write_fortran_2003("${capi}/fortran" "${folder}")
  write_fortran_77("${capi}/fortran" "${folder}")
  write_python("${folder}")
endfunction()
