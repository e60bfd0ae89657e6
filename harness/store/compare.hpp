#pragma once

#include <ostream>

#include "harness/store/store.hpp"

namespace schwarzbench {

/// Prints how the runs of `after` differ from those of `before`, and returns whether all is well: nothing is missing,
/// no status or iteration count has changed, and nothing is slower beyond the noise and the threshold.
bool compare_results(const Store& before, const Store& after, double threshold, std::ostream& out);

}  // namespace schwarzbench
