#include "solvers/coarse/coarse_space.hpp"

#include "kernels/fem/forest/forest_assembly.hpp"

namespace schwarzbench {

CoarseSystem::CoarseSystem(const Discretisation& discretisation) {
  const CoarseMesh& mesh = discretisation.mesh();
  StiffnessBuilder builder(mesh.dim(), mesh.vertex_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    builder.add(mesh.cell(cell), mesh.corners(cell), discretisation.cell_coefficients()[cell]);
  std::vector<NodeRole> roles(mesh.vertex_count());
  for (Index v = 0; v < mesh.vertex_count(); ++v)
    roles[v] = discretisation.problem().is_dirichlet(v) ? NodeRole::zero : NodeRole::unknown;
  std::vector<Ancestry> ancestry = mesh.data().ancestry;
  ancestry.resize(mesh.vertex_count());
  NodalSpace space(ancestry, roles);
  matrix = builder.finish().principal_submatrix(space.node_of_unknown);
  levels = std::move(space.levels);
  interpolation = std::move(space.interpolation);
  unknown_of_vertex = std::move(space.unknown_of_node);
}

CoarseVertices::CoarseVertices(const Discretisation& discretisation) : discretisation_(discretisation) {
  const Decomposition& parts = discretisation.parts();
  for (Index vertex = 0; vertex < discretisation.mesh().vertex_count(); ++vertex) {
    const int owner = parts.holders(vertex)[0];
    if (!parts.is_local(owner) || discretisation.problem().is_dirichlet(vertex)) continue;
    owned_.push_back(
        {parts.slot_of(owner), discretisation.find_entry(parts.slot_of(owner), NodeKey::of_vertex(vertex)), vertex});
  }
}

std::vector<double> CoarseVertices::gather(const Vector& v) const {
  std::vector<double> values(discretisation_.mesh().vertex_count());
  for (const Owned& owned : owned_) values[owned.vertex] = discretisation_.space().part(v, owned.slot)[owned.entry];
  discretisation_.comm().sum(values);
  return values;
}

void CoarseVertices::add(const std::vector<double>& values, Vector& v) const {
  for (const Owned& owned : owned_) discretisation_.space().part(v, owned.slot)[owned.entry] += values[owned.vertex];
}

NestedCoarseSpace::NestedCoarseSpace(const Discretisation& discretisation, Statistics& statistics,
                                     const Options* inexact)
    : discretisation_(discretisation), statistics_(statistics), vertices_(discretisation) {
  discretisation.comm().together([&] {
    const CpuTimer timer(statistics.replicated.setup_cpu_seconds);
    CoarseSystem system(discretisation);
    statistics.replicated.local_unknowns = size_ = system.matrix.rows();
    unknown_of_vertex_ = std::move(system.unknown_of_vertex);
    solver_ = make_local_solver(inexact != nullptr ? *inexact : Options(local_solver_options(), {}), std::move(system));
  });
}

void NestedCoarseSpace::correct(const Vector& r, Vector& z) const {
  discretisation_.hierarchical_residual(r, z);
  std::vector<double> by_vertex = vertices_.gather(z);
  {
    const CpuTimer timer(statistics_.replicated.solve_cpu_seconds);
    std::vector<double> values(size_);
    for (std::size_t v = 0; v < by_vertex.size(); ++v) {
      if (unknown_of_vertex_[v] != no_index) values[unknown_of_vertex_[v]] = by_vertex[v];
    }
    solver_->solve(values.data());
    for (std::size_t v = 0; v < by_vertex.size(); ++v)
      by_vertex[v] = unknown_of_vertex_[v] != no_index ? values[unknown_of_vertex_[v]] : 0;
  }
  discretisation_.space().set_zero(z);
  vertices_.add(by_vertex, z);
  discretisation_.sum_copies(z);
  discretisation_.from_hierarchical(z);
}

}  // namespace schwarzbench
