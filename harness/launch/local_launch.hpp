#pragma once

#include <string>

#include "harness/system/process.hpp"

namespace schwarzbench {

/// The command that starts this program with some arguments on the ranks of this machine, or of the Slurm allocation
/// that it is in. `launcher` replaces the MPI's own, and is split at spaces.
Command local_launch(int ranks, int threads, const std::string& launcher, int ranks_per_node = 0);

}  // namespace schwarzbench
