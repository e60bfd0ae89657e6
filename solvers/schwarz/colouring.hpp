#pragma once

#include "solvers/schwarz/local_spaces.hpp"

namespace schwarzbench {

/// Collective: for each colour, which of this rank's subspaces have it. Those of one colour share no cell, so they are
/// A-orthogonal and their sum is again a projection. In their order, each takes the lowest colour that is free, or with
/// `keep_order` the lowest above those of the earlier ones that it meets.
std::vector<LocalSpaces::Selection> colour_subspaces(const Subdomains& parts,
                                                     const std::vector<LocalSpaces::Support>& supports,
                                                     bool keep_order);

}  // namespace schwarzbench
