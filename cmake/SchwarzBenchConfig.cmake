# find_package(SchwarzBench) gives SchwarzBench::solvers, which brings SchwarzBench::kernels, MPI and fmt.

include(CMakeFindDependencyMacro)
set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only MPI's C interface is used")
find_dependency(MPI COMPONENTS CXX)
find_dependency(fmt)
include("${CMAKE_CURRENT_LIST_DIR}/SchwarzBenchTargets.cmake")
