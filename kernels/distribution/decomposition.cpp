#include "kernels/distribution/decomposition.hpp"

#include <algorithm>

#include "kernels/base/errors.hpp"
#include "kernels/base/threads.hpp"

namespace schwarzbench {

Decomposition::Decomposition(const Communicator& comm, const CoarseMesh& mesh, Partition partition)
    : comm_(comm), mesh_(mesh), partition_(std::move(partition)), first_(first_of(comm.rank())), cells_(subdomains()) {
  check_subdomain_count(subdomains(), mesh.cell_count(), comm.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    std::vector<Index>& list = cells_[subdomain_of_cell(cell)];
    place_of_cell_.push_back(count(list));
    list.push_back(cell);
  }
  holder_start_.push_back(0);
  for (Index entity = 0; entity < mesh.entity_count(); ++entity) {
    for (const Index cell : mesh.cells_around(entity)) holders_.push_back(subdomain_of_cell(cell));
    const auto first = holders_.begin() + holder_start_.back();
    std::sort(first, holders_.end());
    holders_.erase(std::unique(first, holders_.end()), holders_.end());
    holder_start_.push_back(count(holders_));
  }
}

int Decomposition::rank_of(int subdomain) const {
  return static_cast<int>(((GlobalIndex{subdomain} + 1) * comm_.size() - 1) / subdomains());
}

bool Decomposition::holds(int subdomain, Index entity) const {
  const auto list = holders(entity);
  return std::find(list.begin(), list.end(), subdomain) != list.end();
}

void Decomposition::build_slots(const std::function<void(int)>& work) const {
  comm_.together([&] { parallel_for(slots(), work, Schedule::dynamic); });
}

std::vector<double> Decomposition::sum_over_subdomains(std::span<const double> per_slot, int width) const {
  std::vector<double> all(static_cast<std::size_t>(subdomains()) * width);
  std::copy(per_slot.begin(), per_slot.end(), all.begin() + std::ptrdiff_t{first_} * width);
  comm_.sum(all);
  std::vector<double> sums(width);
  for (std::size_t i = 0; i < all.size(); ++i) sums[i % width] += all[i];
  return sums;
}

}  // namespace schwarzbench
