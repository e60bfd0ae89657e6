#pragma once

#include "kernels/fem/lattice/lattice_kernels.hpp"
#include "solvers/weak_overlap/stencil/collar_pattern.hpp"

// The loops of lattice_kernels.hpp for a batch of collar cells, where a table gives the neighbours.

namespace schwarzbench {

/// Calls action(entry, node) for a run of nodes.
template <class Action>
void pack_sweep(Index nodes, const Action& action) {
  vectorised([&]() SCHWARZBENCH_INLINE {
    const Action local = action;
    for (std::ptrdiff_t n = 0; n < nodes; ++n) local(n * lanes, n);
  });
}

/// Calls action(entry, node, (A x) at the node) for the first nodes of a pattern.
template <class Real, class Action>
void collar_stencil_sweep(int dim, const CollarPattern& pattern, Index nodes, BatchStencils<Real> stencils,
                          const Real* x, const Action& action) {
  const auto launch = [&]<int Size>() {
    pack_sweep(nodes, [=, kinds = pattern.kinds.data(), table = pattern.neighbours.data()](
                          std::ptrdiff_t at, std::ptrdiff_t n) SCHWARZBENCH_INLINE {
      const Real* weights = stencils.values + (stencils.per_node ? n : kinds[n]) * Size * lanes;
      const Index* neighbours = table + n * Size;
      Pack<Real> even = load(weights) * load(x + at);
      Pack<Real> odd{};
#pragma GCC unroll 7
      for (std::ptrdiff_t d = 1; d < Size; d += 2) {
        odd += load(weights + d * lanes) * load(x + std::ptrdiff_t{neighbours[d]} * lanes);
        even += load(weights + (d + 1) * lanes) * load(x + std::ptrdiff_t{neighbours[d + 1]} * lanes);
      }
      action(at, n, even + odd);
    });
  };
  dim == 2 ? launch.template operator()<stencil_size(2)>() : launch.template operator()<stencil_size(3)>();
}

/// fine += factor · P coarse
template <class Real>
void collar_interpolate(const CollarPattern& pattern, Real factor, const Real* coarse, Real* fine) {
  pack_sweep(
      pattern.size(), [=, parents = pattern.parents.data()](std::ptrdiff_t at, std::ptrdiff_t n) SCHWARZBENCH_INLINE {
        const Pack<Real> sum =
            load(coarse + std::ptrdiff_t{parents[n][0]} * lanes) + load(coarse + std::ptrdiff_t{parents[n][1]} * lanes);
        store(fine + at, load(fine + at) + factor / 2 * sum);
      });
}

}  // namespace schwarzbench
