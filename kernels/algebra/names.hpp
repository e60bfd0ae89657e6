#pragma once

#include <vector>

#include "kernels/algebra/node_access.hpp"

namespace schwarzbench {

/// A name for an unknown that all ranks agree on: its owner, and a number there. Names ascend with the owner.
inline GlobalIndex unknown_name(int subdomain, Index number) { return (GlobalIndex{subdomain} << 32U) + number + 1; }

/// Collective: a vector of such names, which a double holds exactly, and zero where an entry has none. For each slot,
/// `entries` lists the first entries of the unknowns to name, and their places in it are the numbers.
Vector name_unknowns(const SubdomainMatrices& a, const std::function<std::span<const Index>(int)>& entries);

/// Collective: for each slot, the names at those entries. With `access`, whose lists are by slot and match the entries,
/// these may lie outside the closed subdomain.
std::vector<std::vector<GlobalIndex>> names_at(const SubdomainMatrices& a,
                                               const std::vector<std::vector<Index>>& entries,
                                               const NodeAccess* access = nullptr);

}  // namespace schwarzbench
