#include "kernels/fem/forest/refined_problem.hpp"

#include "kernels/fem/element.hpp"
#include "kernels/mesh/green_closure.hpp"

namespace schwarzbench {

RefinedProblem on_refined_mesh(const Problem& problem, Forest forest) {
  const int dim = problem.dim();
  const GreenClosure closure(forest);
  MeshData mesh_data;
  mesh_data.dim = dim;
  mesh_data.points = closure.positions;
  mesh_data.cells = closure.pieces;
  mesh_data.notices = problem.mesh().data().notices;
  mesh_data.known_valid = true;
  CoarseMesh mesh(std::move(mesh_data));

  ProblemData data = problem.data();
  data.material_of_cell.clear();
  data.facet_conditions.clear();
  std::vector<Index> parents;
  for (const GreenClosure::Leaf& leaf : closure.leaves) {
    const Index cell = forest.elements()[leaf.element].cell;
    for (const Simplex& piece : std::span(closure.pieces).subspan(leaf.first_piece, leaf.pieces)) {
      parents.push_back(cell);
      data.material_of_cell.push_back(problem.data().material_of_cell[cell]);
      FineElement element{.cell = cell};
      for (int v = 0; v <= dim; ++v) {
        element.kinds[v] = piece[v] < count(forest.nodes())
                               ? problem.mesh().mask_in(cell, forest.nodes()[piece[v]].key.entity)
                               : full_mask(dim);
      }
      for (int opposite = 0; opposite <= dim; ++opposite) {
        const Index facet = coarse_facet(problem.mesh(), element, opposite);
        if (facet == no_index || problem.condition_number(facet) < 0) continue;
        data.facet_conditions.emplace_back(mesh.find_entity(sorted_subset(piece, facet_mask(dim, opposite))),
                                           problem.condition_number(facet));
      }
    }
  }
  return {Problem(std::move(mesh), std::move(data)), std::move(parents)};
}

}  // namespace schwarzbench
