#pragma once

#include "solvers/smoothers/level_smoother.hpp"

namespace schwarzbench {

/// l1 Jacobi: M is diagonal, with the sum of |a_ij| along each row.
class PointSmoother final : public LevelSmoother {
 public:
  explicit PointSmoother(const Setup& setup);
  void start(double step, const Vector& b, Vector& x) const override;
  void smooth(double step, const Vector& b, Vector& x, Vector& scratch) const override;

 private:
  const Discretisation& level_;
  Vector inverse_;
};

}  // namespace schwarzbench
