#include "solvers/schwarz/node_access.hpp"
#include "solvers/weak_overlap/forest/forest_cycle.hpp"
#include "solvers/weak_overlap/local_coarse_solves.hpp"
#include "solvers/weak_overlap/tuned_overlap.hpp"

namespace schwarzbench {
namespace {

/// A subdomain's forest in the discretisation is already its weakly overlapping mesh, and a vector has an entry for
/// each of its nodes, so the V-cycles work in place on the result.
class ForestOverlap final : public LocalSpaces {
 public:
  ForestOverlap(const Setup& setup, const ForestDiscretisation& discretisation)
      : discretisation_(discretisation),
        parts_(discretisation.parts()),
        statistics_(setup.statistics),
        coarse_(setup, setup.options.text("coarse") == "folded"),
        vertices_(discretisation),
        cycles_(parts_.slots()),
        coarse_solutions_(parts_.slots()) {
    const double scale = stiffness_scale(discretisation);
    std::vector<std::vector<NodeKey>> keys(parts_.slots());
    std::vector<NodeAccess::List> lists(parts_.slots());
    statistics_.subdomains.resize(parts_.slots());
    parts_.build_slots([&](int slot) {
      const CpuTimer timer(statistics_.subdomains[slot].setup_cpu_seconds);
      cycles_[slot] = std::make_unique<ForestCycle>(discretisation, slot, scale, smoothing_steps(setup.options, false));
      for (const Index node : cycles_[slot]->collar())
        keys[slot].push_back(discretisation.forest(slot).nodes()[node].key);
      lists[slot] = {slot, keys[slot]};
      statistics_.subdomains[slot].local_unknowns = cycles_[slot]->unknowns();
    });
    collars_ = std::make_unique<NodeAccess>(discretisation, lists);
  }

  void restricted(const Vector& r, Vector& z) const override {
    solve_locally(r, z, {}, [&](int slot, double* values) { discretisation_.clear_fixed(slot, values); });
    discretisation_.average_interfaces(z);
  }

  void sum(const Vector& r, Vector& z, const Selection& selection) const override {
    // What smoothing has added at the coarse vertices, on top of the solution on level 0.
    std::vector<Terms> smoothed(parts_.slots());
    solve_locally(r, z, selection, [&](int slot, double* values) {
      cycles_[slot]->to_surpluses(values);
      smoothed[slot].indices = coarse_.vertices(slot);
      for (const double solved : coarse_solutions_[slot])
        smoothed[slot].values.push_back(std::exchange(values[smoothed[slot].values.size()], 0) - solved);
      std::vector<double> on_collar;
      for (const Index node : cycles_[slot]->collar()) on_collar.push_back(values[node]);
      collars_->write(slot, on_collar.data());
    });
    collars_->add_written(z);
    vertices_.add(coarse_.total(selection), z);
    vertices_.add(reproducible_sum(parts_.comm(), parts_.mesh().vertex_count(), smoothed), z);
    discretisation_.sum_copies(z);
    discretisation_.from_hierarchical(z);
  }

  std::vector<Support> supports() const override { return coarse_.supports(); }

 private:
  template <class Finish>
  void solve_locally(const Vector& r, Vector& z, const Selection& selection, const Finish& finish) const {
    discretisation_.hierarchical_residual(r, z);
    collars_->fetch(z);
    const std::vector<double> coarse_residual = vertices_.gather(z);
    coarse_.begin(coarse_residual);
    parallel_for(parts_.slots(), [&](int slot) {
      const CpuTimer timer(statistics_.subdomains[slot].solve_cpu_seconds);
      double* values = discretisation_.space().part(z, slot);
      if (selection.empty() || selection[slot]) {
        run_cycle(slot, coarse_residual, values);
      } else {
        std::fill_n(values, discretisation_.space().entries(slot), 0);
        coarse_solutions_[slot].clear();
      }
      finish(slot, values);
    });
  }

  void run_cycle(int slot, const std::vector<double>& coarse_residual, double* values) const {
    const ForestCycle& cycle = *cycles_[slot];
    const std::vector<Index>& vertices = coarse_.vertices(slot);
    std::vector<double> buffer(cycle.collar().size());
    collars_->read(slot, buffer.data());
    for (std::size_t i = 0; i < buffer.size(); ++i) values[cycle.collar()[i]] = buffer[i];
    for (std::size_t i = 0; i < vertices.size(); ++i) values[i] = coarse_residual[vertices[i]];
    cycle.descend(values);
    buffer.resize(vertices.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) buffer[i] = values[i] - coarse_residual[vertices[i]];
    coarse_.solve(slot, buffer);
    std::copy(buffer.begin(), buffer.end(), values);
    coarse_solutions_[slot] = std::move(buffer);
    cycle.ascend(values);
  }

  const ForestDiscretisation& discretisation_;
  const Decomposition& parts_;
  Statistics& statistics_;
  LocalCoarseSolves coarse_;
  CoarseVertices vertices_;
  std::vector<std::unique_ptr<ForestCycle>> cycles_;
  mutable std::vector<std::vector<double>> coarse_solutions_;
  std::unique_ptr<NodeAccess> collars_;
};

}  // namespace

std::unique_ptr<LocalSpaces> forest_overlap_spaces(const Setup& setup, const ForestDiscretisation& discretisation) {
  return std::make_unique<ForestOverlap>(setup, discretisation);
}

}  // namespace schwarzbench
