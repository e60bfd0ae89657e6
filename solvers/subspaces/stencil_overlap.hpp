#pragma once

#include "solvers/subspaces/local_spaces.hpp"

namespace schwarzbench {

/// Whether these weak-overlap options ask for what the stencil path does: hanging nodes, and a V-cycle down to
/// level 0 with Chebyshev smoothing.
bool suits_stencils(const Options& options);
/// Single precision is the default only where the preconditioner need not be symmetric.
bool uses_single_precision(const Options& options);

/// The weakly overlapping spaces with no matrix but the coarse one, or null if the mesh is not uniformly refined.
std::unique_ptr<LocalSpaces> stencil_overlap_spaces(const Setup& setup);

}  // namespace schwarzbench
