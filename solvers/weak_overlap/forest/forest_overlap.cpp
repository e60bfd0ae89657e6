#include "solvers/weak_overlap/forest/forest_overlap.hpp"

#include <algorithm>

#include "solvers/geometric/local_coarse_solves.hpp"
#include "solvers/weak_overlap/forest/forest_cycles.hpp"

namespace schwarzbench {

namespace {

/// The nodes of level 0 of a forest are the vertices of its widened subdomain, in the order of the coarse solves.
class ForestOverlap final : public LocalSpaces {
 public:
  ForestOverlap(const Setup& setup, const ForestDiscretisation& discretisation, int sweeps, bool folded)
      : discretisation_(discretisation), coarse_(setup, folded), cycles_(discretisation, 0, sweeps, setup.statistics) {}

  void restricted(const Vector& r, Vector& z) const override {
    solve_locally(r, z, {}, [&](int slot, std::span<const double>) {
      discretisation_.clear_fixed(slot, discretisation_.space().part(z, slot));
    });
    discretisation_.average_interfaces(z);
  }

  void sum(const Vector& r, Vector& z, const Selection& selection) const override {
    const VectorSpace& space = discretisation_.space();
    // What smoothing has added at the coarse vertices, on top of the solution on level 0.
    LocalCoarseSolves::Lists smoothed(discretisation_.parts().slots());
    solve_locally(r, z, selection, [&](int slot, std::span<const double> solved) {
      double* values = space.part(z, slot);
      if (!solved.empty()) cycles_[slot].to_surpluses();
      smoothed[slot].resize(coarse_.vertices(slot).size());
      for (std::size_t i = 0; i < solved.size(); ++i) smoothed[slot][i] = std::exchange(values[i], 0) - solved[i];
      std::vector<double> on_collar;
      for (const Index node : cycles_[slot].collar()) on_collar.push_back(values[node]);
      cycles_.collars().write(slot, on_collar.data());
    });
    cycles_.collars().add_written(z);
    coarse_.sum(smoothed);
    const LocalCoarseSolves::Lists total = coarse_.total(selection);
    for (int slot = 0; slot < count(total); ++slot) {
      for (Index i = 0; i < count(total[slot]); ++i)
        space.part(z, slot)[i] += space.owns(slot, i) ? total[slot][i] + smoothed[slot][i] : 0;
    }
    discretisation_.sum_copies(z);
    discretisation_.from_hierarchical(z);
  }

  std::vector<Support> supports() const override { return coarse_.supports(); }

 private:
  /// Calls finish(slot, solution on level 0) for each; that is empty for one that is not selected.
  void solve_locally(const Vector& r, Vector& z, const Selection& selection,
                     const std::function<void(int, std::span<const double>)>& finish) const {
    const VectorSpace& space = discretisation_.space();
    cycles_.load(r, z);
    LocalCoarseSolves::Lists residuals(discretisation_.parts().slots());
    for (int slot = 0; slot < count(residuals); ++slot) {
      for (Index i = 0; i < cycles_[slot].bottom_nodes(); ++i)
        residuals[slot].push_back(space.owns(slot, i) ? space.part(z, slot)[i] : 0);
    }
    coarse_.begin(residuals);
    cycles_.for_each([&](int slot, ForestCycle& cycle) {
      double* values = space.part(z, slot);
      std::vector<double>& coarse = residuals[slot];
      if (!selection.empty() && !selection[slot]) {
        std::fill_n(values, space.entries(slot), 0);
        return finish(slot, {});
      }
      std::copy(coarse.begin(), coarse.end(), values);
      cycle.work_on(values);
      descend(cycle);
      for (std::size_t i = 0; i < coarse.size(); ++i) coarse[i] = values[i] - coarse[i];
      coarse_.solve(slot, coarse);
      std::copy(coarse.begin(), coarse.end(), values);
      ascend(cycle);
      finish(slot, coarse);
    });
  }

  const ForestDiscretisation& discretisation_;
  LocalCoarseSolves coarse_;
  ForestCycles cycles_;
};

}  // namespace

std::unique_ptr<LocalSpaces> forest_overlap_spaces(const Setup& setup, const ForestDiscretisation& discretisation,
                                                   const CycleSettings& settings, bool folded) {
  return std::make_unique<ForestOverlap>(setup, discretisation, settings.sweeps, folded);
}

}  // namespace schwarzbench
