#include "solvers/tuned/point_smoother.hpp"

#include <cmath>

#include "kernels/fem/lattice/lattice_discretisation.hpp"

namespace schwarzbench {

namespace {

/// Unsummed: the owner of a node brings x and b, and each copy its share of A x.
void step_on_lattices(const LatticeDiscretisation& level, int slot, const double* inverse, const double* x, double step,
                      const double* b, double* y) {
  parallel_for(level.blocks(slot), [&](Index batch) {
    const std::ptrdiff_t first = std::ptrdiff_t{batch} * level.lattice().size() * lanes;
    stencil_sweep(level.lattice(), level.stencils(slot, batch), x + first,
                  [=, masks = lane_masks(), bits = level.space().owner_bits(slot) + first / lanes](
                      const Lattice::Row& row, std::ptrdiff_t k, std::ptrdiff_t, int, const Pack<double>& ax)
                      SCHWARZBENCH_INLINE {
                        const std::ptrdiff_t at = first + entry_of(row, k);
                        const Pack<double> owned = load(masks + std::ptrdiff_t{bits[row.first + k]} * lanes);
                        prefetch_ahead(y + at);
                        store(y + at, owned * load(x + at) + step * load(inverse + at) * (owned * load(b + at) - ax));
                      });
  });
}

}  // namespace

PointSmoother::PointSmoother(const Discretisation& level) : level_(level), inverse_(level.space().zeros()) {
  parallel_for(level.parts().slots(), [&](int slot) {
    level.for_each_coupling(slot, [sums = level.space().part(inverse_, slot)](Index row, Index, double value) {
      sums[row] += std::abs(value);
    });
  });
  level.sum_copies(inverse_);
  for (std::size_t i = 0; i < inverse_.size(); ++i) inverse_[i] = inverse_[i] > 0 ? 1 / inverse_[i] : 0;
}

void PointSmoother::step_from_zero(double step, const Vector& b, Vector& y) const {
  level_.space().set_zero(y);
  level_.space().add_product(y, step, inverse_, b);
}

void PointSmoother::step_from(const Vector& x, double step, const Vector& b, Vector& y) const {
  const VectorSpace& space = level_.space();
  if (level_.storage() != Storage::lattices) {
    level_.residual(b, x, y);
    space.multiply(y, inverse_, y);
    return space.add(y, 1, x, step);
  }
  outer_for(level_.parts().slots(), [&](int slot) {
    step_on_lattices(static_cast<const LatticeDiscretisation&>(level_), slot, space.part(inverse_, slot),
                     space.part(x, slot), step, space.part(b, slot), space.part(y, slot));
  });
  level_.sum_copies(y);
}

}  // namespace schwarzbench
