#include "kernels/decomposition/decomposition.hpp"
#include "kernels/mesh/mesh_shape.hpp"

namespace schwarzbench {

MeshShape MeshShape::with_cells(const Decomposition& parts, std::span<const Index> wanted) const {
  return with_cells(parts.comm(), parts.mesh(), wanted,
                    [&](Index cell) { return parts.rank_of(parts.subdomain_of_cell(cell)); });
}

MeshShape MeshShape::with_cells(const Communicator& comm, const CoarseMesh& mesh, std::span<const Index> wanted,
                                const std::function<int(Index)>& rank_of) const {
  if (uniform_levels_) return *this;
  ByRank<std::vector<Index>> requests;
  for (const Index cell : wanted) {
    if (root(cell) == unknown) requests[rank_of(cell)].push_back(mesh.cell_number(cell));
  }
  ByRank<std::string> answers;
  for (const auto& [rank, numbers] : comm.exchange(requests)) {
    for (const Index number : numbers) write(root(mesh.find_cell(number)), answers[rank]);
  }
  MeshShape wider = *this;
  for (const auto& [rank, answer] : comm.exchange(std::move(answers))) {
    std::span trees(reinterpret_cast<const std::uint8_t*>(answer.data()), answer.size());
    for (const Index number : requests[rank]) trees = trees.subspan(wider.set_cell(mesh.find_cell(number), trees));
  }
  return wider;
}

}  // namespace schwarzbench
