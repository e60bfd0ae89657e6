#pragma once

#include "harness/record/memory.hpp"

namespace schwarzbench {

/// A case's problem on one rank's piece of the coarse mesh.
struct PosedPiece {
  std::unique_ptr<Problem> problem;
  Partition partition;
};

/// Collective. It settles the partition of the case. A fault in the input has the message that the whole mesh gives.
PosedPiece pose_on_pieces(const Communicator& comm, Case& inputs, double time, int layers, MemoryGuard& guard,
                          RefinementReport& report);

}  // namespace schwarzbench
