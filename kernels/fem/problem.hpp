#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "kernels/mesh/coarse_mesh.hpp"

namespace schwarzbench {

/// A number, or a function of position that several threads may call at once.
class Field {
 public:
  Field(double constant = 0) : constant_(constant) {}  // NOLINT(google-explicit-constructor): a number is a field
  explicit Field(std::function<double(const Point&)> function) : function_(std::move(function)) {}

  bool is_constant() const { return !function_; }
  bool is_zero() const { return is_constant() && constant_ == 0; }
  double operator()(const Point& x) const { return function_ ? function_(x) : constant_; }

 private:
  double constant_ = 0;
  std::function<double(const Point&)> function_;
};

/// A symmetric tensor as xx, yy, zz, xy, xz, yz.
using Tensor = std::array<double, 6>;

inline Point operator*(const Tensor& p, const Point& v) {
  return {p[0] * v[0] + p[3] * v[1] + p[4] * v[2], p[3] * v[0] + p[1] * v[1] + p[5] * v[2],
          p[4] * v[0] + p[5] * v[1] + p[2] * v[2]};
}
inline void add_scaled(Tensor& sum, double scale, const Tensor& p) {
  for (int k = 0; k < 6; ++k) sum[k] += scale * p[k];
}
inline double mean_diagonal(int dim, const Tensor& p) { return (p[0] + p[1] + (dim == 3 ? p[2] : 0)) / dim; }

struct Material {
  /// One field for a scalar, or the six of a Tensor.
  std::vector<Field> coefficient{1.0};
  Field source;
  /// Where the user gave the coefficient, for messages.
  std::string origin = "the coefficient";

  bool is_constant() const;
  /// Rejects a value that is not positive definite.
  Tensor coefficient_at(int dim, const Point& x) const;
};

struct BoundaryCondition {
  enum class Kind { dirichlet, neumann };
  Kind kind = Kind::dirichlet;
  /// u, or the flux n·P∇u.
  Field value;
};

/// The data of a problem, and where on the coarse mesh each applies.
struct ProblemData {
  std::vector<Material> materials{Material{}};
  /// Empty: the first material everywhere.
  std::vector<int> material_of_cell;
  std::vector<BoundaryCondition> conditions;
  /// (facet entity, condition). The rest of the boundary has no flux. A later entry for a facet replaces an earlier
  /// one.
  std::vector<std::pair<Index, int>> facet_conditions;
  std::optional<Field> exact;

  /// Gives the whole boundary one condition.
  void set_whole_boundary(const CoarseMesh& mesh, const BoundaryCondition& condition);
};

/// −∇·(P∇u) = f on a coarse mesh.
class Problem {
 public:
  /// Rejects a problem with a connected part that has no Dirichlet boundary.
  Problem(CoarseMesh mesh, ProblemData data);

  const CoarseMesh& mesh() const { return mesh_; }
  const ProblemData& data() const { return data_; }
  int dim() const { return mesh_.dim(); }
  const Material& material(Index cell) const { return data_.materials[data_.material_of_cell[cell]]; }
  bool has_constant_coefficients() const;

  /// The number of the condition on an entity, or −1. A Dirichlet condition also holds on its facets' boundaries.
  int condition_number(Index entity) const { return condition_of_entity_[entity]; }
  const Field* condition(Index entity, BoundaryCondition::Kind kind) const {
    const int number = condition_number(entity);
    return number >= 0 && data_.conditions[number].kind == kind ? &data_.conditions[number].value : nullptr;
  }
  bool is_dirichlet(Index entity) const { return condition(entity, BoundaryCondition::Kind::dirichlet) != nullptr; }

 private:
  void check_solvable() const;

  CoarseMesh mesh_;
  ProblemData data_;
  std::vector<int> condition_of_entity_;
};

/// What the fine elements of one coarse cell show of its coefficient.
struct CoefficientSum {
  void add(int dim, double volume, const Tensor& coefficient) {
    add_scaled(integral, volume, coefficient);
    least = std::min(least, mean_diagonal(dim, coefficient));
    largest = std::max(largest, mean_diagonal(dim, coefficient));
  }

  Tensor integral{};
  double least = std::numeric_limits<double>::max();
  double largest = 0;
};

}  // namespace schwarzbench
