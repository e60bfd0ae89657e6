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
  explicit FreeBodies(const Discretisation& discretisation) : a_(discretisation), bodies_(*a_.bodies()) {}

  /// For each of Problem::free_bodies(), the sum over its unknowns of x, or of |x|.
  std::vector<double> sums(const Vector& x, bool absolute = false) const;
  void remove_means(Vector& x) const { a_.remove_null_part(x); }
  /// Takes a constant source off each floating body to make a load sum to zero, and says so. Rejects a load that misses
  /// by more than 1% and more than its quadrature can explain, unless the problem allows that.
  void make_compatible(Vector& load, std::vector<std::string>& notices) const;

 private:
  /// By body: how far another rule for the data moves the load.
  std::vector<double> quadrature_errors(const Vector& load) const;

  const Discretisation& a_;
  const Bodies& bodies_;
};

// A solver for a singular matrix takes it with a spring s e eᵀ at one unknown of each floating part. For a right-hand
// side that sums to zero the spring stays slack, so the result solves the singular system exactly. A nearly floating
// body gets one too, and the Krylov method makes up for it.

/// With springs on those connected parts of the matrix whose rows sum to zero, if the problem has free bodies.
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
