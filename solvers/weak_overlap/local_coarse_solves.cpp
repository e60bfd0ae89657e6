#include "solvers/weak_overlap/local_coarse_solves.hpp"

namespace schwarzbench {

LocalCoarseSolves::LocalCoarseSolves(const Setup& setup, bool folded)
    : parts_(setup.discretisation.parts()), statistics_(setup.statistics), local_(parts_.slots()) {
  const CoarseMesh& mesh = parts_.mesh();
  std::optional<CoarseSystem> system;
  parts_.comm().together([&] {
    const CpuTimer timer(statistics_.replicated.setup_cpu_seconds);
    system.emplace(setup.discretisation);
    if (!folded) return;
    whole_factor_ = std::make_unique<Cholesky>(system->matrix);
    whole_factor_->prepare_parts();
  });
  unknown_of_vertex_ = system->unknown_of_vertex;
  common_.resize(system->matrix.rows());
  statistics_.replicated.local_unknowns = count(common_);
  parts_.build_slots([&](int slot) {
    Local& local = local_[slot];
    const std::vector<Index> cells = mesh.widen(parts_.cells(parts_.subdomain(slot)));
    local.vertices = mesh.vertices_in(cells);
    for (Index place = 0; place < count(local.vertices); ++place) {
      const Index unknown = unknown_of_vertex_[local.vertices[place]];
      const auto around = mesh.cells_around(local.vertices[place]);
      if (unknown == no_index || !(folded || std::includes(cells.begin(), cells.end(), around.begin(), around.end())))
        continue;
      local.places.push_back(place);
      local.terms.indices.push_back(unknown);
    }
    local.terms.values.resize(local.places.size());
    if (folded) local.part = whole_factor_->part_for(local.terms.indices);
    if (!folded) local.factor = std::make_unique<Cholesky>(system->matrix.principal_submatrix(local.terms.indices));
  });
}

void LocalCoarseSolves::begin(const std::vector<double>& residual) const {
  const CpuTimer timer(statistics_.replicated.solve_cpu_seconds);
  for (std::size_t vertex = 0; vertex < residual.size(); ++vertex) {
    if (unknown_of_vertex_[vertex] != no_index) common_[unknown_of_vertex_[vertex]] = residual[vertex];
  }
  if (whole_factor_) whole_factor_->solve(common_.data(), common_.data());
}

void LocalCoarseSolves::solve(int slot, std::vector<double>& values) const {
  Local& local = local_[slot];
  const std::vector<Index>& unknowns = local.terms.indices;
  std::vector<double>& kept = local.terms.values;
  for (std::size_t i = 0; i < kept.size(); ++i)
    kept[i] = values[local.places[i]] + (whole_factor_ ? 0 : common_[unknowns[i]]);
  if (!whole_factor_) local.factor->solve(kept.data(), kept.data());
  const std::vector<double> solution = whole_factor_ ? whole_factor_->solve_part(local.part, kept) : kept;
  values.assign(values.size(), 0);
  for (std::size_t i = 0; i < kept.size(); ++i)
    values[local.places[i]] = solution[i] + (whole_factor_ ? common_[unknowns[i]] : 0);
}

std::vector<double> LocalCoarseSolves::total(const LocalSpaces::Selection& selection) const {
  std::vector<Terms> terms;
  for (int slot = 0; slot < parts_.slots(); ++slot) {
    if (selection.empty() || selection[slot]) terms.push_back(local_[slot].terms);
  }
  std::vector<double> sum = reproducible_sum(parts_.comm(), count(common_), terms);
  if (whole_factor_) {
    const auto selected = static_cast<double>(parts_.comm().sum(GlobalIndex{count(terms)}));
    const CpuTimer timer(statistics_.replicated.solve_cpu_seconds);
    whole_factor_->solve(sum.data(), sum.data());
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += selected * common_[i];
  }
  std::vector<double> by_vertex;
  by_vertex.reserve(unknown_of_vertex_.size());
  for (const Index unknown : unknown_of_vertex_) by_vertex.push_back(unknown != no_index ? sum[unknown] : 0);
  return by_vertex;
}

std::vector<LocalSpaces::Support> LocalCoarseSolves::supports() const {
  std::vector<LocalSpaces::Support> list;
  for (int slot = 0; slot < parts_.slots(); ++slot) {
    const int subdomain = parts_.subdomain(slot);
    list.push_back({subdomain, whole_factor_ ? std::vector<Index>() : parts_.mesh().widen(parts_.cells(subdomain))});
  }
  return list;
}

}  // namespace schwarzbench
