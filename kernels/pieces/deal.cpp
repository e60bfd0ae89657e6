#include "kernels/pieces/deal.hpp"

#include <cstring>

#include "kernels/distribution/subdomains.hpp"

namespace schwarzbench {
namespace {

/// Passes the bytes of a value to `copy`, which either appends them to a parcel or fills them from one.
template <class Copy, class T>
void transfer(const Copy& copy, T& value) {
  [[maybe_unused]] const auto members = [&](auto&... all) { (transfer(copy, all), ...); };
  if constexpr (std::is_trivially_copyable_v<T>) {
    copy(&value, sizeof value);
  } else if constexpr (std::is_same_v<T, MeshGroup>) {
    members(value.number, value.name, value.cells, value.facets, value.loose, value.only_listed, value.has_stray);
  } else if constexpr (std::is_same_v<T, MeshPiece>) {
    MeshData& mesh = value.mesh;
    PieceData& piece = mesh.piece ? *mesh.piece : mesh.piece.emplace();
    members(mesh.dim, mesh.points, mesh.cells, mesh.cell_labels, mesh.notices, mesh.known_valid);
    members(mesh.cell_groups, mesh.facet_groups, mesh.lower_groups, value.partition.parts,
            value.partition.part_of_cell);
    members(piece.vertex_numbers, piece.cell_numbers, piece.is_inner, piece.own_cells);
    members(piece.bodies.marks, piece.bodies.of_vertex, piece.whole_box, piece.whole_vertices, piece.whole_cells);
  } else {
    std::size_t size = value.size();
    members(size);
    value.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
      if (size > 0) copy(value.data(), size * sizeof value[0]);
    } else {
      for (auto& item : value) members(item);
    }
  }
}

}  // namespace

MeshPiece deal_pieces(const Communicator& comm, MeshData whole, const Partition& partition, int layers) {
  MeshPiece own;
  ByRank<std::string> parcels;
  comm.on_first([&] {
    const Subdomains parts(comm, partition.parts);
    PieceCutter cutter(whole, partition);
    own = cutter.cut(parts.subdomains_of(0), layers);
    for (int rank = 1; rank < comm.size(); ++rank) {
      MeshPiece piece = cutter.cut(parts.subdomains_of(rank), layers);
      std::size_t total = 0;
      transfer([&total](const void*, std::size_t size) { total += size; }, piece);
      std::string& parcel = parcels[rank];
      parcel.reserve(total);
      transfer([&parcel](const void* bytes, std::size_t size) { parcel.append(static_cast<const char*>(bytes), size); },
               piece);
    }
  });
  whole = {};
  for (const auto& [rank, parcel] : comm.exchange(std::move(parcels))) {
    const char* next = parcel.data();
    transfer([&next](void* bytes, std::size_t size) { std::memcpy(bytes, std::exchange(next, next + size), size); },
             own);
  }
  own.mesh.piece->comm = &comm;
  return own;
}

}  // namespace schwarzbench
