#pragma once

#include "kernels/fem/lattice/lattice_stencils.hpp"

// With a constant coefficient and no lower-order term, all stencils of a cell are linear in the couplings along its own
// three or six edges. Those take a fortieth of the memory, and expanding them is quicker than fetching the stencils.

namespace schwarzbench {

/// −a_ij for each edge of a cell, scaled to the elements of a level.
using EdgeWeights = std::array<double, edge_count(3)>;
EdgeWeights edge_weights(int dim, const Corners& cell, const Tensor& coefficient, int level);

KindStencils stencils_from(int dim, const EdgeWeights& weights);

/// For the cells of a batch, with constant coefficients: `factor` times their edges' weights as [edge][lane], or times
/// their stencils by kind if the problem has lower-order terms.
template <class Real>
void store_constant_stencils(const Problem& problem, std::span<const Index> cells, int level, double factor,
                             Real* batch);

/// From the weights of a batch to its stencils by kind. They last until this thread's next call.
template <class Real>
const Real* expand_stencils(int dim, const Real* weights);

}  // namespace schwarzbench
