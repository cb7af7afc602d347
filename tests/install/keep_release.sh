#!/bin/bash
# Keeps the headers, examples and exported symbols of a release, for the test released_programs.
# usage: keep_release.sh BUILD_FOLDER, after a whole build with the MPI adapter
set -euo pipefail
releases=$(cd "$(dirname "$0")/releases" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cmake --install "$1" --prefix "$work/prefix" >/dev/null
cd "$work"
version=$(find prefix -name rklcond.pc -exec sed -n 's/^Version: //p' {} +)
mkdir lib share
mv prefix/include .
mv prefix/share/rklcond share
for name in librklcond.so.0 librklcond_mpi.so.0; do
  nm -D --defined-only -j "$(find prefix -name $name)" >lib/$name.symbols
done
tar --sort=name --owner=0 --group=0 --numeric-owner -czf "$releases/$version.tar.gz" include lib share
