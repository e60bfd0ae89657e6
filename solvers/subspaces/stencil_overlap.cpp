#include "solvers/subspaces/stencil_overlap.hpp"

#include "solvers/local/stencil_cycle.hpp"
#include "solvers/subspaces/coarse_space.hpp"

namespace schwarzbench {
namespace {

/// A typical size of the finest stencils.
double stencil_scale(const Discretisation& discretisation) {
  const CoarseMesh& mesh = discretisation.mesh();
  double low = std::numeric_limits<double>::max();
  double high = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const double h = mesh.dim() == 2 ? 1 : std::ldexp(diameter(3, mesh.corners(cell)), -discretisation.levels());
    low = std::min(low, h * mean_diagonal(mesh.dim(), discretisation.cell_coefficients()[cell]));
    high = std::max(high, h * mean_diagonal(mesh.dim(), discretisation.cell_coefficients()[cell]));
  }
  return std::ldexp(1.0, (std::ilogb(low) + std::ilogb(high)) / 2);
}

/// One application: restrict the residual through all levels; one exchange of the collars and one sum of the coarse
/// residual; independent V-cycles; one exchange of the result.
template <class Real>
class StencilOverlap final : public LocalSpaces {
 public:
  StencilOverlap(const Setup& setup, const LatticeDiscretisation& discretisation)
      : discretisation_(discretisation), parts_(discretisation.parts()), statistics_(setup.statistics),
        folded_(setup.options.text("coarse") == "folded"), levels_(discretisation), local_(parts_.slots()), coarse_terms_(parts_.slots()) {
    const double scale = stencil_scale(discretisation);
    coarse_factor_ = std::ldexp(scale, (discretisation.mesh().dim() - 2) * discretisation.levels());
    const std::vector<double> steps = chebyshev_steps(smoothing_steps(setup.options, true));
    statistics_.subdomains.resize(parts_.slots());
    build_each([&](int slot, Local& local) { local.cycle = std::make_unique<StencilCycle<Real>>(levels_, slot, scale, steps); });
    if (discretisation.stencils(0, 0).per_node) fetch_stencils();
    Mail<Index> wanted(parts_.slots());
    build_each([&](int slot, Local& local) {
      local.cycle->finish_setup();
      local.cycle->layout().for_each_remote_node(true, [&](int peer, Index theirs, std::span<const Index> nodes, Index mine) {
        std::vector<Index>& list = wanted[slot][peer];
        for (const Index node : nodes) list.push_back(theirs + node * lanes);
        local.runs[peer].push_back({mine, count(nodes)});
      });
      statistics_.subdomains[slot].local_unknowns = local.cycle->layout().finest_unknowns;
    });
    collars_ = std::make_unique<RemoteEntries<Real>>(parts_, wanted);
    factorise_coarse();
  }

  void restricted(const Vector& r, Vector& z) const override {
    solve_locally(r, {}, [&](int slot, Local& local) { local.cycle->write_solution(discretisation_.space().part(z, slot)); });
    discretisation_.average_interfaces(z);
  }

  void sum(const Vector& r, Vector& z, const Selection& selection) const override {
    const auto solved = [&](int slot) { return selection.empty() || selection[slot]; };
    std::vector<Terms> solutions(parts_.slots());
    solve_locally(r, selection, [&](int slot, Local& local) {
      local.cycle->find_increments(solved(slot));
      for_each_exchanged(slot, [](Real& mine, Real& message) { message = mine; });
      if (solved(slot)) solutions[slot].values = local.coarse;
    });
    collars_->add_to([&](int slot) { return local_[slot].cycle->right_hand_sides(); });
    const std::vector<double> total = reproducible_sum(parts_.comm(), coarse_size_, solutions);
    for_each([&](int slot, Local& local) {
      for (const auto& [entry, unknown] : std::span(local.corners).first(local.own_corners)) {
        local.cycle->right_hand_sides()[entry] = static_cast<Real>(total[unknown] - (solved(slot) ? local.coarse[unknown] : 0));
      }
      local.cycle->collect(solved(slot), discretisation_.space().part(z, slot));
    });
    discretisation_.space().keep_owned(z, z);  // the copies differ by rounding
    discretisation_.sum_copies(z);
  }

  std::vector<Support> supports() const override {
    std::vector<Support> list;
    for (int slot = 0; slot < parts_.slots(); ++slot) {
      const int subdomain = parts_.subdomain(slot);
      list.push_back({subdomain, folded_ ? std::vector<Index>() : parts_.mesh().widen(parts_.cells(subdomain))});
    }
    return list;
  }

 private:
  struct Local {
    std::unique_ptr<StencilCycle<Real>> cycle;
    /// For each peer, where its message goes: (first entry, nodes), at a stride of `lanes`.
    std::map<int, std::vector<std::pair<Index, Index>>> runs;
    /// (entry of level 0, coarse unknown); the first ones are of the own cells.
    std::vector<std::pair<Index, Index>> corners;
    Index own_corners = 0;
    /// Unless folded: the coarse unknowns inside the widened subdomain, and their factor.
    std::vector<Index> inside;
    std::unique_ptr<Cholesky> factor;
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
      local.cycle->layout().for_each_remote_node(false, [&](int peer, Index theirs, std::span<const Index> nodes, Index mine) {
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

  void factorise_coarse() {
    std::optional<CoarseSystem> system;
    parts_.comm().together([&] {
      const CpuTimer timer(statistics_.replicated.setup_cpu_seconds);
      system.emplace(discretisation_);
      statistics_.replicated.local_unknowns = coarse_size_ = system->matrix.rows();
      if (folded_) whole_factor_ = std::make_unique<Cholesky>(system->matrix);
    });
    build_each([&](int slot, Local& local) {
      const StencilLayout& layout = local.cycle->layout();
      const CoarseMesh& mesh = parts_.mesh();
      for (const auto& [entry, vertex] : layout.corners) {
        const Index unknown = system->unknown_of_vertex[vertex];
        if (unknown == no_index) continue;
        local.corners.emplace_back(entry, unknown);
        if (entry < layout.collar_start()) coarse_terms_[slot].indices.push_back(unknown);
      }
      local.own_corners = count(coarse_terms_[slot].indices);
      coarse_terms_[slot].values.resize(local.own_corners);
      if (folded_) return;
      const Region widened(mesh, mesh.widen(layout.cells));
      for (const auto& corner : layout.corners) {
        const Index unknown = system->unknown_of_vertex[corner.second];
        if (unknown != no_index && widened.surrounds(corner.second)) local.inside.push_back(unknown);
      }
      sort_unique(local.inside);
      local.factor = std::make_unique<Cholesky>(system->matrix.principal_submatrix(local.inside));
    });
  }

  template <class Finish>
  void solve_locally(const Vector& r, const Selection& selection, const Finish& finish) const {
    const VectorSpace& space = discretisation_.space();
    for_each([&](int slot, Local& local) {
      local.cycle->restrict_globally(space.part(r, slot), space.owner_bits(slot));
      for (Index c = 0; c < local.own_corners; ++c) coarse_terms_[slot].values[c] = local.cycle->right_hand_sides()[local.corners[c].first];
    });
    collars_->fetch([&](int slot) { return local_[slot].cycle->right_hand_sides(); });
    const std::vector<double> coarse_residual = reproducible_sum(parts_.comm(), coarse_size_, coarse_terms_);
    for_each([&](int slot, Local& local) {
      if (selection.empty() || selection[slot]) {
        for_each_exchanged(slot, [](Real& mine, Real& message) { mine = message; });
        local.cycle->descend();
        solve_coarse(local, coarse_residual, coarse_terms_[slot]);
        local.cycle->ascend();
      }
      finish(slot, local);
    });
  }

  void solve_coarse(Local& local, const std::vector<double>& global_residual, const Terms& own_share) const {
    std::vector<double>& values = local.coarse = global_residual;
    for (Index c = 0; c < local.own_corners; ++c) values[own_share.indices[c]] -= own_share.values[c];
    for (const auto& [entry, unknown] : local.corners) values[unknown] += local.cycle->right_hand_sides()[entry];
    if (folded_) {
      whole_factor_->solve(values.data(), values.data());
    } else {
      local.factor->solve_on(local.inside, values);
    }
    for (double& value : values) value *= coarse_factor_;
    for (const auto& [entry, unknown] : local.corners) local.cycle->coarse_solution(entry) = static_cast<Real>(values[unknown]);
  }

  const LatticeDiscretisation& discretisation_;
  const Decomposition& parts_;
  Statistics& statistics_;
  bool folded_;
  StencilLevels levels_;
  mutable std::vector<Local> local_;
  mutable std::vector<Terms> coarse_terms_;
  std::unique_ptr<RemoteEntries<Real>> collars_;
  Index coarse_size_ = 0;
  /// Undoes the scaling of the levels.
  double coarse_factor_ = 1;
  std::unique_ptr<Cholesky> whole_factor_;
};

}  // namespace

bool suits_stencils(const Options& options) {
  const std::string& smoother = options.text("smoother");
  return options.text("local-solver") == "multigrid" && options.text("closure") == "hanging" &&
         (smoother == "auto" || smoother == "chebyshev") && options.integer("coarsest-size") == 0;
}

bool uses_single_precision(const Options& options) {
  const std::string& precision = options.text("precision");
  return suits_stencils(options) && (precision == "single" || (precision == "auto" && options.text("combine") == "restricted"));
}

std::unique_ptr<LocalSpaces> stencil_overlap_spaces(const Setup& setup) {
  const auto* lattices = dynamic_cast<const LatticeDiscretisation*>(&setup.discretisation);
  if (lattices == nullptr) return nullptr;
  setup.statistics.figures["stencil_path"] = 1;
  if (uses_single_precision(setup.options)) return std::make_unique<StencilOverlap<float>>(setup, *lattices);
  return std::make_unique<StencilOverlap<double>>(setup, *lattices);
}

}  // namespace schwarzbench
