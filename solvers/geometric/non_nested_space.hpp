#pragma once

#include <memory>

#include "kernels/fem/discretisation.hpp"
#include "solvers/api/preconditioner.hpp"

namespace schwarzbench {

/// Cai's coarse space: the linear functions on an unrelated mesh, interpolated at the fine nodes by Π. A fine node
/// outside that mesh takes the value at a nearby point of its boundary. Hats that meet no fine unknown are dropped,
/// as are those on or beyond the Dirichlet boundary. The coarse matrix is ΠᵀAΠ, or else assembled on that mesh.
std::unique_ptr<CoarseSpace> non_nested_space(const Setup& setup, const CoarseMesh& coarse, bool galerkin);

}  // namespace schwarzbench
