#pragma once

#include <string>

#include "harness/system/process.hpp"

namespace schwarzbench {

/// The command that starts this program with some arguments on the ranks of this machine. `launcher` replaces the
/// MPI's own, and is split at spaces.
Command local_launch(int ranks, int threads, const std::string& launcher);

}  // namespace schwarzbench
