#pragma once

#include "kernels/algebra/levels.hpp"

namespace schwarzbench {

// The V-cycle is descend(), a solve on the bottom level, and ascend(). It comes in halves because that solve may be
// shared: all subdomains then descend before any ascends.

inline void descend(Levels& levels) {
  for (int level = levels.top(); level > levels.bottom(); --level) {
    levels.smooth_down(level);
    levels.restrict_residual(level);
  }
}

inline void ascend(Levels& levels) {
  for (int level = levels.bottom() + 1; level <= levels.top(); ++level) {
    levels.prolong(level);
    levels.smooth_up(level);
  }
}

}  // namespace schwarzbench
