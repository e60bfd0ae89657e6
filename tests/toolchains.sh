#!/usr/bin/env bash
# Configures the project beside libraries and flags that clusters have, made up here, and checks what it says of each.
# Arguments go to CMake.
set -euo pipefail
compiler=${CXX:-c++}
source_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
settings=("-DCMAKE_CXX_COMPILER=$compiler" -DSCHWARZBENCH_TESTS=OFF -DSCHWARZBENCH_MICRO=OFF -DSCHWARZBENCH_UNITY=OFF "$@")

configure() { cmake -S "$source_folder" -B build "${settings[@]}" "$@" 2>&1 | tr -s ' \n' ' ' >said || true; }
expect() {
  grep -qF -- "$1" "${2:-said}" && return
  echo "Expected \"$1\" in: $(head -c 3000 "${2:-said}")"
  exit 1
}
# library FILE SOURCE: static, and without position-independent code.
library() {
  mkdir -p "$(dirname "$1")"
  "$compiler" -x c++ -fno-pic -fno-pie -c -o object.o - <<<"$2"
  ar rcs "$1" object.o
}

for flag in -ffast-math -ffinite-math-only; do
  "$compiler" -std=c++20 $flag -E -x c++ "$source_folder/kernels/base/ieee_guard.hpp" >/dev/null 2>said || true
  expect "needs IEEE arithmetic"
done

# A METIS that leaves GKlib to its users, a complex PETSc, a hypre without MPI, and fast-math.
mkdir -p metis petsc hypre
"$compiler" -x c++ -shared -fPIC -o metis/libmetis.so - <<<'extern "C" { int gk_log2(int); int METIS_PartGraphKway() { return gk_log2(1); } }'
printf '#define PETSC_USE_COMPLEX 1\n' >petsc/petscconf.h
printf 'Name: PETSc\nDescription: made up\nVersion: 3.22\nCflags: -I%s/petsc\n' "$work" >petsc/PETSc.pc
printf '#define HYPRE_SEQUENTIAL 1\n' >hypre/HYPRE_config.h
touch hypre/HYPRE.h
hypre_source='int made = 0; extern "C" int* HYPRE_BoomerAMGCreate() { return &made; }'
library hypre/libHYPRE.a "$hypre_source"
export PKG_CONFIG_PATH=$work/petsc
configure "-DMETIS_LIBRARY=$work/metis/libmetis.so" "-DHYPRE_ROOT=$work/hypre" "-DCMAKE_CXX_FLAGS=-Ofast -ffast-math"
grep -qF "GKLIB_LIBRARY-NOTFOUND" build/CMakeCache.txt && expect "needs GKlib"
"$compiler" -x c++ -shared -fPIC -o metis/libGKlib.so - <<<'extern "C" int gk_log2(int) { return 0; }'
configure "-DGKLIB_LIBRARY=$work/metis/libGKlib.so"
expect "is left out: it was built without MPI"
if command -v pkg-config >/dev/null; then expect "PETSc is left out: its scalars are complex"; fi
expect "-ffast-math is left out"
expect "Generating done"
if grep -e ' -ffast-math' -e -Ofast -e 'coarse/amg.cpp' -e petsc.cpp build/compile_commands.json; then exit 1; fi

# That hypre with the right MPI, which leaves only its being static.
printf '#define HYPRE_RELEASE_NUMBER 23300\n' >hypre/HYPRE_config.h
printf 'using HYPRE_Solver = int*;\nextern "C" int HYPRE_BoomerAMGCreate(HYPRE_Solver*);\n' >hypre/HYPRE_parcsr_ls.h
configure -DSCHWARZBENCH_PETSC=OFF
if grep -qF "another MPI" said; then
  library hypre/libHYPRE.a "int ompi_mpi_comm = 0; $hypre_source"
  configure
fi
expect "lacks position-independent code"

mkdir muparser
echo 'static const string_type ParserVersion = string_type(_T("2.3.2 (Release)"));' >muparser/muParserDef.h
configure "-DMUPARSER_INCLUDE_DIR=$work/muparser"
expect "muparser 2.3.3 or later is needed"
