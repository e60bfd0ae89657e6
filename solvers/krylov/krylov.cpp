#include "kernels/base/errors.hpp"
#include "solvers/krylov/error_check.hpp"

namespace schwarzbench {
namespace {

KrylovResult drive(Iteration state) {
  state.run();
  if (state.settings.stop == Stop::both && state.result.status == KrylovResult::Status::converged) check_error(state);
  return state.finish();
}

}  // namespace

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
  if (method == KrylovMethod::automatic) return "auto";
  return method == KrylovMethod::cg ? "cg" : method == KrylovMethod::flexible_gmres ? "fgmres" : "fcg";
}

KrylovResult solve_system(const LinearOperator& a, const Preconditioner& preconditioner, const Vector& b, Vector& x,
                          const KrylovSettings& settings) {
  return drive({a, preconditioner, nullptr, b, x, settings});
}

KrylovResult solve_system(const LinearOperator& a, Preconditioner& preconditioner, const Vector& b, Vector& x,
                          const KrylovSettings& settings) {
  return drive({a, preconditioner, &preconditioner, b, x, settings});
}

}  // namespace schwarzbench
