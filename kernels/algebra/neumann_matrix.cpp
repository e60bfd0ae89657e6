#include "kernels/algebra/neumann_matrix.hpp"

#include <cmath>

namespace schwarzbench {

SubdomainUnknowns::SubdomainUnknowns(const SubdomainMatrices& a, int slot)
    : unknown_of_entry(a.layout().first_copies(slot)) {
  std::vector<Index> number(unknown_of_entry.size());
  entries = a.ordered_unknowns(slot, unknown_of_entry);
  for (Index unknown = 0; unknown < size(); ++unknown) number[entries[unknown]] = unknown;
  for (Index& first : unknown_of_entry) first = first == no_index ? no_index : number[first];
}

SparseMatrix subdomain_matrix(const SubdomainMatrices& a, int slot, const SubdomainUnknowns& unknowns) {
  const Index* unknown = unknowns.unknown_of_entry.data();
  return SparseMatrix::summed(unknowns.size(), unknowns.size(), [&](const auto& add) {
    Index current = no_index;
    double rounding = 0;
    a.for_each_coupling(slot, [&](Index row, Index column, double value) {
      // A stencil starts with its diagonal, and has right angles as rounding errors.
      if (row != current) rounding = row == column ? 1e-14 * value : 0;
      current = row;
      if (std::abs(value) > rounding && unknown[row] != no_index && unknown[column] != no_index)
        add(unknown[row], unknown[column], value);
    });
  });
}

}  // namespace schwarzbench
