#include "solvers/weak_overlap/local_coarse_solves.hpp"
#include "solvers/weak_overlap/stencil/stencil_cycle.hpp"
#include "solvers/weak_overlap/tuned_overlap.hpp"

namespace schwarzbench {
namespace {

/// One application: restrict the residual through all levels; one exchange of the collars and one sum of the coarse
/// residual; independent V-cycles; one exchange of the result.
template <class Real>
class StencilOverlap final : public LocalSpaces {
 public:
  StencilOverlap(const Setup& setup, const LatticeDiscretisation& discretisation)
      : discretisation_(discretisation),
        parts_(discretisation.parts()),
        statistics_(setup.statistics),
        coarse_(setup, setup.options.text("coarse") == "folded"),
        levels_(discretisation),
        local_(parts_.slots()),
        coarse_terms_(parts_.slots()) {
    const double scale = stiffness_scale(discretisation);
    coarse_factor_ = std::ldexp(scale, (discretisation.mesh().dim() - 2) * discretisation.levels());
    const std::vector<double> steps = chebyshev_steps(smoothing_steps(setup.options, true));
    statistics_.subdomains.resize(parts_.slots());
    build_each([&](int slot, Local& local) {
      local.cycle = std::make_unique<StencilCycle<Real>>(levels_, slot, scale, steps);
    });
    if (discretisation.stencils(0, 0).per_node) fetch_stencils();
    Mail<Index> wanted(parts_.slots());
    build_each([&](int slot, Local& local) {
      local.cycle->finish_setup();
      local.cycle->layout().for_each_remote_node(true,
                                                 [&](int peer, Index theirs, std::span<const Index> nodes, Index mine) {
                                                   std::vector<Index>& list = wanted[slot][peer];
                                                   for (const Index node : nodes) list.push_back(theirs + node * lanes);
                                                   local.runs[peer].push_back({mine, count(nodes)});
                                                 });
      find_corners(slot, local);
      statistics_.subdomains[slot].local_unknowns = local.cycle->layout().finest_unknowns;
    });
    collars_ = std::make_unique<RemoteEntries<Real>>(parts_, wanted);
  }

  void restricted(const Vector& r, Vector& z) const override {
    solve_locally(r, {},
                  [&](int slot, Local& local) { local.cycle->write_solution(discretisation_.space().part(z, slot)); });
    discretisation_.average_interfaces(z);
  }

  void sum(const Vector& r, Vector& z, const Selection& selection) const override {
    const auto solved = [&](int slot) { return selection.empty() || selection[slot]; };
    solve_locally(r, selection, [&](int slot, Local& local) {
      local.cycle->find_increments(solved(slot));
      for_each_exchanged(slot, [](Real& mine, Real& message) { message = mine; });
    });
    collars_->add_to([&](int slot) { return local_[slot].cycle->right_hand_sides(); });
    const std::vector<double> total = coarse_.total(selection);
    for_each([&](int slot, Local& local) {
      for (const auto& [entry, place] : std::span(local.corners).first(local.own_corners)) {
        const double others = total[coarse_.vertices(slot)[place]] - (solved(slot) ? local.coarse[place] : 0);
        local.cycle->right_hand_sides()[entry] = static_cast<Real>(coarse_factor_ * others);
      }
      local.cycle->collect(solved(slot), discretisation_.space().part(z, slot));
    });
    discretisation_.space().keep_owned(z, z);  // the copies differ by rounding
    discretisation_.sum_copies(z);
  }

  std::vector<Support> supports() const override { return coarse_.supports(); }

 private:
  struct Local {
    std::unique_ptr<StencilCycle<Real>> cycle;
    /// For each peer, where its message goes: (first entry, nodes), at a stride of `lanes`.
    std::map<int, std::vector<std::pair<Index, Index>>> runs;
    /// (entry of level 0, place among the coarse vertices); the first ones are of the own cells.
    std::vector<std::pair<Index, Index>> corners;
    Index own_corners = 0;
    std::vector<double> coarse;
  };

  template <class Work>
  void build_each(const Work& work) {
    parts_.comm().together([&] {
      outer_for(parts_.slots(), [&](int slot) {
        const CpuTimer timer(statistics_.subdomains[slot].setup_cpu_seconds);
        work(slot, local_[slot]);
      });
    });
  }

  template <class Work>
  void for_each(const Work& work) const {
    outer_for(parts_.slots(), [&](int slot) {
      const CpuTimer timer(statistics_.subdomains[slot].solve_cpu_seconds);
      work(slot, local_[slot]);
    });
  }

  template <class Visit>
  void for_each_exchanged(int slot, const Visit& visit) const {
    for (const auto& [peer, runs] : local_[slot].runs) {
      Real* message = collars_->values(slot, peer).data();
      for (const auto& [first, nodes] : runs) {
        Real* mine = &local_[slot].cycle->exchanged(first);
        for (Index n = 0; n < nodes; ++n, mine += lanes) visit(*mine, *message++);
      }
    }
  }

  void fetch_stencils() {
    const int size = stencil_size(discretisation_.mesh().dim());
    const auto stencil_of = [size](Index entry) { return (entry - entry % lanes) * size + entry % lanes; };
    Mail<Index> wanted(parts_.slots());
    Mail<Index> targets(parts_.slots());
    build_each([&](int slot, Local& local) {
      local.cycle->layout().for_each_remote_node(false,
                                                 [&](int peer, Index theirs, std::span<const Index> nodes, Index mine) {
                                                   std::vector<Index>& from = wanted[slot][peer];
                                                   std::vector<Index>& to = targets[slot][peer];
                                                   for (Index n = 0; n < count(nodes); ++n) {
                                                     from.push_back(stencil_of(theirs + nodes[n] * lanes));
                                                     to.push_back(stencil_of(mine + n * lanes));
                                                   }
                                                 });
    });
    const RemoteEntries<Real> remote(parts_, wanted);
    for (std::ptrdiff_t d = 0; d < size; ++d) {
      remote.fetch([&](int slot) { return local_[slot].cycle->node_stencils() + d * lanes; });
      parallel_for(parts_.slots(), [&](int slot) {
        Real* weights = local_[slot].cycle->node_stencils() + d * lanes;
        for (const auto& [peer, list] : targets[slot]) {
          const Real* message = remote.values(slot, peer).data();
          for (const Index at : list) weights[at] = *message++;
        }
      });
    }
  }

  void find_corners(int slot, Local& local) {
    const StencilLayout& layout = local.cycle->layout();
    const std::vector<Index>& vertices = coarse_.vertices(slot);
    for (const auto& [entry, vertex] : layout.corners) {
      local.corners.emplace_back(entry, std::lower_bound(vertices.begin(), vertices.end(), vertex) - vertices.begin());
      local.own_corners += entry < layout.collar_start() ? 1 : 0;
    }
    coarse_terms_[slot].indices = vertices;
  }

  template <class Finish>
  void solve_locally(const Vector& r, const Selection& selection, const Finish& finish) const {
    const VectorSpace& space = discretisation_.space();
    for_each([&](int slot, Local& local) {
      local.cycle->restrict_globally(space.part(r, slot), space.owner_bits(slot));
      coarse_terms_[slot].values = sum_corners(slot, std::span(local.corners).first(local.own_corners));
    });
    collars_->fetch([&](int slot) { return local_[slot].cycle->right_hand_sides(); });
    coarse_.begin(reproducible_sum(parts_.comm(), parts_.mesh().vertex_count(), coarse_terms_));
    for_each([&](int slot, Local& local) {
      if (selection.empty() || selection[slot]) {
        for_each_exchanged(slot, [](Real& mine, Real& message) { mine = message; });
        local.cycle->descend();
        solve_coarse(slot, local);
        local.cycle->ascend();
      }
      finish(slot, local);
    });
  }

  std::vector<double> sum_corners(int slot, std::span<const std::pair<Index, Index>> corners) const {
    std::vector<double> sums(coarse_.vertices(slot).size());
    for (const auto& [entry, place] : corners) sums[place] += local_[slot].cycle->right_hand_sides()[entry];
    return sums;
  }

  void solve_coarse(int slot, Local& local) const {
    local.coarse = sum_corners(slot, local.corners);
    for (std::size_t place = 0; place < local.coarse.size(); ++place)
      local.coarse[place] -= coarse_terms_[slot].values[place];
    coarse_.solve(slot, local.coarse);
    for (const auto& [entry, place] : local.corners)
      local.cycle->coarse_solution(entry) = static_cast<Real>(coarse_factor_ * local.coarse[place]);
  }

  const LatticeDiscretisation& discretisation_;
  const Decomposition& parts_;
  Statistics& statistics_;
  LocalCoarseSolves coarse_;
  StencilLevels levels_;
  mutable std::vector<Local> local_;
  mutable std::vector<Terms> coarse_terms_;
  std::unique_ptr<RemoteEntries<Real>> collars_;
  /// Undoes the scaling of the levels.
  double coarse_factor_ = 1;
};

}  // namespace

std::unique_ptr<LocalSpaces> stencil_overlap_spaces(const Setup& setup, const LatticeDiscretisation& discretisation) {
  if (uses_single_precision(setup.options)) return std::make_unique<StencilOverlap<float>>(setup, discretisation);
  return std::make_unique<StencilOverlap<double>>(setup, discretisation);
}

}  // namespace schwarzbench
