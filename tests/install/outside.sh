#!/bin/bash
# Uses the project from outside its tree, as a user would. CMakeLists.txt sets the upper-case
# variables; FC and MPICC are empty if Fortran or MPI is switched off.
set -euxo pipefail
prefix=$WORK/moved
examples=$prefix/share/rklcond/examples
export PKG_CONFIG_PATH=$prefix/$LIBDIR/pkgconfig
unset LD_LIBRARY_PATH DESTDIR

# Succeeds if the last command's log has the words.
said() { tr -s ' \n' ' ' <log | grep -F -- "$1" >/dev/null; }

# Succeeds if the command fails and says the words.
refuses() {
  local words=$1
  shift
  if "$@" >log 2>&1; then return 1; fi
  said "$words"
}

needs() { objdump -p "$1" | awk '$1 == "NEEDED" { print $2 }'; }

case_move() {
  rm -rf "$prefix"
  "$CMAKE" --install "$BUILD" --prefix "$PWD/first" >/dev/null
  mv first "$prefix"
  if grep -rIlF -e "$BUILD" -e "$SOURCE/capi" "$prefix"; then return 1; fi
}

case_exports() {
  for library in "$prefix/$LIBDIR"/librklcond*.so; do
    [[ $(objdump -p "$library") =~ SONAME\ +${library##*/}\.[0-9]+$'\n' ]]
    [[ -z $(nm -D --defined-only "$library" | awk '$3 !~ /^rklc_/') ]]
  done
  [[ ! $(needs "$prefix/$LIBDIR/librklcond.so") =~ mpi|hdf5|fortran ]]
}

# Builds with a pkg-config package, and runs: link PACKAGE COMPILER ARGUMENTS...
link() {
  local package=$1 flags
  shift
  eval "flags=($(pkg-config --cflags --libs $package))"
  "$@" "${flags[@]}" -lm -Wl,-rpath,"$prefix/$LIBDIR" -o program
  ./program
  [[ $package != *static* || ! $(needs program) =~ rklcond ]]
}

case_pkg_config() {
  [[ $(pkg-config --modversion rklcond) == "$VERSION" ]]
  "$CC" -std=c89 -pedantic -Wall -Werror -fsyntax-only -x c "$prefix/include/rklcond.h"
  for package in rklcond rklcond-static; do
    link $package "$CC" "$examples/minimal.c"
    link $package "$CXX" -std=c++11 "$SOURCE/tests/install/consumer/main.cpp"
    [[ -n $FC ]] || continue
    link $package "$FC" "$examples/legacy.f"
    link $package "$FC" "$prefix/share/rklcond/rklcond.f90" "$examples/coronal_loop.f90"
  done
  if [[ -n $FC ]]; then
    rm ./*.mod
    link rklcond-fortran "$FC" "$examples/coronal_loop.f90"
    link "rklcond-static rklcond-fortran" "$FC" -Wl,--as-needed "$examples/coronal_loop.f90"
  fi
  if [[ -n $MPICC ]]; then
    link rklcond-mpi "$MPICC" "$examples/parallel.c"
    "$MPIEXEC" -n 2 ./program
    link rklcond-static "$MPICC" "$examples/parallel.c"
    link "rklcond-static rklcond-mpi" "$MPICC" -Wl,--as-needed "$examples/parallel.c"
  fi
}

case_clang_host() {
  for package in rklcond rklcond-static; do
    link $package "$CLANG" "$examples/minimal.c"
    link $package "$CLANG" --driver-mode=g++ "$SOURCE/tests/install/consumer/main.cpp"
  done
  CC=$CLANG consumer c -DCMAKE_PREFIX_PATH="$prefix" -DEXAMPLES="$examples" -DLANGUAGES=C
}

consumer() {
  local folder=$1
  shift
  "$CMAKE" -S "$SOURCE/tests/install/consumer" -B "$folder" --no-warn-unused-cli "$@"
  "$CMAKE" --build "$folder"
}

case_cmake_package() {
  local from=(-DCMAKE_PREFIX_PATH="$prefix" -DEXAMPLES="$examples" -DMPI_C_COMPILER="$MPICC")
  consumer c "${from[@]}" -DLANGUAGES=C -DCOMPONENTS="${MPICC:+mpi}"
  if [[ -n $MPICC ]]; then # a header of the other family of MPIs
    local macro=OPEN_MPI
    if "$MPICC" -E -dM -x c - <<<'#include <mpi.h>' | grep 'define OPEN_MPI '; then macro=MPICH_VERSION; fi
    mkdir other
    echo "#define $macro 1" >other/mpi.h
    refuses "Load the same MPI" consumer c -DMPI_CXX_HEADER_DIR="$PWD/other"
  fi
  consumer cxx "${from[@]}" -DLANGUAGES=CXX
  [[ -z $FC ]] || consumer fortran "${from[@]}" -DLANGUAGES=Fortran -DCOMPONENTS=fortran
  refuses "no component 'gpu'" consumer cxx -DCOMPONENTS=gpu
  "$CMAKE" -S "$examples" -B examples --no-warn-unused-cli "${from[@]}"
  "$CMAKE" --build examples
  examples/example_minimal
}

# The source need not be a checkout, so this makes a repository of its own from a copy.
case_fetch_content() {
  unset "${!GIT_@}"
  mkdir origin
  cp -R "$SOURCE"/{CMakeLists.txt,cmake,module,capi,host_mini,tests} origin
  git -C origin init -q -b main
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
    commit -q --no-verify -m source
  consumer parent -DGIT_URL="file://$PWD/origin" -DEXAMPLES="$SOURCE/capi/examples" \
    -DLANGUAGES="C;CXX${FC:+;Fortran}" -DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON
  "$CMAKE" --install parent --prefix "$PWD/nothing"
  [[ ! -e nothing ]]
}

# Configures as on a machine that has only CMake and a compiler.
configure_bare() {
  FC=/no/compiler "$CMAKE" -S "$SOURCE" -B bare "$@" \
    -DCMAKE_DISABLE_FIND_PACKAGE_{hwy,OpenMP,MPI,HDF5,CLI11,fmt,PNG,PkgConfig}"=ON" \
    -DCMAKE_DISABLE_FIND_PACKAGE_{GTest,rapidcheck,benchmark,Python3}"=ON"
}

case_switches() {
  configure_bare >log 2>&1
  for words in "the kernels use the compiler's own vectors, for" "MPI adapter is not built" \
    "installed as source only" "rklcond-mini is not built" "these tests are left out"; do
    said "$words"
  done
  [[ -f bare/rklcond.pc && -f bare/generated/rklcond.f90 && ! -e bare/rklcond-mpi.pc ]]
  for switch in RKLCOND_{HOST,HIGHWAY,FORTRAN,MPI} BUILD_TESTING; do
    refuses "or configure with -D$switch=OFF" configure_bare "-D$switch=ON"
    configure_bare "-D$switch=OFF"
  done
}

# The compiler is made to look old, by its version and by its library.
case_old_compiler() {
  mkdir old
  echo '#error no such header' >old/span
  CXXFLAGS="-I $PWD/old" refuses "It must be libstdc++ 10" configure_bare
  rm -r bare
  echo 'set(CMAKE_CXX_COMPILER_VERSION 8.5.0)' >old/version.cmake
  refuses "8.5.0) is too old. rklcond needs GCC 10" configure_bare \
    -DCMAKE_PROJECT_INCLUDE="$PWD/old/version.cmake"
}

# Builds the examples of a release against its own headers, and against libraries with its sonames
# and symbols, which are all that a linker takes from them. Then runs them on today's libraries.
run_release() {
  local symbols library source examples=share/rklcond/examples
  tar -xzf "$1"
  for symbols in lib/*.symbols; do
    library=${symbols%.symbols}
    sed 's/.*/void &(void) { __builtin_trap(); }/' "$symbols" |
      "$CC" -x c - -shared -fPIC -Wl,-soname,"${library#lib/}" -o "${library%.*}"
    [[ -n $MPICC || $library != *mpi* ]] || continue
    nm -D --defined-only "$prefix/$LIBDIR/${library#lib/}" | awk '{ print $3 }' >exported
    if grep -vxFf exported "$symbols"; then return 1; fi
  done
  for source in "$examples"/*.{c,f,f90}; do
    local build=("$CC" "$source") launcher=()
    [[ $source != *.f ]] || build=("$FC" "$source")
    [[ $source != *.f90 ]] || build=("$FC" share/rklcond/rklcond.f90 "$source")
    if grep -q rklcond_mpi.h "$source"; then
      build=("$MPICC" "$source" -lrklcond_mpi) launcher=("$MPIEXEC" -n 3)
    fi
    [[ -n ${build[0]} ]] || continue
    "${build[@]}" -O1 -Iinclude -Llib -lrklcond -lm -o program
    LD_LIBRARY_PATH=$prefix/$LIBDIR "${launcher[@]}" ./program
  done
}

case_released_programs() {
  for release in "$SOURCE"/tests/install/releases/*.tar.gz; do
    rm -rf include lib share
    run_release "$release"
  done
}

case_host() {
  [[ $(ldd "$prefix/bin/rklcond-mini" | grep 'librklcond\.so') == *"$prefix"* ]]
  PATH=$prefix/bin:$PATH
  rklcond-mini run gaussian --out run
  [[ -s run/snapshot_0000.h5 ]]
  rklcond-mini validate gaussian
}

case_deb() {
  "$CPACK" --config "$BUILD/CPackConfig.cmake" -B .
  [[ $(dpkg-deb --field rklcond_*.deb Version) == "$VERSION" ]]
  [[ $(dpkg-deb --field rklcond_*.deb Depends) == *libstdc++6* ]]
  dpkg-deb --extract rklcond_*.deb root
  prefix=$PWD/root/usr
  PKG_CONFIG_PATH=$prefix/$LIBDIR/pkgconfig
  link rklcond "$CC" "$prefix/share/rklcond/examples/minimal.c"
}

rm -rf "${WORK:?}/$1"
mkdir -p "$WORK/$1"
cd "$WORK/$1"
"case_$1"
