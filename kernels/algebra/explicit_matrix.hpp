#pragma once

#include "kernels/algebra/subdomain_matrices.hpp"
#include "kernels/linalg/sparse_matrix.hpp"

namespace schwarzbench {

/// The operator as sparse rows with global numbers and no stored zeros, for peers and for export. Each rank has
/// consecutive rows.
class ExplicitMatrix {
 public:
  /// Collective.
  explicit ExplicitMatrix(const SubdomainMatrices& a);

  /// Puts a spring on each floating body (see grounding.hpp), for solvers that need a definite matrix.
  void ground();

  GlobalIndex first_row() const { return first_row_; }
  /// This rank's rows. global_column() translates their columns.
  const SparseMatrix& rows() const { return rows_; }
  GlobalIndex global_column(Index column) const {
    return column < rows_.rows() ? first_row_ + column : remote_columns_[column - rows_.rows()];
  }

  /// The values of this rank's rows.
  std::vector<double> pack(const Vector& v) const;
  /// Collective: the inverse of pack().
  void unpack(const double* values, Vector& v) const;

  /// Collective: the whole matrix on the first rank, and an empty one on the others.
  SparseMatrix gather() const;

 private:
  void assemble();

  const SubdomainMatrices& a_;
  GlobalIndex first_row_ = 0;
  std::vector<std::size_t> entry_of_row_;
  SparseMatrix rows_;
  std::vector<GlobalIndex> remote_columns_;
};

}  // namespace schwarzbench
