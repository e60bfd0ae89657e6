#pragma once

#include "kernels/distribution/vector_space.hpp"

namespace schwarzbench {

/// A small global space with a solver.
class CoarseSpace : public AbstractBase {
 public:
  /// Collective: z = R₀ᵀ A₀⁻¹ R₀ r.
  virtual void correct(const Vector& r, Vector& z) const = 0;
};

}  // namespace schwarzbench
