#pragma once

#include <optional>
#include <string>

#include "solvers/tuned/survey.hpp"

namespace schwarzbench {

/// How the tuned solver works on one problem.
struct Strategy {
  enum class Cycle {
    /// Independent cycles with collars, around one shared solve.
    weak_overlap,
    /// One cycle for the whole domain: see global_cycle.hpp.
    global_points,
    global_lines
  };

  /// At the finest level there is no cycle, only the coarse solver.
  int handover = 0;
  Cycle cycle = Cycle::weak_overlap;
  /// Of the Chebyshev smoother, or zero for the usual one.
  int degree = 0;
  std::string why{};
};

/// What the user has fixed.
struct StrategyLimits {
  std::optional<int> handover;
  /// Whether to smooth along lines.
  std::optional<bool> lines;
};

/// Chooses from the coefficient and the cells alone, and corrects itself from the iterations. Costs are counted in
/// iterations and not timed, so the choice is the same on any machine and ranks.
class StrategyChooser {
 public:
  /// Collective.
  StrategyChooser(const Discretisation& discretisation, StrategyLimits limits);

  Strategy first() const;
  /// A stronger one, if it should be done sooner than the iterations that are left.
  std::optional<Strategy> after(const Strategy& current, int iterations, double iterations_left) const;

  /// Whether a cycle is known to reduce every part of the error alike: the coarse mesh resolves all the data, and
  /// BoomerAMG, if it is used, meets no jumps.
  bool is_textbook_case(bool by_amg) const;

  const Survey& survey() const { return survey_; }
  /// Below the finest level only in a build without hypre, where CHOLMOD must do.
  int highest_handover() const { return highest_; }

 private:
  int cheap_handover() const;
  void choose_smoother(Strategy& strategy) const;

  /// On a locally refined mesh, a global cycle would visit all nodes on each of many levels.
  bool uniform_;
  bool has_weak_overlap_;
  int finest_;
  StrategyLimits limits_;
  Survey survey_;
  int highest_;
};

}  // namespace schwarzbench
