#pragma once

#include "solvers/krylov/krylov.hpp"

namespace schwarzbench {

/// The state that the Krylov methods share. They solve for a right-hand side scaled to a norm near one, which keeps
/// squares, and a single-precision preconditioner, in range whatever the units.
struct Iteration {
  const LinearOperator& a;
  const Preconditioner& preconditioner;
  const KrylovSettings& settings;
  KrylovResult& result;
  Vector& x;
  Vector r;
  double scale;
  double first_norm;

  bool may_continue() const {
    return result.status == KrylovResult::Status::not_converged && result.iterations < settings.max_iterations;
  }
  /// Ends an iteration with this relative norm.
  void record(double relative_norm);
  /// Passes a positive number; otherwise records a breakdown with this cause.
  bool require_positive(double value, const char* cause);
};

/// Each continues from x with its residual r, until its own recurrence meets the tolerance.
void run_cg(Iteration& state, bool flexible);
void run_flexible_gmres(Iteration& state);

}  // namespace schwarzbench
