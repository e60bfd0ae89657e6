#include <cstring>

#include "kernels/decomposition/decomposition.hpp"
#include "kernels/mesh/mesh_shape.hpp"

namespace schwarzbench {

MeshShape MeshShape::with_cells(const Decomposition& parts, std::span<const Index> wanted) const {
  if (uniform_levels_) return *this;
  const Communicator& comm = parts.comm();
  std::vector<std::string> requests(comm.size());
  for (const Index cell : wanted) {
    if (root(cell) != unknown) continue;
    requests[parts.rank_of(parts.subdomain_of_cell(cell))].append(reinterpret_cast<const char*>(&cell), sizeof cell);
  }
  const auto for_each_cell = [](const std::string& request, const auto& visit) {
    for (std::size_t at = 0; at < request.size(); at += sizeof(Index)) {
      Index cell = 0;
      std::memcpy(&cell, request.data() + at, sizeof cell);
      visit(cell);
    }
  };
  const std::vector<std::string> asked = comm.all_to_all(requests);
  std::vector<std::string> answers(comm.size());
  for (int rank = 0; rank < comm.size(); ++rank)
    for_each_cell(asked[rank], [&](Index cell) { write(root(cell), answers[rank]); });
  answers = comm.all_to_all(std::move(answers));
  MeshShape wider = *this;
  for (int rank = 0; rank < comm.size(); ++rank) {
    std::span trees(reinterpret_cast<const std::uint8_t*>(answers[rank].data()), answers[rank].size());
    for_each_cell(requests[rank], [&](Index cell) { trees = trees.subspan(wider.set_cell(cell, trees)); });
  }
  return wider;
}

}  // namespace schwarzbench
