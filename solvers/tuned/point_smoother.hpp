#pragma once

#include "kernels/fem/discretisation.hpp"

namespace schwarzbench {

/// Steps of l1 Jacobi on the whole domain: D has the sum of |a_ij| along each row. Calls are collective.
class PointSmoother {
 public:
  explicit PointSmoother(const Discretisation& level);

  /// y = step · D⁻¹ b
  void step_from_zero(double step, const Vector& b, Vector& y) const;
  /// y = x + step · D⁻¹ (b − A x), which on lattices takes one pass.
  void step_from(const Vector& x, double step, const Vector& b, Vector& y) const;

 private:
  const Discretisation& level_;
  Vector inverse_;
};

}  // namespace schwarzbench
