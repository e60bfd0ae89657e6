#pragma once

#include <filesystem>
#include <vector>

#include "kernels/base/types.hpp"

namespace schwarzbench {

struct NumberTable {
  std::vector<double> values;
  /// For each, its line in the file.
  std::vector<Index> lines;
};

/// All the numbers of a text or CSV file, row by row. Blanks, commas or semicolons part them, and # starts a comment. A
/// first line of words is a heading. Where semicolons part them, a comma is a decimal point. Rejects anything else, and
/// a number that is not finite, with its line.
NumberTable read_number_table(const std::filesystem::path& path);

}  // namespace schwarzbench
