#pragma once

#include "kernels/comm/parcel.hpp"
#include "kernels/pieces/piece_cutter.hpp"

namespace schwarzbench {

// What travels of a mesh.
inline auto members_of(MeshGroup& group) {
  return std::tie(group.number, group.name, group.cells, group.facets, group.loose, group.only_listed, group.has_stray);
}
inline auto members_of(PieceData& piece) {
  return std::tie(piece.vertex_numbers, piece.cell_numbers, piece.is_inner, piece.own_cells, piece.bodies.marks,
                  piece.bodies.of_vertex, piece.whole_box, piece.whole_vertices, piece.whole_cells);
}
inline auto members_of(MeshData& mesh) {
  return std::tie(mesh.dim, mesh.points, mesh.cells, mesh.cell_groups, mesh.facet_groups, mesh.lower_groups,
                  mesh.cell_labels, mesh.notices, mesh.known_valid, mesh.piece);
}
inline auto members_of(MeshPiece& piece) {
  return std::tie(piece.mesh, piece.partition.parts, piece.partition.part_of_cell);
}

/// Collective: each rank's subdomains with a halo of so many layers, from a mesh and a partition that only the first
/// rank need have. All must know the number of parts.
MeshPiece deal_pieces(const Communicator& comm, MeshData whole, const Partition& partition, int layers);

}  // namespace schwarzbench
