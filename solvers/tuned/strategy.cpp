#include "solvers/tuned/strategy.hpp"

#include <algorithm>

#include "kernels/base/errors.hpp"
#include "solvers/coarse/amg.hpp"

namespace schwarzbench {

namespace {

using Cycle = Strategy::Cycle;

/// Linear interpolation loses a factor of the contrast within a cell in the condition number, at worst. Up to this
/// much, that costs fewer iterations than a higher hand-over would.
constexpr double resolved_contrast = 10;
/// A solve by BoomerAMG on a hard problem takes about as long as this many geometric iterations.
constexpr double algebraic_cost = 200;
/// On the finest level it coarsens aggressively, and costs half of that.
constexpr double finest_cost = algebraic_cost / 2;
/// A hand-over is cheap if BoomerAMG there has no more to do than a cycle's set-up and its usual iterations.
constexpr double restart_cost = 15;
/// The share of poor cells that is worth another smoother. Fewer give only a few slow modes, which CG removes.
constexpr double many_cells = 0.25;
/// Too few to show a rate.
constexpr int fewest_iterations = 3;

/// Lines are dearer than points, and the cells that they leave poor still set the rate.
bool lines_mend(const Survey& survey) { return survey.mended_by_lines > 0.75 * survey.poor; }

/// The largest problem that one rank should factorise.
double direct_unknowns(int dim) { return dim == 2 ? 3e5 : 4e4; }

}  // namespace

StrategyChooser::StrategyChooser(const Discretisation& discretisation, StrategyLimits limits)
    : uniform_(discretisation.shape().uniform_levels().has_value()),
      has_weak_overlap_(discretisation.relaxation().has_value()),
      finest_(discretisation.levels()),
      limits_(limits),
      survey_(discretisation),
      highest_(finest_) {
  const auto unknowns = static_cast<double>(discretisation.unknowns());
  while (!has_hypre() && highest_ > 0 &&
         survey_.level_shares[highest_] * unknowns > direct_unknowns(discretisation.mesh().dim()))
    --highest_;
}

bool StrategyChooser::is_textbook_case(bool by_amg) const {
  return std::max(survey_.contrast, survey_.softening) <= resolved_contrast && survey_.dire == 0 &&
         !survey_.varying_lower_order && (!by_amg || survey_.global_contrast <= resolved_contrast);
}

int StrategyChooser::cheap_handover() const {
  int level = 0;
  while (level < highest_ && algebraic_cost * survey_.level_shares[level + 1] <= restart_cost) ++level;
  return level;
}

void StrategyChooser::choose_smoother(Strategy& strategy) const {
  const bool lines = limits_.lines.value_or(lines_mend(survey_));
  strategy.cycle = lines ? Cycle::global_lines : Cycle::global_points;
  // Without lines, only a long polynomial reaches the slow modes. It does so more cheaply than as many steps of CG.
  strategy.degree = lines ? 0 : 6;
}

Strategy StrategyChooser::first() const {
  Strategy strategy{.cycle = has_weak_overlap_ ? Cycle::weak_overlap : Cycle::global_points};
  std::vector<std::string> reasons;
  if (finest_ == 0) return {.why = "the mesh has no coarser level"};
  if (survey_.contrast > resolved_contrast) {
    strategy.handover = cheap_handover();
    // Above the hand-over the smoother alone must bridge the jumps, and the coarse solve is the dearer part.
    strategy.degree = 3;
    reasons.push_back(
        fmt::format("the coefficient varies by a factor of {:.3g} within a coarse cell", survey_.contrast));
  }
  // A lattice has a thousand bad elements where it has one bad cell.
  const bool anisotropic =
      survey_.poor > many_cells || (survey_.dire > 0 && uniform_ && finest_ >= fewest_lattice_levels);
  if (anisotropic)
    reasons.push_back(fmt::format("{:.0f}% of the cells are stretched or anisotropic", std::ceil(100 * survey_.poor)));
  if (!uniform_) {
    if (survey_.dire > many_cells) strategy.handover = highest_;
  } else if (anisotropic || limits_.lines.value_or(false)) {
    choose_smoother(strategy);
  }
  if (limits_.lines.value_or(false)) reasons.emplace_back("lines were asked for");
  if (limits_.handover) {
    strategy.handover = std::min(*limits_.handover, finest_);
    reasons.push_back(fmt::format("level {} was asked for{}", *limits_.handover,
                                  *limits_.handover > finest_ ? ", beyond the finest" : ""));
  }
  strategy.why = reasons.empty() ? "the coarse mesh resolves the coefficient, and its cells are well shaped"
                                 : join(reasons, ", and ");
  return strategy;
}

std::optional<Strategy> StrategyChooser::after(const Strategy& current, int iterations, double iterations_left) const {
  if (current.handover >= finest_ || iterations < fewest_iterations) return std::nullopt;
  Strategy next = current;
  const bool may_rise = !limits_.handover && current.handover < highest_;
  const bool untried_lines = current.cycle != Cycle::global_lines && uniform_ && !limits_.lines && lines_mend(survey_);
  double cost = 2 * restart_cost;
  if (untried_lines) {
    choose_smoother(next);
  } else if (may_rise && current.handover < cheap_handover() && survey_.poor <= many_cells) {
    // A level in between helps only if the trouble is one of resolution.
    next.handover = cheap_handover();
  } else if (may_rise) {
    next.handover = highest_;
    cost = finest_cost;
  } else {
    return std::nullopt;
  }
  // The first rates are often too gloomy, so the fewer iterations there are to judge by, the clearer the gain must be.
  const bool promises_more = iterations_left >= cost * (1 + double(fewest_iterations) / iterations);
  // CG can also sit on one plateau after another, each time seeming to be near the end.
  const bool drags_on = iterations >= finest_cost / 2 && iterations_left >= finest_cost / 10;
  if (!promises_more && !drags_on) return std::nullopt;
  next.why = fmt::format("{}; then {} iterations with the hand-over on level {} were too slow", current.why, iterations,
                         current.handover);
  return next;
}

}  // namespace schwarzbench
