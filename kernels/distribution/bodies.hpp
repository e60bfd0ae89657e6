#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "kernels/distribution/vector_space.hpp"

namespace schwarzbench {

/// A connected part of a problem. A is block diagonal over the bodies, so each has a scale and an error of its own.
struct Body {
  /// What fixes the level of u.
  enum class Kind {
    /// A Dirichlet value.
    held,
    /// Reaction or Robin terms.
    anchored,
    /// The same, but so weakly that rounding in the diffusion's entries would hide them.
    nearly_floating,
    /// Nothing: the constants are in A's null space.
    floating
  };

  /// Whether solvers see a singular matrix, so that the constant has to be found apart.
  bool needs_ground() const { return kind == Kind::nearly_floating || kind == Kind::floating; }

  /// What rounding adds to a product with A, summed over the body, for values of size one.
  double rounding() const { return std::numeric_limits<double>::epsilon() * diagonal_sum; }

  Kind kind = Kind::held;
  /// Roughly the largest difference in u that a load of total size one can cause.
  double resistance = 0;
  /// σ = 1ᵀA1, the integral of the reaction and Robin coefficients.
  double lower_order = 0;
  /// Roughly the sum of the diffusion's diagonal, which sets the rounding in a product with A.
  double diagonal_sum = 0;
};

struct Interval {
  double low;
  double high;

  double width() const { return high - low; }
  /// The largest magnitude.
  double reach() const { return std::max(std::abs(low), std::abs(high)); }
};

/// The least and the largest of some values in each of several groups, which threads collect by slot.
class RangeCollector {
 public:
  RangeCollector(const Subdomains& parts, Index groups);

  void include(int slot, Index group, double value) {
    Interval& range = of_slot_[slot][group];
    if (value < range.low) range.low = value;
    if (value > range.high) range.high = value;
  }
  /// Collective. `low` exceeds `high` where there was no value.
  std::vector<Interval> intervals() const;

 private:
  const Communicator& comm_;
  std::vector<std::vector<Interval>> of_slot_;
};

/// Arithmetic on vectors with one number for each body. Calls that take or return sums or ranges are collective.
class Bodies {
 public:
  using Numbers = std::vector<double>;

  /// `body_of_entry` goes by place in a vector, has no_index where there is no unknown, and may be empty for a lone
  /// body that needs no ground. `weights` define the mean on those that do: ∫φ_i where one floats, and otherwise A1.
  Bodies(const Subdomains& parts, const VectorSpace& space, std::vector<Body> bodies, std::vector<Index> body_of_entry,
         Vector weights);

  Index size() const { return count(bodies_); }
  const Body& operator[](Index body) const { return bodies_[body]; }
  bool any(Body::Kind kind) const;

  /// Over the unknowns, with compensated rounding: a small sum of large terms fixes the level of a loose body.
  Numbers sums(const Vector& x) const;
  Numbers absolute_sums(const Vector& x) const;
  /// On a held body they include zero, which stands for its Dirichlet values.
  std::vector<Interval> ranges(const Vector& x) const;

  /// x *= factor
  void scale(Vector& x, const Numbers& factors) const;
  /// Zeroes x on each body where `indicator` is zero throughout.
  void keep_where(const Vector& indicator, Vector& x) const;

  // The rest are for a kind of body that needs a ground, and leave the others as they are.
  /// Takes off a load the multiple of the weights that makes it sum to zero, and returns that multiple. On a nearly
  /// floating body it is the mean of the solution.
  Numbers balance(Vector& load, Body::Kind kind) const;
  void add_constants(Vector& x, const Numbers& constants) const;
  void remove_means(Vector& x, Body::Kind kind) const;

 private:
  template <class Visit>
  void for_each_entry(const Visit& visit) const;
  template <class Term>
  Numbers sum_of(const Term& term) const;

  const Subdomains& parts_;
  const VectorSpace& space_;
  std::vector<Body> bodies_;
  std::vector<Index> body_of_entry_;
  Vector weights_;
  Numbers total_weights_;
};

}  // namespace schwarzbench
