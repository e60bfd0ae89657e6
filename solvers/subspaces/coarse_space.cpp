#include "solvers/subspaces/coarse_space.hpp"

#include "kernels/fem/forest_assembly.hpp"

namespace schwarzbench {

CoarseSystem::CoarseSystem(const Discretisation& discretisation) {
  const CoarseMesh& mesh = discretisation.mesh();
  StiffnessBuilder builder(mesh.dim(), mesh.vertex_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) builder.add(mesh.cell(cell), mesh.corners(cell), discretisation.cell_coefficients()[cell]);
  std::vector<NodeRole> roles(mesh.vertex_count());
  for (Index v = 0; v < mesh.vertex_count(); ++v) roles[v] = discretisation.problem().is_dirichlet(v) ? NodeRole::zero : NodeRole::unknown;
  std::vector<Ancestry> ancestry = mesh.data().ancestry;
  ancestry.resize(mesh.vertex_count());
  NodalSpace space(ancestry, roles);
  matrix = builder.finish().principal_submatrix(space.node_of_unknown);
  levels = std::move(space.levels);
  interpolation = std::move(space.interpolation);
  unknown_of_vertex = std::move(space.unknown_of_node);
}

void for_each_owned_vertex(const Discretisation& discretisation, const std::function<void(int, Index, Index)>& visit) {
  const Decomposition& parts = discretisation.parts();
  for (Index vertex = 0; vertex < discretisation.mesh().vertex_count(); ++vertex) {
    const int owner = parts.holders(vertex)[0];
    if (!parts.is_local(owner) || discretisation.problem().is_dirichlet(vertex)) continue;
    visit(parts.slot_of(owner), discretisation.find_entry(parts.slot_of(owner), NodeKey::of_vertex(vertex)), vertex);
  }
}

NestedCoarseSpace::NestedCoarseSpace(const Discretisation& discretisation, Statistics& statistics, const Options* inexact)
    : discretisation_(discretisation), statistics_(statistics) {
  discretisation.comm().together([&] {
    const CpuTimer timer(statistics.replicated.setup_cpu_seconds);
    CoarseSystem system(discretisation);
    statistics.replicated.local_unknowns = size_ = system.matrix.rows();
    for_each_owned_vertex(discretisation, [&](int slot, Index entry, Index vertex) {
      owned_.push_back({slot, entry, system.unknown_of_vertex[vertex]});
    });
    solver_ = make_local_solver(inexact != nullptr ? *inexact : Options(local_solver_options(), {}), std::move(system));
  });
}

void NestedCoarseSpace::correct(const Vector& r, Vector& z) const {
  const VectorSpace& space = discretisation_.space();
  space.keep_owned(z, r);
  discretisation_.to_hierarchical(z);
  discretisation_.sum_copies(z);
  std::vector<double> values(size_);
  for (const Vertex& vertex : owned_) values[vertex.unknown] = space.part(z, vertex.slot)[vertex.entry];
  discretisation_.comm().sum(values);
  {
    const CpuTimer timer(statistics_.replicated.solve_cpu_seconds);
    solver_->solve(values.data());
  }
  space.set_zero(z);
  for (const Vertex& vertex : owned_) space.part(z, vertex.slot)[vertex.entry] = values[vertex.unknown];
  discretisation_.sum_copies(z);
  discretisation_.from_hierarchical(z);
}

}  // namespace schwarzbench
