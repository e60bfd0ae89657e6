#include "solvers/weak_overlap/stencil/stencil_overlap.hpp"

#include <algorithm>

#include "solvers/geometric/local_coarse_solves.hpp"
#include "solvers/weak_overlap/stencil/stencil_cycles.hpp"

namespace schwarzbench {

namespace {

/// One application: restrict the residual through all levels; one exchange of the collars and one sum of the coarse
/// residual; independent V-cycles; one exchange of the result.
template <class Real>
class StencilOverlap final : public LocalSpaces {
 public:
  using Cycle = StencilCycle<Real>;

  StencilOverlap(const Setup& setup, const LatticeDiscretisation& discretisation, int sweeps, bool folded)
      : discretisation_(discretisation),
        coarse_(setup, folded),
        cycles_(discretisation, 0, sweeps, setup.statistics),
        corners_(discretisation.parts().slots()) {
    workspace_.shares.resize(corners_.size());
    workspace_.solutions.resize(corners_.size());
    for (int slot = 0; slot < count(corners_); ++slot) {
      const std::vector<Index>& vertices = coarse_.vertices(slot);
      for (const auto& [entry, vertex] : cycles_[slot].layout().corners)
        corners_[slot].emplace_back(entry,
                                    std::lower_bound(vertices.begin(), vertices.end(), vertex) - vertices.begin());
    }
  }

  void restricted(const Vector& r, Vector& z) const override {
    solve_locally(r, {}, [&](int slot, Cycle& cycle) { cycle.write_solution(discretisation_.space().part(z, slot)); });
    discretisation_.average_interfaces(z);
  }

  void sum(const Vector& r, Vector& z, const Selection& selection) const override {
    const auto solved = [&](int slot) { return selection.empty() || selection[slot]; };
    solve_locally(r, selection, [&](int slot, Cycle& cycle) { cycle.find_increments(solved(slot)); });
    cycles_.return_increments();
    const LocalCoarseSolves::Lists total = coarse_.total(selection);
    cycles_.for_each([&](int slot, Cycle& cycle) {
      for (const auto& [entry, place] : own_corners(slot)) {
        const double others = total[slot][place] - (solved(slot) ? workspace_.solutions[slot][place] : 0);
        cycle.right_hand_sides()[entry] = static_cast<Real>(cycles_.bottom_factor() * others);
      }
      cycle.collect(solved(slot), discretisation_.space().part(z, slot));
    });
    discretisation_.space().keep_owned(z, z);  // the copies differ by rounding
    discretisation_.sum_copies(z);
  }

  std::vector<Support> supports() const override { return coarse_.supports(); }

 private:
  /// (entry of level 0, place among the coarse vertices)
  using Corner = std::pair<Index, Index>;

  std::span<const Corner> own_corners(int slot) const {
    return std::span(corners_[slot]).first(cycles_[slot].layout().cells.size() * (discretisation_.mesh().dim() + 1));
  }

  std::vector<double> sum_corners(int slot, std::span<const Corner> corners) const {
    std::vector<double> sums(coarse_.vertices(slot).size());
    for (const auto& [entry, place] : corners) sums[place] += cycles_[slot].right_hand_sides()[entry];
    return sums;
  }

  void solve_locally(const Vector& r, const Selection& selection,
                     const std::function<void(int, Cycle&)>& finish) const {
    cycles_.load(r);
    for (int slot = 0; slot < count(corners_); ++slot) workspace_.shares[slot] = sum_corners(slot, own_corners(slot));
    LocalCoarseSolves::Lists residual = workspace_.shares;
    coarse_.begin(residual);
    cycles_.for_each([&](int slot, Cycle& cycle) {
      if (selection.empty() || selection[slot]) {
        descend(cycle);
        solve_coarse(slot, cycle);
        ascend(cycle);
      }
      finish(slot, cycle);
    });
  }

  void solve_coarse(int slot, Cycle& cycle) const {
    std::vector<double>& values = workspace_.solutions[slot] = sum_corners(slot, corners_[slot]);
    for (std::size_t place = 0; place < values.size(); ++place) values[place] -= workspace_.shares[slot][place];
    coarse_.solve(slot, values);
    for (const auto& [entry, place] : corners_[slot])
      cycle.bottom_solution()[entry] = static_cast<Real>(cycles_.bottom_factor() * values[place]);
  }

  struct Workspace {
    /// On level 0: each subdomain's share of the global residual, and its solution.
    LocalCoarseSolves::Lists shares;
    LocalCoarseSolves::Lists solutions;
  };

  const LatticeDiscretisation& discretisation_;
  LocalCoarseSolves coarse_;
  StencilCycles<Real> cycles_;
  /// For each slot; those of the own cells come first.
  std::vector<std::vector<Corner>> corners_;
  mutable Workspace workspace_;
};

}  // namespace

std::unique_ptr<LocalSpaces> stencil_overlap_spaces(const Setup& setup, const LatticeDiscretisation& discretisation,
                                                    const CycleSettings& settings, bool folded) {
  if (settings.single_precision)
    return std::make_unique<StencilOverlap<float>>(setup, discretisation, settings.sweeps, folded);
  return std::make_unique<StencilOverlap<double>>(setup, discretisation, settings.sweeps, folded);
}

}  // namespace schwarzbench
