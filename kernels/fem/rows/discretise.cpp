#include "kernels/fem/forest/forest_discretisation.hpp"
#include "kernels/fem/lattice/lattice_discretisation.hpp"
#include "kernels/fem/rows/row_discretisation.hpp"

namespace schwarzbench {

std::unique_ptr<Discretisation> discretise(const Problem& problem, const Decomposition& parts, const MeshShape& shape) {
  const std::optional<int> levels = shape.uniform_levels();
  if (!levels) return std::make_unique<ForestDiscretisation>(problem, parts, shape);
  if (*levels < fewest_lattice_levels) return std::make_unique<RowDiscretisation>(problem, parts, *levels);
  return std::make_unique<LatticeDiscretisation>(problem, parts, *levels);
}

}  // namespace schwarzbench
