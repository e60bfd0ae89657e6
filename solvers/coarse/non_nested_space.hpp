#pragma once

#include "solvers/coarse/coarse_space.hpp"

namespace schwarzbench {

/// Cai's coarse space: the linear functions on an unrelated mesh, interpolated at the fine nodes by Π. A fine node
/// outside that mesh takes the value at a nearby point of its boundary. Hats that meet no fine unknown are dropped,
/// as are those on or beyond the Dirichlet boundary.
class NonNestedSpace final : public CoarseSpace {
 public:
  /// The coarse matrix is ΠᵀAΠ, or else assembled on the coarse mesh.
  NonNestedSpace(const Setup& setup, const CoarseMesh& coarse, bool galerkin);
  void correct(const Vector& r, Vector& z) const override;

 private:
  void interpolate(const CoarseMesh& coarse);
  SparseMatrix galerkin_matrix() const;

  const Discretisation& discretisation_;
  Statistics& statistics_;
  /// For each slot: the coarse vertices that it meets, and Π from those to its entries.
  mutable std::vector<Terms> vertices_;
  std::vector<SparseMatrix> interpolation_;
  Index vertex_count_;
  std::vector<Index> kept_;
  std::unique_ptr<Cholesky> factor_;
};

}  // namespace schwarzbench
