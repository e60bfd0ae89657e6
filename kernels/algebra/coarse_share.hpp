#pragma once

#include <vector>

#include "kernels/linalg/sparse_matrix.hpp"

namespace schwarzbench {

class SubdomainMatrices;

/// One subdomain's part of a symmetric, positive definite matrix, which is the sum of all such parts.
struct CoarseShare {
  /// Of its unknowns, each once. Names are the same everywhere and need not be consecutive. They should ascend with the
  /// subdomains, as unknown_name() makes them, since ranges of them go to the ranks that solve.
  std::vector<GlobalIndex> names;
  /// Square, by place in `names`. A row may be empty, for an unknown whose value is only wanted.
  SparseMatrix matrix;
  /// Ascending: places of unknowns that no other share has, as far as they are known.
  std::vector<Index> interior{};
};

/// All the unknowns of an operator, usually a coarse level of another, as shares for the coarse solver.
class LevelShares {
 public:
  /// Collective: one for each slot. The other calls then go between a slot's entries and the values of its share.
  std::vector<CoarseShare> make(const SubdomainMatrices& level);

  /// From an unsummed vector.
  void sum_entries(int slot, const double* entries, std::span<double> share) const;
  void set_entries(int slot, std::span<const double> share, double* entries) const;

 private:
  std::vector<std::vector<Index>> unknown_of_entry_;
};

}  // namespace schwarzbench
