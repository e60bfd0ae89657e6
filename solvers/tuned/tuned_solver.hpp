#pragma once

#include <memory>

#include "solvers/api/preconditioner.hpp"
#include "solvers/tuned/strategy.hpp"

namespace schwarzbench {

/// The restricted, folded form of weak overlap with V-cycles, in which the subdomains' coarse solves are one shared
/// solve on the hand-over level. strategy.hpp chooses that level and the smoother.
std::unique_ptr<Preconditioner> make_tuned_solver(const Setup& setup, StrategyLimits limits, bool single_precision);

}  // namespace schwarzbench
