#include "kernels/base/errors.hpp"
#include "solvers/krylov/iteration.hpp"

namespace schwarzbench {

using Status = KrylovResult::Status;

void Iteration::record(double relative_norm) {
  ++result.iterations;
  result.history.push_back(relative_norm);
  if (settings.monitor) settings.monitor(result.iterations, relative_norm);
  if (relative_norm <= settings.tolerance) result.status = Status::converged;
  if (!std::isfinite(relative_norm)) require_positive(relative_norm, "");
}

bool Iteration::require_positive(double value, const char* cause) {
  if (value > 0 && std::isfinite(value)) return true;
  result.status = Status::failed;
  result.message = fmt::format("breakdown after {} iterations: {}", result.iterations,
                               std::isfinite(value) ? cause : "a value is NaN or infinite");
  return false;
}

KrylovMethod choose_krylov(const std::string& name, const Traits& traits, StoppingNorm norm) {
  const bool plain = traits.symmetric && traits.linear;
  if (name == "cg" && !plain) {
    reject(
        "CG needs a symmetric, linear preconditioner, and with these options this one is not {}; set krylov to fcg or "
        "fgmres",
        traits.linear ? "symmetric" : "linear");
  }
  if (norm == StoppingNorm::preconditioned && (!plain || name == "fgmres")) {
    reject("the preconditioned norm needs CG and a symmetric, linear preconditioner; set norm to residual");
  }
  if (name == "cg" || (name == "auto" && plain)) return KrylovMethod::cg;
  if (name == "fcg" || (name == "auto" && (traits.symmetric || traits.self_correcting)))
    return KrylovMethod::flexible_cg;
  if (name == "auto" && traits.nearly_symmetric) return KrylovMethod::guarded_cg;
  if (name != "fgmres" && name != "auto")
    reject("unknown Krylov method '{}'; {}", name, suggest(name, {"auto", "cg", "fcg", "fgmres"}));
  return KrylovMethod::flexible_gmres;
}

const char* krylov_name(KrylovMethod method) {
  return method == KrylovMethod::cg ? "cg" : method == KrylovMethod::flexible_gmres ? "fgmres" : "fcg";
}

KrylovResult solve_system(const LinearOperator& a, const Preconditioner& preconditioner, const Vector& b, Vector& x,
                          const KrylovSettings& settings) {
  const VectorSpace& space = a.space();
  KrylovResult result;
  double size = space.norm(b);
  if (size < 1e-140 || size > 1e140) size = space.max_norm(b);  // the squares have left the range of a double
  result.history = {size == 0 ? 0.0 : 1.0};
  if (!settings.from_guess || size == 0) space.set_zero(x);
  if (size == 0) {
    result.status = Status::converged;
    return result;
  }
  Iteration state{a, preconditioner, settings, result, x, space.zeros(), 1, 1};
  if (!state.require_positive(size, "")) {
    result.relative_residual = size;
    return result;
  }
  state.scale = std::ldexp(1.0, -std::ilogb(size));
  space.assign(state.r, state.scale, b);
  state.first_norm = space.norm(state.r);
  const auto recompute_residual = [&] {
    a.apply(x, state.r);
    space.add(state.r, state.scale, b, -1);
    result.relative_residual = space.norm(state.r) / state.first_norm;
  };
  if (settings.from_guess) {
    space.assign(x, state.scale, x);
    recompute_residual();
    result.history = {result.relative_residual};
    if (result.relative_residual <= settings.tolerance) result.status = Status::converged;
  }

  const bool by_peer = !settings.from_guess && settings.norm == StoppingNorm::residual &&
                       settings.method != KrylovMethod::flexible_gmres &&
                       preconditioner.solve(state.r, x, settings, result);
  if (by_peer) recompute_residual();

  // Rounding can part a recurrence from the true residual. Go on from the true one for as long as that helps.
  for (double before = 2; !by_peer || result.status == Status::converged; before = result.relative_residual) {
    if (result.status == Status::converged) {
      if (result.relative_residual <= settings.tolerance || settings.norm != StoppingNorm::residual) break;
      result.status = Status::not_converged;
    }
    const bool by_gmres = settings.method == KrylovMethod::flexible_gmres;
    by_gmres ? run_flexible_gmres(state) : run_cg(state, settings.method != KrylovMethod::cg);
    recompute_residual();
    if (result.status != Status::failed && !std::isfinite(result.relative_residual))
      state.require_positive(result.relative_residual, "");
    if (result.status == Status::failed || (result.status == Status::not_converged && !state.may_continue())) break;
    if (result.status == Status::converged && result.relative_residual > std::max(settings.tolerance, 0.5 * before)) {
      result.status = Status::not_converged;
      result.message =
          fmt::format("rounding keeps the residual at {:.2g}; raise the tolerance", result.relative_residual);
      break;
    }
  }
  if (result.status == Status::not_converged && result.message.empty()) {
    result.message =
        fmt::format("the residual is {:.2g} after {} iterations", result.relative_residual, result.iterations);
  }
  space.assign(x, 1 / state.scale, x);
  a.remove_null_part(x);
  return result;
}

}  // namespace schwarzbench
