#include "kernels/mesh/green_closure.hpp"

#include <bit>

namespace schwarzbench {
namespace {

using Triangle = std::array<Index, 3>;

/// A leaf cannot be closed by bisection if two of its edges are split, or one is split twice.
bool needs_red(const Forest& forest, const Forest::Element& element) {
  const auto split = static_cast<unsigned>(forest.split_edges(element));
  if (std::popcount(split) != 1) return split != 0;
  const auto [i, j] = simplex_edges[std::countr_zero(split)];
  const Index middle = forest.find_midpoint(element.nodes[i], element.nodes[j]);
  return forest.find_midpoint(element.nodes[i], middle) != no_index ||
         forest.find_midpoint(element.nodes[j], middle) != no_index;
}

void close_triangles(Forest& forest) {
  for (std::size_t before = 0; before != forest.elements().size();) {
    before = forest.elements().size();
    forest.refine_all([&](const Forest::Element& element) { return needs_red(forest, element); });
  }
}

/// Splits a triangle at the midpoints that its edges have. Both of its sides do so alike.
std::vector<Triangle> split_triangle(const Forest& forest, const Triangle& v) {
  Triangle middle{};  // of the edge opposite each vertex
  for (int k = 0; k < 3; ++k) middle[k] = forest.find_midpoint(v[(k + 1) % 3], v[(k + 2) % 3]);
  const auto whole = std::ranges::count(middle, no_index);
  if (whole == 3) return {v};
  if (whole == 0)
    return {{v[0], middle[1], middle[2]}, {v[1], middle[2], middle[0]}, {v[2], middle[0], middle[1]}, middle};
  int a = 0;  // opposite the edge that differs from the other two
  while ((middle[a] == no_index) != (whole == 1)) ++a;
  int b = (a + 1) % 3;
  int c = (a + 2) % 3;
  if (whole == 2) return {{v[a], v[b], middle[a]}, {v[a], middle[a], v[c]}};
  if (forest.nodes()[v[c]].key < forest.nodes()[v[b]].key) std::swap(b, c);
  return {{v[a], middle[c], middle[b]}, {v[b], middle[b], middle[c]}, {v[b], v[c], middle[b]}};
}

}  // namespace

GreenClosure::GreenClosure(Forest& forest) {
  if (forest.dim() == 2) close_triangles(forest);
  for (const Forest::Node& node : forest.nodes()) positions.push_back(node.position);
  for (Index e = 0; e < count(forest.elements()); ++e) {
    const Forest::Element& element = forest.elements()[e];
    if (!element.is_leaf()) continue;
    const Simplex& v = element.nodes;
    const Index first = count(pieces);
    if (forest.split_edges(element) == 0) {
      pieces.push_back(v);
    } else if (forest.dim() == 2) {
      for (const Triangle& t : split_triangle(forest, {v[0], v[1], v[2]}))
        pieces.push_back({t[0], t[1], t[2], no_index});
    } else {
      for (int opposite = 0; opposite < 4; ++opposite) {
        const Triangle face{v[(opposite + 1) % 4], v[(opposite + 2) % 4], v[(opposite + 3) % 4]};
        for (const Triangle& t : split_triangle(forest, face)) pieces.push_back({t[0], t[1], t[2], count(positions)});
      }
      positions.push_back(centroid(3, forest.corners(v)));
      centroid_elements.push_back(e);
    }
    leaves.push_back({e, first, count(pieces) - first});
  }
}

Corners GreenClosure::corners(int dim, const Simplex& piece) const {
  Corners x{};
  for (int v = 0; v <= dim; ++v) x[v] = positions[piece[v]];
  return x;
}

std::vector<Index> green_reach(const CoarseMesh& mesh, const std::vector<Index>& refined) {
  if (mesh.dim() == 3) return mesh.widen(refined);
  Forest forest(mesh, all_indices(mesh.cell_count()));
  for (const Index cell : refined) forest.refine(cell);
  close_triangles(forest);
  std::vector<Index> cells;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!forest.elements()[cell].is_leaf()) cells.push_back(cell);
  }
  return mesh.widen(cells);
}

}  // namespace schwarzbench
