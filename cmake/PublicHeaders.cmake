# Installs solvers/schwarzbench.hpp and the headers that it reaches; the rest are private. A header that has moved
# since a release gets a forwarding header at its old path, so the tree itself needs none.

set(header_folder "${CMAKE_INSTALL_INCLUDEDIR}/schwarzbench")
set(public_headers "")
set(unread solvers/schwarzbench.hpp)
while(unread)
  list(POP_FRONT unread header)
  if(header IN_LIST public_headers)
    continue()
  endif()
  list(APPEND public_headers "${header}")
  get_filename_component(folder "${header}" DIRECTORY)
  install(FILES "${header}" DESTINATION "${header_folder}/${folder}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
  file(STRINGS "${header}" includes REGEX "^#include \"")
  list(TRANSFORM includes REPLACE "^#include \"([^\"]*)\".*" "\\1")
  list(APPEND unread ${includes})
endwhile()

# The headers that the first release offered by name, and that have moved. Each now gives the whole API.
foreach(old kernels/errors.hpp kernels/mesh/gmsh.hpp solvers/preconditioner.hpp solvers/solver.hpp
            solvers/subspaces/overlap.hpp solvers/subspaces/schwarz.hpp)
  if(NOT old IN_LIST public_headers)
    file(CONFIGURE OUTPUT "forwarding/${old}" CONTENT "#pragma once\n\n#include \"solvers/schwarzbench.hpp\"\n")
    get_filename_component(folder "${old}" DIRECTORY)
    install(FILES "${PROJECT_BINARY_DIR}/forwarding/${old}" DESTINATION "${header_folder}/${folder}")
  endif()
endforeach()
