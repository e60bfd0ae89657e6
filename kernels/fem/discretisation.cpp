#include "kernels/fem/discretisation.hpp"

#include "kernels/base/threads.hpp"
#include "kernels/fem/body_survey.hpp"
#include "kernels/fem/free_bodies.hpp"

namespace schwarzbench {

Discretisation::Discretisation(const Problem& problem, const Decomposition& parts, MeshShape shape)
    : SubdomainMatrices(parts), problem_(problem), parts_(parts), shape_(std::move(shape)) {}

void Discretisation::set_copies(std::vector<Copies> copies) {
  set_layout(std::make_unique<Layout>(parts_, std::move(copies), [&](int subdomain, Index entity) {
    return Sharing{parts_.holders(entity), interface_weight(subdomain, entity)};
  }));
}

void Discretisation::set_sizes(int levels, GlobalIndex elements, GlobalIndex vertices) {
  levels_ = static_cast<int>(comm().max(levels));
  elements_ = comm().sum(elements);
  vertices_ = comm().sum(vertices);
}

void Discretisation::set_uniform_sizes(int levels) {
  const GlobalIndex n = GlobalIndex{1} << levels;
  const std::array inside_entity{GlobalIndex{1}, n - 1, (n - 1) * (n - 2) / 2,
                                 mesh().dim() == 3 ? (n - 1) * (n - 2) * (n - 3) / 6 : 0};
  levels_ = levels;
  elements_ = GlobalIndex{mesh().cell_count()} << (mesh().dim() * levels);
  for (int size = 1; size <= mesh().dim() + 1; ++size)
    vertices_ += inside_entity[size - 1] * (mesh().entities_of_size(size).last - mesh().entities_of_size(size).first);
}

void Discretisation::set_cell_coefficients(const std::vector<CoefficientSum>& sums) {
  if (!problem_.has_constant_coefficients()) set_varying_means(sums);
  if (cell_means_->bodies.empty()) cell_means_->bodies = survey_bodies(*this, sums);
}

void Discretisation::set_varying_means(const std::vector<CoefficientSum>& sums) {
  std::vector<Tensor>& means = cell_means_->varying;
  means.resize(mesh().cell_count());
  double contrast = 1;
  double softening = 1;
  CoefficientSum all;
  for (int slot = 0; slot < parts_.slots(); ++slot) {
    for (const Index cell : parts_.cells(parts_.subdomain(slot))) {
      add_scaled(means[cell], 1 / SimplexGeometry(mesh().dim(), mesh().corners(cell)).volume, sums[cell].integral);
      contrast = std::max(contrast, sums[cell].largest / sums[cell].least);
      softening = std::max(softening, harmonic_mean(mesh().dim(), means[cell]) / sums[cell].softest);
      all.least = std::min(all.least, sums[cell].least);
      all.largest = std::max(all.largest, sums[cell].largest);
    }
  }
  comm().sum(std::span(means[0].data(), 6 * means.size()));
  cell_means_->contrast = comm().max(contrast);
  cell_means_->softening = comm().max(softening);
  cell_means_->least = comm().min(all.least);
  cell_means_->largest = comm().max(all.largest);
  if (!problem_.has_varying_lower_order()) return;
  std::vector<ElementMatrix>& matrices = cell_means_->lower_order;
  matrices.resize(mesh().cell_count());
  parts_.build_slots([&](int slot) {
    for (const Index cell : parts_.cells(parts_.subdomain(slot)))
      matrices[cell] = lower_order_matrix(problem_, whole_cell(mesh(), cell), shape_, shape_.root(cell));
  });
  comm().sum(std::span(matrices[0][0].data(), 16 * matrices.size()));
}

double Discretisation::contrast() const {
  if (!problem_.has_constant_coefficients()) return cell_means_->largest / cell_means_->least;
  std::vector<bool> seen(problem_.data().materials.size());
  CoefficientSum all;
  for (Index cell = 0; cell < mesh().cell_count(); ++cell) {
    const int material = problem_.data().material_of_cell[cell];
    if (!seen[material]) all.add(mesh().dim(), 0, cell_coefficient(cell));
    seen[material] = true;
  }
  return all.largest / all.least;
}

MeshShape Discretisation::shape_within(const std::function<std::vector<Index>(int)>& reach) const {
  std::vector<Index> cells;
  for (int slot = 0; slot < parts_.slots() && !shape_.uniform_levels(); ++slot) {
    const std::vector<Index> of_slot = reach(parts_.subdomain(slot));
    cells.insert(cells.end(), of_slot.begin(), of_slot.end());
  }
  sort_unique(cells);
  return shape_.with_cells(parts_, cells);
}

double Discretisation::elements_across() const {
  Index cells = 0;
  for (int slot = 0; slot < parts_.slots(); ++slot)
    cells = std::max(cells, count(parts_.cells(parts_.subdomain(slot))));
  return std::ldexp(std::pow(comm().max(cells) / (dimension() == 2 ? 2 : 6), 1.0 / dimension()), levels_);
}

ElementMatrix Discretisation::cell_lower_order(Index cell) const {
  return problem_.has_varying_lower_order() ? cell_means_->lower_order[cell]
                                            : lower_order_matrix(problem_, whole_cell(mesh(), cell));
}

const Bodies* Discretisation::bodies() const {
  if (!bodies_) bodies_ = lay_out_bodies(*this);
  return bodies_.get();
}

const Vector& Discretisation::row_sums() const {
  if (!row_sums_) {
    Vector sums = space().zeros();
    comm().together([&] { integrate(Integrand::lower_order, sums); });
    sum_copies(sums);
    row_sums_ = std::move(sums);
  }
  return *row_sums_;
}

const FreeBodies& Discretisation::free_bodies() const {
  if (!free_bodies_) free_bodies_ = std::make_shared<FreeBodies>(*this);
  return *free_bodies_;
}

void Discretisation::remove_null_part(Vector& x) const {
  if (problem_.floating_bodies() > 0) bodies()->remove_means(x, Body::Kind::floating);
}

std::vector<NodeKey> Discretisation::ground_nodes(int slot) const {
  std::vector<NodeKey> nodes;
  for (std::size_t body = 0; body < body_list().size(); ++body) {
    const Index vertex = problem_.body_vertices()[body];
    if (body_list()[body].needs_ground() && parts_.holders(vertex)[0] == parts_.subdomain(slot))
      nodes.push_back(NodeKey::of_vertex(vertex));
  }
  return nodes;
}

Tensor Discretisation::cell_coefficient(Index cell) const {
  const Material& material = problem_.material(cell);
  return material.is_constant() ? material.coefficient_at(mesh().dim(), {}) : cell_means_->varying[cell];
}

const std::vector<Tensor>& Discretisation::cell_coefficients() const {
  std::call_once(cell_means_->listed, [&] {
    for (Index cell = 0; cell < mesh().cell_count(); ++cell) cell_means_->all.push_back(cell_coefficient(cell));
  });
  return cell_means_->all;
}

double Discretisation::interface_weight(int subdomain, Index entity) const {
  if (parts_.holders(entity).size() == 1) return 1;
  const auto stiffness = [&](int holder) {
    double largest = 0;
    for (const Index cell : mesh().cells_around(entity)) {
      if (parts_.subdomain_of_cell(cell) == holder)
        largest = std::max(largest, mean_diagonal(mesh().dim(), cell_coefficient(cell)));
    }
    return largest;
  };
  double total = 0;
  for (const int holder : parts_.holders(entity)) total += stiffness(holder);
  return stiffness(subdomain) / total;
}

// (A x)_i = Σ_j a_ij (x_j − x_i) + x_i Σ_j a_ij
void Discretisation::apply_accurately(const Vector& x, Vector& y) const {
  space().set_zero(y);
  parallel_for(parts_.slots(), [&](int slot) {
    for_each_coupling(slot, [from = space().part(x, slot), to = space().part(y, slot)](Index i, Index j, double value) {
      to[i] += value * (from[j] - from[i]);
    });
  });
  sum_copies(y);
  if (problem_.has_lower_order()) space().add_product(y, 1, row_sums(), x);
}

}  // namespace schwarzbench
