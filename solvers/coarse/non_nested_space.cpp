#include "solvers/coarse/non_nested_space.hpp"

#include <unordered_map>

#include "kernels/fem/forest/forest_assembly.hpp"
#include "kernels/mesh/point_locator.hpp"

namespace schwarzbench {
namespace {

std::vector<bool> dirichlet_vertices(const Problem& problem, const CoarseMesh& coarse) {
  const CoarseMesh& domain = problem.mesh();
  const PointLocator in_domain(domain);
  const PointLocator in_coarse(coarse);
  std::vector<bool> on_rim(coarse.vertex_count());
  for (Index entity = 0; entity < coarse.entity_count(); ++entity) {
    for (int v = 0; coarse.is_boundary_facet(entity) && v < coarse.dim(); ++v)
      on_rim[coarse.vertices_of(entity)[v]] = true;
  }
  std::vector<bool> fixed(coarse.vertex_count());
  for (Index vertex = 0; vertex < coarse.vertex_count(); ++vertex) {
    const PointLocator::Location at = in_domain.locate(coarse.point(vertex));
    int mask = 0;
    bool near_dirichlet = false;
    for (int v = 0; v <= domain.dim(); ++v) {
      mask |= at.weights[v] > 1e-9 ? 1 << v : 0;
      near_dirichlet = near_dirichlet || (at.weights[v] > 1e-9 && problem.is_dirichlet(domain.cell(at.cell)[v]));
    }
    fixed[vertex] =
        problem.is_dirichlet(domain.entity(at.cell, mask)) || (near_dirichlet && (on_rim[vertex] || at.distance > 0));
  }
  // A Dirichlet boundary that slips between the coarse vertices must still hold one, or the matrix would be singular.
  for (Index vertex = 0; vertex < domain.vertex_count(); ++vertex) {
    if (!problem.is_dirichlet(vertex)) continue;
    const PointLocator::Location at = in_coarse.locate(domain.point(vertex));
    const Simplex& corners = coarse.cell(at.cell);
    if (std::any_of(corners.begin(), corners.begin() + coarse.dim() + 1, [&](Index v) { return fixed[v]; })) continue;
    fixed[corners[std::max_element(at.weights.begin(), at.weights.end()) - at.weights.begin()]] = true;
  }
  return fixed;
}

SparseMatrix rediscretised_matrix(const Discretisation& discretisation, const CoarseMesh& coarse) {
  const PointLocator in_domain(discretisation.mesh());
  StiffnessBuilder builder(coarse.dim(), coarse.vertex_count());
  for (Index cell = 0; cell < coarse.cell_count(); ++cell) {
    const Corners corners = coarse.corners(cell);
    const Point centre = centroid(coarse.dim(), corners);
    Tensor mean{};
    for (int v = 0; v <= coarse.dim(); ++v) {
      add_scaled(mean, 1.0 / (coarse.dim() + 1),
                 discretisation.cell_coefficients()[in_domain.locate(midpoint_of(centre, corners[v])).cell]);
    }
    builder.add(coarse.cell(cell), corners, mean);
  }
  return builder.finish();
}

}  // namespace

NonNestedSpace::NonNestedSpace(const Setup& setup, const CoarseMesh& coarse, bool galerkin)
    : discretisation_(setup.discretisation),
      statistics_(setup.statistics),
      vertices_(discretisation_.parts().slots()),
      interpolation_(vertices_.size()),
      vertex_count_(coarse.vertex_count()) {
  interpolate(coarse);
  std::vector<GlobalIndex> met(vertex_count_);
  for (const Terms& of_slot : vertices_) {
    for (const Index vertex : of_slot.indices) met[vertex] = 1;
  }
  discretisation_.comm().sum(met);
  SparseMatrix matrix = galerkin ? galerkin_matrix() : SparseMatrix();
  discretisation_.comm().together([&] {
    const CpuTimer timer(statistics_.replicated.setup_cpu_seconds);
    const std::vector<bool> fixed = dirichlet_vertices(discretisation_.problem(), coarse);
    for (Index vertex = 0; vertex < vertex_count_; ++vertex) {
      if (met[vertex] > 0 && !fixed[vertex]) kept_.push_back(vertex);
    }
    if (!galerkin) matrix = rediscretised_matrix(discretisation_, coarse);
    factor_ = std::make_unique<Cholesky>(matrix.principal_submatrix(kept_));
  });
  statistics_.replicated.local_unknowns = count(kept_);
}

void NonNestedSpace::interpolate(const CoarseMesh& coarse) {
  const VectorSpace& space = discretisation_.space();
  Vector is_unknown = space.zeros();
  std::fill_n(is_unknown.data(), is_unknown.size(), 1);
  discretisation_.sum_copies(is_unknown);
  const PointLocator locator(coarse);
  discretisation_.parts().build_slots([&](int slot) {
    std::unordered_map<Index, Index> column;
    std::vector<SparseMatrix::Triplet> weights;
    discretisation_.for_each_node(slot, [&](Index entry, const NodeKey& key) {
      if (space.part(is_unknown, slot)[entry] == 0) return;
      const PointLocator::Location at = locator.locate(position_of(discretisation_.mesh(), key));
      for (int v = 0; v <= coarse.dim(); ++v) {
        if (at.weights[v] == 0) continue;
        const auto [found, is_new] = column.try_emplace(coarse.cell(at.cell)[v], count(column));
        if (is_new) vertices_[slot].indices.push_back(found->first);
        weights.push_back({entry, found->second, at.weights[v]});
      }
    });
    interpolation_[slot] = SparseMatrix(space.entries(slot), count(column), weights);
  });
}

SparseMatrix NonNestedSpace::galerkin_matrix() const {
  std::vector<std::vector<SparseMatrix::Triplet>> of_slot(vertices_.size());
  discretisation_.parts().build_slots([&](int slot) {
    std::vector<SparseMatrix::Triplet> couplings;
    discretisation_.for_each_coupling(slot, [&](Index row, Index column, double value) {
      couplings.push_back({row, column, value});
    });
    const Index size = interpolation_[slot].rows();
    const SparseMatrix product = galerkin_product(SparseMatrix(size, size, couplings), interpolation_[slot]);
    const std::vector<Index>& vertex = vertices_[slot].indices;
    for (Index i = 0; i < product.rows(); ++i) {
      const SparseMatrix::Row row = product.row(i);
      // Hats that are dependent on the fine nodes make the product singular. Π removes what the tiny shift adds there.
      for (Index k = 0; k < row.size; ++k)
        of_slot[slot].push_back(
            {vertex[i], vertex[row.columns[k]], row.values[k] * (row.columns[k] == i ? 1 + 1e-9 : 1)});
    }
  });
  std::vector<SparseMatrix::Triplet> mine;
  for (const auto& part : of_slot) mine.insert(mine.end(), part.begin(), part.end());
  return {vertex_count_, vertex_count_, discretisation_.comm().gather(mine)};
}

void NonNestedSpace::correct(const Vector& r, Vector& z) const {
  const VectorSpace& space = discretisation_.space();
  space.keep_owned(z, r);
  parallel_for(count(vertices_), [&](int slot) {
    vertices_[slot].values.assign(vertices_[slot].indices.size(), 0);
    interpolation_[slot].add_transposed(space.part(z, slot), vertices_[slot].values.data());
  });
  std::vector<double> values = reproducible_sum(discretisation_.comm(), vertex_count_, vertices_);
  {
    const CpuTimer timer(statistics_.replicated.solve_cpu_seconds);
    factor_->solve_on(kept_, values);
  }
  outer_for(count(vertices_), [&](int slot) {
    Terms& own = vertices_[slot];
    for (std::size_t i = 0; i < own.indices.size(); ++i) own.values[i] = values[own.indices[i]];
    interpolation_[slot].multiply(own.values.data(), space.part(z, slot));
  });
}

}  // namespace schwarzbench
