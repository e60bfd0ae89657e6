// A complete plug-in: Chebyshev smoothing, an exact coarse correction, and the same smoothing again.
//   schwarzbench check two-level-chebyshev --plugin libtwo_level_chebyshev.so

#include <numbers>

#include "solvers/schwarzbench.hpp"

namespace {

using namespace schwarzbench;

class TwoLevelChebyshev final : public Preconditioner {
 public:
  // 1. The constructor does the set-up.
  explicit TwoLevelChebyshev(const Setup& setup)
      : a_(setup.discretisation),
        coarse_(a_, setup.statistics),
        inverse_(a_.space().zeros()),
        residual_(a_.space().zeros()),
        update_(a_.space().zeros()) {
    // The sums of |a_ij| along the rows scale the spectrum of A into (0, 1], with no eigenvalue estimate.
    for (int slot = 0; slot < a_.parts().slots(); ++slot) {
      double* sums = a_.space().part(inverse_, slot);
      a_.for_each_coupling(slot, [sums](Index row, Index, double value) { sums[row] += std::abs(value); });
    }
    a_.sum_copies(inverse_);
    for (std::size_t i = 0; i < inverse_.size(); ++i) inverse_[i] = inverse_[i] > 0 ? 1 / inverse_[i] : 0;

    // The roots of the Chebyshev polynomial of the fourth kind, which is small on all of (0, 1].
    const int degree = setup.options.integer("degree");
    for (int k = 1; k <= degree; ++k) roots_.push_back(std::pow(std::sin(k * std::numbers::pi / (2 * degree + 1)), 2));
  }

  // 2. z = B r. The same polynomial on both sides makes B symmetric.
  void apply(const Vector& r, Vector& z) const override {
    a_.space().set_zero(z);
    smooth(r, z);
    a_.residual(r, z, residual_);
    coarse_.correct(residual_, update_);
    a_.space().add(z, 1, update_);
    smooth(r, z);
  }

 private:
  void smooth(const Vector& r, Vector& z) const {
    for (const double root : roots_) {
      a_.residual(r, z, residual_);
      a_.space().multiply(update_, inverse_, residual_);
      a_.space().add(z, 1 / root, update_);
    }
  }

  const Discretisation& a_;
  NestedCoarseSpace coarse_;
  std::vector<double> roots_;
  Vector inverse_;
  mutable Vector residual_;
  mutable Vector update_;
};

// 3. Its name and its options. By default a plug-in claims to be symmetric and linear.
const Registration registration({
    .name = "two-level-chebyshev",
    .summary = "example: Chebyshev smoothing around an exact coarse correction",
    .options = {Option::integer("degree", 4, 1, 8, "the degree of the smoothing polynomial")},
    .build = construct<TwoLevelChebyshev>,
});

}  // namespace
