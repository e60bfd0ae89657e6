#include "kernels/fem/subdomain_matrix.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/base/errors.hpp"
#include "kernels/base/threads.hpp"

namespace schwarzbench {

SubdomainUnknowns::SubdomainUnknowns(const Discretisation& discretisation, int slot)
    : unknown_of_entry(discretisation.first_copies(slot)) {
  const CoarseMesh& mesh = discretisation.mesh();
  BoundingBox box;
  for (const Index cell : discretisation.parts().cells(discretisation.parts().subdomain(slot))) {
    for (int v = 0; v <= mesh.dim(); ++v) box.include(mesh.point(mesh.cell(cell)[v]));
  }
  // An odd number of steps, so that rounding leaves the nodes of a row of a grid together.
  const int bits = 63 / mesh.dim();
  const double steps = std::ldexp(1.0, bits) - 9;
  std::vector<std::pair<std::uint64_t, Index>> places;
  discretisation.for_each_node(slot, [&](Index entry, const NodeKey& key) {
    if (unknown_of_entry[entry] != entry) return;
    const Point x = position_of(mesh, key) - box.low;
    std::uint64_t place = 0;
    for (int axis = mesh.dim() - 1; axis >= 0; --axis)
      place = place << bits | static_cast<std::uint64_t>(x[axis] / (box.high[axis] - box.low[axis]) * steps + 0.3);
    places.emplace_back(place, entry);
  });
  std::sort(places.begin(), places.end());
  std::vector<Index> number(unknown_of_entry.size());
  entries.reserve(places.size());
  for (const auto& place : places) {
    number[place.second] = size();
    entries.push_back(place.second);
  }
  for (Index& first : unknown_of_entry) first = first == no_index ? no_index : number[first];
}

SparseMatrix subdomain_matrix(const Discretisation& discretisation, int slot, const SubdomainUnknowns& unknowns) {
  const Index* unknown = unknowns.unknown_of_entry.data();
  return SparseMatrix::summed(unknowns.size(), unknowns.size(), [&](const auto& add) {
    Index current = no_index;
    double rounding = 0;
    discretisation.for_each_coupling(slot, [&](Index row, Index column, double value) {
      // A stencil starts with its diagonal, and has right angles as rounding errors.
      if (row != current) rounding = row == column ? 1e-14 * value : 0;
      current = row;
      if (std::abs(value) > rounding && unknown[row] != no_index && unknown[column] != no_index)
        add(unknown[row], unknown[column], value);
    });
  });
}

Vector name_unknowns(const Discretisation& discretisation, const std::function<std::span<const Index>(int)>& entries) {
  const Decomposition& parts = discretisation.parts();
  const VectorSpace& space = discretisation.space();
  if (parts.subdomains() > 1 << 21) reject("the limit is 2^21 subdomains");
  Vector names = space.zeros();
  parallel_for(parts.slots(), [&](int slot) {
    Index number = 0;
    for (const Index entry : entries(slot)) {
      if (space.owns(slot, entry))
        space.part(names, slot)[entry] = static_cast<double>(unknown_name(parts.subdomain(slot), number));
      ++number;
    }
  });
  discretisation.sum_copies(names);
  return names;
}

}  // namespace schwarzbench
