#include "solvers/spectrum/spectrum.hpp"

#include "kernels/base/errors.hpp"
#include "kernels/fem/explicit_matrix.hpp"
#include "kernels/fem/solution.hpp"
#include "kernels/linalg/dense.hpp"
#include "solvers/coarse/coarse_space.hpp"

namespace schwarzbench {
namespace {

constexpr double ritz_tolerance = 2e-4;
constexpr int max_steps = 2000;

/// Lanczos without reorthogonalisation: lost orthogonality repeats the extreme Ritz values but does not move them.
/// With a coarse space, the iteration stays in its complement and only the largest value has to converge.
Spectrum lanczos(const Discretisation& a, const Preconditioner& preconditioner, std::uint64_t seed,
                 const CoarseSpace* deflated) {
  const VectorSpace& space = a.space();
  Vector w = random_vector(a, seed);
  Vector aw = space.zeros();
  Vector v = space.zeros();
  Vector previous = space.zeros();
  const auto energy_norm = [&] {
    a.apply(w, aw);
    if (deflated != nullptr) {
      deflated->correct(aw, previous);
      space.add(w, -1, previous);
      a.apply(w, aw);
    }
    return std::sqrt(std::max(0.0, space.dot(w, aw)));
  };
  std::vector<double> diagonal;
  std::vector<double> off_diagonal;
  Spectrum result;
  bool min_converged = deflated != nullptr;
  bool max_converged = false;
  double beta = energy_norm();
  while (!(min_converged && max_converged) && result.steps < max_steps) {
    std::swap(previous, v);
    space.assign(v, 1 / beta, w);
    space.assign(aw, 1 / beta, aw);
    preconditioner.apply(aw, w);
    diagonal.push_back(space.dot(w, aw));
    space.add(w, -diagonal.back(), v);
    if (result.steps++ > 0) space.add(w, -beta, previous);
    beta = energy_norm();
    if (!std::isfinite(beta + diagonal.back())) fail("Lanczos met a value that is NaN or infinite");
    const RitzPair low = tridiagonal_eigenpair(diagonal, off_diagonal, 0);
    const RitzPair high = tridiagonal_eigenpair(diagonal, off_diagonal, result.steps - 1);
    result.min = low.value;
    result.max = high.value;
    if (beta <= 1e-9 * std::abs(high.value)) return result;  // an invariant subspace
    // A large cluster can mimic convergence in the first steps, before an outlier has surfaced.
    const auto settled = [&](const RitzPair& pair) {
      return result.steps >= 40 &&
             beta * std::abs(pair.last_component) <= ritz_tolerance * std::min(std::abs(pair.value), 2.0);
    };
    min_converged = min_converged || settled(low);
    max_converged = max_converged || settled(high);
    off_diagonal.push_back(beta);
  }
  result.converged = min_converged && max_converged;
  return result;
}

}  // namespace

Spectrum extreme_eigenvalues(const Discretisation& a, const Preconditioner& preconditioner, std::uint64_t seed) {
  if (a.unknowns() == 0) reject("a problem with no unknown has no spectrum; add a level");
  Spectrum result = lanczos(a, preconditioner, seed, nullptr);
  Statistics unused;
  const NestedCoarseSpace coarse(a, unused);
  if (coarse.size() < a.unknowns()) {
    const Spectrum complement = lanczos(a, preconditioner, seed, &coarse);
    result.max_off_coarse = complement.max;
    result.steps += complement.steps;
    result.converged = result.converged && complement.converged;
  }
  return result;
}

std::vector<double> all_eigenvalues(const Discretisation& a, const Preconditioner& preconditioner) {
  if (a.unknowns() > dense_spectrum_limit) {
    reject("the dense spectrum is limited to {} unknowns, and this problem has {}; use fewer levels or Lanczos",
           dense_spectrum_limit, a.unknowns());
  }
  const ExplicitMatrix numbering(a);
  const Communicator& comm = a.comm();
  const auto size = static_cast<int>(a.unknowns());
  Vector unit = a.space().zeros();
  Vector image = a.space().zeros();
  std::vector<double> dense_a;
  std::vector<double> dense_b;
  const auto append_image = [&](std::vector<double>& dense) {
    const std::vector<double> column = comm.gather(numbering.pack(image), false);
    dense.insert(dense.end(), column.begin(), column.end());
  };
  for (int j = 0; j < size; ++j) {
    std::vector<double> values(numbering.rows().rows());
    const GlobalIndex here = j - numbering.first_row();
    if (here >= 0 && here < count(values)) values[here] = 1;
    numbering.unpack(values.data(), unit);
    a.apply(unit, image);
    append_image(dense_a);
    preconditioner.apply(unit, image);
    append_image(dense_b);
  }
  std::vector<double> eigenvalues;
  comm.together([&] {
    if (comm.rank() == 0) eigenvalues = product_eigenvalues(std::move(dense_b), std::move(dense_a), size);
  });
  return comm.gather(eigenvalues);
}

double isolated_eigenvalue_bound(const Spectrum& spectrum, int iteration) {
  if (iteration == 0) return 1;
  const double root = std::sqrt(std::max(1.0, spectrum.max_off_coarse.value_or(spectrum.max) / spectrum.min));
  return 2 * (spectrum.max - spectrum.min) / spectrum.max * std::pow((root - 1) / (root + 1), iteration - 1);
}

}  // namespace schwarzbench
