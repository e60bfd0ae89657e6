#pragma once

#include "kernels/pieces/piece_cutter.hpp"

namespace schwarzbench {

/// Red refinement of a whole mesh, or collectively of its pieces, which keep a halo of as many layers as they must have
/// had. Children stay in the groups and the subdomain of their parent. Cells and vertices come in a Forest's order.
MeshPiece refine_uniformly(const CoarseMesh& mesh, Partition partition, int levels, int layers = 0);

}  // namespace schwarzbench
