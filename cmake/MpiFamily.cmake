# Open MPI, MPICH's relatives and MPI 5's standard ABI are three binary interfaces. A program that
# mixes two of them links, and then crashes. This file is installed with the CMake package.

# Sets result to the family of the MPI that was found for C or CXX, or to nothing if it is unknown.
function(rklcond_mpi_family result language)
  set(header "${MPI_${language}_HEADER_DIR}/mpi.h")
  set(family "")
  if(EXISTS "${header}")
    file(STRINGS "${header}" macros REGEX "^#define +(OPEN_MPI|MPICH_VERSION|MPI_ABI_VERSION) ")
    # MPICH has one header for both of its interfaces, and mpicc_abi chooses by a definition.
    if(macros MATCHES MPI_ABI_VERSION OR MPI_${language}_COMPILE_DEFINITIONS MATCHES "(^|;)MPI_ABI(;|$)")
      set(family "the standard ABI of MPI 5")
    elseif(macros MATCHES OPEN_MPI)
      set(family "Open MPI")
    elseif(macros)
      set(family "MPICH or a relative")
    endif()
  endif()
  set(${result} "${family}" PARENT_SCOPE)
endfunction()
