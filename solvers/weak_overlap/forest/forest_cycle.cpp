#include "solvers/weak_overlap/forest/forest_cycle.hpp"

#include "kernels/mesh/lattice.hpp"

namespace schwarzbench {

ForestCycle::ForestCycle(const ForestDiscretisation& discretisation, int slot, double scale, int sweeps)
    : scale_(scale), sweeps_(sweeps) {
  lay_out_rows(discretisation, slot);
  assemble(discretisation, discretisation.forest(slot));
}

void ForestCycle::lay_out_rows(const ForestDiscretisation& discretisation, int slot) {
  const Forest& forest = discretisation.forest(slot);
  const CoarseMesh& mesh = forest.mesh();
  const int me = discretisation.parts().subdomain(slot);
  const Region widened(mesh, mesh.widen(discretisation.parts().cells(me)));
  const Index nodes = count(forest.nodes());
  // A node's hat is in the space from its own level to that of the coarsest leaf that has it.
  std::vector<std::int8_t> last_level(nodes, max_levels);
  for (const Forest::Element& element : forest.elements()) {
    for (int v = 0; element.is_leaf() && v <= mesh.dim(); ++v) {
      last_level[element.nodes[v]] = std::min(last_level[element.nodes[v]], static_cast<std::int8_t>(element.level));
    }
  }
  parents_ = Buffer<std::array<Index, 2>>(nodes);
  levels_.assign(forest.nodes().back().level + 1, {nodes, 0, {}});
  std::vector<std::size_t> row_counts(levels_.size());
  std::vector<Index> capacities(nodes);
  const int neighbours = stencil_size(mesh.dim()) - 1;
  for (Index n = 0; n < nodes; ++n) {
    const Forest::Node& node = forest.nodes()[n];
    const Index entity = node.key.entity;
    parents_[n] = node.parents;
    levels_[node.level].first_node = std::min(levels_[node.level].first_node, n);
    levels_[node.level].last_node = n + 1;
    if (discretisation.hangs(slot, n) || !widened.surrounds(entity) || discretisation.problem().is_dirichlet(entity)) {
      last_level[n] = -1;
      continue;
    }
    ++unknowns_;
    if (node.level > 0 && !discretisation.parts().holds(me, entity)) collar_.push_back(n);
    for (int level = std::max(1, node.level); level <= last_level[n]; ++level) ++row_counts[level];
    // Off the coarse edges and vertices, red refinement gives a node the neighbours of a lattice.
    capacities[n] = neighbours * (mesh.size_of(entity) >= mesh.dim() ? 1 : count(mesh.cells_around(entity)));
  }
  std::size_t total = 0;
  for (const std::size_t of_level : row_counts) total += of_level;
  rows_ = Buffer<Row>(total);
  saved_ = Buffer<std::array<double, 2>>(total);
  Row* next = rows_.data();
  std::size_t couplings = 0;
  for (int level = 1; level < count(levels_); ++level) {
    Row* const first = next;
    const auto add_row = [&](Index n) {
      if (last_level[n] >= level) *next++ = {n, 0, std::exchange(couplings, couplings + capacities[n]), 0};
    };
    for (Index n = 0; level == 1 && n < levels_[0].last_node; ++n) add_row(n);
    for (const Row& row : levels_[level - 1].rows) add_row(row.node);
    for (Index n = levels_[level].first_node; n < levels_[level].last_node; ++n) add_row(n);
    levels_[level].rows = {first, next};
  }
  couplings_ = Buffer<Coupling>(couplings);
}

void ForestCycle::assemble(const ForestDiscretisation& discretisation, const Forest& forest) {
  const int dim = forest.dim();
  const ElementCoefficients coefficients(discretisation.problem(), &discretisation.shape(),
                                         &discretisation.cell_coefficients());
  std::vector<Index> row_of(forest.nodes().size(), no_index);
  auto element = forest.elements().begin() + forest.root_count();
  for (int level = 1; level < count(levels_); ++level) {
    const std::span<Row> rows = levels_[level].rows;
    for (Index r = 0; r < count(rows); ++r) row_of[rows[r].node] = r;
    const auto couple = [&](Index from, Index to, float weight) {
      if (row_of[from] == no_index) return;
      Row& row = rows[row_of[from]];
      Coupling* place = couplings_.data() + row.first;
      const Coupling* const end = place + row.size;
      while (place != end && place->node != to) ++place;
      row.size += place == end ? 1 : 0;
      *place = {to, place->weight + weight};
    };
    for (; element != forest.elements().end() && element->level == level; ++element) {
      const Corners corners = forest.corners(element->nodes);
      const ElementMatrix matrix =
          element_stiffness(dim, SimplexGeometry(dim, corners), coefficients(*element, corners));
      for (int e = 0; e < edge_count(dim); ++e) {
        const auto [i, j] = simplex_edges[e];
        if (is_right_angle(matrix, i, j)) continue;
        const auto weight = static_cast<float>(matrix[i][j] / scale_);
        couple(element->nodes[i], element->nodes[j], weight);
        couple(element->nodes[j], element->nodes[i], weight);
      }
    }
    for (Row& row : rows) {
      double diagonal = 0;
      for (Index k = 0; k < row.size; ++k) diagonal -= couplings_[row.first + k].weight;
      row.inverse_diagonal = 1 / diagonal;
      row_of[row.node] = no_index;
    }
  }
}

void ForestCycle::descend(double* values) const {
  const auto spread = [&](Index first, Index last, double weight) {
    for (Index n = first; n < last; ++n) {
      values[parents_[n][0]] += weight * values[n];
      values[parents_[n][1]] += weight * values[n];
    }
  };
  spread(levels_[0].last_node, levels_.back().last_node, -0.5);
  for (int level = count(levels_) - 1; level > 0; --level) {
    const std::span<const Row> rows = levels_[level].rows;
    std::array<double, 2>* saved = saved_.data() + (rows.data() - rows_.data());
    for (std::size_t r = 0; r < rows.size(); ++r) saved[r] = {values[rows[r].node], 0};
    // Each update goes straight into the neighbours' residuals, so one pass both smooths and leaves the residual.
    for (int sweep = 0; sweep < sweeps_; ++sweep) {
      for (std::size_t r = 0; r < rows.size(); ++r) {
        const double update = rows[r].inverse_diagonal * std::exchange(values[rows[r].node], 0);
        saved[r][1] += update;
        for (const Coupling& coupling : std::span(couplings_.data() + rows[r].first, rows[r].size))
          values[coupling.node] -= coupling.weight * update;
      }
    }
    spread(levels_[level].first_node, levels_[level].last_node, 0.5);
  }
}

void ForestCycle::ascend(double* values) const {
  for (int level = 1; level < count(levels_); ++level) {
    for (Index n = levels_[level].first_node; n < levels_[level].last_node; ++n)
      values[n] = 0.5 * (values[parents_[n][0]] + values[parents_[n][1]]);
    const std::span<const Row> rows = levels_[level].rows;
    const std::array<double, 2>* saved = saved_.data() + (rows.data() - rows_.data());
    for (std::size_t r = 0; r < rows.size(); ++r) values[rows[r].node] += saved[r][1] / scale_;
    for (int sweep = 0; sweep < sweeps_; ++sweep) {
      for (std::size_t r = rows.size(); r-- > 0;) {
        double sum = saved[r][0] / scale_;
        for (const Coupling& coupling : std::span(couplings_.data() + rows[r].first, rows[r].size))
          sum -= coupling.weight * values[coupling.node];
        values[rows[r].node] = rows[r].inverse_diagonal * sum;
      }
    }
  }
}

void ForestCycle::to_surpluses(double* values) const {
  for (Index n = levels_.back().last_node - 1; n >= levels_[0].last_node; --n)
    values[n] -= 0.5 * (values[parents_[n][0]] + values[parents_[n][1]]);
}

}  // namespace schwarzbench
