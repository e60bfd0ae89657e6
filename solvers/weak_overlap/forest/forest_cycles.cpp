#include "solvers/weak_overlap/forest/forest_cycles.hpp"

#include "solvers/schwarz/cycle_settings.hpp"

namespace schwarzbench {

ForestCycles::ForestCycles(const ForestDiscretisation& discretisation, int bottom, int sweeps, Statistics& statistics)
    : discretisation_(discretisation), statistics_(statistics), cycles_(discretisation.parts().slots()) {
  const double scale = stiffness_scale(discretisation);
  std::vector<std::vector<NodeKey>> keys(cycles_.size());
  std::vector<NodeAccess::List> lists(cycles_.size());
  statistics.figures["stencil_path"] = 0;
  statistics.subdomains.resize(cycles_.size());
  discretisation.parts().build_slots([&](int slot) {
    const CpuTimer timer(statistics.subdomains[slot].setup_cpu_seconds);
    cycles_[slot] = std::make_unique<ForestCycle>(discretisation, slot, bottom, scale, sweeps);
    for (const Index node : cycles_[slot]->collar())
      keys[slot].push_back(discretisation.forest(slot).nodes()[node].key);
    lists[slot] = {slot, keys[slot]};
    statistics.subdomains[slot].local_unknowns = cycles_[slot]->unknowns();
  });
  collars_ = std::make_unique<NodeAccess>(discretisation, lists);
}

void ForestCycles::load(const Vector& r, Vector& z) const {
  discretisation_.hierarchical_residual(r, z);
  collars_->fetch(z);
  parallel_for(count(cycles_), [&](int slot) {
    const std::vector<Index>& collar = cycles_[slot]->collar();
    std::vector<double> received(collar.size());
    collars_->read(slot, received.data());
    for (std::size_t i = 0; i < collar.size(); ++i) discretisation_.space().part(z, slot)[collar[i]] = received[i];
  });
}

void ForestCycles::for_each(const std::function<void(int, ForestCycle&)>& work) const {
  parallel_for(count(cycles_), [&](int slot) {
    const CpuTimer timer(statistics_.subdomains[slot].solve_cpu_seconds);
    work(slot, *cycles_[slot]);
  });
}

}  // namespace schwarzbench
