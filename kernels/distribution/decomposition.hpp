#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernels/comm/communicator.hpp"
#include "kernels/mesh/coarse_mesh.hpp"
#include "kernels/mesh/partition.hpp"

namespace schwarzbench {

/// The subdomains, dealt to the ranks in consecutive blocks. A "subdomain" is a global number; a "slot" is its place
/// among those of this rank.
class Decomposition {
 public:
  Decomposition(const Communicator& comm, const CoarseMesh& mesh, Partition partition);

  const Communicator& comm() const { return comm_; }
  const CoarseMesh& mesh() const { return mesh_; }
  int subdomains() const { return partition_.parts; }
  int slots() const { return first_of(comm_.rank() + 1) - first_; }
  int subdomain(int slot) const { return first_ + slot; }
  int slot_of(int subdomain) const { return subdomain - first_; }
  int rank_of(int subdomain) const;
  bool is_local(int subdomain) const { return rank_of(subdomain) == comm_.rank(); }

  int subdomain_of_cell(Index cell) const { return partition_.part_of_cell[cell]; }
  const std::vector<Index>& cells(int subdomain) const { return cells_[subdomain]; }
  /// The place of a cell in the list of its subdomain.
  Index place_of_cell(Index cell) const { return place_of_cell_[cell]; }

  /// The subdomains whose closure holds a coarse entity, ascending. The first one owns it.
  std::span<const int> holders(Index entity) const {
    const int* list = holder_lists_.data() + list_of_entity_[entity];
    return {list + 1, static_cast<std::size_t>(*list)};
  }
  bool holds(int subdomain, Index entity) const;

  /// Collective: runs set-up work for each slot on the threads; a failure anywhere is thrown everywhere.
  void build_slots(const std::function<void(int)>& work) const;

  /// Collective: sums `width` values a slot over all subdomains, exactly, and so alike on any ranks.
  std::vector<double> sum_over_subdomains(std::span<const double> per_slot, int width = 1) const;

 private:
  int first_of(int rank) const { return static_cast<int>(GlobalIndex{rank} * subdomains() / comm_.size()); }

  const Communicator& comm_;
  const CoarseMesh& mesh_;
  Partition partition_;
  int first_;
  std::vector<std::vector<Index>> cells_;
  std::vector<Index> place_of_cell_;
  /// Each list starts with its length. All entities of one subdomain alone share a list.
  std::vector<int> holder_lists_;
  std::vector<Index> list_of_entity_;
};

}  // namespace schwarzbench
