#pragma once

#include <string>
#include <vector>

#include "harness/config/config.hpp"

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
  };
  /// The template, filled in.
  std::string script(const Job& job) const;
  int nodes_for(const Job& job) const;
  /// The words before the program that start a job's ranks.
  std::vector<std::string> launch_words(int ranks, int threads) const;

  std::string account;
  std::string partition;
  int cores_per_node;
  /// In bytes; zero if not given.
  double memory_per_node = 0;
  std::string time;
  std::vector<std::string> modules;
  std::vector<std::string> launcher;
  std::string mpi;
  /// Zero to ask Slurm.
  int max_array_size = 0;
  int max_running = 0;
  bool exclusive = false;
  std::vector<std::string> sbatch_options;
  /// Lines of shell, the one thing here that is code.
  std::vector<std::string> setup;
  std::string job_template;
};

}  // namespace schwarzbench
