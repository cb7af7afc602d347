# Chooses the kernels' vectors: Highway's, for every instruction set with the best taken at run
# time, or the compiler's own, for the instruction set in the flags. A target that includes
# kernel/vector-inl.h or Highway links rklcond_vectors.
add_library(rklcond_vectors INTERFACE)

# Sets result to the name of the widest vectors that these flags give.
function(rklcond_instruction_set result)
  include(CheckCXXSymbolExists)
  set(CMAKE_REQUIRED_QUIET ON)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  get_directory_property(options COMPILE_OPTIONS)  # a parent project may set -march there
  list(FILTER options INCLUDE REGEX "^-[mx]")
  list(JOIN options " " options)
  set(CMAKE_REQUIRED_FLAGS "${CMAKE_CXX_FLAGS_${type}} ${options} ${ARGN}")
  foreach(macro_and_name IN ITEMS AVX512F:AVX3 AVX2:AVX2 AVX:AVX SSE2:SSE2 aarch64:NEON)
    string(REGEX MATCH "(.*):(.*)" _ ${macro_and_name})
    set(${result} ${CMAKE_MATCH_2} PARENT_SCOPE)
    unset(rklcond_has_macro CACHE)
    check_cxx_symbol_exists(__${CMAKE_MATCH_1}__ stddef.h rklcond_has_macro)
    if(rklcond_has_macro)
      return()
    endif()
  endforeach()
  set(${result} EMU128 PARENT_SCOPE)
endfunction()

if(NOT RKLCOND_HIGHWAY)
  target_compile_definitions(rklcond_vectors INTERFACE RKLCOND_HIGHWAY=0)
  rklcond_instruction_set(chosen)
  set(RKLCOND_VECTORS "the compiler's own vectors, for ${chosen}")
  if(chosen MATCHES "SSE2")
    string(APPEND RKLCOND_VECTORS
      " (for wider and faster ones, add -march=native or the nodes' -march to CMAKE_CXX_FLAGS)")
  endif()
  return()
endif()

# The kernels keep vectors in structs, which the sizeless types of SVE and RVV forbid. The SSE
# targets lack fused multiply-add, and those beyond AVX3 (the lower bits) add nothing for doubles.
# Highway 1.0.3 cannot compile the latter at all when -march asks for them.
set(disabled "HWY_AVX3-1" HWY_SSSE3 HWY_SSE4 HWY_SVE HWY_SVE2 HWY_SVE_256 HWY_SVE2_128 HWY_RVV)
list(JOIN disabled ")|(" disabled)
target_link_libraries(rklcond_vectors INTERFACE hwy::hwy)
target_compile_definitions(rklcond_vectors INTERFACE RKLCOND_HIGHWAY=1
  "HWY_DISABLED_TARGETS=((${disabled}))")
set(RKLCOND_VECTORS "Highway ${hwy_VERSION}, for the instruction set found at run time")

# On Arm that leaves NEON alone, which every 64-bit processor has. Highway's choice at run time must
# be off there: the attribute that it puts on functions misses the constructors that GCC writes for
# a struct of vectors, which then do not compile. The last definition is how Highway 1.0 is told.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  target_compile_definitions(rklcond_vectors INTERFACE HWY_COMPILE_ONLY_STATIC
    TOOLCHAIN_MISS_SYS_AUXV_H)
  set(RKLCOND_VECTORS "Highway ${hwy_VERSION}, for NEON")
endif()

# An installed library must still find a Highway that is not in the system's folders.
get_target_property(highway hwy::hwy LOCATION)
get_filename_component(RKLCOND_HIGHWAY_FOLDER "${highway}" DIRECTORY)
list(REMOVE_ITEM RKLCOND_HIGHWAY_FOLDER ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES})
list(APPEND CMAKE_INSTALL_RPATH ${RKLCOND_HIGHWAY_FOLDER})

if(RKLCOND_ONE_INSTRUCTION_SET)
  target_compile_definitions(rklcond_vectors INTERFACE HWY_COMPILE_ONLY_STATIC)
  set(chosen "the instruction set in the flags")
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_CROSSCOMPILING)
    rklcond_instruction_set(best)
    if(NOT best MATCHES "AVX[23]")
      rklcond_instruction_set(best -march=native)
    endif()
    if(best MATCHES "AVX[23]")
      target_compile_definitions(rklcond_vectors INTERFACE HWY_BASELINE_TARGETS=HWY_${best})
      set(chosen ${best})
    endif()
  endif()
  set(RKLCOND_VECTORS "Highway ${hwy_VERSION}, for ${chosen} alone")
endif()
