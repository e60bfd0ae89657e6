// hypre's BoomerAMG inside hypre's own CG. The defaults are those that its manual advises for speed.

#include <HYPRE_config.h>
#include <optional>

#include "kernels/algebra/explicit_matrix.hpp"
#include "solvers/coarse/amg.hpp"
#include "solvers/krylov/krylov.hpp"

namespace schwarzbench {
namespace {

AmgSettings settings_of(const Options& options) {
  using Coarsening = AmgSettings::Coarsening;
  using Interpolation = AmgSettings::Interpolation;
  const std::map<std::string, Coarsening> coarsening{
      {"hmis", Coarsening::hmis}, {"pmis", Coarsening::pmis}, {"falgout", Coarsening::falgout}};
  const std::map<std::string, Interpolation> interpolation{{"ext+i", Interpolation::extended},
                                                           {"classical", Interpolation::classical},
                                                           {"mm-ext+i", Interpolation::extended_by_products}};
  return {coarsening.at(options.text("coarsening")),
          interpolation.at(options.text("interpolation")),
          options.integer("p-max"),
          options.integer("aggressive-levels"),
          options.integer("aggressive-paths"),
          options.real("strong-threshold"),
          options.text("relaxation") == "symmetric"};
}

class BoomerAmg final : public Preconditioner {
 public:
  explicit BoomerAmg(const Setup& setup) : matrix_(*setup.matrix) {
    if (setup.matrices.unknowns() == 0) return;
    const double start = wall_seconds();
    amg_.emplace(setup.matrices.comm(), matrix_);
    setup.statistics.conversion_seconds = wall_seconds() - start;
    amg_->set_up(settings_of(setup.options));
  }

  void apply(const Vector& r, Vector& z) const override {
    if (!amg_) return;
    std::vector<double> values = matrix_.pack(r);
    amg_->apply(values.data(), values.data());
    matrix_.unpack(values.data(), z);
  }

  bool solve(const Vector& b, Vector& x, const KrylovSettings& settings, KrylovResult& result) const override {
    if (!amg_) return false;
    const double start = wall_seconds();
    std::vector<double> values = matrix_.pack(b);
    Amg::CgResult cg =
        amg_->solve(values.data(), values.data(), settings.tolerance, settings.max_iterations, settings.monitor);
    matrix_.unpack(values.data(), x);
    result.conversion_seconds = wall_seconds() - start - cg.seconds;
    result.iterations = cg.iterations;
    result.history = std::move(cg.history);
    result.status = cg.converged ? KrylovResult::Status::converged : KrylovResult::Status::not_converged;
    return true;
  }

 private:
  const ExplicitMatrix& matrix_;
  std::optional<Amg> amg_;
};

const Registration registration({
    .name = "boomeramg",
    .summary = "peer: hypre's BoomerAMG in hypre's CG; use ranks, not threads",
    .options = {Option::choice("coarsening", {"hmis", "pmis", "falgout"}, "how coarse points are chosen"),
                Option::choice("interpolation", {"ext+i", "mm-ext+i", "classical"},
                               "on the levels that are not aggressive"),
                Option::integer("p-max", 4, 0, 100, "the most entries in a row of the interpolation; 0 for no limit"),
                Option::integer("aggressive-levels", 1, 0, 25, "levels of aggressive coarsening"),
                Option::integer("aggressive-paths", 1, 1, 10, "more paths make aggressive coarsening milder"),
                Option::real("strong-threshold", 0.25, 0, 1, "which couplings are strong"),
                Option::choice("relaxation", {"forward-backward", "symmetric"}, "the sweeps of l1 Gauss-Seidel")},
    .traits = [](const Options&) { return Traits{.rank_independent = false}; },
    .build = construct<BoomerAmg>,
    .needs_matrix = true,
    .bytes_per_unknown = [](const Options&, const ProblemSize& size) { return 150.0 * size.dim; },
    .library = std::string("hypre ") + HYPRE_RELEASE_VERSION,
    .reach = own_cells_only,
});

}  // namespace

}  // namespace schwarzbench
