#include "solvers/weak_overlap/tuned_overlap.hpp"

#include "kernels/fem/forest/forest_discretisation.hpp"
#include "kernels/fem/lattice/lattice_discretisation.hpp"

namespace schwarzbench {

bool suits_tuned_cycle(const Options& options, bool on_stencils) {
  const std::string& smoother = options.text("smoother");
  return options.text("local-solver") == "multigrid" && options.text("closure") == "hanging" &&
         options.integer("coarsest-size") == 0 &&
         (smoother == "auto" || smoother == (on_stencils ? "chebyshev" : "gauss-seidel"));
}

bool uses_single_precision(const Options& options) {
  const std::string& precision = options.text("precision");
  return suits_tuned_cycle(options, true) &&
         (precision == "single" || (precision == "auto" && options.text("combine") == "restricted"));
}

std::unique_ptr<LocalSpaces> tuned_overlap_spaces(const Setup& setup) {
  const auto* lattices = dynamic_cast<const LatticeDiscretisation*>(&setup.discretisation);
  const auto* forests = dynamic_cast<const ForestDiscretisation*>(&setup.discretisation);
  if (!suits_tuned_cycle(setup.options, lattices != nullptr)) return nullptr;
  setup.statistics.figures["stencil_path"] = lattices != nullptr ? 1 : 0;
  return lattices != nullptr ? stencil_overlap_spaces(setup, *lattices) : forest_overlap_spaces(setup, *forests);
}

double stiffness_scale(const Discretisation& discretisation) {
  const CoarseMesh& mesh = discretisation.mesh();
  double low = std::numeric_limits<double>::max();
  double high = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const double h = mesh.dim() == 2 ? 1 : std::ldexp(diameter(3, mesh.corners(cell)), -discretisation.levels());
    low = std::min(low, h * mean_diagonal(mesh.dim(), discretisation.cell_coefficients()[cell]));
    high = std::max(high, h * mean_diagonal(mesh.dim(), discretisation.cell_coefficients()[cell]));
  }
  return std::ldexp(1.0, (std::ilogb(low) + std::ilogb(high)) / 2);
}

}  // namespace schwarzbench
