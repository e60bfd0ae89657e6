#pragma once

#include <filesystem>

#include "kernels/mesh/partition.hpp"

namespace schwarzbench {

/// A subdomain, from 0, for each of so many cells, as gpmetis writes them. Rejects another count, numbers from 1 and a
/// subdomain with no cell.
Partition read_partition(const std::filesystem::path& path, Index cells);

}  // namespace schwarzbench
