#pragma once

#include "kernels/fem/discretisation.hpp"

// From a problem's data to the right-hand side, and from the unknowns back to a function. All are collective.

namespace schwarzbench {

/// The load, less the operator applied to the Dirichlet data.
Vector right_hand_side(const Discretisation& discretisation);

/// Adds the Dirichlet and hanging values to a vector of unknowns, after which it has a value at every node.
void complete_solution(const Discretisation& discretisation, Vector& x);

struct ErrorNorms {
  double l2;
  double h1;
  double h1_seminorm;
};

/// The error of a completed solution.
ErrorNorms error_norms(const Discretisation& discretisation, const Vector& solution, const Field& exact);

/// Values in (−1, 1) that depend on the seed and the nodes alone, not on how they are distributed.
Vector random_vector(const Discretisation& discretisation, std::uint64_t seed);

}  // namespace schwarzbench
