#pragma once

#include "solvers/schwarz/local_spaces.hpp"

// Weak overlap with V-cycles that work on the discretisation's own mesh, and assemble no local matrix.

namespace schwarzbench {

class ForestDiscretisation;
class LatticeDiscretisation;

/// Whether these weak-overlap options ask for what those V-cycles do: hanging nodes, all levels down to 0, and
/// Chebyshev smoothing on stencils or Gauss–Seidel on forests.
bool suits_tuned_cycle(const Options& options, bool on_stencils);
/// On stencils. Single precision is the default only where the preconditioner need not be symmetric.
bool uses_single_precision(const Options& options);

/// Null if the options do not suit the discretisation.
std::unique_ptr<LocalSpaces> tuned_overlap_spaces(const Setup& setup);
std::unique_ptr<LocalSpaces> stencil_overlap_spaces(const Setup& setup, const LatticeDiscretisation& discretisation);
std::unique_ptr<LocalSpaces> forest_overlap_spaces(const Setup& setup, const ForestDiscretisation& discretisation);

/// A power of two of the size of the finest stiffness entries. Dividing by it keeps them within single precision.
double stiffness_scale(const Discretisation& discretisation);

}  // namespace schwarzbench
