#include "kernels/io/partition_file.hpp"

#include "kernels/base/errors.hpp"
#include "kernels/base/files.hpp"
#include "kernels/io/table_text.hpp"

namespace schwarzbench {
namespace {

std::vector<int> subdomain_numbers(const std::string& text, const std::string& name, Index cells) {
  const TableText table(text, TableText::Comma::separator);
  std::vector<int> numbers;
  GlobalIndex given = 0;
  for (Index at = 0; at < table.size(); ++at) {
    for (const TableText::Cell& cell : table[at].cells) {
      if (!cell.is_number() || cell.value < 0 || cell.value > 2e9 || cell.value != std::round(cell.value)) {
        reject(
            "{}:{}: this is no subdomain; write one whole number from 0 for each coarse cell, and # before any heading",
            name, table[at].number);
      }
      given += cell.repeats;
      if (given <= cells) numbers.insert(numbers.end(), cell.repeats, static_cast<int>(cell.value));
    }
  }
  if (table.line_beyond_closing() > 0)
    reject("{}:{}: numbers follow a /, which ends the data; remove it", name, table.line_beyond_closing());
  if (given != cells) {
    reject(
        "{} has {} numbers, and the mesh has {} coarse cells; give one subdomain for each cell and nothing else, as in "
        "the .epart file of mpmetis",
        name, given, cells);
  }
  return numbers;
}

}  // namespace

Partition read_partition(const std::filesystem::path& path, Index cells) {
  const std::string name = path.string();
  Partition partition{0, subdomain_numbers(decode_text(read_file(path, 2048), name), name, cells)};
  std::vector<int> used = partition.part_of_cell;
  sort_unique(used);
  partition.parts = count(used);
  if (used.back() == partition.parts - 1) return partition;
  if (used.front() == 1 && used.back() == partition.parts)
    reject("{} numbers the subdomains from 1 to {}; they must start at 0", name, used.back());
  int empty = 0;
  while (used[empty] == empty) ++empty;
  reject("{} gives subdomain {} no cell, though it goes up to {}; number the subdomains without a gap", name, empty,
         used.back());
}

}  // namespace schwarzbench
