# Refuses a compiler that is too old, before anything else can fail less clearly.
string(CONCAT advice "rklcond needs GCC 10 or Clang 14 or later. Load a newer one (`module avail gcc` "
  "lists them), and configure an empty build folder with CC and CXX naming it.")
set(compiler "${CMAKE_CXX_COMPILER} (${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION})")

set(oldest_GNU 10)
set(oldest_Clang 14)
if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS "${oldest_${CMAKE_CXX_COMPILER_ID}}"
    OR NOT cxx_std_20 IN_LIST CMAKE_CXX_COMPILE_FEATURES)
  message(FATAL_ERROR "The C++ compiler ${compiler} is too old. ${advice}")
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11)
  set(CMAKE_REQUIRED_FLAGS -fcoroutines)
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-fcoroutines>")
endif()

# Clang and the vendors' compilers borrow the C++ library of whichever GCC they find, which on a
# cluster is often the system's old one.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles([[
  #include <coroutine>
  #include <numbers>
  #include <span>
  #include <string_view>
  int main() {
    const double numbers[] = {std::numbers::pi};
    const std::coroutine_handle<> none;
    return none || std::span<const double>(numbers).empty() || std::string_view("a").starts_with('b');
  }]] RKLCOND_HAS_CXX20_LIBRARY)
unset(CMAKE_REQUIRED_FLAGS)
if(NOT RKLCOND_HAS_CXX20_LIBRARY)
  unset(RKLCOND_HAS_CXX20_LIBRARY CACHE)
  message(FATAL_ERROR "The C++ compiler ${compiler} uses a standard library that lacks parts of "
    "C++20. It must be libstdc++ 10 or libc++ 14 or later. Load a newer GCC beside it "
    "(`module avail gcc` lists them), or put --gcc-toolchain=PREFIX in CMAKE_CXX_FLAGS.")
endif()
