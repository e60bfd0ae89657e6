#include "solvers/toolkit/eigenpairs.hpp"

#include <Spectra/SymEigsSolver.h>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "kernels/base/errors.hpp"
#include "kernels/fem/free_bodies.hpp"
#include "kernels/linalg/cholesky.hpp"

namespace schwarzbench {

namespace {

/// Up to this size a dense solver is quicker than Lanczos.
constexpr Index dense_size = 120;

SparseMatrix shifted(const SparseMatrix& a, double shift, const SparseMatrix& b) {
  return SparseMatrix::summed(a.rows(), a.rows(), [&](const auto& add) {
    a.for_each_entry(add);
    b.for_each_entry([&](Index row, Index column, double value) { add(row, column, shift * value); });
  });
}

/// With A + σB = G Gᵀ, this is G⁻¹ B G⁻ᵀ. Its eigenvalues are ν = 1/(λ + σ), so the lowest λ are its largest, and the
/// null space of B is its own. Vectors that have been found are projected out.
class InvertedPencil {
 public:
  using Scalar = double;

  InvertedPencil(const SparseMatrix& a, const SparseMatrix& b, double shift)
      : b_(b), factor_(grounded(shifted(a, shift, b))), found_(a.rows(), 0) {}

  Eigen::Index rows() const { return b_.rows(); }
  Eigen::Index cols() const { return b_.rows(); }
  // NOLINTNEXTLINE(readability-identifier-naming): Spectra names it
  void perform_op(const double* x, double* y) const {
    Eigen::VectorXd work = Eigen::Map<const Eigen::VectorXd>(x, rows());
    deflate(work);
    factor_.solve_upper(work.data());
    for (Index i = 0; i < b_.rows(); ++i) y[i] = b_.row(i).dot(work.data());
    factor_.solve_lower(y);
    work = Eigen::Map<const Eigen::VectorXd>(y, rows());
    deflate(work);
    std::copy(work.begin(), work.end(), y);
  }

  /// Takes an eigenvector out of the operator, and returns it as one of the pencil.
  LocalVector take(double value, Eigen::VectorXd vector) {
    deflate(vector);
    vector.normalize();
    found_.conservativeResize(Eigen::NoChange, found_.cols() + 1);
    found_.rightCols(1) = vector;
    vector /= std::sqrt(value);
    factor_.solve_upper(vector.data());
    return {vector.begin(), vector.end()};
  }

 private:
  void deflate(Eigen::VectorXd& x) const {
    for (Eigen::Index k = 0; k < found_.cols(); ++k) x -= found_.col(k).dot(x) * found_.col(k);
  }

  const SparseMatrix& b_;
  Cholesky factor_;
  Eigen::MatrixXd found_;
};

struct Round {
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;
};

Round solve_densely(const InvertedPencil& pencil) {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(pencil.rows(), pencil.rows());
  for (Eigen::Index j = 0; j < pencil.rows(); ++j) pencil.perform_op(matrix.col(j).data(), matrix.col(j).data());
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

/// The largest few, from a start that depends on a seed.
Round solve_by_lanczos(InvertedPencil& pencil, Index wanted, std::uint64_t seed) {
  Eigen::VectorXd start(pencil.rows());
  for (Eigen::Index i = 0; i < start.size(); ++i)
    start[i] = static_cast<double>(mix_bits(mix_bits(seed) + i) >> 11U) * 0x1p-52 - 1;
  // In a tight cluster the vectors converge slowly, but then any mixture of them serves as well.
  for (const double tolerance : {1e-8, 1e-5, 1e-3}) {
    Spectra::SymEigsSolver<InvertedPencil> solver(pencil, wanted, 2 * wanted + 14);
    solver.init(start.data());
    solver.compute(Spectra::SortRule::LargestAlge, 40, tolerance);
    if (solver.info() == Spectra::CompInfo::Successful) return {solver.eigenvalues(), solver.eigenvectors()};
  }
  fail("Lanczos found no eigenvalue of a local problem with {} unknowns", pencil.rows());
}

}  // namespace

// Lanczos sees one vector of each eigenspace. So it starts afresh, off those that it has found, until a round finds
// nothing below the threshold.
std::vector<Eigenpair> lowest_eigenpairs(const SparseMatrix& a, const SparseMatrix& b, double threshold, Index most) {
  if (!(threshold > 0) || a.rows() != b.rows())
    reject("lowest_eigenpairs needs a threshold above zero, and two matrices of one size");
  if (b.nonzeros() == 0 || most <= 0) return {};
  const double shift = threshold / 4;
  InvertedPencil pencil(a, b, shift);
  std::vector<Eigenpair> pairs;
  for (Index wanted = 3, round = 0;; ++round) {
    const bool dense = a.rows() < dense_size + 4 * (count(pairs) + wanted);
    const Round found = dense ? solve_densely(pencil) : solve_by_lanczos(pencil, wanted, round);
    const Index before = count(pairs);
    for (Eigen::Index k = 0; k < found.values.size(); ++k) {
      if (found.values[k] * (threshold + shift) > 1)
        pairs.push_back(
            {std::max(0.0, 1 / found.values[k] - shift), pencil.take(found.values[k], found.vectors.col(k))});
    }
    const Index added = count(pairs) - before;
    std::stable_sort(pairs.begin(), pairs.end(),
                     [](const Eigenpair& x, const Eigenpair& y) { return x.value < y.value; });
    if (count(pairs) >= most) {
      pairs.resize(most);
      threshold = pairs.back().value * (1 - 1e-6) - 1e-9 * shift;
    }
    if (dense || added == 0) return pairs;
    wanted = added == wanted ? std::min(2 * wanted, 48) : 1;
  }
}

}  // namespace schwarzbench
