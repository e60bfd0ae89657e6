// The orders in which algebraic methods see the unknowns of a mesh. Gauss–Seidel and BoomerAMG's coarsening depend on
// them.

#include <algorithm>
#include <cmath>

#include "kernels/fem/discretisation.hpp"

namespace schwarzbench {
namespace {

template <class Place>
std::vector<Index> entries_by_place(std::vector<std::pair<Place, Index>> places) {
  std::sort(places.begin(), places.end());
  return mapped(places, &std::pair<Place, Index>::second);
}

}  // namespace

// A place is one word here, which is quick to sort.
std::vector<Index> Discretisation::ordered_unknowns(int slot, const std::vector<Index>& first_copies) const {
  BoundingBox box;
  for (const Index cell : parts().own_cells(slot)) {
    for (int v = 0; v <= mesh().dim(); ++v) box.include(mesh().point(mesh().cell(cell)[v]));
  }
  // An odd number of steps, so that rounding leaves the nodes of a row of a grid together.
  const int bits = 63 / mesh().dim();
  const double steps = std::ldexp(1.0, bits) - 9;
  std::vector<std::pair<std::uint64_t, Index>> places;
  for_each_node(slot, [&](Index entry, const NodeKey& key) {
    if (first_copies[entry] != entry) return;
    const Point x = position_of(mesh(), key) - box.low;
    std::uint64_t place = 0;
    for (int axis = mesh().dim() - 1; axis >= 0; --axis)
      place = place << bits | static_cast<std::uint64_t>(x[axis] / (box.high[axis] - box.low[axis]) * steps + 0.3);
    places.emplace_back(place, entry);
  });
  return entries_by_place(std::move(places));
}

std::vector<Index> Discretisation::ordered_rows(int slot) const {
  const BoundingBox& box = mesh().whole_box();
  const double extent = length(box.high - box.low);
  std::vector<std::pair<std::array<long, 3>, Index>> places;
  for_each_node(slot, [&](Index entry, const NodeKey& key) {
    if (!space().owns(slot, entry)) return;
    const Point x = (1e9 / extent) * (position_of(mesh(), key) - box.low);
    places.push_back({{std::lround(x[2]), std::lround(x[1]), std::lround(x[0])}, entry});
  });
  return entries_by_place(std::move(places));
}

}  // namespace schwarzbench
