#include "kernels/decomposition/decomposition.hpp"
#include "kernels/mesh/mesh_shape.hpp"

namespace schwarzbench {

MeshShape MeshShape::with_cells(const Decomposition& parts, std::span<const Index> wanted) const {
  return with_cells(parts.comm(), wanted, [&](Index cell) { return parts.rank_of(parts.subdomain_of_cell(cell)); });
}

MeshShape MeshShape::with_cells(const Communicator& comm, std::span<const Index> wanted,
                                const std::function<int(Index)>& rank_of) const {
  if (uniform_levels_) return *this;
  std::vector<std::vector<Index>> requests(comm.size());
  for (const Index cell : wanted) {
    if (root(cell) == unknown) requests[rank_of(cell)].push_back(cell);
  }
  const std::vector<std::vector<Index>> asked = comm.all_to_all(requests);
  std::vector<std::string> answers(comm.size());
  for (int rank = 0; rank < comm.size(); ++rank) {
    for (const Index cell : asked[rank]) write(root(cell), answers[rank]);
  }
  answers = comm.all_to_all(std::move(answers));
  MeshShape wider = *this;
  for (int rank = 0; rank < comm.size(); ++rank) {
    std::span trees(reinterpret_cast<const std::uint8_t*>(answers[rank].data()), answers[rank].size());
    for (const Index cell : requests[rank]) trees = trees.subspan(wider.set_cell(cell, trees));
  }
  return wider;
}

}  // namespace schwarzbench
