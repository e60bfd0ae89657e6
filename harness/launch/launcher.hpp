#pragma once

#include <string>
#include <vector>

#include "harness/system/process.hpp"

namespace schwarzbench {

/// Where the ranks of a run go: as evenly as their number allows.
struct RunShape {
  int most_on_a_node() const { return (ranks + nodes - 1) / nodes; }

  int ranks = 1;
  int threads = 1;
  /// Zero leaves it to the launcher.
  int nodes = 0;
};

/// The fewest nodes of this size, or those that `ranks_per_node` asks for. Rejects a run that does not fit.
int nodes_needed(int ranks, int threads, int ranks_per_node, int cores_per_node);

bool is_srun(const std::vector<std::string>& launcher);
/// A launcher with the options that give it this shape. What its own words say already stays. `mpi` is srun's plug-in.
Command launch_command(const std::vector<std::string>& launcher, const RunShape& shape, const std::string& mpi = "");

}  // namespace schwarzbench
