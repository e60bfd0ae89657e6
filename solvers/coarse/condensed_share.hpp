#pragma once

#include <span>
#include <vector>

#include "kernels/linalg/cholesky.hpp"
#include "solvers/coarse/coarse_solver.hpp"

namespace schwarzbench {

/// Static condensation: a subdomain eliminates its interior unknowns I itself, and leaves the coarse solver only the
/// Schur complement on the rest, Γ. That is the part of a factorisation that needs no other subdomain.
class CondensedShare {
 public:
  /// It must at least halve the rows, and leave a block small enough to be dense.
  static bool pays(const CoarseShare& share);

  /// Replaces the share by the one on Γ.
  explicit CondensedShare(CoarseShare& share);

  /// From a right-hand side on the whole share to that on Γ.
  void reduce(std::span<const double> whole, double* rest) const;
  /// From the same right-hand side, and the solution on Γ, to the whole solution.
  void extend(const double* rest, std::span<double> whole) const;

 private:
  std::vector<Index> interior_;
  std::vector<Index> rest_;
  Cholesky factor_;
  /// A_II⁻¹ A_IΓ, by columns.
  std::vector<double> extension_;
};

}  // namespace schwarzbench
