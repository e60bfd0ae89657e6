#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "kernels/comm/communicator.hpp"
#include "kernels/linalg/sparse_matrix.hpp"

namespace schwarzbench {

/// A rank's consecutive rows of a distributed matrix. Its own columns come first, and then the remote ones in the order
/// in which they were met.
class RowBlock {
 public:
  /// Of the whole matrix.
  GlobalIndex size() const { return ends_.back(); }
  GlobalIndex first_row() const { return first_row_; }
  /// global_column() translates their columns.
  const SparseMatrix& rows() const { return rows_; }
  GlobalIndex global_column(Index column) const {
    return column < own_rows_ ? first_row_ + column : remote_columns_[column - own_rows_];
  }

 protected:
  explicit RowBlock(const Communicator& comm) : comm_(comm) {}

  /// Collective.
  void number_rows(Index own_rows) {
    own_rows_ = own_rows;
    ends_ = comm_.gather(std::vector<GlobalIndex>{own_rows});
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    first_row_ = ends_[comm_.rank()] - own_rows;
  }

  /// Gives a remote one a number, if it has none yet.
  Index local_column(GlobalIndex column) {
    if (is_own(column)) return static_cast<Index>(column - first_row_);
    const auto [at, is_new] = column_of_remote_.try_emplace(column, own_rows_ + count(remote_columns_));
    if (is_new) remote_columns_.push_back(column);
    return at->second;
  }

  /// Collective: produce(add) calls add(row, column, value) with global numbers, for any rank's rows, and does so alike
  /// each time that it is called. A row sums this rank's entries first, and then those of the others in rank order.
  template <class Produce>
  void sum_entries(const Produce& produce) {
    struct Entry {
      GlobalIndex row;
      GlobalIndex column;
      double value;
    };
    std::vector<std::vector<Entry>> outgoing(comm_.size());
    if (own_rows_ < size()) {
      produce([&](GlobalIndex row, GlobalIndex column, double value) {
        if (!is_own(row))
          return outgoing[std::ranges::upper_bound(ends_, row) - ends_.begin()].push_back({row, column, value});
        local_column(column);
      });
    }
    std::vector<SparseMatrix::Triplet> received;
    for (const std::vector<Entry>& entries : comm_.all_to_all(std::move(outgoing))) {
      for (const auto& [row, column, value] : entries)
        received.push_back({local_column(row), local_column(column), value});
    }
    rows_ = SparseMatrix::summed(own_rows_, own_rows_ + count(remote_columns_), [&](const auto& add) {
      produce([&](GlobalIndex row, GlobalIndex column, double value) {
        if (is_own(row)) add(local_column(row), local_column(column), value);
      });
      for (const auto& [row, column, value] : received) add(row, column, value);
    });
    column_of_remote_ = {};
  }

  const Communicator& comm_;
  Index own_rows_ = 0;
  SparseMatrix rows_;

 private:
  bool is_own(GlobalIndex row) const { return row >= first_row_ && row < first_row_ + own_rows_; }

  /// For each rank, one past its last row.
  std::vector<GlobalIndex> ends_;
  GlobalIndex first_row_ = 0;
  std::vector<GlobalIndex> remote_columns_;
  std::unordered_map<GlobalIndex, Index> column_of_remote_;
};

}  // namespace schwarzbench
