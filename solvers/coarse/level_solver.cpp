#include "solvers/coarse/level_solver.hpp"

#include "kernels/algebra/grounding.hpp"
#include "kernels/algebra/names.hpp"

namespace schwarzbench {

LevelSolver::LevelSolver(const SubdomainMatrices& level, const CoarseSettings& settings, Statistics& statistics)
    : level_(level), unknown_of_entry_(level.parts().slots()) {
  std::vector<CoarseShare> shares(level.parts().slots());
  std::vector<std::vector<Index>> entries(shares.size());
  level.parts().build_slots([&](int slot) {
    SubdomainUnknowns unknowns(level, slot);
    shares[slot].matrix = grounded_share(level, slot, unknowns);
    std::vector<bool> shared(unknowns.size());
    const EntryLists& interface = level.layout().interface_entries(slot);
    for (Index node = 0; node < interface.size(); ++node) shared[unknowns.unknown_of_entry[interface[node][0]]] = true;
    for (Index unknown = 0; unknown < unknowns.size(); ++unknown) {
      if (!shared[unknown]) shares[slot].interior.push_back(unknown);
    }
    entries[slot] = std::move(unknowns.entries);
    unknown_of_entry_[slot] = std::move(unknowns.unknown_of_entry);
  });
  std::vector<std::vector<GlobalIndex>> names = names_at(level, entries);
  for (int slot = 0; slot < count(shares); ++slot) shares[slot].names = std::move(names[slot]);
  solver_ = std::make_unique<CoarseSolver>(level.comm(), std::move(shares), settings, statistics);
}

void LevelSolver::solve(Vector& values) const {
  parallel_for(count(unknown_of_entry_), [&](int slot) {
    const std::span<double> share = solver_->values(slot);
    const double* value = level_.space().part(values, slot);
    std::fill(share.begin(), share.end(), 0);
    for (const Index unknown : unknown_of_entry_[slot]) {
      if (unknown != no_index) share[unknown] += *value;
      ++value;
    }
  });
  solver_->solve();
  parallel_for(count(unknown_of_entry_), [&](int slot) {
    const std::span<const double> share = solver_->values(slot);
    double* value = level_.space().part(values, slot);
    for (const Index unknown : unknown_of_entry_[slot]) *value++ = unknown != no_index ? share[unknown] : 0;
  });
}

}  // namespace schwarzbench
