#pragma once

#include "solvers/coarse/coarse_space.hpp"
#include "solvers/schwarz/local_spaces.hpp"

namespace schwarzbench {

/// Level 0 of the V-cycles of weak overlap. Each subdomain has the global coarse residual, less what its own smoothing
/// has taken off near it.
///
/// With the coarse mesh folded in, each would solve on all of it. By linearity the rank solves once for the global
/// residual, and each subdomain only for its change and only near itself, which needs a small part of the factor.
class LocalCoarseSolves {
 public:
  /// Collective.
  LocalCoarseSolves(const Setup& setup, bool folded);

  /// The coarse vertices of the widened subdomain, ascending.
  const std::vector<Index>& vertices(int slot) const { return local_[slot].vertices; }
  /// Takes the global residual, by vertex.
  void begin(const std::vector<double>& residual) const;
  /// By place in vertices(): from the change in the residual to the solution. Threads may each take a slot.
  void solve(int slot, std::vector<double>& values) const;
  /// Collective: by vertex, the sum of the last solutions of the selected subdomains.
  std::vector<double> total(const LocalSpaces::Selection& selection) const;
  std::vector<LocalSpaces::Support> supports() const;

 private:
  struct Local {
    std::vector<Index> vertices;
    /// The places of those that are unknowns of the local problem.
    std::vector<Index> places;
    /// Those unknowns, with the change in the residual if folded and otherwise the solution.
    Terms terms;
    Cholesky::Part part;
    std::unique_ptr<Cholesky> factor;
  };

  const Decomposition& parts_;
  Statistics& statistics_;
  std::vector<Index> unknown_of_vertex_;
  std::unique_ptr<Cholesky> whole_factor_;
  mutable std::vector<Local> local_;
  /// By unknown: the solution for the global residual if folded, and otherwise that residual.
  mutable std::vector<double> common_;
};

}  // namespace schwarzbench
