#pragma once

#include <memory>

#include "solvers/schwarz/local_spaces.hpp"

namespace schwarzbench {

/// Weak overlap with the V-cycles of the discretisation's own storage, for any combination. Each subdomain goes down to
/// level 0 and solves there for itself. The storage must have a relaxation().
std::unique_ptr<LocalSpaces> cycle_spaces(const Setup& setup, CycleSettings settings, bool folded);

}  // namespace schwarzbench
