#pragma once

#include <string>

#include "harness/launch/site.hpp"
#include "harness/store/store.hpp"

// A batch is one job array: slurm/NAME.json lists its runs, and slurm/NAME.sbatch is its script. The files are written
// before sbatch is called and the job has the same name, so squeue alone tells what is queued, whenever a crash comes.

namespace schwarzbench {

/// Queues the runs that are neither done nor queued, in arrays of one resource shape, and a report after them.
void submit_runs(const Store& store, const Site& site);
/// Prints the scripts that submit_runs would use, and what they ask for in all. Returns whether the site would take
/// every run.
bool print_scripts(const std::filesystem::path& folder, const Manifest& manifest, const Site& site);
void wait_for_jobs(const Store& store);
void cancel_jobs(const Store& store);

/// The body of one task of an array. Returns whether its run converged.
bool run_task(const std::filesystem::path& folder, const std::string& batch, int index);

/// Prints the counts, each failure with its cause, and why jobs are pending. Returns whether every run has converged.
bool print_status(const Store& store, bool every_run);

}  // namespace schwarzbench
