# Everything is found, and nothing is downloaded: compute nodes are offline.

set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only MPI's C interface is used")
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(LAPACK REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(tomlplusplus 3 REQUIRED)
find_package(CLI11 2 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_path(SPECTRA_INCLUDE_DIR Spectra/SymEigsSolver.h HINTS ${SPECTRA_ROOT} ENV SPECTRA_ROOT ENV CPATH
          PATH_SUFFIXES include REQUIRED)

# Makes the target Found::<name> for a library that ships no CMake package.
function(find_plain_library name header)
  cmake_parse_arguments(ARG "REQUIRED" "" "LIBRARIES;SUFFIXES" ${ARGN})
  find_path(${name}_INCLUDE_DIR ${header} HINTS ${${name}_ROOT} ENV ${name}_ROOT ENV CPATH
            PATH_SUFFIXES include ${ARG_SUFFIXES})
  find_library(${name}_LIBRARY NAMES ${ARG_LIBRARIES} HINTS ${${name}_ROOT} ENV ${name}_ROOT ENV LIBRARY_PATH
               PATH_SUFFIXES lib lib64)
  if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
    add_library(Found::${name} UNKNOWN IMPORTED)
    set_target_properties(Found::${name} PROPERTIES IMPORTED_LOCATION "${${name}_LIBRARY}"
                          INTERFACE_INCLUDE_DIRECTORIES "${${name}_INCLUDE_DIR}")
  elseif(ARG_REQUIRED)
    message(FATAL_ERROR "${name} was not found (${header}). Install it or load its module, or set ${name}_ROOT.")
  else()
    message(STATUS "${name} was not found; building without it")
  endif()
endfunction()

# SuiteSparse 7 has a package, and 5.12 has none.
find_package(CHOLMOD CONFIG QUIET)
if(TARGET SuiteSparse::CHOLMOD)
  set(cholmod_target SuiteSparse::CHOLMOD)
else()
  find_plain_library(CHOLMOD cholmod.h LIBRARIES cholmod SUFFIXES suitesparse include/suitesparse REQUIRED)
  set(cholmod_target Found::CHOLMOD)
endif()
find_plain_library(METIS metis.h LIBRARIES metis REQUIRED)
find_plain_library(MUPARSER muParser.h LIBRARIES muparser REQUIRED)

if(SCHWARZBENCH_HYPRE)
  find_plain_library(HYPRE HYPRE.h LIBRARIES HYPRE SUFFIXES hypre include/hypre)
endif()
if(SCHWARZBENCH_PETSC)
  find_package(PkgConfig QUIET)
  if(PkgConfig_FOUND)
    pkg_search_module(PETSC QUIET IMPORTED_TARGET PETSc petsc)
  endif()
endif()
if(SCHWARZBENCH_MICRO)
  find_package(benchmark QUIET)
endif()
