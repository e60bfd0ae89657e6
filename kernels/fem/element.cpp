#include "kernels/fem/element.hpp"

#include <bit>

namespace schwarzbench {
namespace {

/// The symmetric rule of degree 2 on a simplex of `size` vertices, with one point near each.
void add_weighted_integrals(const Field& f, int size, const Corners& x, double measure, const Simplex& entries,
                            double* load) {
  constexpr std::array far_weights{0.0, 0.0, 0.21132486540518713, 1.0 / 6, 0.1381966011250105};
  const double far = far_weights[size];
  const double excess = 1 - size * far;
  Point sum{};
  for (int v = 0; v < size; ++v) sum = sum + x[v];
  std::array<double, 4> values{};
  double total = 0;
  for (int v = 0; v < size; ++v) total += values[v] = f(far * sum + excess * x[v]);
  for (int v = 0; v < size; ++v) load[entries[v]] += measure / size * (far * total + excess * values[v]);
}

}  // namespace

Index coarse_facet(const CoarseMesh& mesh, const FineElement& element, int opposite) {
  int mask = 0;
  for (int v = 0; v <= mesh.dim(); ++v) mask |= v == opposite ? 0 : element.kinds[v];
  return std::popcount(static_cast<unsigned>(mask)) == mesh.dim() ? mesh.entity(element.cell, mask) : no_index;
}

void add_source_load(const Problem& problem, const FineElement& element, double* load) {
  const double volume = SimplexGeometry(problem.dim(), element.corners).volume;
  add_weighted_integrals(problem.material(element.cell).source, problem.dim() + 1, element.corners, volume,
                         element.entries, load);
}

bool has_flux(const Problem& problem, Index cell) {
  for (int v = 0; v <= problem.dim(); ++v) {
    const Field* flux =
        problem.condition(problem.mesh().entity(cell, facet_mask(problem.dim(), v)), BoundaryCondition::Kind::neumann);
    if (flux != nullptr && !flux->is_zero()) return true;
  }
  return false;
}

void add_flux_load(const Problem& problem, const FineElement& element, double* load) {
  const int dim = problem.dim();
  for (int opposite = 0; opposite <= dim; ++opposite) {
    const Index facet = coarse_facet(problem.mesh(), element, opposite);
    const Field* flux = facet == no_index ? nullptr : problem.condition(facet, BoundaryCondition::Kind::neumann);
    if (flux == nullptr) continue;
    Corners corners = element.corners;
    Simplex entries = element.entries;
    corners[opposite] = corners[dim];
    entries[opposite] = entries[dim];
    // The two sides of an inner facet take half each.
    const double measure =
        SimplexGeometry(dim, element.corners).facet_measure(dim, opposite) / count(problem.mesh().cells_around(facet));
    add_weighted_integrals(*flux, dim, corners, measure, entries, load);
  }
}

SquaredError element_error(int dim, const Corners& corners, const Field& u, const std::array<double, 4>* values) {
  // The error is the quadratic form Σ q_ij λ_i λ_j of the barycentric coordinates.
  ElementMatrix q{};
  std::array<double, 4> exact{};
  for (int v = 0; v <= dim; ++v) {
    exact[v] = u(corners[v]);
    q[v][v] = values != nullptr ? exact[v] - (*values)[v] : 0;
  }
  for (int e = 0; e < edge_count(dim); ++e) {
    const auto [i, j] = simplex_edges[e];
    q[i][j] = q[j][i] = (q[i][i] + q[j][j]) / 2 + 2 * u(midpoint_of(corners[i], corners[j])) - exact[i] - exact[j];
  }
  // ∫ λ^α = volume · d! α! / (d + |α|)!, summed over the coincidences of the indices.
  const SimplexGeometry geometry(dim, corners);
  double total = 0;
  double trace = 0;
  double coincident = 0;
  double gradient_squares = 0;
  Point gradient_sum{};
  for (int i = 0; i <= dim; ++i) {
    double row = 0;
    Point gradient{};
    for (int j = 0; j <= dim; ++j) {
      row += q[i][j];
      coincident += 2 * q[i][j] * q[i][j];
      gradient = gradient + (2 * q[i][j]) * geometry.gradients[j];
    }
    total += row;
    trace += q[i][i];
    coincident += 4 * row * row + 8 * q[i][i] * row + 6 * q[i][i] * q[i][i];
    gradient_sum = gradient_sum + gradient;
    gradient_squares += dot(gradient, gradient);
  }
  const double second_moment = geometry.volume / ((dim + 1) * (dim + 2));
  return {second_moment / ((dim + 3) * (dim + 4)) * ((total + trace) * (total + trace) + coincident),
          second_moment * (dot(gradient_sum, gradient_sum) + gradient_squares)};
}

}  // namespace schwarzbench
