#pragma once

#include "kernels/mesh/grids.hpp"
#include "kernels/pieces/piece_cutter.hpp"

namespace schwarzbench {

/// What a PieceCutter would cut from the whole grid, made without it and with no message. Empty if the rule needs all
/// cells, as METIS does, or would leave one of these subdomains without any.
std::optional<MeshPiece> grid_piece(const GridPlan& grid, const PartitionRule& rule, IndexRange subdomains, int layers);

}  // namespace schwarzbench
