#pragma once

#include "kernels/comm/communicator.hpp"
#include "kernels/pieces/piece_cutter.hpp"

namespace schwarzbench {

/// Collective: each rank's subdomains with a halo of so many layers, from a mesh and a partition that only the first
/// rank need have. All must know the number of parts.
MeshPiece deal_pieces(const Communicator& comm, MeshData whole, const Partition& partition, int layers);

}  // namespace schwarzbench
