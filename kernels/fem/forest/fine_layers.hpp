#pragma once

#include <vector>

#include "kernels/fem/forest/forest_assembly.hpp"

namespace schwarzbench {

/// A subdomain with the fine hats within `overlap` − 1 edges of it, and enough of the mesh around them to have the
/// constraints of the global mesh on their rim.
struct FineLayers {
  /// The coarse cells whose shape the constructor needs.
  static std::vector<Index> reach(const Discretisation& discretisation, int subdomain, int overlap);

  FineLayers(const Discretisation& discretisation, const MeshShape& shape, int subdomain, int overlap);

  /// `roles`, with the unknowns beyond the overlap set to zero.
  std::vector<NodeRole> inner_roles() const;

  std::vector<Index> cells;
  Forest forest;
  /// As in the global mesh.
  std::vector<NodeRole> roles;
  /// For each node, whether it is within the overlap.
  std::vector<bool> within;
};

}  // namespace schwarzbench
