#include "kernels/fem/lattice/edge_stencils.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "kernels/linalg/simd.hpp"

namespace schwarzbench {
namespace {

/// One weight of the stencil of one kind, as whole multiples of the edges' weights.
template <class Real>
struct Recipe {
  int kind;
  int neighbour;
  std::array<Real, edge_count(3)> multiples;
};

template <class Real>
std::vector<Recipe<Real>> find_recipes(int dim) {
  const Corners cell{Point{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {1, 1, 1}};
  const std::vector<ElementType> types = element_types(dim, cell, 0);
  std::array<KindStencils, edge_count(3)> of_edge{};
  for (int e = 0; e < edge_count(dim); ++e) {
    // The coefficient t tᵀ / volume couples the ends of the edge t by −1, and nothing else.
    const Point t = cell[simplex_edges[e][1]] - cell[simplex_edges[e][0]];
    Tensor coefficient{};
    add_scaled(coefficient, 1 / types[0].geometry.volume,
               {t[0] * t[0], t[1] * t[1], t[2] * t[2], t[0] * t[1], t[0] * t[2], t[1] * t[2]});
    add_by_kind(dim, types, of_edge[e], [&](const ElementType& type, const std::array<int, 4>&) {
      return element_stiffness(dim, type.geometry, coefficient);
    });
  }
  std::vector<Recipe<Real>> recipes;
  for (int kind = 1; kind <= full_mask(dim); ++kind) {
    for (int d = 0; d < stencil_size(dim); ++d) {
      Recipe<Real> recipe{kind, d, {}};
      for (int e = 0; e < edge_count(dim); ++e)
        recipe.multiples[e] = static_cast<Real>(std::round(of_edge[e][kind][d]));
      if (recipe.multiples != decltype(recipe.multiples){}) recipes.push_back(recipe);
    }
  }
  return recipes;
}

template <class Real>
const std::vector<Recipe<Real>>& recipes_in(int dim) {
  static const std::array both{find_recipes<Real>(2), find_recipes<Real>(3)};
  return both[dim - 2];
}

template <int Dim, class Real>
const Real* expand(const Real* weights) {
  // The weights that have no recipe stay zero.
  alignas(64) thread_local std::array<Real, std::size_t{full_mask(Dim) + 1} * stencil_size(Dim) * lanes> stencils{};
  vectorised([weights, to = stencils.data(), recipes = std::span(recipes_in<Real>(Dim))]() SCHWARZBENCH_INLINE {
    std::array<Real, std::size_t{edge_count(Dim)} * lanes> held{};  // the stores cannot alias a copy
    std::copy_n(weights, held.size(), held.begin());
    for (const Recipe<Real>& recipe : recipes) {
      Pack<Real> sum{};
#pragma GCC unroll 6
      for (std::size_t e = 0; e < held.size() / lanes; ++e) sum += recipe.multiples[e] * load(&held[e * lanes]);
      store(to + std::ptrdiff_t{recipe.kind * stencil_size(Dim) + recipe.neighbour} * lanes, sum);
    }
  });
  return stencils.data();
}

}  // namespace

EdgeWeights edge_weights(int dim, const Corners& cell, const Tensor& coefficient, int level) {
  const ElementMatrix matrix = element_stiffness(dim, SimplexGeometry(dim, cell), coefficient);
  const double scale = std::ldexp(-1.0, (2 - dim) * level);
  EdgeWeights weights{};
  for (int e = 0; e < edge_count(dim); ++e) weights[e] = scale * matrix[simplex_edges[e][0]][simplex_edges[e][1]];
  return weights;
}

KindStencils stencils_from(int dim, const EdgeWeights& weights) {
  KindStencils stencils{};
  for (const Recipe<double>& recipe : recipes_in<double>(dim))
    stencils[recipe.kind][recipe.neighbour] =
        std::inner_product(weights.begin(), weights.end(), recipe.multiples.begin(), 0.0);
  return stencils;
}

template <class Real>
void store_constant_stencils(const Problem& problem, std::span<const Index> cells, int level, double factor,
                             Real* batch) {
  const int dim = problem.dim();
  for (const Index cell : cells) {
    Real* to = batch++;
    const auto append = [&](std::span<const double> weights) {
      for (const double weight : weights) *std::exchange(to, to + lanes) = static_cast<Real>(factor * weight);
    };
    if (problem.has_lower_order()) {
      const KindStencils of_kind = stencils_by_kind(
          problem, cell, level, [&](const FineElement& element) { return Form(problem).terms(element).matrix; });
      for (int kind = 0; kind <= full_mask(dim); ++kind) append(std::span(of_kind[kind]).first(stencil_size(dim)));
    } else {
      const EdgeWeights weights =
          edge_weights(dim, problem.mesh().corners(cell), problem.material(cell).coefficient_at(dim, {}), level);
      append(std::span(weights).first(edge_count(dim)));
    }
  }
}

template <class Real>
const Real* expand_stencils(int dim, const Real* weights) {
  return dim == 2 ? expand<2>(weights) : expand<3>(weights);
}

template void store_constant_stencils(const Problem&, std::span<const Index>, int, double, float*);
template void store_constant_stencils(const Problem&, std::span<const Index>, int, double, double*);
template const float* expand_stencils(int, const float*);
template const double* expand_stencils(int, const double*);

}  // namespace schwarzbench
