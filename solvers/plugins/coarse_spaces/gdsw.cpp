// Dohrmann, Klawonn and Widlund (2008): the modes on each interface class, extended harmonically.

#include "solvers/plugins/coarse_spaces/coarse_spaces.hpp"

namespace schwarzbench {

std::unique_ptr<CoarseSpace> gdsw_space(const Setup& setup) {
  return coarse_space_from(setup, ClosedSubdomains(setup.matrices), [](const ClosedSubdomain& subdomain) {
    NamedVectors vectors;
    for (const InterfaceClass& members : subdomain.classes) {
      LocalVector& vector = vectors[members.name] = LocalVector(subdomain.size());
      for (const Index unknown : members.unknowns) vector[unknown] = 1;
    }
    return harmonic_modes(subdomain, vectors);
  });
}

}  // namespace schwarzbench
