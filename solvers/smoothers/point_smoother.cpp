#include "solvers/smoothers/point_smoother.hpp"

#include <cmath>
#include <utility>

namespace schwarzbench {

PointSmoother::PointSmoother(const Setup& setup) : level_(setup.level), inverse_(level_.space().zeros()) {
  parallel_for(level_.parts().slots(), [&](int slot) {
    level_.for_each_coupling(slot, [sums = level_.space().part(inverse_, slot)](Index row, Index, double value) {
      sums[row] += std::abs(value);
    });
  });
  level_.sum_copies(inverse_);
  for (std::size_t i = 0; i < inverse_.size(); ++i) inverse_[i] = inverse_[i] > 0 ? 1 / inverse_[i] : 0;
}

void PointSmoother::start(double step, const Vector& b, Vector& x) const {
  level_.space().set_zero(x);
  level_.space().add_product(x, step, inverse_, b);
}

void PointSmoother::smooth(double step, const Vector& b, Vector& x, Vector& scratch) const {
  level_.jacobi_step(inverse_, x, step, b, scratch);
  std::swap(x, scratch);
}

}  // namespace schwarzbench
