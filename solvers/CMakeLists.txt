# A new file in plugins/ is all that a built-in plug-in needs.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
set(with_hypre "${sources}")
set(with_petsc "${sources}")
list(FILTER with_hypre INCLUDE REGEX "/(amg|boomeramg|pfmg|structured_grid)\\.cpp$")
list(FILTER with_petsc INCLUDE REGEX "/petsc[a-z_]*\\.cpp$")
list(REMOVE_ITEM sources ${with_hypre} ${with_petsc} "${CMAKE_CURRENT_SOURCE_DIR}/coarse/amg_without_hypre.cpp")
add_layer(solvers ${sources})
target_link_libraries(schwarzbench_solvers PUBLIC SchwarzBench::kernels PRIVATE ${CMAKE_DL_LIBS})
# Only this file sees Eigen and Spectra, which are headers alone. Its subdomains already have a thread each.
get_target_property(eigen_folder Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
set_source_files_properties(toolkit/eigenpairs.cpp PROPERTIES COMPILE_DEFINITIONS EIGEN_DONT_PARALLELIZE
                            COMPILE_OPTIONS "-isystem${eigen_folder};-idirafter${SPECTRA_INCLUDE_DIR}")

if(SCHWARZBENCH_HYPRE AND TARGET Found::HYPRE)
  target_sources(schwarzbench_solvers PRIVATE ${with_hypre})
  target_link_libraries(schwarzbench_solvers PRIVATE Found::HYPRE)
else()
  message(WARNING "Building without hypre: coarse problems go to CHOLMOD on one rank, which limits scaling and "
                  "slows hard problems, and the peers boomeramg and pfmg are left out.")
  target_sources(schwarzbench_solvers PRIVATE coarse/amg_without_hypre.cpp)
endif()
if(SCHWARZBENCH_PETSC AND TARGET PkgConfig::PETSC)
  target_sources(schwarzbench_solvers PRIVATE ${with_petsc})
  target_link_libraries(schwarzbench_solvers PRIVATE PkgConfig::PETSC)
endif()
