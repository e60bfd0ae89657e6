#include "solvers/schwarz/schwarz.hpp"

#include <numeric>

namespace schwarzbench {

Schwarz::Schwarz(const Setup& setup, Parts parts) : discretisation_(setup.discretisation), parts_(std::move(parts)) {
  const std::string& combine = setup.options.text("combine");
  if (combine == "balanced" && parts_.folded)
    parts_.coarse = std::make_unique<NestedCoarseSpace>(discretisation_, setup.statistics);
  const Correction coarse = [this](const Vector& r, Vector& z) { parts_.coarse->correct(r, z); };
  if (parts_.coarse) stages_.push_back(coarse);
  if (combine == "restricted") {
    stages_.emplace_back([this](const Vector& r, Vector& z) { parts_.local->restricted(r, z); });
  } else if (combine == "multiplicative") {
    colour(setup);
    for (Index visit = 0; visit < 2 * count(colours_); ++visit) {
      const Index c = std::min(visit, 2 * count(colours_) - 1 - visit);
      stages_.emplace_back([this, c](const Vector& r, Vector& z) { parts_.local->sum(r, z, colours_[c]); });
    }
  } else {
    stages_.emplace_back([this](const Vector& r, Vector& z) { parts_.local->sum(r, z, {}); });
  }
  if (parts_.coarse && (combine == "multiplicative" || combine == "balanced")) stages_.push_back(coarse);
  additive_ = combine == "additive";
  if (stages_.size() > 1) correction_ = discretisation_.space().zeros();
  if (stages_.size() > 1 && !additive_) residual_ = discretisation_.space().zeros();
}

// Subspaces of one colour share no coarse cell, so they are A-orthogonal and their sum is again a projection.
void Schwarz::colour(const Setup& setup) {
  const std::vector<LocalSpaces::Support> mine = parts_.local->supports();
  std::vector<Index> flat;
  for (const LocalSpaces::Support& support : mine) {
    flat.insert(flat.end(), {support.order, count(support.cells)});
    flat.insert(flat.end(), support.cells.begin(), support.cells.end());
  }
  flat = discretisation_.comm().gather(flat);
  std::map<Index, std::span<const Index>> all;
  for (std::size_t at = 0; at < flat.size(); at += 2 + flat[at + 1])
    all[flat[at]] = std::span(flat).subspan(at + 2, flat[at + 1]);

  std::vector<std::vector<int>> colours_in_cell(discretisation_.mesh().cell_count());
  std::map<Index, int> colour_of;
  int used = 0;
  for (const auto& [order, cells] : all) {
    std::vector<bool> taken(used + 1, cells.empty());
    for (const Index cell : cells) {
      for (const int c : colours_in_cell[cell]) taken[c] = true;
    }
    taken[used] = false;
    const auto chosen =
        static_cast<int>(parts_.keep_order ? taken.rend() - std::find(taken.rbegin(), taken.rend(), true)
                                           : std::find(taken.begin(), taken.end(), false) - taken.begin());
    for (const Index cell : cells) colours_in_cell[cell].push_back(chosen);
    colour_of[order] = chosen;
    used = std::max(used, chosen + 1);
  }
  colours_.assign(used, LocalSpaces::Selection(mine.size()));
  for (std::size_t i = 0; i < mine.size(); ++i) colours_[colour_of[mine[i].order]][i] = true;
  setup.statistics.figures["colours"] = used;
}

void Schwarz::apply(const Vector& r, Vector& z) const {
  stages_[0](r, z);
  for (std::size_t stage = 1; stage < stages_.size(); ++stage) {
    if (!additive_) discretisation_.residual(r, z, residual_);
    stages_[stage](additive_ ? r : residual_, correction_);
    discretisation_.space().add(z, 1, correction_);
  }
}

void Schwarz::apply_symmetric(const Vector& r, Vector& z) const {
  parts_.local->sum(r, z, {});
  if (!parts_.coarse) return;
  parts_.coarse->correct(r, correction_);
  discretisation_.space().add(z, 1, correction_);
}

Plugin schwarz_plugin(std::string name, std::string summary, std::vector<Option> options,
                      const std::function<Schwarz::Parts(const Setup&)>& parts, double overlap_factor) {
  options.push_back(Option::choice(
      "combine", {"additive", "multiplicative", "balanced", "restricted"},
      "the sum; symmetric sweeps by colours; coarse, local, coarse; or each solution kept on its own subdomain"));
  for (Option& option : local_solver_options()) options.push_back(std::move(option));
  return {.name = std::move(name),
          .summary = std::move(summary),
          .options = std::move(options),
          .traits =
              [](const Options& chosen) {
                return Traits{.symmetric = chosen.text("combine") != "restricted",
                              .linear = chosen.text("local-solver") != "ic-cg"};
              },
          .build = [parts](const Setup& setup) { return std::make_unique<Schwarz>(setup, parts(setup)); },
          .bytes_per_unknown =
              [overlap_factor](const Options& chosen, const ProblemSize& size) {
                return overlap_factor *
                       (150 + local_solver_bytes(chosen, size.dim, overlap_factor * size.unknowns / size.subdomains));
              }};
}

Schwarz::Parts with_coarse_option(const Setup& setup, std::unique_ptr<LocalSpaces> local) {
  Schwarz::Parts parts{.local = std::move(local), .folded = setup.options.text("coarse") == "folded"};
  if (setup.options.text("coarse") == "separate")
    parts.coarse = std::make_unique<NestedCoarseSpace>(setup.discretisation, setup.statistics);
  return parts;
}

}  // namespace schwarzbench
