#include "solvers/schwarz/cycle_settings.hpp"

#include <cmath>
#include <limits>

#include "kernels/fem/discretisation.hpp"

namespace schwarzbench {

double stiffness_scale(const Discretisation& discretisation) {
  const CoarseMesh& mesh = discretisation.mesh();
  const Decomposition& parts = discretisation.parts();
  double low = std::numeric_limits<double>::max();
  double high = 0;
  for (int slot = 0; slot < parts.slots(); ++slot) {
    for (const Index cell : parts.cells(parts.subdomain(slot))) {
      const double h = mesh.dim() == 2 ? 1 : std::ldexp(diameter(3, mesh.corners(cell)), -discretisation.levels());
      double size = h * mean_diagonal(mesh.dim(), discretisation.cell_coefficient(cell));
      if (discretisation.problem().has_lower_order())
        size += std::ldexp(discretisation.cell_lower_order(cell)[0][0], -mesh.dim() * discretisation.levels());
      low = std::min(low, size);
      high = std::max(high, size);
    }
  }
  return std::ldexp(1.0, (std::ilogb(parts.comm().min(low)) + std::ilogb(parts.comm().max(high))) / 2);
}

}  // namespace schwarzbench
