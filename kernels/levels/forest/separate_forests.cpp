#include <algorithm>
#include <utility>

#include "kernels/levels/forest/forest_cycles.hpp"

namespace schwarzbench {

namespace {

/// The nodes of level 0 of a forest are the vertices of its widened subdomain, in the order of the bottom values.
class SeparateForests final : public SeparateHierarchy {
 public:
  SeparateForests(const ForestDiscretisation& discretisation, int sweeps, Discretisation::Tallies& tallies)
      : discretisation_(discretisation), cycles_(discretisation, 0, sweeps, tallies) {}

  void load(const Vector& r, Vector& z) override { cycles_.load(r, z); }
  void for_each_cycle(const std::function<void(int, Levels&)>& work) override { cycles_.for_each(work); }

  void share_residual(const ListSum& sum) override {
    residuals_.assign(discretisation_.parts().slots(), {});
    for (int slot = 0; slot < count(residuals_); ++slot) {
      for (Index i = 0; i < cycles_[slot].bottom_nodes(); ++i)
        residuals_[slot].push_back(discretisation_.space().owns(slot, i) ? cycles_.values(slot)[i] : 0);
    }
    sum(residuals_);
    cycles_.for_each([&](int slot, ForestCycle& cycle) {
      std::ranges::copy(residuals_[slot], cycles_.values(slot));
      cycle.work_on(cycles_.values(slot));
    });
  }

  void hand_down(int slot, const BottomValues& values) override {
    const std::span<const double> smoothed(cycles_.values(slot), residuals_[slot].size());
    std::ranges::transform(smoothed, residuals_[slot], values(slot).begin(), std::minus());
  }

  void take_up(int slot, const BottomValues& values) override { std::ranges::copy(values(slot), cycles_.values(slot)); }
  void keep_restricted(Vector& /*z*/) override { cycles_.keep_restricted(); }

  // The results are summed in the hierarchical basis, in which each has coefficients only on its own forest.
  void add_up(const Lists& solutions, const Lists& total, const ListSum& sum, Vector& z) override {
    const VectorSpace& space = discretisation_.space();
    // What smoothing has added at the coarse vertices, on top of the solution on level 0.
    Lists smoothed(total.size());
    cycles_.for_each([&](int slot, ForestCycle& cycle) {
      double* values = cycles_.values(slot);
      if (solutions[slot].empty()) std::fill_n(values, space.entries(slot), 0);
      cycle.to_surpluses();
      smoothed[slot].resize(total[slot].size());
      for (Index i = 0; i < count(solutions[slot]); ++i)
        smoothed[slot][i] = std::exchange(values[i], 0) - solutions[slot][i];
      std::vector<double> on_collar;
      for (const Index node : cycle.collar()) on_collar.push_back(values[node]);
      cycles_.collars().write(slot, on_collar.data());
    });
    cycles_.collars().add_written(z);
    sum(smoothed);
    for (int slot = 0; slot < count(total); ++slot) {
      for (Index i = 0; i < count(total[slot]); ++i)
        space.part(z, slot)[i] += space.owns(slot, i) ? total[slot][i] + smoothed[slot][i] : 0;
    }
    discretisation_.sum_copies(z);
    discretisation_.from_hierarchical(z);
  }

 private:
  const ForestDiscretisation& discretisation_;
  ForestCycles cycles_;
  /// The global residual on level 0.
  Lists residuals_;
};

}  // namespace

std::unique_ptr<SeparateHierarchy> ForestDiscretisation::separate_hierarchy(CycleSettings settings,
                                                                            Tallies& tallies) const {
  return std::make_unique<SeparateForests>(*this, settings.sweeps, tallies);
}

}  // namespace schwarzbench
