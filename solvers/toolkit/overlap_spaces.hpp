#pragma once

#include "solvers/schwarz/local_spaces.hpp"
#include "solvers/toolkit/overlaps.hpp"

namespace schwarzbench {

/// The fine hats within `overlap` − 1 edges of each closed subdomain.
std::unique_ptr<LocalSpaces> fixed_overlap_spaces(const Setup& setup, int overlap);
/// The same from overlaps that a coarse space needs too.
std::unique_ptr<LocalSpaces> fixed_overlap_spaces(const Setup& setup, const Overlaps& overlaps);
Option overlap_option();

}  // namespace schwarzbench
