#pragma once

#include <map>
#include <string>
#include <vector>

#include "harness/config/config.hpp"

namespace schwarzbench {

inline constexpr std::size_t sweep_run_limit = 100000;

/// One point of a study.
struct PlannedRun {  // NOLINT(bugprone-exception-escape): Json's destructor allocates
  /// The hash of `job`, and the name of its record.
  std::string id;
  std::string study;
  /// The values of the axes, and the variant.
  Json coordinates;
  /// What decides the result: case, ranks, threads, warm-ups, repeats, and the hashes of the plug-ins.
  Json job;
  /// In seconds; zero for none.
  double time_limit = 0;
  double elements = 0;
  double unknowns = 0;
  double bytes = 0;
  /// The sizes are lower bounds.
  bool adaptive = false;
  /// Not left out by --quick.
  bool selected = true;

  /// A coordinate, or else an input of that name; null if there is neither.
  const Json* value_of(const std::string& key) const;
};

/// A sweep file, checked as a whole and expanded.
struct Sweep {
  Sweep(const Config& file, bool quick, const std::vector<std::filesystem::path>& more_plugins = {});

  /// What a result folder keeps of it: the runs, smallest first, and the tables and plots with their runs.
  Json manifest() const;

  std::string title;
  std::string description;
  std::vector<std::filesystem::path> plugins;
  /// In the order of the file. Studies may share a run.
  std::vector<PlannedRun> runs;
  /// By study: "", "strong" or "weak".
  std::vector<std::pair<std::string, std::string>> studies;
  /// The files that the runs read, by their names inside the result folder.
  std::map<std::string, std::filesystem::path> inputs;
  Json tables = Json::array();
  Json plots = Json::array();
};

/// A filter on runs: a table of keys, each with a value or a list of values.
class Where {
 public:
  /// Rejects a key that none of the runs has. A null table accepts all.
  Where(const Config* table, const std::vector<const PlannedRun*>& runs);
  bool operator()(const PlannedRun& run) const;
  bool constrains(const std::string& key) const;

 private:
  std::vector<std::pair<std::string, std::vector<Json>>> terms_;
};

/// "key=value key=value"
std::string describe_coordinates(const Json& coordinates);
/// The study and the coordinates of a run in a manifest.
std::string run_name(const Json& run);

}  // namespace schwarzbench
