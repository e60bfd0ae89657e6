#include "kernels/fem/free_bodies.hpp"

#include <cmath>

#include "kernels/base/disjoint_sets.hpp"
#include "kernels/base/errors.hpp"

namespace schwarzbench {

template <class Visit>
void FreeBodies::for_each_entry(const Visit& visit) const {
  parallel_for(a_.parts().slots(), [&](int slot) {
    const std::size_t first = a_.space().part(measures_, slot) - measures_.data();
    for (Index entry = 0; entry < a_.space().entries(slot); ++entry) {
      if (body_of_entry_[first + entry] != no_index) visit(slot, entry, first + entry, body_of_entry_[first + entry]);
    }
  });
}

template <class Term>
std::vector<double> FreeBodies::sum_of(const Term& term) const {
  const std::size_t bodies = a_.problem().free_bodies().size();
  std::vector<double> of_slot(bodies * a_.parts().slots());
  for_each_entry([&](int slot, Index entry, std::size_t at, Index body) {
    if (a_.space().owns(slot, entry)) of_slot[slot * bodies + body] += term(at);
  });
  return a_.parts().sum_over_subdomains(of_slot, static_cast<int>(bodies));
}

FreeBodies::FreeBodies(const Discretisation& discretisation)
    : a_(discretisation), body_of_entry_(a_.space().size(), no_index), measures_(a_.space().zeros()) {
  a_.integrate(Integrand::one, measures_);
  a_.sum_copies(measures_);
  const CoarseMesh& mesh = a_.mesh();
  const bool one_body = a_.problem().free_bodies().size() == 1 && [&] {
    for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
      if (a_.problem().free_body_of(vertex) == no_index) return false;
    }
    return true;
  }();
  // Only an unknown has a measure. Naming each node is slow, and needless if there is one body.
  for (std::size_t at = 0; one_body && at < measures_.size(); ++at)
    body_of_entry_[at] = measures_[at] > 0 ? 0 : no_index;
  parallel_for(one_body ? 0 : a_.parts().slots(), [&](int slot) {
    const std::size_t first = a_.space().part(measures_, slot) - measures_.data();
    a_.for_each_node(slot, [&](Index entry, const NodeKey& key) {
      if (measures_[first + entry] > 0)
        body_of_entry_[first + entry] = a_.problem().free_body_of(mesh.vertices_of(key.entity)[0]);
    });
  });
  volumes_ = sums(measures_);
}

std::vector<double> FreeBodies::sums(const Vector& x, bool absolute) const {
  return sum_of([&](std::size_t at) { return absolute ? std::abs(x[at]) : x[at]; });
}

void FreeBodies::remove_means(Vector& x) const {
  std::vector<double> means = sum_of([&](std::size_t at) { return measures_[at] * x[at]; });
  for (Index body = 0; body < count(means); ++body)
    means[body] = a_.problem().free_bodies()[body].floats ? means[body] / volumes_[body] : 0;
  for_each_entry([&](int, Index, std::size_t at, Index body) { x[at] -= means[body]; });
}

void FreeBodies::make_compatible(Vector& load, std::vector<std::string>& notices) const {
  constexpr double rounding = 1e-11;
  std::vector<double> imbalances = sums(load);
  const std::vector<double> sizes = sums(load, true);
  std::vector<double> quadrature_errors;
  double largest = 0;
  for (Index body = 0; body < count(sizes); ++body) {
    const Problem::FreeBody& free = a_.problem().free_bodies()[body];
    if (!free.floats) imbalances[body] = 0;
    const double imbalance = std::abs(imbalances[body]);
    if (imbalance <= rounding * sizes[body]) continue;
    if (quadrature_errors.empty()) {
      Vector other = a_.space().zeros();
      a_.comm().together([&] { a_.integrate(Integrand::data_near_vertices, other); });
      a_.sum_copies(other);
      quadrature_errors = sum_of([&](std::size_t at) { return std::abs(other[at] - load[at]); });
    }
    // The rules also differ in how they share an element's integral among its nodes, most of all along a boundary.
    if (imbalance > std::min(quadrature_errors[body], 0.1 * sizes[body])) {
      reject(
          "{} has no Dirichlet boundary, Robin condition or reaction, so its sources and fluxes must sum to zero; they "
          "sum to {:.4g}, an imbalance of {:.3g}% of their size. Balance them, or give one of its boundaries a "
          "dirichlet value",
          a_.problem().describe_body(free.vertex), imbalances[body], 100 * imbalance / sizes[body]);
    }
    largest = std::max(largest, imbalance / sizes[body]);
  }
  for_each_entry(
      [&](int, Index, std::size_t at, Index body) { load[at] -= imbalances[body] / volumes_[body] * measures_[at]; });
  const Index floating = a_.problem().floating_bodies();
  notices.push_back(fmt::format(
      "{} of the mesh {} only Neumann conditions, so u has mean zero there{}",
      floating == 1 ? "one connected part" : fmt::format("{} connected parts", floating),
      floating == 1 ? "has" : "have",
      largest > 0
          ? fmt::format(
                "; an imbalance of {:.2g} of the data's size, within the quadrature error, was taken off the source",
                largest)
          : ""));
}

SparseMatrix grounded(const Problem& problem, SparseMatrix matrix) {
  if (problem.floating_bodies() == 0) return matrix;
  return grounded(std::move(matrix));
}

SparseMatrix grounded(SparseMatrix matrix) {
  DisjointSets parts(matrix.rows());
  std::vector<double> sums(matrix.rows());
  matrix.for_each_entry([&](Index row, Index column, double value) {
    parts.join(row, column);
    sums[row] += value;
  });
  // The stiffest row of a part takes the spring, so that rounding in the others cannot outweigh it.
  std::vector<Index> stiffest(matrix.rows(), no_index);
  std::vector<bool> held(matrix.rows());
  for (Index row = 0; row < matrix.rows(); ++row) {
    const Index part = parts.lowest(row);
    const double diagonal = matrix.row(row).at(row);
    if (std::abs(sums[row]) > 1e-11 * diagonal) held[part] = true;
    if (stiffest[part] == no_index || diagonal > 2 * matrix.row(stiffest[part]).at(stiffest[part]))
      stiffest[part] = row;
  }
  for (Index part = 0; part < matrix.rows(); ++part) {
    if (stiffest[part] != no_index && !held[part]) matrix.scale_diagonal(stiffest[part], 2);
  }
  return matrix;
}

void ground_share(const Discretisation& discretisation, int slot, const std::function<Index(Index)>& row_of,
                  SparseMatrix& share) {
  for (const Problem::FreeBody& body : discretisation.problem().free_bodies()) {
    if (body.floats && discretisation.parts().holders(body.vertex)[0] == discretisation.parts().subdomain(slot))
      share.scale_diagonal(row_of(body.vertex), 2);
  }
}

void ground_share(const Discretisation& discretisation, int slot, const SubdomainUnknowns& unknowns,
                  SparseMatrix& share) {
  const auto row_of = [&](Index vertex) {
    return unknowns.unknown_of_entry[discretisation.find_entry(slot, NodeKey::of_vertex(vertex))];
  };
  ground_share(discretisation, slot, row_of, share);
}

}  // namespace schwarzbench
