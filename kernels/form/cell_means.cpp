#include "kernels/form/cell_means.hpp"

namespace schwarzbench {

CellMeans::CellMeans(const Problem& problem, const Decomposition& parts, const MeshShape& shape,
                     const std::vector<CoefficientSum>& sums)
    : problem_(problem) {
  const CoarseMesh& mesh = problem.mesh();
  if (problem.has_constant_coefficients()) {
    std::vector<bool> seen(problem.data().materials.size());
    CoefficientSum all;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      const int material = problem.data().material_of_cell[cell];
      if (!seen[material]) all.add(mesh.dim(), 0, coefficient(cell));
      seen[material] = true;
    }
    std::array ends{all.largest, -all.least};
    parts.comm().max(ends);
    contrast = ends[0] / -ends[1];
    return;
  }
  survey_varying(parts, sums);
  if (!problem.has_varying_lower_order()) return;
  lower_order_.resize(mesh.cell_count());
  parts.build_slots([&](int slot) {
    for (const Index cell : parts.own_cells(slot))
      lower_order_[cell] = lower_order_matrix(problem, whole_cell(mesh, cell), shape, shape.root(cell));
  });
  parts.fill_halo(std::span(lower_order_[0][0].data(), 16 * lower_order_.size()));
}

void CellMeans::survey_varying(const Decomposition& parts, const std::vector<CoefficientSum>& sums) {
  const CoarseMesh& mesh = problem_.mesh();
  varying_.resize(mesh.cell_count());
  CoefficientSum all;
  for (const Index cell : parts.rank_cells()) {
    add_scaled(varying_[cell], 1 / SimplexGeometry(mesh.dim(), mesh.corners(cell)).volume, sums[cell].integral);
    contrast_within_cells = std::max(contrast_within_cells, sums[cell].largest / sums[cell].least);
    softening = std::max(softening, harmonic_mean(mesh.dim(), varying_[cell]) / sums[cell].softest);
    all.least = std::min(all.least, sums[cell].least);
    all.largest = std::max(all.largest, sums[cell].largest);
  }
  const Communicator& comm = parts.comm();
  parts.fill_halo(std::span(varying_[0].data(), 6 * varying_.size()));
  contrast_within_cells = comm.max(contrast_within_cells);
  softening = comm.max(softening);
  const double least = comm.min(all.least);
  contrast = comm.max(all.largest) / least;
}

const std::vector<Tensor>& CellMeans::coefficients() const {
  std::call_once(listed_, [&] {
    for (Index cell = 0; cell < problem_.mesh().cell_count(); ++cell) all_.push_back(coefficient(cell));
  });
  return all_;
}

ElementMatrix CellMeans::lower_order(Index cell) const {
  return lower_order_.empty() ? lower_order_matrix(problem_, whole_cell(problem_.mesh(), cell)) : lower_order_[cell];
}

}  // namespace schwarzbench
