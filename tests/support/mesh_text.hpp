#pragma once

#include <string>

#include "kernels/mesh/coarse_mesh.hpp"

namespace schwarzbench {

/// A mesh with its groups as an MSH 2.2 file.
std::string msh_text(const MeshData& mesh);

}  // namespace schwarzbench
