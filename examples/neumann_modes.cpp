// A spectral coarse space as a plug-in: the few lowest modes of each overlapping subdomain's Neumann matrix against the
// diagonal of its Dirichlet matrix.
//
//   schwarzbench solve --plugin libneumann_modes.so --preconditioner neumann-modes --set modes=4

#include "solvers/schwarzbench.hpp"

namespace {

using namespace schwarzbench;

LocalVectors lowest_modes(const Overlap& own, int modes) {
  // 1. The right-hand matrix. It is singular, since it has nothing on the rim.
  std::vector<SparseMatrix::Triplet> diagonal;
  diagonal.reserve(own.size());
  for (Index i = 0; i < own.size(); ++i) diagonal.push_back({i, i, own.dirichlet.row(i).at(i)});
  const SparseMatrix right(own.neumann.rows(), own.neumann.rows(), diagonal);

  // 2. The eigenvectors, cut off by the partition of unity.
  LocalVectors vectors;
  for (const Eigenpair& pair : lowest_eigenpairs(own.neumann, right, 0.2, modes))
    vectors.push_back(weighted(own.partition_of_unity, pair.vector));
  return vectors;
}

// 3. The local spaces of fixed-overlap, and the coarse space of those vectors.
Schwarz::Parts parts_of(const Setup& setup) {
  const Overlaps overlaps(setup.matrices, setup.options.integer("overlap"), &setup.statistics);
  const int modes = setup.options.integer("modes");
  return {fixed_overlap_spaces(setup, overlaps),
          coarse_space_from(setup, overlaps, [modes](const Overlap& own) { return lowest_modes(own, modes); })};
}

// 4. A name and options. Every combination, local solver and coarse solver comes with them.
const Registration registration(schwarz_plugin(
    "neumann-modes", "example: a spectral coarse space",
    {overlap_option(), Option::integer("modes", 3, 1, 100, "the most coarse vectors of a subdomain")}, parts_of));

}  // namespace
