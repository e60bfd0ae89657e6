#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "kernels/form/singular_sources.hpp"
#include "solvers/adaptive/refinement.hpp"

namespace schwarzbench {

/// How the interpolation error or the points refine the coarse cells, before any grading.
class APrioriTrees {
 public:
  APrioriTrees(const Problem& problem, const Refinement& refinement);

  /// As MeshShape::set_cell() takes it. `on_refining` is called for each element that is refined, and may throw to stop
  /// a tree that grows too large.
  std::vector<std::uint8_t> of(Index cell, const std::function<void()>& on_refining = {}) const;

 private:
  const Problem& problem_;
  const Refinement& refinement_;
  SingularSources poles_;
};

}  // namespace schwarzbench
