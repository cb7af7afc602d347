# Open MPI and the MPIs that descend from MPICH have different binary interfaces. A program that
# mixes the two links, and then crashes. This file is installed with the CMake package.

# Sets result to the family of the MPI that was found for C or CXX, or to nothing if it is unknown.
function(rklcond_mpi_family result language)
  set(header "${MPI_${language}_HEADER_DIR}/mpi.h")
  set(family "")
  if(EXISTS "${header}")
    file(STRINGS "${header}" macros REGEX "^#define +(OPEN_MPI|MPICH_VERSION) ")
    if(macros MATCHES OPEN_MPI)
      set(family "Open MPI")
    elseif(macros)
      set(family "MPICH or a relative")
    endif()
  endif()
  set(${result} "${family}" PARENT_SCOPE)
endfunction()
