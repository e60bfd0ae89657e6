#include "kernels/mesh/grids.hpp"

#include <bit>
#include <cmath>
#include <functional>
#include <map>

#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

using Predicate = std::function<bool(const Point&)>;

bool near(double a, double b) { return std::abs(a - b) < 1e-9; }

void drop_unused_points(MeshData& mesh) {
  std::vector<Index> renumbered(mesh.points.size(), no_index);
  for (const Simplex& cell : mesh.cells) {
    for (int v = 0; v <= mesh.dim; ++v) renumbered[cell[v]] = 0;
  }
  Index kept = 0;
  for (std::size_t p = 0; p < renumbered.size(); ++p) {
    if (renumbered[p] != no_index) mesh.points[renumbered[p] = kept++] = mesh.points[p];
  }
  mesh.points.resize(kept);
  for (Simplex& cell : mesh.cells) {
    for (int v = 0; v <= mesh.dim; ++v) cell[v] = renumbered[cell[v]];
  }
}

/// Rectangles of 1/`per_unit` by 1/m, `columns` by m of them, of which those are kept whose centre passes.
MeshData squares(int columns, int per_unit, int m, bool crossed, const Predicate& keep) {
  MeshData mesh;
  for (int j = 0; j <= m; ++j) {
    for (int i = 0; i <= columns; ++i) mesh.points.push_back({double(i) / per_unit, double(j) / m, 0});
  }
  for (int j = 0; j < m; ++j) {
    for (int i = 0; i < columns; ++i) {
      const Point centre{(i + 0.5) / per_unit, (j + 0.5) / m, 0};
      if (keep && !keep(centre)) continue;
      const Index low = j * (columns + 1) + i;
      const std::array ring{low, low + 1, low + columns + 2, low + columns + 1};
      if (crossed) {
        for (int k = 0; k < 4; ++k) mesh.cells.push_back({ring[k], ring[(k + 1) % 4], count(mesh.points), no_index});
        mesh.points.push_back(centre);
      } else {
        mesh.cells.push_back({ring[0], ring[1], ring[2], no_index});
        mesh.cells.push_back({ring[0], ring[3], ring[2], no_index});
      }
    }
  }
  drop_unused_points(mesh);
  return mesh;
}

/// A rising grid is the red refinement of the one with half as many squares a side.
void add_ancestry(MeshData& mesh, int m) {
  const int halvings = std::countr_zero(static_cast<unsigned>(m));
  for (int j = 0; j <= m; ++j) {
    for (int i = 0; i <= m; ++i) {
      const int zeros = std::countr_zero(static_cast<unsigned>(i | j | m));
      const int step = ((j >> zeros) % 2 * (m + 1) + (i >> zeros) % 2) << zeros;
      const Index node = j * (m + 1) + i;
      mesh.ancestry.push_back(zeros == halvings ? Ancestry{} : Ancestry{halvings - zeros, {node - step, node + step}});
    }
  }
}

MeshData kuhn_cubes(const std::array<int, 3>& m) {
  MeshData mesh;
  mesh.dim = 3;
  const std::array<Index, 3> stride{1, m[0] + 1, (m[0] + 1) * (m[1] + 1)};
  for (Index p = 0; p < stride[2] * (m[2] + 1); ++p) {
    const std::array at{p % (m[0] + 1), p / stride[1] % (m[1] + 1), p / stride[2]};
    mesh.points.push_back({double(at[0]) / m[0], double(at[1]) / m[1], double(at[2]) / m[2]});
    if (at[0] == m[0] || at[1] == m[1] || at[2] == m[2]) continue;
    std::array<Index, 3> path = stride;
    do {
      mesh.cells.push_back({p, p + path[0], p + path[0] + path[1], p + path[0] + path[1] + path[2]});
    } while (std::next_permutation(path.begin(), path.end()));
  }
  return mesh;
}

MeshData two_squares() {
  constexpr std::array<std::array<int, 2>, 12> twelfths{
      {{0, 0}, {3, 0}, {6, 0}, {6, 3}, {6, 6}, {3, 6}, {0, 6}, {0, 3}, {2, 2}, {4, 2}, {4, 4}, {2, 4}}};
  constexpr std::array<std::array<int, 3>, 14> triangles{{{0, 1, 8},
                                                          {1, 9, 8},
                                                          {1, 2, 9},
                                                          {2, 3, 9},
                                                          {3, 10, 9},
                                                          {3, 4, 10},
                                                          {4, 5, 10},
                                                          {5, 11, 10},
                                                          {5, 6, 11},
                                                          {6, 7, 11},
                                                          {7, 8, 11},
                                                          {7, 0, 8},
                                                          {8, 9, 10},
                                                          {8, 10, 11}}};
  MeshData mesh;
  std::map<std::array<int, 2>, Index> number;
  for (const bool mirrored : {false, true}) {
    for (const auto& triangle : triangles) {
      Simplex& cell = mesh.cells.emplace_back();
      for (int v = 0; v < 3; ++v) {
        const auto [x, y] = twelfths[triangle[v]];
        const auto [at, is_new] = number.try_emplace({mirrored ? 12 - x : x, y}, count(mesh.points));
        if (is_new) mesh.points.push_back({at->first[0] / 12.0, y / 12.0, 0});
        cell[v] = at->second;
      }
    }
  }
  return mesh;
}

void add_boundary(MeshData& mesh, const std::string& name, const Predicate& on_it) {
  MeshGroup group{count(mesh.facet_groups) + 1, name, {}, {}};
  for (const Simplex& cell : mesh.cells) {
    int mask = 0;
    for (int v = 0; v <= mesh.dim; ++v) mask |= on_it(mesh.points[cell[v]]) ? 1 << v : 0;
    if (std::popcount(static_cast<unsigned>(mask)) == mesh.dim) group.facets.push_back(sorted_subset(cell, mask));
  }
  mesh.facet_groups.push_back(std::move(group));
}

void add_box_groups(MeshData& mesh) {
  constexpr std::array sides{"left", "right", "bottom", "top", "front", "back"};
  for (int side = 0; side < 2 * mesh.dim; ++side) {
    add_boundary(mesh, sides[side], [side](const Point& x) { return near(x[side / 2], side % 2); });
  }
  mesh.cell_groups = {{1, "even", {}, {}}, {2, "odd", {}, {}}};
  for (Index c = 0; c < count(mesh.cells); ++c) {
    Corners x{};
    for (int v = 0; v <= mesh.dim; ++v) x[v] = mesh.points[mesh.cells[c][v]];
    const Point at = 4.0 * centroid(mesh.dim, x);
    mesh.cell_groups[(int(at[0]) + int(at[1]) + int(at[2])) % 2].cells.push_back(c);
  }
}

}  // namespace

const std::vector<std::string>& grid_names() {
  static const std::vector<std::string> names{"crossed", "rising",      "kuhn",      "l-shape",
                                              "dam",     "two-squares", "wall-layer"};
  return names;
}

double grid_cell_count(const std::string& name, int m) {
  if (name == "two-squares") return 28;
  if (name == "wall-layer") return 640;
  const double per_square = name == "kuhn"      ? 6.0 * m
                            : name == "crossed" ? 4
                            : name == "rising"  ? 2
                            : name == "dam"     ? 5.6
                                                : 1.5;
  return per_square * m * m;
}

MeshData make_grid(const std::string& name, int m) {
  if (m < 1) reject("a grid needs at least one cell a side, not {}", m);
  if (grid_cell_count(name, m) > 2e7)
    reject("{} cells a side exceed the limit of 20 million coarse cells; use more levels instead", m);
  if (name == "two-squares") return two_squares();
  if (name == "wall-layer") {
    MeshData mesh = make_box_grid("rising", {16, 20, 1}, {4, 1, 1});
    for (Point& x : mesh.points) x[1] = (std::pow(1.5, 20 * x[1]) - 1) / (std::pow(1.5, 20) - 1);
    return mesh;
  }
  if (name == "l-shape") {
    if (m % 2 != 0) reject("the l-shape needs an even number of cells, not {}", m);
    return squares(m, m, m, false, [](const Point& x) { return x[0] < 0.5 || x[1] > 0.5; });
  }
  if (name == "dam") {
    if (m % 5 != 0) reject("the dam needs a multiple of 5 cells, not {}", m);
    MeshData mesh = squares(3 * m, m, m, false, [](const Point& x) { return x[0] < 1 || x[0] > 2 || x[1] < 0.8; });
    add_boundary(mesh, "upstream", [](const Point& x) { return near(x[1], 1) && x[0] < 1.5; });
    add_boundary(mesh, "downstream", [](const Point& x) { return near(x[1], 1) && x[0] > 1.5; });
    return mesh;
  }
  if (name != "kuhn" && name != "crossed" && name != "rising")
    reject("unknown grid '{}'; {}", name, suggest(name, grid_names()));
  return make_box_grid(name, {m, m, m}, {1, 1, 1});
}

MeshData make_box_grid(const std::string& name, const std::array<int, 3>& cells, const Point& size) {
  if (name != "kuhn" && name != "crossed" && name != "rising")
    reject("a list of cells, or a size, is for the grids crossed, rising and kuhn, not for {}", name);
  if (grid_cell_count(name, 1) * cells[0] * cells[1] * (name == "kuhn" ? cells[2] : 1) > 2e7)
    reject("these cells exceed the limit of 20 million coarse cells; use more levels instead");
  MeshData mesh = name == "kuhn" ? kuhn_cubes(cells) : squares(cells[0], cells[0], cells[1], name == "crossed", {});
  if (name == "rising" && cells[0] == cells[1]) add_ancestry(mesh, cells[0]);
  add_box_groups(mesh);
  for (Point& x : mesh.points) x = {x[0] * size[0], x[1] * size[1], x[2] * size[2]};
  mesh.known_valid = true;
  return mesh;
}

}  // namespace schwarzbench
