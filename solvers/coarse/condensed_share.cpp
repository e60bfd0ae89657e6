#include "solvers/coarse/condensed_share.hpp"

#include <algorithm>
#include <iterator>

#include "kernels/base/indices.hpp"

namespace schwarzbench {

bool CondensedShare::pays(const CoarseShare& share) {
  constexpr Index largest_block = 64;
  const Index rest = count(share.names) - count(share.interior);
  return rest > 0 && rest <= std::min(largest_block, count(share.interior)) && count(share.interior) <= rest * rest;
}

CondensedShare::CondensedShare(CoarseShare& share)
    : interior_(std::move(share.interior)), factor_(share.matrix.principal_submatrix(interior_)) {
  const std::vector<Index> all = all_indices(count(share.names));
  std::set_difference(all.begin(), all.end(), interior_.begin(), interior_.end(), std::back_inserter(rest_));
  std::vector<double> column(all.size());
  for (const Index j : rest_) {
    std::ranges::fill(column, 0);
    share.matrix.row(j).add_to(1, column.data());
    for (const Index i : interior_) extension_.push_back(column[i]);
  }
  factor_.solve_columns(extension_.data(), count(rest_));

  CoarseShare condensed{{}, SparseMatrix(count(rest_))};
  const double* extension = extension_.data();
  for (const Index j : rest_) {
    // The Schur complement's column is A times the harmonic extension of a unit vector.
    std::ranges::fill(column, 0);
    column[j] = 1;
    for (const Index i : interior_) column[i] = -*extension++;
    for (Index k = 0; k < count(rest_); ++k) {
      if (const double value = share.matrix.row(rest_[k]).dot(column.data()); value != 0)
        condensed.matrix.push(k, value);
    }
    condensed.matrix.finish_row();
    condensed.names.push_back(share.names[j]);
  }
  share = std::move(condensed);
}

void CondensedShare::reduce(std::span<const double> whole, double* rest) const {
  const double* extension = extension_.data();
  for (const Index j : rest_) {
    double value = whole[j];
    for (const Index i : interior_) value -= *extension++ * whole[i];
    *rest++ = value;
  }
}

void CondensedShare::extend(const double* rest, std::span<double> whole) const {
  std::vector<double> inside(interior_.size());
  std::transform(interior_.begin(), interior_.end(), inside.begin(), [&](Index i) { return whole[i]; });
  factor_.solve(inside.data(), inside.data());
  const double* extension = extension_.data();
  for (const Index j : rest_) {
    whole[j] = *rest++;
    for (double& value : inside) value -= *extension++ * whole[j];
  }
  for (std::size_t k = 0; k < inside.size(); ++k) whole[interior_[k]] = inside[k];
}

}  // namespace schwarzbench
