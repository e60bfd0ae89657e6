#pragma once

#include "solvers/krylov/iteration.hpp"

namespace schwarzbench {

/// Collective, for a solve whose residual is small: estimates the largest nodal error in each body, and goes on until
/// it is below `error_allowance` tolerances of the range of u there. Otherwise the solve ends as not converged.
///
/// Where rows differ in scale, the large ones make up ‖b‖, and a small ‖r‖ says nothing of the others. The first of
/// these estimates that is small enough settles it:
///  1. the last step of CG, if the preconditioner mirrors the error;
///  2. R Σ|r|, the error if all of the residual flowed through the body's greatest resistance;
///  3. a look ahead, which solves A e = r until 2. holds for what is left. If e is small it is thrown away, and its
///     iterations do not count. If not, it is added to x, they count, and the check starts again.
void check_error(Iteration& state);

}  // namespace schwarzbench
