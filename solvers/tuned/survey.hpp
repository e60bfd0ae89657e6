#pragma once

#include <vector>

#include "kernels/fem/discretisation.hpp"

namespace schwarzbench {

/// How well point and line smoothing would work on the lattice of one cell, by local Fourier analysis: the least
/// eigenvalue of M⁻¹A over the modes that the next level cannot hold. It is 1/4 for the Laplacian on right triangles.
struct SmoothingFactors {
  double points;
  double lines;
};
SmoothingFactors smoothing_factors(int dim, const Corners& cell, const Tensor& coefficient);

/// What decides how the tuned solver should work. It is the same on all ranks.
struct Survey {
  /// Collective.
  static Survey of(const Discretisation& discretisation);

  int finest() const { return count(level_shares) - 1; }

  /// For each level, its share of the unknowns of the finest.
  std::vector<double> level_shares;
  /// The largest share that the coarse solver can take: all, unless one rank must factorise it for want of hypre.
  double solvable_share = 1;
  bool is_uniform = true;
  /// Whether the storage has levels for weak overlap.
  bool has_weak_overlap = true;
  /// As CellMeans has them.
  double contrast_within_cells = 1;
  double contrast = 1;
  double softening = 1;
  bool varying_lower_order = false;
  /// Shares of a sample of the cells. On a poor one, point smoothing needs about twice its usual iterations, and on a
  /// dire one ten times. Lines mend some of the poor ones.
  double poor = 0;
  double dire = 0;
  double mended_by_lines = 0;
};

}  // namespace schwarzbench
