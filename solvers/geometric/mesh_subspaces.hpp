#pragma once

#include <memory>

#include "kernels/fem/forest/forest_assembly.hpp"
#include "solvers/schwarz/assembled_spaces.hpp"
#include "solvers/schwarz/local_spaces.hpp"

namespace schwarzbench {

/// The subspace of the functions on a forest that a role for each node gives, with A_i = R_i A R_iᵀ.
Subspace nested_subspace(const Setup& setup, const MeshShape& shape, const Forest& forest,
                         const std::vector<NodeRole>& roles, Basis basis, int kept_subdomain);

/// One subspace for each subdomain. `reach` gives the coarse cells whose refinement `make` needs to know.
std::unique_ptr<LocalSpaces> subdomain_spaces(const Setup& setup, Basis basis,
                                              const std::function<std::vector<Index>(int subdomain)>& reach,
                                              const std::function<Subspace(int subdomain, const MeshShape&)>& make);

/// Weak overlap with the V-cycles of the discretisation's own storage, for any combination. Each subdomain goes down to
/// level 0 and solves there for itself. The storage must have a relaxation().
std::unique_ptr<LocalSpaces> cycle_spaces(const Setup& setup, CycleSettings settings, bool folded);

}  // namespace schwarzbench
