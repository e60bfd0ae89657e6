#pragma once

#include <span>
#include <vector>

#include "kernels/distribution/subdomains.hpp"
#include "kernels/mesh/coarse_mesh.hpp"
#include "kernels/mesh/partition.hpp"

namespace schwarzbench {

/// Subdomains that are sets of coarse cells.
class Decomposition : public Subdomains {
 public:
  Decomposition(const Communicator& comm, const CoarseMesh& mesh, Partition partition);

  const CoarseMesh& mesh() const { return mesh_; }
  int subdomain_of_cell(Index cell) const { return partition_.part_of_cell[cell]; }
  const std::vector<Index>& cells(int subdomain) const { return cells_[subdomain]; }
  const std::vector<Index>& own_cells(int slot) const { return cells_[subdomain(slot)]; }
  /// Those of all slots, one after the other.
  std::vector<Index> rank_cells() const;
  /// The place of a cell in the list of its subdomain.
  Index place_of_cell(Index cell) const { return place_of_cell_[cell]; }

  /// The subdomains whose closure holds a coarse entity, ascending. The first one owns it.
  std::span<const int> holders(Index entity) const {
    const int* list = holder_lists_.data() + list_of_entity_[entity];
    return {list + 1, static_cast<std::size_t>(*list)};
  }
  bool holds(int subdomain, Index entity) const;

 private:
  const CoarseMesh& mesh_;
  Partition partition_;
  std::vector<std::vector<Index>> cells_;
  std::vector<Index> place_of_cell_;
  /// Each list starts with its length. All entities of one subdomain alone share a list.
  std::vector<int> holder_lists_;
  std::vector<Index> list_of_entity_;
};

}  // namespace schwarzbench
