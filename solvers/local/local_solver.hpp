#pragma once

#include <memory>
#include <vector>

#include "kernels/linalg/sparse_matrix.hpp"
#include "solvers/api/preconditioner.hpp"

namespace schwarzbench {

/// The matrix of a subspace, and its levels as LevelHierarchy takes them.
struct LocalSystem {
  SparseMatrix matrix;
  std::vector<int> levels;
  SparseMatrix interpolation;
};

/// Solves with the matrix of one subspace, exactly or not, on the calling thread.
class LocalSolver {
 public:
  LocalSolver() = default;
  virtual ~LocalSolver() = default;
  LocalSolver(const LocalSolver&) = delete;
  LocalSolver& operator=(const LocalSolver&) = delete;

  /// Replaces a right-hand side by the solution.
  virtual void solve(double* values) const = 0;
  /// The floating-point operations of the set-up and of all solves so far, which no machine changes; zero if not
  /// counted.
  virtual double operations() const { return 0; }
};

/// local-solver, and the options that tune each one.
std::vector<Option> local_solver_options();
std::unique_ptr<LocalSolver> make_local_solver(const Options& options, LocalSystem system);
double local_solver_bytes(const Options& options, int dim, double local_unknowns);
double cholesky_bytes(int dim, double unknowns);

std::unique_ptr<LocalSolver> make_multigrid(const Options& options, LocalSystem system);
std::unique_ptr<LocalSolver> make_incomplete_cholesky_cg(SparseMatrix matrix, double reduction);

/// The step lengths of Jacobi sweeps, on the l1 diagonal, whose product is a Chebyshev polynomial.
std::vector<double> chebyshev_steps(int degree);
/// The smoothing-steps option, with 0 resolved for a smoother.
int smoothing_steps(const Options& options, bool chebyshev);

}  // namespace schwarzbench
