#include "kernels/fem/problem.hpp"

#include "kernels/base/errors.hpp"

namespace schwarzbench {

bool Material::is_constant() const {
  return std::all_of(coefficient.begin(), coefficient.end(), [](const Field& field) { return field.is_constant(); });
}

Tensor Material::coefficient_at(int dim, const Point& x) const {
  Tensor p{};
  for (int k = 0; k < count(coefficient); ++k) p[k] = coefficient[k](x);
  bool definite = p[0] > 0 && std::isfinite(p[0]);
  if (coefficient.size() == 1) {
    p[1] = p[2] = p[0];
  } else {
    // The pivots of a Cholesky factorisation.
    const double second = p[1] - p[3] * (p[3] / p[0]);
    const double coupling = p[5] - p[3] * (p[4] / p[0]);
    definite = definite && second > 0 && (dim == 2 || p[2] - p[4] * (p[4] / p[0]) - coupling * (coupling / second) > 0);
  }
  if (!definite) {
    reject("{} is not positive definite{}; make a scalar, or every eigenvalue of a tensor, greater than zero", origin,
           is_constant() ? "" : fmt::format(" at ({:g}, {:g}, {:g})", x[0], x[1], x[2]));
  }
  return p;
}

void ProblemData::set_whole_boundary(const CoarseMesh& mesh, const BoundaryCondition& condition) {
  for (const Index entity : mesh.facets()) {
    if (mesh.is_boundary_facet(entity)) facet_conditions.emplace_back(entity, count(conditions));
  }
  conditions.push_back(condition);
}

Problem::Problem(CoarseMesh mesh, ProblemData data)
    : mesh_(std::move(mesh)), data_(std::move(data)), condition_of_entity_(mesh_.entity_count(), -1) {
  data_.material_of_cell.resize(mesh_.cell_count());
  for (const auto& [facet, number] : data_.facet_conditions) condition_of_entity_[facet] = number;
  for (const auto& [facet, number] : data_.facet_conditions) {
    if (condition_of_entity_[facet] != number || !is_dirichlet(facet)) continue;
    const Index cell = mesh_.cells_around(facet)[0];
    const int whole = mesh_.mask_in(cell, facet);
    for (int mask = 1; mask < whole; ++mask) {
      if ((mask & ~whole) != 0) continue;
      int& of_part = condition_of_entity_[mesh_.entity(cell, mask)];
      of_part = std::max(of_part, number);
    }
  }
  for (const Material& material : data_.materials) {
    if (material.is_constant()) material.coefficient_at(dim(), {});
  }
  check_solvable();
}

bool Problem::has_constant_coefficients() const {
  return std::all_of(data_.materials.begin(), data_.materials.end(), [](const Material& m) { return m.is_constant(); });
}

void Problem::check_solvable() const {
  const std::vector<Index> body = connected_parts(mesh_);
  std::vector<bool> held(mesh_.vertex_count());
  for (Index vertex = 0; vertex < mesh_.vertex_count(); ++vertex) {
    if (is_dirichlet(vertex)) held[body[vertex]] = true;
  }
  for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
    if (held[body[mesh_.cell(cell)[0]]]) continue;
    const Point x = centroid(dim(), mesh_.corners(cell));
    reject(
        "the connected part of the mesh with element {}, near ({:g}, {:g}, {:g}), has no Dirichlet boundary, so the "
        "solution is not unique; give one of its boundaries a dirichlet value",
        mesh_.label(cell), x[0], x[1], x[2]);
  }
}

}  // namespace schwarzbench
