#include "kernels/fem/discretisation.hpp"

#include <numeric>

#include "kernels/fem/forest/forest_discretisation.hpp"
#include "kernels/fem/lattice/lattice_discretisation.hpp"

namespace schwarzbench {

Discretisation::Discretisation(const Problem& problem, const Decomposition& parts, MeshShape shape)
    : problem_(problem), parts_(parts), shape_(std::move(shape)) {}

void Discretisation::set_copies(std::vector<Copies> copies) {
  copies_ = std::move(copies);
  std::vector<Index> sizes;
  for (const Copies& of_slot : copies_) sizes.push_back(of_slot.entries);
  space_ = std::make_unique<VectorSpace>(parts_, sizes);
  Mail<Index> shared(parts_.slots());
  interface_values_.resize(parts_.slots());
  interface_weights_.resize(parts_.slots());
  parts_.build_slots([&](int slot) {
    Copies& own = copies_[slot];
    const int me = parts_.subdomain(slot);
    std::uint8_t* bits = space_->owner_bits(slot);
    std::copy(own.node_bits.begin(), own.node_bits.end(), bits);
    own.node_bits = {};
    const auto disown = [bits](Index entry) {
      bits[entry / lanes] &= static_cast<std::uint8_t>(~(1U << (entry % lanes)));
    };
    std::for_each(own.fixed.begin(), own.fixed.end(), disown);
    own.inner.for_each_repeat(disown);
    std::vector<double>& weights = interface_weights_[slot];
    for (Index node = 0; node < own.interface.size(); ++node) {
      const Index entity = own.interface_entities[node];
      const auto holders = parts_.holders(entity);
      std::for_each(own.interface[node].begin() + (holders[0] == me ? 1 : 0), own.interface[node].end(), disown);
      for (const int peer : holders) {
        if (peer != me) shared[slot][peer].push_back(node);
      }
      const bool same_entity = node > 0 && entity == own.interface_entities[node - 1];
      weights.push_back(same_entity ? weights.back() : interface_weight(me, entity));
    }
    interface_values_[slot].resize(own.interface.size());
  });
  interface_sum_ = std::make_unique<SharedSum>(parts_, std::move(shared));
  unknowns_ = comm().sum(space_->owned_count());
}

void Discretisation::set_sizes(int levels, GlobalIndex elements, GlobalIndex vertices) {
  levels_ = static_cast<int>(comm().max(levels));
  elements_ = comm().sum(elements);
  vertices_ = comm().sum(vertices);
}

void Discretisation::set_cell_coefficients(std::vector<Tensor> integrals) {
  cell_coefficients_.resize(mesh().cell_count());
  if (!problem_.has_constant_coefficients()) comm().sum(std::span(integrals[0].data(), 6 * integrals.size()));
  for (Index cell = 0; cell < mesh().cell_count(); ++cell) {
    if (problem_.material(cell).is_constant()) {
      cell_coefficients_[cell] = problem_.material(cell).coefficient_at(mesh().dim(), {});
    } else {
      add_scaled(cell_coefficients_[cell], 1 / SimplexGeometry(mesh().dim(), mesh().corners(cell)).volume,
                 integrals[cell]);
    }
  }
}

double Discretisation::interface_weight(int subdomain, Index entity) const {
  if (parts_.holders(entity).size() == 1) return 1;
  const auto stiffness = [&](int holder) {
    double largest = 0;
    for (const Index cell : mesh().cells_around(entity)) {
      if (parts_.subdomain_of_cell(cell) == holder)
        largest = std::max(largest, mean_diagonal(mesh().dim(), cell_coefficients_[cell]));
    }
    return largest;
  };
  double total = 0;
  for (const int holder : parts_.holders(entity)) total += stiffness(holder);
  return stiffness(subdomain) / total;
}

void Discretisation::clear_fixed(int slot, double* values) const {
  for (const Index entry : copies_[slot].fixed) values[entry] = 0;
}

void Discretisation::hierarchical_residual(const Vector& r, Vector& result) const {
  space_->keep_owned(result, r);
  to_hierarchical(result);
  sum_copies(result);
}

void Discretisation::sum_within(int slot, double* values) const {
  const Copies& own = copies_[slot];
  clear_fixed(slot, values);
  own.inner.sum(values);
  for (Index node = 0; node < own.interface.size(); ++node) {
    double total = 0;
    for (const Index entry : own.interface[node]) total += values[entry];
    interface_values_[slot][node] = total;
  }
}

void Discretisation::share_interfaces(Vector& v) const {
  interface_sum_->sum(interface_values_);
  parallel_for(parts_.slots(), [&](int slot) {
    double* values = space_->part(v, slot);
    const EntryLists& interface = copies_[slot].interface;
    for (Index node = 0; node < interface.size(); ++node) {
      for (const Index entry : interface[node]) values[entry] = interface_values_[slot][node];
    }
  });
}

void Discretisation::sum_copies(Vector& v) const {
  outer_for(parts_.slots(), [&](int slot) { sum_within(slot, space_->part(v, slot)); });
  share_interfaces(v);
}

void Discretisation::average_interfaces(Vector& v) const {
  parallel_for(parts_.slots(), [&](int slot) {
    const double* values = space_->part(v, slot);
    const EntryLists& interface = copies_[slot].interface;
    for (Index node = 0; node < interface.size(); ++node) {
      interface_values_[slot][node] = interface_weights_[slot][node] * values[interface[node][0]];
    }
  });
  share_interfaces(v);
}

void Discretisation::apply(const Vector& x, Vector& y) const {
  outer_for(parts_.slots(), [&](int slot) {
    apply_unsummed(slot, space_->part(x, slot), space_->part(y, slot));
    sum_within(slot, space_->part(y, slot));
  });
  share_interfaces(y);
}

void Discretisation::residual(const Vector& b, const Vector& x, Vector& r) const {
  apply(x, r);
  space_->add(r, 1, b, -1);
}

Vector Discretisation::ones() const {
  Vector result = space_->zeros();
  std::fill_n(result.data(), result.size(), 1);
  space_->keep_owned(result, result);
  sum_copies(result);
  return result;
}

double Discretisation::energy(const Vector& u) const {
  std::vector<double> of_slot(parts_.slots());
  Vector image = space_->zeros();
  outer_for(parts_.slots(), [&](int slot) {
    const double* values = space_->part(u, slot);
    apply_unsummed(slot, values, space_->part(image, slot));
    of_slot[slot] = std::inner_product(values, values + space_->entries(slot), space_->part(image, slot), 0.0);
  });
  return parts_.sum_over_subdomains(of_slot)[0];
}

Vector Discretisation::diagonal() const {
  Vector result = space_->zeros();
  parallel_for(parts_.slots(), [&](int slot) {
    double* values = space_->part(result, slot);
    for_each_coupling(slot,
                      [values](Index row, Index column, double value) { values[row] += row == column ? value : 0; });
  });
  sum_copies(result);
  return result;
}

std::unique_ptr<Discretisation> discretise(const Problem& problem, const Decomposition& parts, const MeshShape& shape) {
  const int levels = shape.uniform_levels().value_or(0);
  if (levels > 0) return std::make_unique<LatticeDiscretisation>(problem, parts, levels);
  return std::make_unique<ForestDiscretisation>(problem, parts, shape);
}

}  // namespace schwarzbench
