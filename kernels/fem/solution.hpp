#pragma once

#include "kernels/fem/discretisation.hpp"

// From a problem's data to the right-hand side, and from the unknowns back to a function. All are collective.

namespace schwarzbench {

/// The constant c to take out of u before a solve: the value nearest zero in the range of the Dirichlet data. Left in,
/// a large one would dominate ‖b‖, and a residual that is small beside ‖b‖ would say nothing about the rest of u.
/// Without Dirichlet data it is the constant whose reaction and Robin terms balance the load.
double solution_offset(const Discretisation& discretisation);

/// For the unknowns of u − offset: the load, less the operator applied to the Dirichlet data.
Vector right_hand_side(const Discretisation& discretisation, double offset = 0);
/// The same, with notices of what was done for floating bodies.
Vector right_hand_side(const Discretisation& discretisation, double offset, std::vector<std::string>& notices);

/// From the unknowns of u − offset to those of u.
void add_offset(const Discretisation& discretisation, Vector& x, double offset);

/// From the unknowns of u − offset to the value of u at every node, Dirichlet and hanging ones too.
void complete_solution(const Discretisation& discretisation, Vector& x, double offset = 0);

/// Over all nodes.
struct SolutionSummary {
  double min;
  double max;
  /// a(u, u)
  double energy;
};

/// From the unknowns of u − offset.
SolutionSummary summarise_solution(const Discretisation& discretisation, const Vector& x, double offset = 0);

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
