#include "kernels/fem/forest/refined_problem.hpp"

#include <bit>

#include "kernels/fem/forest/forest_assembly.hpp"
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
  for (ConcentratedSource& source : data.concentrated_sources) source.entities.clear();
  std::vector<Index> parents;
  for (const GreenClosure::Leaf& leaf : closure.leaves) {
    const Index cell = forest.elements()[leaf.element].cell;
    for (const Simplex& piece : std::span(closure.pieces).subspan(leaf.first_piece, leaf.pieces)) {
      parents.push_back(cell);
      data.material_of_cell.push_back(problem.data().material_of_cell[cell]);
      const FineElement element = as_fine_element(forest, closure, cell, piece);
      for (int mask = 1; mask < full_mask(dim); ++mask) {
        int kind = 0;
        for (int v = 0; v <= dim; ++v) kind |= ((mask >> v) & 1) != 0 ? element.kinds[v] : 0;
        if (std::popcount(static_cast<unsigned>(kind)) != std::popcount(static_cast<unsigned>(mask))) continue;
        const Index coarse = problem.mesh().entity(cell, kind);
        const auto fine = [&] { return mesh.find_entity(sorted_subset(piece, mask)); };
        if (problem.condition_number(coarse) >= 0)
          data.facet_conditions.emplace_back(fine(), problem.condition_number(coarse));
        for (const auto& source : problem.sources_on(coarse))
          data.concentrated_sources[source.second].entities.push_back(fine());
      }
    }
  }
  return {Problem(std::move(mesh), std::move(data)), std::move(parents)};
}

}  // namespace schwarzbench
