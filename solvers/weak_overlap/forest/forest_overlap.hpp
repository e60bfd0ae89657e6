#pragma once

#include <memory>

#include "kernels/fem/forest/forest_discretisation.hpp"
#include "solvers/coarse/coarse_solver.hpp"
#include "solvers/schwarz/cycle_settings.hpp"
#include "solvers/schwarz/local_spaces.hpp"

namespace schwarzbench {

// Weak overlap with V-cycles on forests. The two forms are those of stencil_overlap.hpp.

std::unique_ptr<LocalSpaces> forest_overlap_spaces(const Setup& setup, const ForestDiscretisation& discretisation,
                                                   const CycleSettings& settings, bool folded);

std::unique_ptr<Preconditioner> shared_forest_cycle(const ForestDiscretisation& discretisation,
                                                    const CycleSettings& settings, int handover,
                                                    const CoarseSettings& coarse, Statistics& statistics);

}  // namespace schwarzbench
