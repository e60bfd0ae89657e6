#pragma once

#include "kernels/base/types.hpp"

namespace schwarzbench {

/// Nested levels that each keep their own right-hand side and iterate. A call does a whole level, so that stencils,
/// forests and sparse matrices each keep their own inner loops.
class Levels : public AbstractBase {
 public:
  /// The levels above `bottom`, up to `top`, are smoothed.
  virtual int top() const = 0;
  virtual int bottom() const = 0;

  /// From zero.
  virtual void smooth_down(int level) = 0;
  /// Makes the residual of this level the right-hand side of the one below.
  virtual void restrict_residual(int level) = 0;
  /// Adds the iterate of the level below.
  virtual void prolong(int level) = 0;
  /// The transpose of smooth_down().
  virtual void smooth_up(int level) = 0;
};

}  // namespace schwarzbench
