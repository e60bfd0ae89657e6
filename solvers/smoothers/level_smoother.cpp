#include "solvers/smoothers/level_smoother.hpp"

#include "solvers/smoothers/line_smoother.hpp"

namespace schwarzbench {
namespace {

/// l1 Jacobi: M is diagonal, with the sum of |a_ij| along each row.
class PointSmoother final : public LevelSmoother {
 public:
  explicit PointSmoother(const Setup& setup) : level_(setup.level), inverse_(level_.space().zeros()) {
    parallel_for(level_.parts().slots(), [&](int slot) {
      level_.for_each_coupling(slot, [sums = level_.space().part(inverse_, slot)](Index row, Index, double value) {
        sums[row] += std::abs(value);
      });
    });
    level_.sum_copies(inverse_);
    for (std::size_t i = 0; i < inverse_.size(); ++i) inverse_[i] = inverse_[i] > 0 ? 1 / inverse_[i] : 0;
  }

  void start(double step, const Vector& b, Vector& x) const override {
    level_.space().set_zero(x);
    level_.space().add_product(x, step, inverse_, b);
  }

  void smooth(double step, const Vector& b, Vector& x, Vector& scratch) const override {
    level_.jacobi_step(inverse_, x, step, b, scratch);
    std::swap(x, scratch);
  }

 private:
  const Discretisation& level_;
  Vector inverse_;
};

template <class Kind>
std::unique_ptr<LevelSmoother> make_smoother(const LevelSmoother::Setup& setup) {
  return std::make_unique<Kind>(setup);
}

}  // namespace

const std::map<std::string, SmootherMaker>& level_smoothers() {
  static const std::map<std::string, SmootherMaker> all{{"chebyshev", make_smoother<PointSmoother>},
                                                        {"lines", make_smoother<LineSmoother>}};
  return all;
}

}  // namespace schwarzbench
