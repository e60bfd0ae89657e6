#include "kernels/fem/free_bodies.hpp"

#include <cmath>

#include "kernels/base/errors.hpp"

namespace schwarzbench {

std::vector<double> FreeBodies::quadrature_errors(const Vector& load) const {
  Vector other = a_.integrals(Integrand::data_near_vertices);
  a_.sum_copies(other);
  a_.space().add(other, -1, load);
  return bodies_.absolute_sums(other);
}

void FreeBodies::make_compatible(Vector& load, std::vector<std::string>& notices) const {
  constexpr double rounding = 1e-11;
  // Data that balance on a curved body miss by about this much on a rough polygon.
  constexpr double harmless = 0.01;
  const std::vector<double> imbalances = bodies_.sums(load);
  const std::vector<double> sizes = bodies_.absolute_sums(load);
  std::vector<double> explained;
  double largest = 0;
  for (Index body = 0; body < bodies_.size(); ++body) {
    const double imbalance = std::abs(imbalances[body]);
    if (bodies_[body].kind != Body::Kind::floating || imbalance <= rounding * sizes[body]) continue;
    largest = std::max(largest, imbalance / sizes[body]);
    if (a_.problem().data().balance || imbalance <= harmless * sizes[body]) continue;
    if (explained.empty()) explained = quadrature_errors(load);
    // The rules also differ in how they share an element's integral among its nodes, most of all along a boundary.
    if (imbalance > std::min(explained[body], 0.1 * sizes[body])) {
      reject(
          "{} has no Dirichlet boundary, Robin condition or reaction, so its sources and fluxes must sum to zero; they "
          "sum to {:.4g}, an imbalance of {:.3g}% of their size. Correct them, give one of its boundaries a "
          "dirichlet value, or set balance = yes to take the imbalance off the source",
          a_.problem().describe_body(a_.problem().body_vertices()[body]), imbalances[body],
          100 * imbalance / sizes[body]);
    }
  }
  bodies_.balance(load, Body::Kind::floating);
  const Index floating = a_.problem().floating_bodies();
  notices.push_back(fmt::format(
      "{} of the mesh {} only Neumann conditions, so u has mean zero there{}",
      floating == 1 ? "one connected part" : fmt::format("{} connected parts", floating),
      floating == 1 ? "has" : "have",
      largest > 0 ? fmt::format("; an imbalance of {:.2g}% of the data's size was taken off the source", 100 * largest)
                  : ""));
}

}  // namespace schwarzbench
