#pragma once

#include <vector>

#include "solvers/weak_overlap/stencil/stencil_layout.hpp"

namespace schwarzbench {

/// A V-cycle over the weakly overlapping space of one subdomain, on stencils, with Chebyshev smoothing.
///
/// Right-hand sides stay unsummed on all levels, so only a smoothing step has to sum copies. Each level is scaled to
/// have stencils of the size of the finest, and those are divided by `scale` to keep them within single precision.
template <class Real>
class StencilCycle {
 public:
  /// A cycle with stencils for each node needs its collar's from the neighbours before finish_setup().
  StencilCycle(const StencilLevels& levels, int slot, double scale, std::vector<double> steps);
  Real* node_stencils() { return stencils_.data(); }
  void finish_setup();

  const StencilLayout& layout() const { return layout_; }
  /// The residual on each level; collect() reuses it for the neighbours' corrections.
  Real* right_hand_sides() { return b_.data(); }
  /// For an entry of the collar: the neighbour's share of the residual, and after find_increments() its correction.
  Real& exchanged(Index entry) { return exchanged_[entry - layout_.collar_start()]; }
  Real& coarse_solution(Index entry) { return x_[0][entry]; }

  /// Restricts this subdomain's share of the global residual through all levels.
  void restrict_globally(const double* r, const std::uint8_t* owner_bits);
  /// Smooths and restricts down to level 0.
  void descend();
  /// From the coarse solution, interpolates and smooths up to the finest level.
  void ascend();
  /// z = the local solution on the subdomain's own cells.
  void write_solution(double* z) const;

  /// For the additive combination: what each level adds on the collar, or zero for a cycle that did not run.
  void find_increments(bool solved);
  /// z = the interpolated corrections in right_hand_sides(), and the local solution if there is one.
  void collect(bool solved, double* z);

 private:
  Index batches() const { return layout_.own_batches + count(layout_.collar); }
  const Lattice& lattice(int level) const { return layout_.levels.lattices[level]; }
  int dim() const { return lattice(0).dim(); }
  int finest() const { return layout_.levels.finest(); }
  Index start(int level, Index batch) const;
  Index batch_entries(int level, Index batch) const;
  const CollarPattern& pattern(int level, Index batch) const {
    return (*layout_.collar[batch - layout_.own_batches].patterns)[level];
  }
  BatchStencils<Real> stencils(int level, Index batch) const;
  Real* own_inverse(int level, Index batch);
  Real level_ratio() const { return dim() == 2 ? Real{1} : Real{0.5}; }
  template <class Own, class Collar>
  void for_batches(const Own& own, const Collar& collar) const;

  void copy_stencils();
  void invert_diagonal(int level);
  void first_step(int level);
  void smooth(int level, Real step);

  StencilLayout layout_;
  double scale_;
  std::vector<double> steps_;
  bool per_node_;
  Buffer<Real> stencils_;
  /// The inverse l1 diagonal: for the own cells a record for each stencil, for the collar a value for each entry.
  Buffer<Real> own_inverse_;
  Buffer<Real> collar_inverse_;
  /// One for the first copy of a node and zero for the rest: by kind for the own cells, by entry for the collar.
  Buffer<Real> own_shares_;
  Buffer<Real> collar_shares_;
  Buffer<Real> b_;
  Buffer<Real> exchanged_;
  std::array<Buffer<Real>, 2> iterates_;
  /// For each level, the one of the two arrays that holds the iterate now.
  std::vector<Real*> x_;
};

}  // namespace schwarzbench
