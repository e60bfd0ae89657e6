#include <numbers>

#include "kernels/linalg/cholesky.hpp"
#include "solvers/local/level_hierarchy.hpp"
#include "solvers/local/local_solver.hpp"

namespace schwarzbench {
namespace {

/// A symmetric V-cycle that smooths only where a level is refined.
class Multigrid final : public LocalSolver {
 public:
  Multigrid(const Options& options, LocalSystem system)
      : correction_(system.levels.size()),
        hierarchy_(std::move(system.matrix), system.levels, std::move(system.interpolation),
                   options.integer("coarsest-size")),
        coarsest_(hierarchy_.coarsest()) {
    const bool chebyshev = options.text("smoother") == "chebyshev";
    simultaneous_ = chebyshev || options.text("smoother") == "jacobi";
    const int sweeps = smoothing_steps(options, chebyshev);
    steps_ = chebyshev ? chebyshev_steps(sweeps) : std::vector<double>(sweeps, simultaneous_ ? 0.5 : 1);
    for (const LevelHierarchy::Level& level : hierarchy_.levels()) {
      Work& work = work_.emplace_back(Work{level.inverse_diagonal, level.inverse_diagonal, level.inverse_diagonal});
      for (Index i = 0; chebyshev && i < count(level.rows); ++i) {
        double sum = 0;
        for (Index k = 0; k < level.rows[i].size; ++k) sum += std::abs(level.rows[i].values[k]);
        work.inverse[i] = 1 / sum;
      }
    }
  }

  void solve(double* values) const override {
    const auto& levels = hierarchy_.levels();
    for (Index l = count(levels) - 1; l >= 0; --l) {
      const LevelHierarchy::Level& level = levels[l];
      Work& work = work_[l];
      for (Index i = 0; i < count(level.active); ++i) work.right[i] = values[level.active[i]];
      for (const double step : steps_) smooth(level, work, step, true, correction_.data());
      for (Index i = 0; i < count(level.active); ++i) {
        work.smoothed[i] = std::exchange(correction_[level.active[i]], 0);
        level.rows[i].add_to(-work.smoothed[i], values);
      }
      hierarchy_.restrict_from(level, values);
    }
    coarsest_.solve(values, values);
    for (Index l = 0; l < count(levels); ++l) {
      const LevelHierarchy::Level& level = levels[l];
      hierarchy_.interpolate_to(level, values);
      for (Index i = 0; i < count(level.active); ++i) values[level.active[i]] += work_[l].smoothed[i];
      for (const double step : steps_) smooth(level, work_[l], step, false, values);
    }
  }

 private:
  /// One value for each active unknown of a level.
  struct Work {
    std::vector<double> inverse;
    std::vector<double> right;
    std::vector<double> smoothed;
  };

  void smooth(const LevelHierarchy::Level& level, const Work& work, double step, bool forward, double* u) const {
    const Index size = count(level.active);
    const auto update = [&](Index i) { return step * work.inverse[i] * (work.right[i] - level.rows[i].dot(u)); };
    if (simultaneous_) {
      updates_.resize(size);
      for (Index i = 0; i < size; ++i) updates_[i] = update(i);
      for (Index i = 0; i < size; ++i) u[level.active[i]] += updates_[i];
    } else if (forward) {
      for (Index i = 0; i < size; ++i) u[level.active[i]] += update(i);
    } else {
      for (Index i = size - 1; i >= 0; --i) u[level.active[i]] += update(i);
    }
  }

  /// Zero between levels.
  mutable std::vector<double> correction_;
  LevelHierarchy hierarchy_;
  Cholesky coarsest_;
  bool simultaneous_;
  std::vector<double> steps_;
  mutable std::vector<Work> work_;
  mutable std::vector<double> updates_;
};

}  // namespace

std::vector<double> chebyshev_steps(int degree) {
  // The l1 diagonal puts the spectrum in (0, 1]; the coarser levels deal with what lies below `low`.
  const double low = 1.0 / (3 + 2 * degree);
  std::vector<double> steps;
  steps.reserve(degree);
  for (int k = 0; k < degree; ++k)
    steps.push_back(2 / (1 + low + (1 - low) * std::cos(std::numbers::pi * (k + 0.5) / degree)));
  return steps;
}

int smoothing_steps(const Options& options, bool chebyshev) {
  const int given = options.integer("smoothing-steps");
  return given > 0 ? given : chebyshev ? 2 : 1;
}

std::unique_ptr<LocalSolver> make_multigrid(const Options& options, LocalSystem system) {
  return std::make_unique<Multigrid>(options, std::move(system));
}

}  // namespace schwarzbench
