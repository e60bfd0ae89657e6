#include <algorithm>

#include "solvers/coarse/level_solver.hpp"
#include "solvers/weak_overlap/stencil/stencil_cycles.hpp"
#include "solvers/weak_overlap/stencil/stencil_overlap.hpp"

namespace schwarzbench {

namespace {

/// Each subdomain gives the shared solve the residual of its own cells, after its own smoothing. The sum is the
/// residual of a function that is broken along the interfaces, and so still balances on a stiff inclusion that they
/// cut.
template <class Real>
class SharedStencilCycle final : public Preconditioner {
 public:
  using Cycle = StencilCycle<Real>;

  SharedStencilCycle(const LatticeDiscretisation& discretisation, int sweeps, int handover,
                     const CoarseSettings& coarse, Statistics& statistics)
      : discretisation_(discretisation),
        cycles_(discretisation, handover, sweeps, statistics),
        bottom_(discretisation, handover),
        solver_(bottom_, coarse, statistics),
        targets_(discretisation.parts().slots()),
        on_bottom_(bottom_.space().zeros()) {
    const Decomposition& parts = discretisation.parts();
    Mail<Index> wanted(parts.slots());
    parts.build_slots([&](int slot) {
      for (const StencilLayout::CollarBatch& batch : cycles_[slot].layout().collar) {
        for (int lane = 0; lane < count(batch.cells); ++lane) {
          const int peer = parts.subdomain_of_cell(batch.cells[lane]);
          const Index theirs =
              LatticeDiscretisation::first_entry(bottom_.lattice(), parts.place_of_cell(batch.cells[lane]));
          std::vector<Index>& from = wanted[slot][peer];
          std::vector<Index>& to = targets_[slot][peer];
          const std::vector<Index>& nodes = (*batch.patterns)[handover].lattice_indices;
          for (Index n = 0; n < count(nodes); ++n) {
            from.push_back(theirs + nodes[n] * lanes);
            to.push_back(batch.starts[handover] + lane + n * lanes);
          }
        }
      }
    });
    collars_ = std::make_unique<RemoteEntries<double>>(parts, wanted);
  }

  void apply(const Vector& r, Vector& z) const override {
    const VectorSpace& space = bottom_.space();
    cycles_.load(r);
    cycles_.for_each([&](int slot, Cycle& cycle) {
      descend(cycle);
      const Real* residual = cycle.right_hand_sides() + cycle.layout().own_starts[cycle.bottom()];
      std::transform(residual, residual + space.entries(slot), space.part(on_bottom_, slot),
                     [factor = cycles_.bottom_factor()](Real value) { return factor * value; });
    });
    solver_.solve(on_bottom_);
    collars_->fetch([&](int slot) { return space.part(on_bottom_, slot); });
    cycles_.for_each([&](int slot, Cycle& cycle) {
      Real* solution = cycle.bottom_solution();
      std::copy_n(space.part(on_bottom_, slot), space.entries(slot),
                  solution + cycle.layout().own_starts[cycle.bottom()]);
      for (const auto& [peer, entries] : targets_[slot]) {
        const double* message = collars_->values(slot, peer).data();
        for (const Index entry : entries) solution[entry] = static_cast<Real>(*message++);
      }
      ascend(cycle);
      cycle.write_solution(discretisation_.space().part(z, slot));
    });
    discretisation_.average_interfaces(z);
  }

 private:
  const LatticeDiscretisation& discretisation_;
  StencilCycles<Real> cycles_;
  /// Its vectors are laid out as the own cells of a cycle's bottom level.
  LatticeDiscretisation bottom_;
  LevelSolver solver_;
  /// The solution there on the collars, and the entries of the cycle that it goes to.
  std::unique_ptr<RemoteEntries<double>> collars_;
  Mail<Index> targets_;
  /// The workspace.
  mutable Vector on_bottom_;
};

}  // namespace

std::unique_ptr<Preconditioner> shared_stencil_cycle(const LatticeDiscretisation& discretisation,
                                                     const CycleSettings& settings, int handover,
                                                     const CoarseSettings& coarse, Statistics& statistics) {
  if (settings.single_precision)
    return std::make_unique<SharedStencilCycle<float>>(discretisation, settings.sweeps, handover, coarse, statistics);
  return std::make_unique<SharedStencilCycle<double>>(discretisation, settings.sweeps, handover, coarse, statistics);
}

}  // namespace schwarzbench
