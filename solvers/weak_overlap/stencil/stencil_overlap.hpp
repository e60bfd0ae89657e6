#pragma once

#include <memory>

#include "kernels/fem/lattice/lattice_discretisation.hpp"
#include "solvers/coarse/coarse_solver.hpp"
#include "solvers/schwarz/cycle_settings.hpp"
#include "solvers/schwarz/local_spaces.hpp"

namespace schwarzbench {

// Weak overlap with V-cycles on stencils.

/// Each subdomain goes down to level 0 and solves there for itself, for any combination.
std::unique_ptr<LocalSpaces> stencil_overlap_spaces(const Setup& setup, const LatticeDiscretisation& discretisation,
                                                    const CycleSettings& settings, bool folded);

/// Each goes down to the hand-over level, where all share one solve, and keeps its result on its own cells.
std::unique_ptr<Preconditioner> shared_stencil_cycle(const LatticeDiscretisation& discretisation,
                                                     const CycleSettings& settings, int handover,
                                                     const CoarseSettings& coarse, Statistics& statistics);

}  // namespace schwarzbench
