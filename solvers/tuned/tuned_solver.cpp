#include "solvers/tuned/tuned_solver.hpp"

#include "kernels/base/errors.hpp"
#include "solvers/coarse/amg.hpp"
#include "solvers/local/v_cycle.hpp"
#include "solvers/tuned/global_cycle.hpp"

namespace schwarzbench {

namespace {

using Cycle = Strategy::Cycle;
using Smoother = LocalSolverSettings::Smoother;

/// The levels above the hand-over, and the solve that they share there.
class SharedCycle {
 public:
  SharedCycle(const Communicator& comm, std::unique_ptr<SharedHierarchy> hierarchy, const CoarseSettings& settings,
              Statistics& statistics)
      : hierarchy_(std::move(hierarchy)), solver_(comm, hierarchy_->bottom_shares(), settings, statistics) {}

  bool uses_amg() const { return solver_.uses_amg(); }

  void apply(const Vector& r, Vector& z) const {
    hierarchy_->load(r, z);
    run_cycles(
        *hierarchy_, [&](int slot) { return solver_.values(slot); }, [&] { solver_.solve(); });
    hierarchy_->keep_restricted(z);
  }

 private:
  std::unique_ptr<SharedHierarchy> hierarchy_;
  CoarseSolver solver_;
};

class TunedSolver final : public Preconditioner {
 public:
  TunedSolver(const Setup& setup, StrategyLimits limits, bool single_precision)
      : a_(setup.discretisation),
        statistics_(setup.statistics),
        local_(setup.options),
        coarse_(CoarseSettings::from(setup.options)),
        single_precision_(single_precision),
        chooser_(a_, limits) {
    take_up(chooser_.first());
  }

  void apply(const Vector& r, Vector& z) const override { cycle_->apply(r, z); }

  bool adapt(const Progress& progress) override {
    const std::optional<Strategy> next = chooser_.after(strategy_, progress.iterations, progress.iterations_left);
    if (next) take_up(*next);
    return next.has_value();
  }

  bool mirrors_error() const override {
    return strategy_.cycle != Cycle::global_lines && chooser_.is_textbook_case(cycle_->uses_amg());
  }

 private:
  void take_up(const Strategy& strategy) {
    cycle_.reset();  // its memory first
    statistics_.figures.clear();
    strategy_ = strategy;
    cycle_ = build(strategy);
    describe(strategy);
  }

  /// The global cycle smooths as stencils do.
  Relaxation relaxation(const Strategy& strategy) const {
    return strategy.cycle == Cycle::weak_overlap ? a_.relaxation().value_or(Relaxation::chebyshev)
                                                 : Relaxation::chebyshev;
  }

  int sweeps(const Strategy& strategy) const {
    if (relaxation(strategy) == Relaxation::gauss_seidel) return local_.sweeps(Smoother::gauss_seidel);
    return local_.smoothing_steps > 0 || strategy.degree == 0 ? local_.sweeps(Smoother::chebyshev) : strategy.degree;
  }

  /// Where the coarse problem is a large part of the work, BoomerAMG must be cheap, and elsewhere accurate.
  CoarseSettings coarse_settings(int handover) const {
    CoarseSettings settings = coarse_;
    const double share = chooser_.survey().level_shares[handover];
    if (share > 0.05) settings.cycles = 1;
    if (share > 0.5) settings.aggressive_levels = 1;
    return settings;
  }

  std::unique_ptr<SharedCycle> build(const Strategy& strategy) {
    const CoarseSettings coarse = coarse_settings(strategy.handover);
    std::unique_ptr<SharedHierarchy> hierarchy;
    if (strategy.cycle == Cycle::weak_overlap && strategy.handover < a_.levels()) {
      hierarchy = a_.shared_hierarchy(strategy.handover, {sweeps(strategy), single_precision_}, statistics_.subdomains);
      statistics_.figures["stencil_path"] = relaxation(strategy) == Relaxation::chebyshev ? 1 : 0;
    } else {
      statistics_.subdomains.clear();  // no subdomain has work of its own
      hierarchy = global_hierarchy(
          a_, strategy.handover,
          {level_smoothers().at(strategy.cycle == Cycle::global_lines ? "lines" : "chebyshev"), sweeps(strategy)},
          coarse.method, statistics_);
    }
    return std::make_unique<SharedCycle>(a_.comm(), std::move(hierarchy), coarse, statistics_);
  }

  void describe(const Strategy& strategy) {
    const char* solver = cycle_->uses_amg() ? "BoomerAMG" : "CHOLMOD";
    const bool alone = strategy.handover == a_.levels();
    const bool lines = !alone && strategy.cycle == Cycle::global_lines;
    statistics_.figures["handover_level"] = strategy.handover;
    statistics_.figures["line_smoother"] = lines ? 1 : 0;
    statistics_.figures["coarse_solver_alone"] = alone ? 1 : 0;
    const std::string smoother = relaxation(strategy) == Relaxation::gauss_seidel
                                     ? "Gauss-Seidel"
                                     : fmt::format("Chebyshev of degree {}", sweeps(strategy));
    const std::string how =
        alone ? fmt::format("hand-over on the finest level, {}, so the solver is {} and no Schwarz method",
                            strategy.handover, solver)
              : fmt::format("{}, a {}smoother ({}), hand-over to {} on level {}",
                            strategy.cycle == Cycle::weak_overlap ? "weak overlap" : "one global cycle",
                            lines ? "line " : "point ", smoother, solver, strategy.handover);
    statistics_.choice = fmt::format("{}; because {}", how, strategy.why);
    const bool hard = strategy.handover > 0 || strategy.cycle != Cycle::weak_overlap;
    if (!has_hypre() && hard && statistics_.notices.empty() &&
        (chooser_.highest_handover() < a_.levels() || a_.unknowns() > 100000)) {
      statistics_.notices.emplace_back(
          "this program was built without hypre, so CHOLMOD solves the coarse problem on one rank and limits the "
          "hand-over level; a "
          "build with hypre would be faster here");
    }
  }

  const Discretisation& a_;
  Statistics& statistics_;
  LocalSolverSettings local_;
  CoarseSettings coarse_;
  bool single_precision_;
  StrategyChooser chooser_;
  Strategy strategy_;
  std::unique_ptr<SharedCycle> cycle_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_tuned_solver(const Setup& setup, StrategyLimits limits, bool single_precision) {
  return std::make_unique<TunedSolver>(setup, limits, single_precision);
}

}  // namespace schwarzbench
