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

  // S = A_ΓΓ − A_ΓI A_II⁻¹ A_IΓ, with the extension by rows so that the inner loop is contiguous.
  const std::size_t size = rest_.size();
  std::vector<double> by_rows(extension_.size());
  for (std::size_t k = 0; k < extension_.size(); ++k)
    by_rows[k % interior_.size() * size + k / interior_.size()] = extension_[k];
  std::vector<Index> place(all.size());
  for (Index k = 0; k < count(rest_); ++k) place[rest_[k]] = k;
  for (Index k = 0; k < count(interior_); ++k) place[interior_[k]] = -1 - k;
  CoarseShare condensed{mapped(rest_, [&](Index j) { return share.names[j]; }), SparseMatrix(count(rest_))};
  for (const Index j : rest_) {
    std::vector<double> sums(size);
    const SparseMatrix::Row row = share.matrix.row(j);
    for (Index at = 0; at < row.size; ++at) {
      const Index other = place[row.columns[at]];
      const double value = row.values[at];
      if (other >= 0) sums[other] += value;
      for (std::size_t k = 0; other < 0 && k < size; ++k) sums[k] -= value * by_rows[(-1 - other) * size + k];
    }
    for (Index k = 0; k < count(sums); ++k) {
      if (sums[k] != 0) condensed.matrix.push(k, sums[k]);
    }
    condensed.matrix.finish_row();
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
