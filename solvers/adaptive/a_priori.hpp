#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solvers/adaptive/refinement.hpp"

namespace schwarzbench {

/// How the interpolation error or the points refine one coarse cell, before any grading, as MeshShape::set_cell() takes
/// it. `on_refining` is called for each element that is refined, and may throw to stop a tree that grows too large.
std::vector<std::uint8_t> a_priori_tree(const Problem& problem, const Refinement& refinement, Index cell,
                                        const std::function<void()>& on_refining = {});

}  // namespace schwarzbench
