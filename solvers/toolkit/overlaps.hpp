#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "kernels/algebra/local_vectors.hpp"
#include "kernels/algebra/node_access.hpp"
#include "solvers/api/preconditioner.hpp"

namespace schwarzbench {

/// One overlapping subdomain: V_i, the hats of `fixed-overlap`, and Ω_i′, the elements under them and under the hats
/// that Dirichlet values take out of V_i.
///
///     rim   V_i                  V_i   rim
///      o-----*-----*-----*-----*-----o       Local vectors have V_i first. Those for the Neumann matrix go on with the
///            |<--- subdomain -->|            rim, the other unknowns of Ω_i′.
struct Overlap {
  /// Of V_i.
  Index size() const { return count(partition_of_unity); }

  int subdomain = 0;
  /// For V_i and then the rim.
  std::vector<NodeKey> nodes;
  std::vector<Point> positions;
  /// The diagonal of D_i: one over the number of V_j that hold the node.
  LocalVector partition_of_unity;
  /// R_i A R_iᵀ
  SparseMatrix dirichlet;
  /// The matrix of Ω_i′ alone, on V_i and the rim. ClosedSubdomain has the one without the overlap.
  SparseMatrix neumann;
};

/// Those of this rank, by slot. Every call but the accessors is collective.
class Overlaps {
 public:
  Overlaps(const Discretisation& discretisation, int overlap);

  const Discretisation& discretisation() const { return discretisation_; }
  const Overlap& operator[](int slot) const { return local_[slot]; }
  int slots() const { return count(local_); }

  /// R_i r for each slot.
  LocalVectors restricted(const Vector& r) const;
  /// z = Σ R_iᵀ v_i
  void sum_extended(const LocalVectors& local, Vector& z) const;

  struct Multiplicities {
    /// k₀: the most Ω_j′ that share an element with one Ω_i′, itself included.
    int neighbours;
    /// k₁: the most that share one element.
    int on_one_element;
  };
  Multiplicities multiplicities() const;

 private:
  void build(int slot, const MeshShape& shape, int overlap);

  const Discretisation& discretisation_;
  std::vector<Overlap> local_;
  /// For each other subdomain, names for its elements that lie in Ω_i′.
  Mail<std::uint64_t> foreign_elements_;
  std::unique_ptr<NodeAccess> access_;
};

}  // namespace schwarzbench
