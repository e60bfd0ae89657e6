// Spillane, Dolean, Hauret, Nataf, Pechstein and Scheichl, Numer. Math. 126 (2014): D v for each solution of
// N v = λ D A D v with λ below a threshold θ.

#include "solvers/plugins/coarse_spaces/coarse_spaces.hpp"
#include "solvers/toolkit/eigenpairs.hpp"

namespace schwarzbench {

std::unique_ptr<CoarseSpace> geneo_space(const Setup& setup, const Overlaps& overlaps) {
  const double threshold = setup.options.real("geneo-threshold");
  // With exact solves, the balanced form has its spectrum in [1 / (1 + k₁/θ), k₀].
  const auto [k0, k1] = overlaps.multiplicities();
  setup.statistics.figures["geneo_min_bound"] = 1 / (1 + k1 / threshold);
  setup.statistics.figures["geneo_max_bound"] = k0;
  setup.statistics.figures["geneo_condition_bound"] = k0 * (1 + k1 / threshold);
  return coarse_space_from(setup, overlaps, [threshold](const Overlap& own) {
    const SparseMatrix right = weighted(own.partition_of_unity, own.dirichlet, own.neumann.rows());
    LocalVectors vectors;
    for (const Eigenpair& pair : lowest_eigenpairs(own.neumann, right, threshold))
      vectors.push_back(weighted(own.partition_of_unity, pair.vector));
    return vectors;
  });
}

}  // namespace schwarzbench
