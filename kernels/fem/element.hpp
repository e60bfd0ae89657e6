#pragma once

#include "kernels/fem/problem.hpp"

// Integrals over one linear element.

namespace schwarzbench {

/// An element of the fine mesh.
struct FineElement {
  Index cell = no_index;
  int level = 0;
  /// Where a vector of its subdomain has the values at its vertices.
  Simplex entries{};
  /// For each vertex, the mask of the entity of the coarse cell that it lies inside.
  std::array<int, 4> kinds{};
  Corners corners{};
};

using ElementMatrix = std::array<std::array<double, 4>, 4>;

/// ∫ P∇φ_i·∇φ_j
inline ElementMatrix element_stiffness(int dim, const SimplexGeometry& geometry, const Tensor& coefficient) {
  ElementMatrix matrix{};
  for (int i = 0; i <= dim; ++i) {
    const Point flux = geometry.volume * (coefficient * geometry.gradients[i]);
    for (int j = 0; j <= i; ++j) matrix[i][j] = matrix[j][i] = dot(flux, geometry.gradients[j]);
  }
  return matrix;
}

/// A right angle gives a zero coupling but for rounding, and storing it would only cost time.
inline bool is_right_angle(const ElementMatrix& matrix, int i, int j) {
  return std::abs(matrix[i][j]) <= 1e-13 * std::min(matrix[i][i], matrix[j][j]);
}

/// The coarse facet that holds the element's facet opposite a vertex, or no_index.
Index coarse_facet(const CoarseMesh& mesh, const FineElement& element, int opposite);

/// Adds ∫ f φ_i to a load vector, by a rule of degree 2.
void add_source_load(const Problem& problem, const FineElement& element, double* load);
/// Adds ∫ g φ_i over the element's Neumann facets, likewise.
void add_flux_load(const Problem& problem, const FineElement& element, double* load);
bool has_flux(const Problem& problem, Index cell);

struct SquaredError {
  double l2 = 0;
  double gradient = 0;
};

/// The norms of I₂u − v, where I₂ interpolates by a quadratic and v is linear with these vertex values, or
/// interpolates u if there are none. This is exact for a quadratic u, and otherwise right to leading order.
SquaredError element_error(int dim, const Corners& corners, const Field& u, const std::array<double, 4>* values);

}  // namespace schwarzbench
