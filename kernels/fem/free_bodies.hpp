#pragma once

#include <string>
#include <vector>

#include "kernels/fem/discretisation.hpp"
#include "kernels/fem/subdomain_matrix.hpp"
#include "kernels/linalg/sparse_matrix.hpp"

namespace schwarzbench {

/// Work on the connected parts that have no Dirichlet value. On one that floats, A u = b has a solution only if b sums
/// to zero there, and the one that is meant has mean zero. Calls are collective.
class FreeBodies {
 public:
  explicit FreeBodies(const Discretisation& discretisation);

  /// For each of Problem::free_bodies(), the sum over its unknowns of x, or of |x|.
  std::vector<double> sums(const Vector& x, bool absolute = false) const;
  void remove_means(Vector& x) const;
  /// Takes a constant source off each floating body to make a load sum to zero, and says so. Rejects a load that misses
  /// by more than its quadrature can explain.
  void make_compatible(Vector& load, std::vector<std::string>& notices) const;

 private:
  /// Calls visit(slot, entry, its place in a vector, body) for each entry of an unknown of a free body.
  template <class Visit>
  void for_each_entry(const Visit& visit) const;
  template <class Term>
  std::vector<double> sum_of(const Term& term) const;

  const Discretisation& a_;
  /// By place in a vector.
  std::vector<Index> body_of_entry_;
  /// ∫ φ_i
  Vector measures_;
  std::vector<double> volumes_;
};

// A solver for a singular matrix takes it with a spring s e eᵀ at one unknown of each floating part. For a right-hand
// side that sums to zero the spring stays slack, so the result solves the singular system exactly.

/// With springs on those connected parts of the matrix whose rows sum to zero, if the problem has floating bodies.
SparseMatrix grounded(const Problem& problem, SparseMatrix matrix);
/// The same for any matrix.
SparseMatrix grounded(SparseMatrix matrix);
/// For a subdomain's share of a larger matrix: puts a spring on each ground vertex that it owns, whose row is given.
void ground_share(const Discretisation& discretisation, int slot, const std::function<Index(Index vertex)>& row_of,
                  SparseMatrix& share);
/// The same for a share whose rows are these unknowns.
void ground_share(const Discretisation& discretisation, int slot, const SubdomainUnknowns& unknowns,
                  SparseMatrix& share);

}  // namespace schwarzbench
