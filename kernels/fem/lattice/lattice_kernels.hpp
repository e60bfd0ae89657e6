#pragma once

#include "kernels/linalg/simd.hpp"
#include "kernels/mesh/lattice.hpp"

// The loops over the lattices of a batch: `lanes` coarse cells whose values are interleaved, node by node. All cells
// have the same lattice, so each step is one SIMD operation across the cells, however short the rows are. Each cell
// has its own copy of the nodes on its boundary, and a stencil there holds that cell's elements alone.

namespace schwarzbench {

/// The stencils of a batch, as [record][neighbour][lane]. There is a record for each kind of node if the coefficient
/// is constant on each cell, and otherwise one for each node.
template <class Real>
struct BatchStencils {
  const Real* values;
  bool per_node;
};

namespace lattice_detail {

/// For each neighbour number, where x is read for node 0. A neighbour outside the cell has weight zero; reading the
/// node itself instead keeps the address valid.
template <int Dim, bool BetweenEnds, class Real>
SCHWARZBENCH_INLINE inline auto neighbour_origins(const Lattice& lattice, const Lattice::Row& row, int kind,
                                                  const Real* x) {
  constexpr int size = stencil_size(Dim);
  constexpr int steps_up = size / 2;
  constexpr int along_row = 1 << (Dim - 1);
  const auto& masks = lattice.neighbour_masks(kind);
  std::array<const Real*, size> from{x};
#pragma GCC unroll 14
  for (int d = 1; d < size; ++d) {
    const int axes = d > steps_up ? d - steps_up : d;
    // Between a row's ends, neighbours come in adjacent pairs. Saying so halves the registers and the loads.
    from[d] = BetweenEnds && axes >= along_row
                  ? from[axes == along_row ? 0 : d - along_row] + (d > steps_up ? -lanes : lanes)
                  : x + std::ptrdiff_t{row.offsets[d] & masks[d]} * lanes;
  }
  return from;
}

/// A x at `Nodes` nodes of one stencil from `entry` on, which share the loads of the weights.
template <std::ptrdiff_t Nodes, class Real, std::size_t Size, class Take>
SCHWARZBENCH_INLINE inline void products(const Real* weights, const std::array<const Real*, Size>& from,
                                         std::ptrdiff_t entry, const Take& take) {
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array would drop the pack's alignment
  Pack<Real> sums[Nodes][2]{};
#pragma GCC unroll 15
  for (std::size_t d = 0; d < Size; ++d) {
#pragma GCC unroll 3
    for (std::ptrdiff_t m = 0; m < Nodes; ++m) {
      const Pack<Real> weight = load(weights + d * lanes);
      const Pack<Real> value = load(from[d] + entry + m * lanes);
      sums[m][d % 2] = d == 0 ? weight * value : sums[m][d % 2] + weight * value;
    }
  }
#pragma GCC unroll 3
  for (std::ptrdiff_t m = 0; m < Nodes; ++m) take(m, sums[m][0] + sums[m][1]);
}

template <int Dim, bool PerNode, class Real, class Action>
SCHWARZBENCH_INLINE inline void sweep(const Lattice& lattice, const Real* stencils, const Real* x,
                                      const Action action) {
  constexpr int size = stencil_size(Dim);
  // The 15-point stencil is bound by its loads from cache, and three nodes fill the 16 registers of AVX2.
  constexpr std::ptrdiff_t group = Dim == 3 && !PerNode ? 3 : 1;
  // NOLINTNEXTLINE(performance-for-range-copy): the action's stores cannot alias a copy, so it stays in registers
  for (Lattice::Row row : lattice.rows()) {
    const Real* const leading = x + std::ptrdiff_t{row.offsets[size / 2]} * lanes;
    const auto run = [&]<std::ptrdiff_t Nodes>(std::ptrdiff_t k, int kind, const auto& from) SCHWARZBENCH_INLINE {
      const std::ptrdiff_t node = row.first + k;
      const std::ptrdiff_t record = PerNode ? node : kind;
      products<Nodes>(stencils + record * size * lanes, from, node * lanes,
                      [&](std::ptrdiff_t m, const Pack<Real>& ax) SCHWARZBENCH_INLINE {
                        prefetch_ahead(leading + (node + m) * lanes);
                        action(row, k + m, record * lanes, kind, ax);
                      });
    };
    const auto run_end = [&](std::ptrdiff_t k, int kind) SCHWARZBENCH_INLINE {
      run.template operator()<1>(k, kind, neighbour_origins<Dim, false>(lattice, row, kind, x));
    };
    const std::ptrdiff_t last = row.size - 1;
    run_end(0, row.kinds[0]);
    if (last > 1) {
      const int kind = row.kinds[1];
      const auto from = neighbour_origins<Dim, true>(lattice, row, kind, x);
      std::ptrdiff_t k = 1;
      for (; group > 1 && k + group <= last; k += group) run.template operator()<group>(k, kind, from);
      for (; k < last; ++k) run.template operator()<1>(k, kind, from);
    }
    if (last > 0) run_end(last, row.kinds[2]);
  }
}

}  // namespace lattice_detail

/// Calls action(row, k, record × lanes, kind, (A x) at node k of the row) for each node.
template <class Real, class Action>
void stencil_sweep(const Lattice& lattice, BatchStencils<Real> stencils, const Real* x, const Action& action) {
  const auto launch = [&]<int Dim, bool PerNode>() {
    vectorised([&]() SCHWARZBENCH_INLINE { lattice_detail::sweep<Dim, PerNode>(lattice, stencils.values, x, action); });
  };
  if (lattice.dim() == 2) {
    stencils.per_node ? launch.template operator()<2, true>() : launch.template operator()<2, false>();
  } else {
    stencils.per_node ? launch.template operator()<3, true>() : launch.template operator()<3, false>();
  }
}

/// Calls action(row, k, kind) for each node.
template <class Action>
void node_sweep(const Lattice& lattice, const Action& action) {
  vectorised([&]() SCHWARZBENCH_INLINE {
    const Action local = action;
    for (const Lattice::Row& row : lattice.rows()) {
      const std::ptrdiff_t last = row.size - 1;
      const int inner_kind = row.kinds[1];
      local(row, std::ptrdiff_t{0}, int{row.kinds[0]});
      for (std::ptrdiff_t k = 1; k < last; ++k) local(row, k, inner_kind);
      if (last > 0) local(row, last, int{row.kinds[2]});
    }
  });
}

SCHWARZBENCH_INLINE inline std::ptrdiff_t entry_of(const Lattice::Row& row, std::ptrdiff_t k) {
  return (row.first + k) * lanes;
}

/// Linear interpolation from the next coarser level, at one node.
template <class Real>
SCHWARZBENCH_INLINE inline Pack<Real> interpolate(const Lattice::Row& row, std::ptrdiff_t k, const Real* coarse) {
  return Real{0.5} * (load(coarse + (row.parent_rows[0] + (k >> 1)) * lanes) +
                      load(coarse + (row.parent_rows[1] + ((k + 1) >> 1)) * lanes));
}

/// Twice the transpose of interpolate(): adds a value to both parents of a node.
template <class Real>
SCHWARZBENCH_INLINE inline void add_to_parents(const Lattice::Row& row, std::ptrdiff_t k, const Pack<Real>& value,
                                               Real* coarse) {
  Real* low = coarse + (row.parent_rows[0] + (k >> 1)) * lanes;
  Real* high = coarse + (row.parent_rows[1] + ((k + 1) >> 1)) * lanes;
  store(low, load(low) + value);
  store(high, load(high) + value);
}

/// y = A x, unsummed.
template <class Real>
void apply_stencils(const Lattice& lattice, BatchStencils<Real> stencils, const Real* x, Real* y) {
  stencil_sweep(lattice, stencils, x,
                [y](const Lattice::Row& row, std::ptrdiff_t k, std::ptrdiff_t, int, const Pack<Real>& ax)
                    SCHWARZBENCH_INLINE {
                      prefetch_ahead(y + entry_of(row, k));
                      store(y + entry_of(row, k), ax);
                    });
}

/// y = share · x + step · inverse · (b − A x). Summing the copies of y completes a Jacobi step, if b is unsummed and
/// the shares of a node's copies add up to one. `shares` has a record for each kind, `inverse` one for each stencil.
template <class Real>
void jacobi_sweep(const Lattice& lattice, BatchStencils<Real> stencils, const Real* inverse, const Real* shares,
                  Real step, const Real* b, const Real* x, Real* y) {
  stencil_sweep(lattice, stencils, x,
                [=](const Lattice::Row& row, std::ptrdiff_t k, std::ptrdiff_t record, int kind, const Pack<Real>& ax)
                    SCHWARZBENCH_INLINE {
                      const std::ptrdiff_t at = entry_of(row, k);
                      prefetch_ahead(y + at);
                      store(y + at, load(shares + std::ptrdiff_t{kind} * lanes) * load(x + at) +
                                        step * load(inverse + record) * (load(b + at) - ax));
                    });
}

/// coarse += scale · Pᵀ (b − A x)
template <class Real>
void restrict_residual(const Lattice& lattice, BatchStencils<Real> stencils, Real scale, const Real* b, const Real* x,
                       Real* coarse) {
  stencil_sweep(
      lattice, stencils, x,
      [=](const Lattice::Row& row, std::ptrdiff_t k, std::ptrdiff_t, int, const Pack<Real>& ax)
          SCHWARZBENCH_INLINE { add_to_parents<Real>(row, k, scale / 2 * (load(b + entry_of(row, k)) - ax), coarse); });
}

/// coarse += scale · Pᵀ fine
template <class Real>
void restrict_values(const Lattice& lattice, Real scale, const Real* fine, Real* coarse) {
  node_sweep(lattice, [=](const Lattice::Row& row, std::ptrdiff_t k, int) SCHWARZBENCH_INLINE {
    add_to_parents<Real>(row, k, scale / 2 * load(fine + entry_of(row, k)), coarse);
  });
}

/// fine += P coarse
template <class Real>
void add_interpolated(const Lattice& lattice, const Real* coarse, Real* fine) {
  node_sweep(lattice, [=](const Lattice::Row& row, std::ptrdiff_t k, int) SCHWARZBENCH_INLINE {
    store(fine + entry_of(row, k), load(fine + entry_of(row, k)) + interpolate(row, k, coarse));
  });
}

}  // namespace schwarzbench
