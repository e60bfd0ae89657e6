#pragma once

#include <memory>

#include "kernels/linalg/cholesky.hpp"
#include "solvers/local/local_solver.hpp"

namespace schwarzbench {

/// A small global space whose solve every rank repeats.
class CoarseSpace {
 public:
  CoarseSpace() = default;
  virtual ~CoarseSpace() = default;
  CoarseSpace(const CoarseSpace&) = delete;
  CoarseSpace& operator=(const CoarseSpace&) = delete;

  /// Collective: z = R₀ᵀ A₀⁻¹ R₀ r.
  virtual void correct(const Vector& r, Vector& z) const = 0;
};

/// The Galerkin matrix on the coarse mesh's vertices that are not Dirichlet.
struct CoarseSystem : LocalSystem {
  explicit CoarseSystem(const Discretisation& discretisation);

  std::vector<Index> unknown_of_vertex;
};



/// The linear functions on the coarse mesh.
class NestedCoarseSpace final : public CoarseSpace {
 public:
  /// Solves exactly, or with the local solver of some options.
  NestedCoarseSpace(const Discretisation& discretisation, Statistics& statistics, const Options* inexact = nullptr);

  Index size() const { return size_; }
  void correct(const Vector& r, Vector& z) const override;

 private:
  struct Vertex {
    int slot;
    Index entry;
    Index unknown;
  };

  const Discretisation& discretisation_;
  Statistics& statistics_;
  Index size_ = 0;
  std::vector<Vertex> owned_;
  std::unique_ptr<LocalSolver> solver_;
};

/// Calls visit(slot, entry, vertex) for each coarse vertex that is an unknown and whose first subdomain is on this rank.
void for_each_owned_vertex(const Discretisation& discretisation, const std::function<void(int, Index, Index)>& visit);

}  // namespace schwarzbench
