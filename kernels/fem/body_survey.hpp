#pragma once

#include "kernels/fem/discretisation.hpp"

// What a discretisation finds out about its bodies. Both calls are collective.

namespace schwarzbench {

/// From the coarse cells, with what their fine elements show of a coefficient that varies.
std::vector<Body> survey_bodies(const Discretisation& discretisation, const std::vector<CoefficientSum>& sums);

/// Finds the entries of each.
std::unique_ptr<Bodies> lay_out_bodies(const Discretisation& discretisation);

}  // namespace schwarzbench
