#include "kernels/pieces/deal.hpp"

#include "kernels/distribution/subdomains.hpp"

namespace schwarzbench {

MeshPiece deal_pieces(const Communicator& comm, MeshData whole, const Partition& partition, int layers) {
  const Subdomains parts(comm, partition.parts);
  std::optional<PieceCutter> cutter;
  MeshPiece own = deal(comm, [&](int rank) {
    if (rank == 0) cutter.emplace(whole, partition);
    MeshPiece piece = cutter->cut(parts.subdomains_of(rank), layers);
    if (rank + 1 < comm.size()) return piece;
    cutter.reset();
    whole = {};
    return piece;
  });
  own.mesh.piece->comm = &comm;
  return own;
}

}  // namespace schwarzbench
