#pragma once

#include <vector>

#include "kernels/fem/forest/forest_discretisation.hpp"

namespace schwarzbench {

/// A V-cycle over the weakly overlapping space of one subdomain of a locally refined mesh, in place on an array with a
/// value for each node of the subdomain's forest. Each level smooths, by Gauss–Seidel, the hats that lie within its
/// own elements, so it needs no constraint and no Galerkin product, and the cost is linear in the elements.
class ForestCycle {
 public:
  /// The couplings are kept in single precision, divided by `scale`. They stay symmetric and annihilate constants.
  ForestCycle(const ForestDiscretisation& discretisation, int slot, double scale, int sweeps);

  /// The nodes outside the closed subdomain, above level 0, that are unknowns of the space.
  const std::vector<Index>& collar() const { return collar_; }
  GlobalIndex unknowns() const { return unknowns_; }

  /// From a residual on the hierarchical basis: smooths down to level 0, whose nodes come first.
  void descend(double* values) const;
  /// From the solution on level 0 to that at all nodes.
  void ascend(double* values) const;
  /// From values at the nodes to hierarchical coefficients.
  void to_surpluses(double* values) const;

 private:
  struct Coupling {
    Index node;
    float weight;
  };
  struct Row {
    Index node;
    Index size;
    std::size_t first;
    double inverse_diagonal;
  };
  struct Level {
    /// The nodes that it adds.
    Index first_node;
    Index last_node;
    std::span<Row> rows;
  };
  void lay_out_rows(const ForestDiscretisation& discretisation, int slot);
  void assemble(const ForestDiscretisation& discretisation, const Forest& forest);

  double scale_;
  int sweeps_;
  std::vector<Level> levels_;
  Buffer<std::array<Index, 2>> parents_;
  Buffer<Row> rows_;
  Buffer<Coupling> couplings_;
  /// For each row, its right-hand side and its smoothed value.
  mutable Buffer<std::array<double, 2>> saved_;
  std::vector<Index> collar_;
  GlobalIndex unknowns_ = 0;
};

}  // namespace schwarzbench
