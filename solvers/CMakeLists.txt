# A new file in plugins/ is all that a built-in plug-in needs.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
set(hypre_sources "${sources}")
set(petsc_sources "${sources}")
list(FILTER hypre_sources INCLUDE REGEX "/(amg|boomeramg|pfmg|structured_grid)\\.cpp$")
list(FILTER petsc_sources INCLUDE REGEX "/petsc[a-z_]*\\.cpp$")
list(REMOVE_ITEM sources ${hypre_sources} ${petsc_sources} "${CMAKE_CURRENT_SOURCE_DIR}/coarse/amg_without_hypre.cpp")
add_layer(solvers ${sources})
target_link_libraries(schwarzbench_solvers PUBLIC SchwarzBench::kernels PRIVATE ${CMAKE_DL_LIBS})
# Only this file sees Eigen and Spectra, which are headers alone. Its subdomains already have a thread each.
get_target_property(eigen_folder Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
set_source_files_properties(toolkit/eigenpairs.cpp PROPERTIES COMPILE_DEFINITIONS EIGEN_DONT_PARALLELIZE
                            COMPILE_OPTIONS "-isystem${eigen_folder};-idirafter${SPECTRA_INCLUDE_DIR}")

if(with_hypre)
  target_sources(schwarzbench_solvers PRIVATE ${hypre_sources})
  target_link_libraries(schwarzbench_solvers PRIVATE Found::HYPRE)
else()
  target_sources(schwarzbench_solvers PRIVATE coarse/amg_without_hypre.cpp)
endif()
if(with_petsc)
  target_sources(schwarzbench_solvers PRIVATE ${petsc_sources})
  target_link_libraries(schwarzbench_solvers PRIVATE PkgConfig::PETSC)
endif()
