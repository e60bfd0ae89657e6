file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_layer(kernels ${sources})
compile_by_folder(schwarzbench_kernels "/lattice/[^/]*$")  # large enough to share among cores
target_link_libraries(schwarzbench_kernels
  PUBLIC MPI::MPI_CXX ${fmt_target}
  PRIVATE OpenMP::OpenMP_CXX ${cholmod_target} Found::METIS LAPACK::LAPACK ${CMAKE_DL_LIBS})
# Clang cannot vectorise this file's minima and maxima under IEEE rules, and would warn of each.
set_source_files_properties(fem/lattice/batch_assembly.cpp PROPERTIES COMPILE_OPTIONS
                            $<$<CXX_COMPILER_ID:Clang,IntelLLVM>:-Wno-pass-failed>)
