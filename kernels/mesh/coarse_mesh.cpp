#include "kernels/mesh/coarse_mesh.hpp"

#include <bit>
#include <numeric>

#include "kernels/base/errors.hpp"

namespace schwarzbench {

CoarseMesh::CoarseMesh(MeshData data) : data_(std::move(data)) {
  if (data_.dim != 2 && data_.dim != 3) reject("a mesh has 2 or 3 dimensions, not {}", data_.dim);
  if (data_.cells.empty()) reject("the mesh has no triangles or tetrahedra");
  check_cells();
  if (dim() == 3) choose_diagonals();
  for (Simplex& vertices : data_.cells) std::fill(vertices.begin() + dim() + 1, vertices.end(), no_index);
  number_entities();
  check_facets();
}

Corners CoarseMesh::corners(Index cell) const {
  Corners x{};
  for (int v = 0; v <= dim(); ++v) x[v] = point(data_.cells[cell][v]);
  return x;
}

void CoarseMesh::check_cells() const {
  std::vector<bool> used(vertex_count());
  for (Index c = 0; c < cell_count(); ++c) {
    for (int v = 0; v <= dim(); ++v) {
      if (cell(c)[v] < 0 || cell(c)[v] >= vertex_count())
        reject("element {} names a node that does not exist", label(c));
      used[cell(c)[v]] = true;
    }
    const Corners x = corners(c);
    if (!(SimplexGeometry(dim(), x).volume > 1e-13 * std::pow(diameter(dim(), x), dim()))) {
      reject("element {} has zero {}: its corners lie in one {}; mesh the geometry again", label(c),
             dim() == 2 ? "area (a zero-volume cell)" : "volume", dim() == 2 ? "line" : "plane");
    }
  }
  const auto unused = std::find(used.begin(), used.end(), false);
  if (unused != used.end()) reject("point {} belongs to no cell", unused - used.begin());
}

// Bey's rule cuts the inner octahedron from the middle of edge 02 to that of 13. The shortest cut gives the best
// children; ties keep the given order, and with it the Kuhn structure.
void CoarseMesh::choose_diagonals() {
  for (Simplex& v : data_.cells) {
    const auto diagonal = [&](const Simplex& s) {
      return length(point(s[0]) + point(s[2]) - point(s[1]) - point(s[3]));
    };
    for (const Simplex& other : {Simplex{v[0], v[2], v[1], v[3]}, Simplex{v[0], v[1], v[3], v[2]}}) {
      if (diagonal(other) < (1 - 1e-6) * diagonal(v)) v = other;
    }
  }
}

void CoarseMesh::number_entities() {
  const int masks = full_mask(dim()) + 1;
  entity_of_.resize(static_cast<std::size_t>(cell_count()) * masks, no_index);
  std::vector<std::pair<Simplex, std::size_t>> uses;
  for (int size = 1; size <= dim() + 1; ++size) {
    uses.clear();
    for (Index c = 0; c < cell_count(); ++c) {
      for (int mask = 1; mask < masks; ++mask) {
        if (std::popcount(static_cast<unsigned>(mask)) != size) continue;
        uses.emplace_back(sorted_subset(cell(c), mask), static_cast<std::size_t>(c) * masks + mask);
      }
    }
    std::sort(uses.begin(), uses.end());
    for (std::size_t i = 0; i < uses.size(); ++i) {
      if (i == 0 || uses[i].first != uses[i - 1].first) {
        entity_vertices_.push_back(uses[i].first);
        around_start_.push_back(count(around_));
      }
      entity_of_[uses[i].second] = entity_count() - 1;
      around_.push_back(static_cast<Index>(uses[i].second / masks));
    }
  }
  around_start_.push_back(count(around_));
}

void CoarseMesh::check_facets() const {
  for (Index e = 0; e < entity_count(); ++e) {
    const auto cells = cells_around(e);
    if (size_of(e) == dim() + 1 && cells.size() > 1) {
      reject("elements {} and {} have the same corners; remove one", label(cells[0]), label(cells[1]));
    }
    if (size_of(e) == dim() && cells.size() > 2) {
      reject("the mesh is non-manifold: elements {}, {} and {} share one {}; remove the overlapping part",
             label(cells[0]), label(cells[1]), label(cells[2]), dim() == 2 ? "edge" : "face");
    }
  }
}

int CoarseMesh::mask_in(Index cell, Index entity) const {
  int mask = 1;
  while (this->entity(cell, mask) != entity) ++mask;
  return mask;
}

Index CoarseMesh::find_entity(const Simplex& vertices) const {
  for (const Index c : cells_around(vertices[0])) {
    for (int mask = 1; mask <= full_mask(dim()); ++mask) {
      if (vertices_of(entity(c, mask)) == vertices) return entity(c, mask);
    }
  }
  return no_index;
}

std::vector<Index> CoarseMesh::vertices_in(std::span<const Index> cells) const {
  std::vector<Index> vertices;
  for (const Index c : cells) vertices.insert(vertices.end(), cell(c).begin(), cell(c).begin() + dim() + 1);
  sort_unique(vertices);
  return vertices;
}

std::vector<Index> CoarseMesh::widen(std::span<const Index> cells) const {
  std::vector<Index> wider;
  for (const Index v : vertices_in(cells)) wider.insert(wider.end(), cells_around(v).begin(), cells_around(v).end());
  sort_unique(wider);
  return wider;
}

std::vector<Index> CoarseMesh::entities_inside(std::span<const Index> cells) const {
  std::vector<Index> inside;
  for (const Index c : cells) {
    for (int mask = 1; mask <= full_mask(dim()); ++mask) {
      const auto around = cells_around(entity(c, mask));
      if (std::includes(cells.begin(), cells.end(), around.begin(), around.end())) inside.push_back(entity(c, mask));
    }
  }
  sort_unique(inside);
  return inside;
}

Region::Region(const CoarseMesh& mesh, std::vector<Index> cells)
    : mesh_(&mesh), cells_(std::move(cells)), touched_(mesh.entity_count()), surrounded_(mesh.entity_count()) {
  std::vector<Index> entities;
  for (const Index cell : cells_) {
    for (int mask = 1; mask <= full_mask(mesh.dim()); ++mask) {
      const Index entity = mesh.entity(cell, mask);
      if (!touched_[entity]) entities.push_back(entity);
      touched_[entity] = true;
    }
  }
  for (const Index entity : entities) {
    const auto around = mesh.cells_around(entity);
    surrounded_[entity] = std::all_of(around.begin(), around.end(), [&](Index cell) { return has_cell(cell); });
  }
}

std::vector<Index> all_indices(Index size) {
  std::vector<Index> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

void sort_unique(std::vector<Index>& indices) {
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
}

}  // namespace schwarzbench
