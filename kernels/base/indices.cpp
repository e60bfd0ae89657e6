#include "kernels/base/indices.hpp"

#include <algorithm>
#include <numeric>

namespace schwarzbench {

std::vector<Index> all_indices(Index size) {
  std::vector<Index> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

void sort_unique(std::vector<Index>& indices) {
  // A list that fills much of its range is quicker to tick off than to sort.
  if (indices.size() > 256) {
    const auto [least, largest] = std::minmax_element(indices.begin(), indices.end());
    const Index first = *least;
    const auto range = static_cast<std::size_t>(GlobalIndex{*largest} - first + 1);
    if (range < 256 * indices.size()) {
      std::vector<std::uint64_t> present(range / 64 + 1);
      for (const Index i : indices) present[(i - first) / 64] |= std::uint64_t{1} << ((i - first) % 64);
      indices.clear();
      for (Index word = 0; word < count(present); ++word) {
        for (std::uint64_t bits = present[word]; bits != 0; bits &= bits - 1)
          indices.push_back(first + 64 * word + std::countr_zero(bits));
      }
      return;
    }
  }
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

}  // namespace schwarzbench
