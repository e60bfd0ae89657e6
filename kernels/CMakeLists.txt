file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_layer(kernels ${sources})
target_link_libraries(schwarzbench_kernels
  PUBLIC MPI::MPI_CXX ${fmt_target}
  PRIVATE OpenMP::OpenMP_CXX ${cholmod_target} Found::METIS LAPACK::LAPACK ${CMAKE_DL_LIBS})
