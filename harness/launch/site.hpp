#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "harness/config/config.hpp"
#include "harness/system/process.hpp"
#include "harness/text/json.hpp"

namespace schwarzbench {

/// A cluster, as its site file describes it.
struct Site {
  explicit Site(const Config& file);

  struct Job {
    std::string name;
    int ranks = 1;
    int threads = 1;
    /// Zero for the site's time.
    double seconds = 0;
    /// The estimate for all ranks; zero to leave memory to the site.
    double bytes = 0;
    /// Zero if it is no array.
    int array_size = 0;
    /// A line of shell.
    std::string command;
    /// Zero for as many as fit.
    int ranks_per_node = 0;
  };
  /// The template, filled in.
  std::string script(const Job& job) const;
  /// Rejects a job that the site cannot run.
  int nodes_for(const Job& job) const;
  /// The time that a job asks for.
  double seconds_for(const Job& job) const {
    return job.seconds > 0 ? 60 * (std::ceil(job.seconds / 60) + 2) : seconds;
  }
  /// What a task needs to start a job's ranks. It makes the command itself, once the site's modules are loaded.
  Json launch_plan(const Job& job) const;
  /// That command, without the program.
  static Command launch(const Json& plan);

  std::string account;
  std::string partition;
  int cores_per_node;
  /// In bytes; zero if not given.
  double memory_per_node = 0;
  double seconds;
  std::vector<std::string> modules;
  std::vector<std::string> launcher;
  std::string mpi;
  /// Zero to ask Slurm.
  int max_array_size = 0;
  int max_running = 0;
  bool exclusive = false;
  /// Whether a hardware thread may count as a core.
  bool hyperthreads = false;
  std::vector<std::string> sbatch_options;
  /// Lines of shell, the one thing here that is code.
  std::vector<std::string> setup;
  std::string job_template;
};

/// How a job's output starts a line about a module or a `setup` line that has failed.
inline constexpr const char* setup_failure_mark = "schwarzbench set-up: ";

}  // namespace schwarzbench
