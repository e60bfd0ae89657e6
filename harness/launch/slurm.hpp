#pragma once

#include <map>
#include <string>

#include "harness/launch/site.hpp"
#include "harness/store/store.hpp"

// A batch is one job array: slurm/NAME.json lists its runs, and slurm/NAME.sbatch is its script. The files are written
// before sbatch is called and the job has the same name, so squeue alone tells what is queued, whenever a crash comes.

namespace schwarzbench {

/// This folder's jobs in the queue.
struct Queue {
  /// Asks squeue only if the folder has batches. A failed squeue is an error, never an empty queue.
  explicit Queue(const std::filesystem::path& folder);

  /// By run id: whether it is running, or else pending.
  std::map<std::string, bool> runs;
  std::vector<std::string> array_jobs;
  std::vector<std::string> report_jobs;
};

/// Queues the runs that are neither done nor queued, in arrays of one resource shape, and a report after them.
void submit_runs(const Store& store, const Site& site);
/// Prints the scripts that submit_runs would use.
void print_scripts(const std::filesystem::path& folder, const Manifest& manifest, const Site& site);
void wait_for_jobs(const Store& store);
void cancel_jobs(const Store& store);
/// Prints the counts, and each failure. Returns whether every run has converged.
bool print_status(const Store& store, bool every_run);

/// The body of one task of an array. Returns whether its run converged.
bool run_task(const std::filesystem::path& folder, const std::string& batch, int index);

}  // namespace schwarzbench
