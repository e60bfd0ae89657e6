#pragma once

#include <memory>
#include <vector>

#include "solvers/coarse/coarse_solver.hpp"

namespace schwarzbench {

/// The coarse solver on all the unknowns of an operator, which is usually a coarse level of another.
class LevelSolver {
 public:
  /// Collective.
  LevelSolver(const SubdomainMatrices& level, const CoarseSettings& settings, Statistics& statistics);

  bool uses_amg() const { return solver_->uses_amg(); }
  /// Collective: from an unsummed right-hand side to the solution, in place.
  void solve(Vector& values) const;

 private:
  const SubdomainMatrices& level_;
  std::vector<std::vector<Index>> unknown_of_entry_;
  std::unique_ptr<CoarseSolver> solver_;
};

}  // namespace schwarzbench
