// Bank, Jimack, Nadeem and Nepomnyaschikh, SIAM J. Sci. Comput. 23 (2002): one element of overlap on each level.

#include "kernels/mesh/lattice.hpp"
#include "solvers/schwarz/schwarz.hpp"
#include "solvers/weak_overlap/assembled/overlap.hpp"
#include "solvers/weak_overlap/tuned_overlap.hpp"

namespace schwarzbench {
namespace {

Plugin weak_overlap() {
  Plugin plugin = schwarz_plugin(
      "weak-overlap", "Bank et al.: one element of overlap on each level of refinement",
      {Option::choice("closure", {"hanging", "green"},
                      "constrain hanging nodes, or close them with transition elements (section 4)"),
       Option::choice("coarse", {"folded", "separate"},
                      "the coarse mesh inside each local space (section 4), or one coarse solve (section 3)"),
       Option::choice("precision", {"auto", "single", "double"},
                      "of the V-cycle on stencils; auto is single for the restricted combination")},
      [](const Setup& setup) {
        std::unique_ptr<LocalSpaces> local = tuned_overlap_spaces(setup);
        return with_coarse_option(
            setup, local ? std::move(local) : overlap_spaces(setup, OverlapRule::from(setup.options, false)));
      });
  plugin.traits = [general = plugin.traits](const Options& options) {
    Traits traits = general(options);
    if (uses_single_precision(options)) traits.rounding = 1e-7;
    // A restricted, folded V-cycle differs little from a global one, which is symmetric.
    traits.nearly_symmetric = options.text("local-solver") == "multigrid" && options.text("coarse") == "folded";
    return traits;
  };
  plugin.bytes_per_unknown = [general = plugin.bytes_per_unknown](const Options& options, const ProblemSize& size) {
    if (!suits_tuned_cycle(options, size.on_stencils)) return general(options, size);
    if (!size.on_stencils) return 70.0 * size.dim;
    const double arrays = size.constant_coefficients ? 3 : 4 + stencil_size(size.dim);
    return size.entries / size.unknowns * 4 / 3 * (arrays * (uses_single_precision(options) ? 4 : 8) + 3);
  };
  return plugin;
}

const Registration registration(weak_overlap());

}  // namespace

const TunedVariant& tuned_variant() {
  static const TunedVariant variant{"weak-overlap", {{"local-solver", "multigrid"}, {"combine", "restricted"}}};
  return variant;
}

}  // namespace schwarzbench
