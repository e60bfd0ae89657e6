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

/// Moves values between a vector and a list by coarse vertex that every rank has.
class CoarseVertices {
 public:
  explicit CoarseVertices(const Discretisation& discretisation);

  /// Collective: one all-reduce.
  std::vector<double> gather(const Vector& v) const;
  /// Adds to an unsummed vector.
  void add(const std::vector<double>& values, Vector& v) const;

 private:
  struct Owned {
    int slot;
    Index entry;
    Index vertex;
  };
  const Discretisation& discretisation_;
  std::vector<Owned> owned_;
};

/// The linear functions on the coarse mesh.
class NestedCoarseSpace final : public CoarseSpace {
 public:
  /// Solves exactly, or with the local solver of some options.
  NestedCoarseSpace(const Discretisation& discretisation, Statistics& statistics, const Options* inexact = nullptr);

  Index size() const { return size_; }
  void correct(const Vector& r, Vector& z) const override;

 private:
  const Discretisation& discretisation_;
  Statistics& statistics_;
  Index size_ = 0;
  CoarseVertices vertices_;
  std::vector<Index> unknown_of_vertex_;
  std::unique_ptr<LocalSolver> solver_;
};

}  // namespace schwarzbench
