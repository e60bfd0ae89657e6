#pragma once

#include <string>
#include <vector>

#include "kernels/mesh/coarse_mesh.hpp"

namespace schwarzbench {

/// No part is empty. A part need not be connected.
struct Partition {
  int parts = 1;
  std::vector<int> part_of_cell;
};

struct PartitionRule {
  enum class Method { metis, rcb, boxes };

  /// From metis:P, rcb:P or boxes:AxB[xC].
  static PartitionRule parse(const std::string& text);
  int parts() const { return counts[0] * counts[1] * counts[2]; }

  Method method = Method::metis;
  std::array<int, 3> counts{1, 1, 1};
};

/// Balances the weights of the cells (equal if there are none), except for boxes, which are all of one size.
Partition partition_mesh(const CoarseMesh& mesh, const PartitionRule& rule, const std::vector<double>& weights = {});
/// The same for a mesh that has no topology yet, and has not been checked.
Partition partition_mesh(const MeshData& mesh, const PartitionRule& rule, const std::vector<double>& weights = {});

/// Rejects more subdomains than coarse cells, and more ranks than subdomains.
void check_subdomain_count(int subdomains, double coarse_cells, int ranks = 1);

std::string metis_version_text();

}  // namespace schwarzbench
