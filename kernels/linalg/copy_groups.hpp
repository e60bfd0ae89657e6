#pragma once

#include <span>
#include <vector>

#include "kernels/base/threads.hpp"

namespace schwarzbench {

/// Lists of entries, one after the other.
class EntryLists {
 public:
  void add(std::span<const Index> entries) {
    entries_.insert(entries_.end(), entries.begin(), entries.end());
    starts_.push_back(count(entries_));
  }
  Index size() const { return count(starts_) - 1; }
  std::span<const Index> operator[](Index list) const {
    return {entries_.data() + starts_[list], entries_.data() + starts_[list + 1]};
  }

 private:
  std::vector<Index> starts_{0};
  std::vector<Index> entries_;
};

/// Sets of entries of one array that stand for the same node.
class CopyGroups {
 public:
  void add(std::span<const Index> copies) {
    if (copies.size() == 2) pairs_.push_back({copies[0], copies[1]});
    if (copies.size() > 2) larger_.add(copies);
  }

  /// Gives each copy the sum of its group.
  template <class Real>
  void sum(Real* values) const {
    constexpr Index block = 8192;
    const Index blocks = (count(pairs_) + larger_.size()) / block + 1;
    parallel_for(blocks, [&](Index b) {
      const auto cut = [blocks](Index size, Index at) { return static_cast<Index>(GlobalIndex{size} * at / blocks); };
      for (Index i = cut(count(pairs_), b), last = cut(count(pairs_), b + 1); i < last; ++i) {
        const auto [first, second] = pairs_[i];
        values[first] = values[second] = values[first] + values[second];
      }
      for (Index i = cut(larger_.size(), b), last = cut(larger_.size(), b + 1); i < last; ++i) {
        Real total = 0;
        for (const Index entry : larger_[i]) total += values[entry];
        for (const Index entry : larger_[i]) values[entry] = total;
      }
    });
  }

  /// Calls visit(entry, first entry of its group) for every copy but the first of each group.
  template <class Visit>
  void for_each_repeat(const Visit& visit) const {
    for (const auto& pair : pairs_) visit(pair[1], pair[0]);
    for (Index i = 0; i < larger_.size(); ++i) {
      for (const Index entry : larger_[i].subspan(1)) visit(entry, larger_[i][0]);
    }
  }

 private:
  std::vector<std::array<Index, 2>> pairs_;
  EntryLists larger_;
};

}  // namespace schwarzbench
