#include "kernels/decomposition/decomposition.hpp"

#include <algorithm>

namespace schwarzbench {

Decomposition::Decomposition(const Communicator& comm, const CoarseMesh& mesh, Partition partition)
    : Subdomains(comm, partition.parts), mesh_(mesh), partition_(std::move(partition)), cells_(subdomains()) {
  assert(count(partition_.part_of_cell) == mesh.cell_count());
  check_subdomain_count(subdomains(), mesh.cell_count(), comm.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    std::vector<Index>& list = cells_[subdomain_of_cell(cell)];
    place_of_cell_.push_back(count(list));
    list.push_back(cell);
  }
  for (int subdomain = 0; subdomain < subdomains(); ++subdomain)
    holder_lists_.insert(holder_lists_.end(), {1, subdomain});
  list_of_entity_.reserve(mesh.entity_count());
  std::vector<Index> list;
  for (Index entity = 0; entity < mesh.entity_count(); ++entity) {
    const auto around = mesh.cells_around(entity);
    const int first = subdomain_of_cell(around[0]);
    if (std::all_of(around.begin() + 1, around.end(), [&](Index cell) { return subdomain_of_cell(cell) == first; })) {
      list_of_entity_.push_back(2 * first);
      continue;
    }
    list.clear();
    for (const Index cell : around) list.push_back(subdomain_of_cell(cell));
    sort_unique(list);
    list_of_entity_.push_back(count(holder_lists_));
    holder_lists_.push_back(count(list));
    holder_lists_.insert(holder_lists_.end(), list.begin(), list.end());
  }
}

std::vector<Index> Decomposition::rank_cells() const {
  std::vector<Index> all;
  for (int slot = 0; slot < slots(); ++slot) all.insert(all.end(), own_cells(slot).begin(), own_cells(slot).end());
  return all;
}

bool Decomposition::holds(int subdomain, Index entity) const {
  const auto list = holders(entity);
  return is_among(subdomain, list);
}

}  // namespace schwarzbench
