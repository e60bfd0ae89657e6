# The optional solvers. Sets with_hypre and with_petsc, and says in one line why either cannot serve.

set(with_hypre OFF)
if(SCHWARZBENCH_HYPRE)
  find_plain_library(HYPRE HYPRE.h LIBRARIES HYPRE SUFFIXES hypre include/hypre)
  set(reason "it was not found; set HYPRE_ROOT")
  if(TARGET Found::HYPRE)
    # A static hypre needs these, and its header does not tell which MPI it had. Open MPI's names in the library do.
    set_property(TARGET Found::HYPRE PROPERTY INTERFACE_LINK_LIBRARIES MPI::MPI_CXX LAPACK::LAPACK)
    file(STRINGS "${HYPRE_INCLUDE_DIR}/HYPRE_config.h" threaded REGEX "^#define HYPRE_USING_OPENMP")
    if(threaded)
      set_property(TARGET Found::HYPRE APPEND PROPERTY INTERFACE_LINK_LIBRARIES OpenMP::OpenMP_CXX)
    endif()
    file(STRINGS "${HYPRE_LIBRARY}" open_mpi_names REGEX "^ompi_mpi_" LIMIT_COUNT 1)
    list(LENGTH open_mpi_names for_open_mpi)
    why_unfit(reason "#include <HYPRE_config.h>
#include <mpi.h>
#if defined(HYPRE_SEQUENTIAL)
#error unfit: it was built without MPI
#elif defined(HYPRE_COMPLEX) || defined(HYPRE_SINGLE) || defined(HYPRE_LONG_DOUBLE)
#error unfit: its numbers are not real doubles
#elif HYPRE_RELEASE_NUMBER < 22100
#error unfit: it is older than 2.21
#elif defined(OPEN_MPI) != ${for_open_mpi}
#error unfit: it was built with another MPI
#endif
#include <HYPRE_parcsr_ls.h>
int main() { HYPRE_Solver amg; return static_cast<int>(HYPRE_BoomerAMGCreate(&amg)); }" Found::HYPRE)
  endif()
  if(reason)
    say_left_out("hypre, on which scaling, hard problems and two peers rest," "${reason}")
  else()
    set(with_hypre ON)
  endif()
endif()

set(with_petsc OFF)
if(SCHWARZBENCH_PETSC)
  find_package(PkgConfig QUIET)
  if(PkgConfig_FOUND)
    pkg_search_module(PETSC QUIET IMPORTED_TARGET PETSc petsc)
  endif()
  if(TARGET PkgConfig::PETSC)
    why_unfit(reason "#include <petscconf.h>
#include <mpi.h>
#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error unfit: its scalars are complex, or not doubles
#elif defined(PETSC_HAVE_MPIUNI)
#error unfit: it was built without MPI
#elif defined(OPEN_MPI) != (defined(PETSC_HAVE_OMPI_MAJOR_VERSION) || defined(PETSC_HAVE_OPENMPI))
#error unfit: it was built with another MPI
#endif
#include <petscksp.h>
int main() { KSP solver; return KSPCreate(MPI_COMM_SELF, &solver); }" PkgConfig::PETSC MPI::MPI_CXX)
    if(reason)
      say_left_out(PETSc "${reason}")
    else()
      set(with_petsc ON)
      why_unfit(reason "#include <petscconf.h>
#ifndef PETSC_HAVE_SUITESPARSE
#error unfit: this PETSc was built without SuiteSparse
#endif
int main() {}" PkgConfig::PETSC)
      if(reason)
        say_left_out("CHOLMOD in petsc-bddc, which will ask for other solvers in petsc-options," "${reason}")
      endif()
    endif()
  else()
    message(STATUS "PETSc was not found by pkg-config; building without its peers")
  endif()
endif()
