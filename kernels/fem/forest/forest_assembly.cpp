#include "kernels/fem/forest/forest_assembly.hpp"

#include "kernels/mesh/green_closure.hpp"

namespace schwarzbench {

StiffnessBuilder::StiffnessBuilder(int dim, Index nodes)
    : dim_(dim),
      nodes_(nodes),
      room_(dim == 2 ? 4 : 14),
      sizes_(nodes),
      neighbours_(std::size_t(nodes) * room_),
      values_(neighbours_.size()) {}

void StiffnessBuilder::couple(Index a, Index b, double value) {
  const auto [column, row] = std::minmax(a, b);
  const std::size_t first = std::size_t(row) * room_;
  int k = 0;
  while (k < sizes_[row] && neighbours_[first + k] != column) ++k;
  if (k == room_) return overflow_.push_back({row, column, value});
  if (k == sizes_[row]) ++sizes_[row];
  neighbours_[first + k] = column;
  values_[first + k] += value;
}

void StiffnessBuilder::add(const Simplex& nodes, const Corners& corners, const Tensor& coefficient) {
  const ElementMatrix matrix = element_stiffness(dim_, SimplexGeometry(dim_, corners), coefficient);
  for (int e = 0; e < edge_count(dim_); ++e) {
    const auto [i, j] = simplex_edges[e];
    if (is_right_angle(matrix, i, j)) continue;
    couple(nodes[i], nodes[j], matrix[i][j]);
  }
}

void StiffnessBuilder::add_lower_order(const Simplex& nodes, const ElementMatrix& matrix) {
  row_sums_.resize(nodes_);
  for (int i = 0; i <= dim_; ++i) {
    for (int j = 0; j <= dim_; ++j) {
      row_sums_[nodes[i]] += matrix[i][j];
      if (j < i && matrix[i][j] != 0) couple(nodes[i], nodes[j], matrix[i][j]);
    }
  }
}

void StiffnessBuilder::add(const Forest& forest, const Forest::Element& element,
                           const ElementCoefficients& coefficients) {
  const Corners corners = forest.corners(element.nodes);
  add(element.nodes, corners, coefficients(element, corners));
  if (const std::optional<ElementMatrix> matrix = coefficients.lower_order(forest, element))
    add_lower_order(element.nodes, *matrix);
}

SparseMatrix StiffnessBuilder::finish() {
  const auto for_each_coupling = [&](const auto& visit) {
    for (Index row = 0; row < nodes_; ++row) {
      const std::size_t first = std::size_t(row) * room_;
      for (std::size_t at = first; at < first + sizes_[row]; ++at) visit(row, neighbours_[at], values_[at]);
    }
    for (const SparseMatrix::Triplet& entry : overflow_) visit(entry.row, entry.column, entry.value);
  };
  std::vector<double> diagonal = std::exchange(row_sums_, {});
  diagonal.resize(nodes_);  // constants have no gradient
  for_each_coupling([&](Index row, Index column, double value) {
    diagonal[row] -= value;
    diagonal[column] -= value;
  });
  return SparseMatrix::summed(nodes_, nodes_, [&](const auto& add) {
    for_each_coupling([&](Index row, Index column, double value) {
      add(row, column, value);
      add(column, row, value);
    });
    for (Index i = 0; i < nodes_; ++i) add(i, i, diagonal[i]);
  });
}

Tensor ElementCoefficients::operator()(const Forest::Element& element, const Corners& corners) const {
  const Material& material = problem_.material(element.cell);
  if (global_ != nullptr && (element.level == 0 || material.is_constant()))
    return global_->cell_coefficient(element.cell);
  return mean(material, shape_ != nullptr ? element.branch : MeshShape::leaf, corners);
}

std::optional<ElementMatrix> ElementCoefficients::lower_order(const Forest& forest,
                                                              const Forest::Element& element) const {
  if (!problem_.has_lower_order()) return std::nullopt;
  if (global_ == nullptr) return lower_order_matrix(problem_, as_fine_element(forest, element));
  if (element.level == 0) return global_->cell_lower_order(element.cell);
  return lower_order_matrix(problem_, as_fine_element(forest, element), *shape_, element.branch);
}

Tensor ElementCoefficients::mean(const Material& material, MeshShape::Branch branch, const Corners& corners) const {
  const int dim = problem_.dim();
  if (!MeshShape::is_refined(branch)) return material.coefficient_at(dim, centroid(dim, corners));
  Tensor sum{};
  for_each_child(dim, corners, midpoint_of, [&](int number, const Corners& child) {
    add_scaled(sum, 1.0 / child_count(dim), mean(material, shape_->child(branch, number), child));
  });
  return sum;
}

SparseMatrix leaf_stiffness(const Forest& forest, const ElementCoefficients& coefficients, const Region* region) {
  StiffnessBuilder builder(forest.dim(), count(forest.nodes()));
  for (const Forest::Element& element : forest.elements()) {
    if (!element.is_leaf() || (region != nullptr && !region->has_cell(element.cell))) continue;
    builder.add(forest, element, coefficients);
  }
  return builder.finish();
}

FineElement as_fine_element(const Forest& forest, const Forest::Element& element) {
  FineElement fine{element.cell, element.level, element.nodes, {}, forest.corners(element.nodes)};
  const int inside = full_mask(forest.dim());
  for (int v = 0; v <= forest.dim(); ++v) {
    const Index entity = forest.nodes()[element.nodes[v]].key.entity;
    fine.kinds[v] =
        entity == forest.mesh().entity(element.cell, inside) ? inside : forest.mesh().mask_in(element.cell, entity);
  }
  return fine;
}

FineElement as_fine_element(const Forest& forest, const GreenClosure& closure, Index cell, const Simplex& piece) {
  FineElement fine{cell, 0, piece, {}, closure.corners(forest.dim(), piece)};
  for (int v = 0; v <= forest.dim(); ++v) {
    const bool is_centroid = piece[v] >= count(forest.nodes());
    fine.kinds[v] =
        is_centroid ? full_mask(forest.dim()) : forest.mesh().mask_in(cell, forest.nodes()[piece[v]].key.entity);
  }
  return fine;
}

void add_load(const Problem& problem, const FineElement& element, double* load, Integrand integrand) {
  add_source_load(problem, element, load, integrand);
  add_flux_load(problem, element, load, integrand);
}

NodalSpace::NodalSpace(const std::vector<NodeRole>& roles, const std::function<const Ancestry&(Index)>& ancestry)
    : unknown_of_node(roles.size(), no_index) {
  std::vector<std::vector<Index>> by_level;
  for (Index node = 0; node < count(roles); ++node) {
    if (roles[node] != NodeRole::unknown) continue;
    const int level = ancestry(node).level;
    if (level >= count(by_level)) by_level.resize(level + 1);
    by_level[level].push_back(node);
  }
  for (int level = 0; level < count(by_level); ++level) {
    for (const Index node : by_level[level]) {
      unknown_of_node[node] = size();
      node_of_unknown.push_back(node);
      levels.push_back(level);
    }
  }
  RowAccumulator sum(size());
  const auto add_parents = [&](Index node) {
    for (const Index parent : ancestry(node).parents) {
      if (parent != no_index) sum.add(expansion.row(parent), 0.5);
    }
  };
  expansion = interpolation = SparseMatrix(size());
  expansion.reserve(roles.size() + roles.size() / 8);
  interpolation.reserve(2 * levels.size());
  for (Index node = 0; node < count(roles); ++node) {
    if (roles[node] == NodeRole::unknown) sum.add(unknown_of_node[node], 1);
    if (roles[node] == NodeRole::constrained) add_parents(node);
    sum.finish_row(expansion);
  }
  for (const Index node : node_of_unknown) {
    add_parents(node);
    sum.finish_row(interpolation);
  }
}

std::vector<NodeRole> standard_roles(const Problem& problem, const Forest& forest, const MeshShape* shape,
                                     bool keep_dirichlet) {
  const std::vector<bool> hanging = forest.hanging_nodes();
  std::vector<NodeRole> roles(hanging.size(), NodeRole::unknown);
  for (std::size_t node = 0; node < roles.size(); ++node) {
    const Index entity = forest.nodes()[node].key.entity;
    if (hanging[node] || (shape != nullptr && shape->enslaves(entity))) roles[node] = NodeRole::constrained;
    if (!keep_dirichlet && problem.is_dirichlet(entity)) roles[node] = NodeRole::zero;
  }
  return roles;
}

}  // namespace schwarzbench
