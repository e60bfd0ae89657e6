#pragma once

#include "kernels/fem/element.hpp"
#include "kernels/mesh/lattice.hpp"

namespace schwarzbench {

/// The stencil of each kind of node in one cell.
using KindStencils = std::array<std::array<double, stencil_size(3)>, 16>;

KindStencils constant_stencils(int dim, const Corners& cell, const Tensor& coefficient, int level);
/// With the reaction and Robin terms, for a problem whose coefficients are constant.
KindStencils constant_stencils(const Problem& problem, Index cell, int level);

/// How many elements of the cell have a node of this kind.
int elements_at_kind(int dim, int kind);

/// Adds the stencil of each node of a cell to one lane of a batch, with the coefficient of each element taken at its
/// centroid. Returns what those elements show of it.
CoefficientSum assemble_stencils(const Lattice& lattice, const Problem& problem, Index number, double* lane);

/// coarse += scale · Pᵀ A P for a batch with a stencil at each node.
template <class Real>
void coarsen_stencils(const Lattice& fine_lattice, const Lattice& coarse_lattice, Real scale, const Real* fine,
                      Real* coarse);

}  // namespace schwarzbench
