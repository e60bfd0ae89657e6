#pragma once

#include <vector>

#include "kernels/comm/communicator.hpp"
#include "kernels/linalg/sparse_matrix.hpp"
#include "solvers/coarse/coarse_solver.hpp"

namespace schwarzbench {

/// The sum of some shares on each of several ranks, as consecutive rows. A rank takes the names above those of the
/// ranks before it, up to the highest for which it has a row itself.
///
/// An array has a "place" for each of the rank's rows, and after those for each name of its shares that another rank
/// has.
class DistributedRows {
 public:
  /// Collective.
  DistributedRows(const Communicator& comm, const std::vector<CoarseShare>& shares);

  GlobalIndex size() const { return size_; }
  GlobalIndex first_row() const { return first_row_; }
  Index own_rows() const { return own_rows_; }
  Index places() const { return places_; }
  /// For the names of all shares, one after the other.
  const std::vector<Index>& places_of_names() const { return places_of_names_; }

  /// This rank's rows, which only a solver's set-up needs. global_column() translates their columns.
  SparseMatrix take_rows() { return std::move(rows_); }
  GlobalIndex global_column(Index column) const {
    return column < own_rows_ ? first_row_ + column : remote_columns_[column - own_rows_];
  }

  /// Collective: adds the values at the other places to the rows that they stand for, and the reverse.
  void add_to_owners(double* values);
  void fetch_from_owners(double* values);

 private:
  /// Places here that stand for rows of another rank, in a run.
  struct Borrowed {
    int rank;
    Index first;
    Index size;
  };
  /// Rows here for which another rank has places.
  struct Lent {
    int rank;
    std::vector<Index> rows;
    std::vector<double> message;
  };

  void place_names(const std::vector<CoarseShare>& shares);
  void sum_shares(const std::vector<CoarseShare>& shares);
  void exchange(double* values, bool to_owners);

  const Communicator& comm_;
  GlobalIndex size_ = 0;
  GlobalIndex first_row_ = 0;
  Index own_rows_ = 0;
  Index places_ = 0;
  std::vector<Index> places_of_names_;
  std::vector<Borrowed> borrowed_;
  std::vector<Lent> lent_;
  std::vector<GlobalIndex> remote_columns_;
  SparseMatrix rows_;
};

}  // namespace schwarzbench
