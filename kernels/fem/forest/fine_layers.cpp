#include "kernels/fem/forest/fine_layers.hpp"

#include <algorithm>
#include <utility>

namespace schwarzbench {

namespace {

/// The number of mesh edges from each node to a closed region, or `limit` + 1 if more.
std::vector<int> edge_distances(const Forest& forest, const Region& region, int limit) {
  std::vector<int> distance;
  for (const Forest::Node& node : forest.nodes()) distance.push_back(region.touches(node.key.entity) ? 0 : limit + 1);
  std::vector<Simplex> outside;
  for (const Forest::Element& element : forest.elements()) {
    if (element.is_leaf() && !region.has_cell(element.cell)) outside.push_back(element.nodes);
  }
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Simplex& nodes : outside) {
      int nearest = limit;
      for (int v = 0; v <= forest.dim(); ++v) nearest = std::min(nearest, distance[nodes[v]]);
      for (int v = 0; v <= forest.dim(); ++v) {
        if (distance[nodes[v]] <= nearest + 1) continue;
        distance[nodes[v]] = nearest + 1;
        changed = true;
      }
    }
  }
  return distance;
}

}  // namespace

std::vector<Index> FineLayers::reach(const Discretisation& discretisation, int subdomain, int overlap) {
  // Crossing a layer of coarse cells takes at least 2^levels edges of a uniform mesh.
  const int layers = (overlap >> discretisation.shape().uniform_levels().value_or(0)) + 1;
  std::vector<Index> cells = discretisation.parts().cells(subdomain);
  for (int layer = 0, before = 0; layer < layers && count(cells) > before; ++layer) {
    before = count(cells);
    cells = discretisation.mesh().widen(cells);
  }
  return cells;
}

FineLayers::FineLayers(const Discretisation& discretisation, const MeshShape& shape, int subdomain, int overlap)
    : cells(reach(discretisation, subdomain, overlap)), forest(discretisation.mesh(), cells, &shape) {
  const Region own(discretisation.mesh(), discretisation.parts().cells(subdomain));
  std::vector<int> distance;
  for (int level = 0; level <= discretisation.levels(); ++level) {
    // One ring more than the subspace has.
    distance = edge_distances(forest, own, overlap);
    forest.follow_shape([&](const Forest::Element& e) {
      return e.level == level && std::any_of(e.nodes.begin(), e.nodes.begin() + forest.dim() + 1,
                                             [&](Index n) { return distance[n] <= overlap; });
    });
  }
  roles = standard_roles(discretisation.problem(), forest, &shape);
  for (const int edges : distance) within.push_back(edges < overlap);
}

std::vector<NodeRole> FineLayers::inner_roles() const {
  std::vector<NodeRole> inner = roles;
  for (std::size_t n = 0; n < inner.size(); ++n) {
    if (inner[n] == NodeRole::unknown && !within[n]) inner[n] = NodeRole::zero;
  }
  return inner;
}

}  // namespace schwarzbench
