#pragma once

#include "solvers/api/preconditioner.hpp"

namespace schwarzbench {

/// For the V-cycles of weak overlap that work on the discretisation's own mesh, and assemble no local matrix.
struct CycleSettings {
  /// On each side of a coarse correction.
  int sweeps;
  /// On stencils.
  bool single_precision;
};

/// Collective: a power of two of the size of the finest stiffness entries. Dividing by it keeps them within single
/// precision.
double stiffness_scale(const Discretisation& discretisation);

}  // namespace schwarzbench
