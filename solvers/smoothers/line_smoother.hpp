#pragma once

#include <memory>
#include <vector>

#include "solvers/smoothers/level_smoother.hpp"

namespace schwarzbench {

/// Solves with M: the strong couplings of A that form lines, with the sizes of all others added to the diagonal. Then
/// M ≥ A, as for l1 Jacobi, which it becomes where nothing is strong.
///
///     subdomain 0         |        subdomain 1
///     o---o---o---o---o---J---o---o---o---o---o     Lines follow the matrix, across coarse cells. Each subdomain
///     o---o---o---o---o---J---o---o---o---o---o     eliminates its runs onto the joints J on its interfaces, and the
///                                                   coarse solver solves for those. So lines do not end at interfaces.
class LineSmoother final : public LevelSmoother {
 public:
  /// A coupling is strong from this share of the sum of |a_ij| along its row. That is 1/8 for the Laplacian on squares,
  /// and 1/4 for a perfect line.
  static constexpr double strong_share = 0.15;

  explicit LineSmoother(const Setup& setup);
  void start(double step, const Vector& b, Vector& x) const override;
  void smooth(double step, const Vector& b, Vector& x, Vector& scratch) const override;

 private:
  /// A node of a run, in the factorisation L D Lᵀ.
  struct Node {
    Index entry;
    /// Its couplings over its pivot: to the next node or the last joint, and, by fill, to the first joint.
    float to_next;
    float to_first;
    float inverse_pivot;
  };
  struct Run {
    Index size;
    /// Places among the interface unknowns, or no_index.
    Index first_joint;
    Index last_joint;
  };
  struct Part {
    Buffer<Node> nodes;
    std::vector<Run> runs;
    /// The workspace: L⁻¹ r for each node.
    mutable Buffer<double> eliminated;
  };
  class Builder;

  /// x += step · M⁻¹ r
  void add_correction(double step, const Vector& r, Vector& x) const;

  const Discretisation& level_;
  /// Inverse pivots are multiplied by this, to keep them within single precision.
  double unit_;
  std::vector<Part> parts_;
  std::unique_ptr<CoarseSolver> joints_;
};

}  // namespace schwarzbench
