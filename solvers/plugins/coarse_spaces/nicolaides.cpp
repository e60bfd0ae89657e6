// Nicolaides, SIAM J. Numer. Anal. 24 (1987): the constant on each subdomain, under the partition of unity.

#include "solvers/plugins/coarse_spaces/coarse_spaces.hpp"
#include "solvers/toolkit/coarse_vectors.hpp"

namespace schwarzbench {

std::unique_ptr<CoarseSpace> nicolaides_space(const Setup& setup) {
  const Overlaps overlaps(setup.discretisation, setup.options.integer("overlap"));
  return coarse_space_from(setup, overlaps, [](const Overlap& own) { return LocalVectors{own.partition_of_unity}; });
}

}  // namespace schwarzbench
