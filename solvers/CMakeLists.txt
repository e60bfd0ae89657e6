# A new file in plugins/ is all that a built-in plug-in needs.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(boomeramg|petsc)\\.cpp$")
add_layer(solvers ${sources})
target_link_libraries(schwarzbench_solvers PUBLIC SchwarzBench::kernels PRIVATE ${CMAKE_DL_LIBS})

if(SCHWARZBENCH_HYPRE AND TARGET Found::HYPRE)
  target_sources(schwarzbench_solvers PRIVATE plugins/boomeramg.cpp)
  target_link_libraries(schwarzbench_solvers PRIVATE Found::HYPRE)
endif()
if(SCHWARZBENCH_PETSC AND TARGET PkgConfig::PETSC)
  target_sources(schwarzbench_solvers PRIVATE plugins/petsc.cpp)
  target_link_libraries(schwarzbench_solvers PRIVATE PkgConfig::PETSC)
endif()
