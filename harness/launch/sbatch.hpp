#pragma once

#include "harness/launch/queue.hpp"
#include "harness/launch/site.hpp"

// Handing a job to Slurm, so that it gets what its script says and nothing from the user's shell in its place.

namespace schwarzbench {

std::string new_job_name();
/// A line of shell that starts this program on a folder.
std::string own_command(const std::string& verb, const std::filesystem::path& folder);

/// Rejects a path under which Slurm cannot write its logs.
void check_job_folder(const std::filesystem::path& folder);
/// Tells the user which variables the jobs will not get.
void note_withheld_variables(const Site& site);

/// Writes the job's script into a folder, which also takes its output, and queues it with these further options.
JobNumber queue_job(const std::filesystem::path& folder, const Site& site, const Site::Job& job,
                    const std::vector<std::string>& options = {});
/// Why Slurm could never run the job, or empty. It queues nothing.
std::string objection_to(const std::filesystem::path& folder, const Site& site, const Site::Job& job);

}  // namespace schwarzbench
