#pragma once

#include <filesystem>
#include <string>

#include "kernels/mesh/coarse_mesh.hpp"

namespace schwarzbench {

inline constexpr std::uintmax_t mesh_file_limit_mib = 2048;

/// Reads MSH 2.2 or 4.1, text or binary. The cells are the tetrahedra or, if there are none, the triangles.
CoarseMesh read_gmsh(const std::filesystem::path& path);
CoarseMesh parse_gmsh(std::string bytes, const std::string& name);

}  // namespace schwarzbench
