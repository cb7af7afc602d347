#!/bin/bash
# Uses the project from outside its tree, as a user would. CMakeLists.txt sets the upper-case
# variables; FC and MPICC are empty if Fortran or MPI is switched off.
set -euxo pipefail
prefix=$WORK/moved
examples=$prefix/share/rklcond/examples
export PKG_CONFIG_PATH=$prefix/$LIBDIR/pkgconfig
unset LD_LIBRARY_PATH DESTDIR

# Succeeds if the command fails and says the words.
refuses() {
  local words=$1
  shift
  if "$@" >log 2>&1; then return 1; fi
  tr -s ' \n' ' ' <log | grep -F -- "$words" >/dev/null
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
  eval "flags=($(pkg-config --cflags --libs "$package"))"
  "$@" "${flags[@]}" -lm -Wl,-rpath,"$prefix/$LIBDIR" -o program
  ./program
  [[ $package != *static || ! $(needs program) =~ rklcond ]]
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
  fi
  if [[ -n $MPICC ]]; then
    link rklcond-mpi "$MPICC" "$examples/parallel.c"
    "$MPIEXEC" -n 2 ./program
  fi
}

consumer() {
  local folder=$1
  shift
  "$CMAKE" -S "$SOURCE/tests/install/consumer" -B "$folder" --no-warn-unused-cli "$@"
  "$CMAKE" --build "$folder"
}

case_cmake_package() {
  local from=(-DCMAKE_PREFIX_PATH="$prefix" -DEXAMPLES="$examples")
  consumer c "${from[@]}" -DLANGUAGES=C -DCOMPONENTS="${MPICC:+mpi}"
  consumer cxx "${from[@]}" -DLANGUAGES=CXX
  [[ -z $FC ]] || consumer fortran "${from[@]}" -DLANGUAGES=Fortran -DCOMPONENTS=fortran
  refuses "no component 'gpu'" consumer cxx -DCOMPONENTS=gpu
  "$CMAKE" -S "$examples" -B examples -DCMAKE_PREFIX_PATH="$prefix"
  "$CMAKE" --build examples
  examples/example_refined_patch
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
    -DLANGUAGES="C;CXX${FC:+;Fortran}"
  "$CMAKE" --install parent --prefix "$PWD/nothing"
  [[ ! -e nothing ]]
}

case_switches() {
  local configure=("$CMAKE" -S "$SOURCE" -B bare -DRKLCOND_HOST=OFF -DBUILD_TESTING=OFF
    -DCMAKE_DISABLE_FIND_PACKAGE_{MPI,HDF5,GTest,PkgConfig}"=ON")
  FC=/no/compiler refuses "(Debian: gfortran), or configure with -DRKLCOND_FORTRAN=OFF" \
    "${configure[@]}"
  refuses "(Debian: libopenmpi-dev), or configure with -DRKLCOND_MPI=OFF" \
    "${configure[@]}" -DRKLCOND_FORTRAN=OFF
  "${configure[@]}" -DRKLCOND_MPI=OFF
  [[ -f bare/rklcond.pc && -f bare/generated/rklcond.f90 && ! -e bare/rklcond-mpi.pc ]]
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
