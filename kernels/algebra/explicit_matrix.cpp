#include "kernels/algebra/explicit_matrix.hpp"

#include <limits>
#include <numeric>
#include <unordered_map>

#include "kernels/algebra/grounding.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {
namespace {

struct GlobalTriplet {
  GlobalIndex row;
  GlobalIndex column;
  double value;
};

}  // namespace

ExplicitMatrix::ExplicitMatrix(const SubdomainMatrices& a) : a_(a) {
  if (a.comm().any(a.space().owned_count() > std::numeric_limits<Index>::max() / 2)) {
    reject("a rank would have over 2^30 rows of an explicit matrix; use more ranks");
  }
  for (int slot = 0; slot < a.parts().slots(); ++slot) {
    for (const Index entry : a.ordered_rows(slot)) entry_of_row_.push_back(a.space().first_place(slot) + entry);
  }
  assemble();
}

void ExplicitMatrix::assemble() {
  const Communicator& comm = a_.comm();
  const VectorSpace& space = a_.space();
  const Index size = count(entry_of_row_);
  std::vector<GlobalIndex> ends = comm.gather(std::vector<GlobalIndex>{size});
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  first_row_ = ends[comm.rank()] - size;

  // Numbers from 1, so that an entry which is no unknown reads 0.
  std::vector<double> own_numbers(size);
  std::iota(own_numbers.begin(), own_numbers.end(), static_cast<double>(first_row_ + 1));
  Vector numbers = space.zeros();
  unpack(own_numbers.data(), numbers);

  std::unordered_map<GlobalIndex, Index> remote;
  std::vector<SparseMatrix::Triplet> triplets;
  const auto is_mine = [&](GlobalIndex number) { return number >= first_row_ && number < first_row_ + size; };
  const auto keep = [&](const GlobalTriplet& t) {
    auto column = static_cast<Index>(t.column - first_row_);
    if (!is_mine(t.column)) {
      const auto [at, is_new] = remote.try_emplace(t.column, size + count(remote_columns_));
      if (is_new) remote_columns_.push_back(t.column);
      column = at->second;
    }
    triplets.push_back({static_cast<Index>(t.row - first_row_), column, t.value});
  };
  std::vector<std::string> parcels(comm.size());
  for (int slot = 0; slot < a_.parts().slots(); ++slot) {
    const double* number = space.part(numbers, slot);
    a_.for_each_coupling(slot, [&](Index row, Index column, double value) {
      const GlobalTriplet t{static_cast<GlobalIndex>(number[row]) - 1, static_cast<GlobalIndex>(number[column]) - 1,
                            value};
      if (t.row < 0 || t.column < 0) return;
      if (is_mine(t.row)) return keep(t);
      parcels[std::upper_bound(ends.begin(), ends.end(), t.row) - ends.begin()].append(
          reinterpret_cast<const char*>(&t), sizeof t);
    });
  }
  for (const std::string& parcel : comm.all_to_all(std::move(parcels))) {
    for (std::size_t at = 0; at < parcel.size(); at += sizeof(GlobalTriplet)) {
      GlobalTriplet t{};
      std::memcpy(&t, parcel.data() + at, sizeof t);
      keep(t);
    }
  }
  const SparseMatrix summed(size, size + count(remote_columns_), std::exchange(triplets, {}));
  rows_ = SparseMatrix(summed.columns());
  rows_.reserve(summed.nonzeros());
  std::vector<std::pair<Index, double>> sorted;
  for (Index i = 0; i < size; ++i) {
    const SparseMatrix::Row row = summed.row(i);
    const double rounding = 1e-14 * row.at(i);
    sorted.clear();
    for (Index k = 0; k < row.size; ++k) {
      if (std::abs(row.values[k]) > rounding) sorted.emplace_back(row.columns[k], row.values[k]);
    }
    std::sort(sorted.begin(), sorted.end());
    for (const auto& [column, value] : sorted) rows_.push(column, value);
    rows_.finish_row();
  }
}

void ExplicitMatrix::ground() {
  if (!a_.needs_ground()) return;
  for (int slot = 0; slot < a_.parts().slots(); ++slot) {
    const std::size_t offset = a_.space().first_place(slot);
    const std::vector<Index> first = a_.layout().first_copies(slot);
    const auto row_of = [&](Index copy) {
      const std::size_t entry = offset + first[copy];
      return static_cast<Index>(std::find(entry_of_row_.begin(), entry_of_row_.end(), entry) - entry_of_row_.begin());
    };
    ground_share(a_, slot, row_of, rows_);
  }
}

std::vector<double> ExplicitMatrix::pack(const Vector& v) const {
  std::vector<double> values(entry_of_row_.size());
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = v[entry_of_row_[row]];
  return values;
}

void ExplicitMatrix::unpack(const double* values, Vector& v) const {
  a_.space().set_zero(v);
  for (std::size_t row = 0; row < entry_of_row_.size(); ++row) v[entry_of_row_[row]] = values[row];
  a_.layout().sum_copies(v);
}

SparseMatrix ExplicitMatrix::gather() const {
  if (a_.unknowns() > std::numeric_limits<Index>::max()) reject("one rank cannot hold over 2^31 rows");
  std::vector<SparseMatrix::Triplet> triplets;
  for (Index i = 0; i < rows_.rows(); ++i) {
    const SparseMatrix::Row row = rows_.row(i);
    for (Index k = 0; k < row.size; ++k) {
      triplets.push_back(
          {static_cast<Index>(first_row_ + i), static_cast<Index>(global_column(row.columns[k])), row.values[k]});
    }
  }
  const Index size = a_.comm().rank() == 0 ? static_cast<Index>(a_.unknowns()) : 0;
  return {size, size, a_.comm().gather(triplets, false)};
}

}  // namespace schwarzbench
