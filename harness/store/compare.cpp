#include "harness/store/store.hpp"

#include <set>

#include "harness/record/provenance.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

/// The ratio of the medians if the change is real, and otherwise one. With fewer than three samples the noise is
/// unknown, and is taken to be half the time.
double real_change(const Json& before, const Json& after, double threshold) {
  constexpr double timer_noise = 0.02;
  const std::vector<double> a = before["samples"]["total"];
  const std::vector<double> b = after["samples"]["total"];
  const double old_time = before["seconds"]["total"];
  const double new_time = after["seconds"]["total"];
  const bool apart = *std::ranges::min_element(b) > *std::ranges::max_element(a) ||
                     *std::ranges::max_element(b) < *std::ranges::min_element(a);
  const double factor = 1 + (std::min(a.size(), b.size()) < 3 ? std::max(threshold, 0.5) : threshold);
  const bool large = std::max(old_time, new_time) > factor * std::min(old_time, new_time) &&
                     std::abs(new_time - old_time) > timer_noise;
  return apart && large ? new_time / old_time : 1;
}

/// Results that should not move, with the relative change that Lanczos, the Krylov tolerance or rounding may give them.
std::vector<std::string> changed_results(const Json& before, const Json& after) {
  struct Result {
    const char* name;
    const char* words;
    double noise;
  };
  std::vector<std::string> changes;
  for (const auto& [name, words, noise] : {Result{"spectrum.condition", "condition number", 2e-3},
                                           {"spectrum.effective_condition", "effective condition number", 2e-3},
                                           {"error.l2", "L2 error", 1e-2},
                                           {"error.h1", "H1 error", 1e-2}}) {
    const std::optional<double> a = record_number(before, name);
    const std::optional<double> b = record_number(after, name);
    if (a && b && std::abs(*a - *b) > noise * std::max(*a, *b) + 1e-13)
      changes.push_back(fmt::format("{} {:.5g} -> {:.5g}", words, *a, *b));
  }
  return changes;
}

/// The ratio of the peaks if it is more than the allocator and the libraries make of the same run, and otherwise one.
double memory_change(double before, double after, double threshold) {
  return std::max(before, after) > (1 + threshold) * std::min(before, after) && std::abs(after - before) > 1e7
             ? after / before
             : 1;
}

}  // namespace

bool compare_results(const Store& before, const Store& after, double threshold, std::ostream& out) {
  std::map<std::string, std::string> id_at;
  for (const PlannedRun& run : after.runs()) id_at[run.name()] = run.id;
  std::set<std::string> origins;
  int compared = 0;
  int worse = 0;
  for (const PlannedRun& run : before.runs()) {
    const std::string place = run.name();
    const std::optional<Json> a = before.record(run.id);
    // A changed default changes the id, so the same point of the same study counts too.
    const std::optional<Json> b = after.record(id_at.contains(place) ? id_at[place] : run.id);
    if (!a) continue;
    const auto complain = [&](const std::string& what) {
      out << fmt::format("{}: {}\n", place, what);
      ++worse;
    };
    if (!b) {
      complain("missing from the second folder");
      continue;
    }
    ++compared;
    if ((*a)["status"] != (*b)["status"])
      complain(fmt::format("{} -> {}", label_of((*a)["status"]), label_of((*b)["status"])));
    if ((*a)["status"] == "failed" || (*b)["status"] == "failed") continue;
    origins.insert({origin_of((*a)["provenance"]), origin_of((*b)["provenance"])});
    if ((*a)["iterations"] != (*b)["iterations"])
      complain(fmt::format("iterations {} -> {}", label_of((*a)["iterations"]), label_of((*b)["iterations"])));
    for (const std::string& change : changed_results(*a, *b)) complain(change);
    const double old_peak = record_number(*a, "memory.peak_rank_bytes").value_or(0);
    const double new_peak = record_number(*b, "memory.peak_rank_bytes").value_or(0);
    const std::string peaks = fmt::format("memory {} -> {} a rank", format_bytes(old_peak), format_bytes(new_peak));
    if (memory_change(old_peak, new_peak, threshold) > 1) complain(peaks);
    if (memory_change(old_peak, new_peak, threshold) < 1) out << fmt::format("{}: {}\n", place, peaks);
    if ((*a)["provenance"].value("oversubscribed", false) || (*b)["provenance"].value("oversubscribed", false))
      continue;
    const double ratio = real_change(*a, *b, threshold);
    const std::string times = fmt::format("{:.3g} s -> {:.3g} s", (*a)["seconds"]["total"].get<double>(),
                                          (*b)["seconds"]["total"].get<double>());
    if (ratio > 1) complain(fmt::format("{:.2f} times slower, {}", ratio, times));
    if (ratio < 1) out << fmt::format("{}: {:.2f} times faster, {}\n", place, 1 / ratio, times);
  }
  if (compared == 0) reject("the two folders have no run in common");
  if (origins.size() > 1) out << "The records come from:\n  " << join({origins.begin(), origins.end()}, "\n  ") << "\n";
  out << fmt::format("{} runs compared, {} changes that need a look\n", compared, worse);
  return worse == 0;
}

}  // namespace schwarzbench
