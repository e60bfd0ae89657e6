#include "kernels/form/element.hpp"

#include <bit>

namespace schwarzbench {
namespace {

/// A simplex of any dimension within an element.
struct Piece {
  /// Those of the element's vertices that a mask selects.
  Piece(const FineElement& element, int mask) {
    for (int v = 0; v < 4; ++v) {
      if (((mask >> v) & 1) == 0) continue;
      kind |= element.kinds[v];
      sum = sum + element.corners[v];
      corners[size] = element.corners[v];
      vertices[size++] = v;
    }
  }

  Point centre() const { return (1.0 / size) * sum; }
  /// A point has measure one.
  double measure() const {
    if (size <= 2) return size == 1 ? 1 : length(corners[1] - corners[0]);
    const Point normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    return size == 3 ? length(normal) / 2 : std::abs(dot(normal, corners[3] - corners[0])) / 6;
  }
  /// Whether it lies within a coarse entity of its own dimension, which then has the mask `kind`.
  bool on_coarse_entity() const { return std::popcount(static_cast<unsigned>(kind)) == size; }

  int size = 0;
  int kind = 0;
  Point sum{};
  Corners corners{};
  std::array<int, 4> vertices{};
};

void add_weighted_integrals(const Field& f, const Piece& piece, double share, Integrand integrand,
                            const Simplex& entries, double* load) {
  const VertexRule rule(piece.size, integrand);
  Corners points{};
  std::array<double, 4> values{};
  for (int v = 0; v < piece.size; ++v) points[v] = rule.near(piece.sum, piece.corners[v]);
  f.evaluate(std::span(points).first(piece.size), values.data());
  const double total = values[0] + values[1] + values[2] + values[3];
  const double weight = share * piece.measure() / piece.size;
  for (int v = 0; v < piece.size; ++v) load[entries[piece.vertices[v]]] += weight * rule.near(total, values[v]);
}

void add_evenly(double density, const Piece& piece, const Simplex& entries, double* load) {
  const double each = density * piece.measure() / piece.size;
  for (int v = 0; v < piece.size; ++v) load[entries[piece.vertices[v]]] += each;
}

void add_mass(double density, const Piece& piece, ElementMatrix& matrix) {
  const double unit = density * piece.measure() / (piece.size * (piece.size + 1));
  for (int i = 0; i < piece.size; ++i) {
    for (int j = 0; j < piece.size; ++j) matrix[piece.vertices[i]][piece.vertices[j]] += i == j ? 2 * unit : unit;
  }
}

/// Calls visit(facet, condition, share) for the Neumann and Robin facets. The two sides of an inner one take half each.
template <class Visit>
void for_each_natural_facet(const Problem& problem, const FineElement& element, const Visit& visit) {
  for (int opposite = 0; opposite <= problem.dim(); ++opposite) {
    const Index facet = coarse_facet(problem.mesh(), element, opposite);
    if (facet == no_index || problem.condition(facet, BoundaryCondition::Kind::neumann) == nullptr) continue;
    visit(Piece(element, facet_mask(problem.dim(), opposite)),
          problem.data().conditions[problem.condition_number(facet)], 1.0 / count(problem.mesh().cells_around(facet)));
  }
}

/// The first cell around an entity takes its sources. Within that cell, each fine piece of it is in one element only.
void add_concentrated_sources(const Problem& problem, const FineElement& element, Integrand integrand, double* load) {
  for (int mask = 1; mask < full_mask(problem.dim()); ++mask) {
    const Piece piece(element, mask);
    if (!piece.on_coarse_entity()) continue;
    const Index entity = problem.mesh().entity(element.cell, piece.kind);
    if (problem.mesh().cells_around(entity)[0] != element.cell) continue;
    for (const auto& source : problem.sources_on(entity))
      add_weighted_integrals(problem.data().concentrated_sources[source.second].density, piece, 1, integrand,
                             element.entries, load);
  }
}

/// A vertex of an element within a larger one, with its barycentric coordinates there.
struct InnerVertex {
  Point x;
  int kind;
  std::array<double, 4> hats;
};

void add_leaves(const Problem& problem, Index cell, const std::array<InnerVertex, 4>& vertices, const MeshShape& shape,
                MeshShape::Branch branch, ElementMatrix& sum) {
  const int dim = problem.dim();
  if (MeshShape::is_refined(branch)) {
    const auto middle = [](const InnerVertex& a, const InnerVertex& b) {
      InnerVertex m{midpoint_of(a.x, b.x), a.kind | b.kind, {}};
      for (int v = 0; v < 4; ++v) m.hats[v] = (a.hats[v] + b.hats[v]) / 2;
      return m;
    };
    return for_each_child(dim, vertices, middle, [&](int number, const std::array<InnerVertex, 4>& child) {
      add_leaves(problem, cell, child, shape, shape.child(branch, number), sum);
    });
  }
  FineElement leaf{.cell = cell};
  for (int v = 0; v <= dim; ++v) {
    leaf.corners[v] = vertices[v].x;
    leaf.kinds[v] = vertices[v].kind;
  }
  const ElementMatrix matrix = lower_order_matrix(problem, leaf);
  for (int v = 0; v <= dim; ++v) {
    for (int j = 0; j <= dim; ++j) {
      double image = 0;
      for (int w = 0; w <= dim; ++w) image += matrix[v][w] * vertices[w].hats[j];
      for (int i = 0; i <= dim; ++i) sum[i][j] += vertices[v].hats[i] * image;
    }
  }
}

template <int Dim>
SquaredError error_in(const Corners& corners, const double* u, const std::array<double, 4>* values) {
  // The error is the quadratic form Σ q_ij λ_i λ_j of the barycentric coordinates.
  ElementMatrix q{};
  for (int v = 0; v <= Dim; ++v) q[v][v] = values != nullptr ? u[v] - (*values)[v] : 0;
  for (int e = 0; e < edge_count(Dim); ++e) {
    const auto [i, j] = simplex_edges[e];
    q[i][j] = q[j][i] = (q[i][i] + q[j][j]) / 2 + 2 * u[Dim + 1 + e] - u[i] - u[j];
  }
  // ∫ λ^α = volume · d! α! / (d + |α|)!, summed over the coincidences of the indices.
  const SimplexGeometry geometry(Dim, corners);
  double total = 0;
  double trace = 0;
  double coincident = 0;
  double gradient_squares = 0;
  Point gradient_sum{};
  for (int i = 0; i <= Dim; ++i) {
    double row = 0;
    Point gradient{};
    for (int j = 0; j <= Dim; ++j) {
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
  const double second_moment = geometry.volume / ((Dim + 1) * (Dim + 2));
  return {second_moment / ((Dim + 3) * (Dim + 4)) * ((total + trace) * (total + trace) + coincident),
          second_moment * (dot(gradient_sum, gradient_sum) + gradient_squares)};
}

}  // namespace

VertexRule::VertexRule(int vertices, Integrand integrand) {
  constexpr std::array degree_two{0.0, 0.0, 0.21132486540518713, 1.0 / 6, 0.1381966011250105};
  far = integrand == Integrand::data ? degree_two[vertices] : 0.002;
  excess = 1 - vertices * far;
}

Index coarse_facet(const CoarseMesh& mesh, const FineElement& element, int opposite) {
  int mask = 0;
  for (int v = 0; v <= mesh.dim(); ++v) mask |= v == opposite ? 0 : element.kinds[v];
  return std::popcount(static_cast<unsigned>(mask)) == mesh.dim() ? mesh.entity(element.cell, mask) : no_index;
}

FineElement whole_cell(const CoarseMesh& mesh, Index cell) { return {cell, 0, {}, {1, 2, 4, 8}, mesh.corners(cell)}; }

ElementMatrix lower_order_matrix(const Problem& problem, const FineElement& element) {
  ElementMatrix matrix{};
  if (const Material& material = problem.material(element.cell); !material.reaction.is_zero()) {
    const Piece whole(element, full_mask(problem.dim()));
    add_mass(material.reaction_at(whole.centre()), whole, matrix);
  }
  if (!problem.has_boundary_terms(element.cell)) return matrix;
  for_each_natural_facet(problem, element, [&](const Piece& facet, const BoundaryCondition& condition, double share) {
    add_mass(share * condition.alpha_at(facet.centre()), facet, matrix);
  });
  return matrix;
}

ElementMatrix lower_order_matrix(const Problem& problem, const FineElement& element, const MeshShape& shape,
                                 MeshShape::Branch branch) {
  const bool varies = problem.has_varying_lower_order() && (!problem.material(element.cell).reaction.is_constant() ||
                                                            problem.has_boundary_terms(element.cell));
  if (!varies || !MeshShape::is_refined(branch)) return lower_order_matrix(problem, element);
  std::array<InnerVertex, 4> vertices{};
  for (int v = 0; v <= problem.dim(); ++v) {
    vertices[v] = {element.corners[v], element.kinds[v], {}};
    vertices[v].hats[v] = 1;
  }
  ElementMatrix sum{};
  add_leaves(problem, element.cell, vertices, shape, branch, sum);
  return sum;
}

std::optional<double> constant_value(Integrand integrand, const Material& material) {
  if (integrand == Integrand::one) return 1;
  const Field& field = integrand == Integrand::lower_order ? material.reaction : material.source;
  return field.is_constant() ? std::optional(field({})) : std::nullopt;
}

void add_source_load(const Problem& problem, const FineElement& element, double* load, Integrand integrand) {
  const Material& material = problem.material(element.cell);
  const Piece whole(element, full_mask(problem.dim()));
  if (const std::optional<double> value = constant_value(integrand, material))
    return add_evenly(*value, whole, element.entries, load);
  if (integrand == Integrand::lower_order)
    return add_evenly(material.reaction_at(whole.centre()), whole, element.entries, load);
  add_weighted_integrals(material.source, whole, 1, integrand, element.entries, load);
}

void add_flux_load(const Problem& problem, const FineElement& element, double* load, Integrand integrand) {
  if (integrand == Integrand::one || !problem.has_boundary_terms(element.cell)) return;
  for_each_natural_facet(problem, element, [&](const Piece& facet, const BoundaryCondition& condition, double share) {
    if (integrand == Integrand::lower_order)
      return add_evenly(share * condition.alpha_at(facet.centre()), facet, element.entries, load);
    add_weighted_integrals(condition.value, facet, share, integrand, element.entries, load);
  });
  if (integrand != Integrand::lower_order && !problem.data().concentrated_sources.empty())
    add_concentrated_sources(problem, element, integrand, load);
}

void quadratic_points(int dim, const Corners& corners, Point* points) {
  points = std::copy_n(corners.begin(), dim + 1, points);
  for (int e = 0; e < edge_count(dim); ++e)
    *points++ = midpoint_of(corners[simplex_edges[e][0]], corners[simplex_edges[e][1]]);
}

SquaredError element_error(int dim, const Corners& corners, const Field& u, const std::array<double, 4>* values) {
  std::array<Point, quadratic_nodes(3)> points{};
  std::array<double, quadratic_nodes(3)> exact{};
  quadratic_points(dim, corners, points.data());
  u.evaluate(std::span(points).first(quadratic_nodes(dim)), exact.data());
  return element_error(dim, corners, exact.data(), values);
}

SquaredError element_error(int dim, const Corners& corners, const double* u, const std::array<double, 4>* values) {
  return dim == 2 ? error_in<2>(corners, u, values) : error_in<3>(corners, u, values);
}

}  // namespace schwarzbench
