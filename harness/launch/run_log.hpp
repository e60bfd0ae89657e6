#pragma once

#include <filesystem>
#include <string>

#include "harness/system/process.hpp"

namespace schwarzbench {

/// What the log of a run that gave no record says.
struct Diagnosis {
  std::string cause;
  /// The start of the trouble, and the end of the log.
  std::string excerpt;
};

/// The first error in the whole log counts, since on many ranks the later ones only echo it.
Diagnosis diagnose(const Finished& finished, const std::filesystem::path& log);

/// From the output of a Slurm task: the module or `setup` line that failed with what it printed, or empty.
std::string setup_failure(const std::filesystem::path& output);
/// Its last line that is not empty.
std::string last_line(const std::filesystem::path& output);

}  // namespace schwarzbench
