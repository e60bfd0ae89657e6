#include "kernels/algebra/coarse_share.hpp"

#include "kernels/algebra/grounding.hpp"
#include "kernels/algebra/names.hpp"

namespace schwarzbench {

std::vector<CoarseShare> LevelShares::make(const SubdomainMatrices& level) {
  unknown_of_entry_.resize(level.parts().slots());
  std::vector<CoarseShare> shares(level.parts().slots());
  std::vector<std::vector<Index>> entries(shares.size());
  level.parts().build_slots([&](int slot) {
    SubdomainUnknowns unknowns(level, slot);
    shares[slot].matrix = grounded_share(level, slot, unknowns);
    std::vector<bool> shared(unknowns.size());
    const EntryLists& interface = level.layout().interface_entries(slot);
    for (Index node = 0; node < interface.size(); ++node) shared[unknowns.unknown_of_entry[interface[node][0]]] = true;
    for (Index unknown = 0; unknown < unknowns.size(); ++unknown) {
      if (!shared[unknown]) shares[slot].interior.push_back(unknown);
    }
    entries[slot] = std::move(unknowns.entries);
    unknown_of_entry_[slot] = std::move(unknowns.unknown_of_entry);
  });
  std::vector<std::vector<GlobalIndex>> names = names_at(level, entries);
  for (int slot = 0; slot < count(shares); ++slot) shares[slot].names = std::move(names[slot]);
  return shares;
}

void LevelShares::sum_entries(int slot, const double* entries, std::span<double> share) const {
  std::ranges::fill(share, 0);
  for (const Index unknown : unknown_of_entry_[slot]) {
    if (unknown != no_index) share[unknown] += *entries;
    ++entries;
  }
}

void LevelShares::set_entries(int slot, std::span<const double> share, double* entries) const {
  for (const Index unknown : unknown_of_entry_[slot]) *entries++ = unknown != no_index ? share[unknown] : 0;
}

}  // namespace schwarzbench
