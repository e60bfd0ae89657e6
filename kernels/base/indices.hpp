#pragma once

#include <vector>

#include "kernels/base/types.hpp"

namespace schwarzbench {

/// 0, 1, ..., size − 1
std::vector<Index> all_indices(Index size);
void sort_unique(std::vector<Index>& indices);

}  // namespace schwarzbench
