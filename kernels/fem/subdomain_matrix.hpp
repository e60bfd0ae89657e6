#pragma once

#include <vector>

#include "kernels/fem/discretisation.hpp"
#include "kernels/linalg/sparse_matrix.hpp"

namespace schwarzbench {

/// The unknowns of a closed subdomain, each once. They go by z, then y, then x, which is the natural order of a
/// structured grid and keeps neighbours close on any other.
struct SubdomainUnknowns {
  SubdomainUnknowns(const Discretisation& discretisation, int slot);

  Index size() const { return count(entries); }

  /// The first entry of each in a vector.
  std::vector<Index> entries;
  /// no_index for an entry that is no unknown.
  std::vector<Index> unknown_of_entry;
};

/// The matrix of a subdomain's own elements on those unknowns, with no stored zeros: its Neumann matrix. The matrices
/// of all subdomains sum to A.
SparseMatrix subdomain_matrix(const Discretisation& discretisation, int slot, const SubdomainUnknowns& unknowns);

/// A name for an unknown that all ranks agree on: its owner, and a number there. Names ascend with the owner.
inline GlobalIndex unknown_name(int subdomain, Index number) { return (GlobalIndex{subdomain} << 32U) + number + 1; }

/// Collective: a vector of such names, which a double holds exactly, and zero where an entry has none. For each slot,
/// `entries` lists the first entries of the unknowns to name, and their places in it are the numbers.
Vector name_unknowns(const Discretisation& discretisation, const std::function<std::span<const Index>(int)>& entries);

}  // namespace schwarzbench
