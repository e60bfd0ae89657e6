#include <algorithm>

#include "kernels/algebra/grounding.hpp"
#include "kernels/algebra/names.hpp"
#include "solvers/weak_overlap/forest/forest_cycles.hpp"
#include "solvers/weak_overlap/forest/forest_overlap.hpp"

namespace schwarzbench {

namespace {

/// The hand-over level of a locally refined mesh is that mesh with nothing refined beyond the level. Each subdomain
/// gives the shared solve the matrix and the residual of its own elements there, and gets back the solution on its
/// whole forest.
class SharedForestCycle final : public Preconditioner {
 public:
  SharedForestCycle(const ForestDiscretisation& discretisation, int sweeps, int handover, const CoarseSettings& coarse,
                    Statistics& statistics)
      : discretisation_(discretisation),
        cycles_(discretisation, handover, sweeps, statistics),
        expansions_(discretisation.parts().slots()) {
    const std::vector<std::vector<GlobalIndex>> names = name_bottom_nodes();
    std::vector<CoarseShare> shares(expansions_.size());
    discretisation.parts().build_slots([&](int slot) {
      cycles_[slot].keep_own_share(discretisation, slot);
      shares[slot] = make_share(slot, names[slot]);
    });
    solver_ = std::make_unique<CoarseSolver>(discretisation.comm(), std::move(shares), coarse, statistics);
  }

  void apply(const Vector& r, Vector& z) const override {
    const VectorSpace& space = discretisation_.space();
    cycles_.load(r, z);
    cycles_.for_each([&](int slot, ForestCycle& cycle) {
      cycle.work_on(space.part(z, slot));
      descend(cycle);
      cycle.drop_foreign_share();
      const std::span<double> share = solver_->values(slot);
      std::fill(share.begin(), share.end(), 0);
      expansions_[slot].add_transposed(space.part(z, slot), share.data());
    });
    solver_->solve();
    cycles_.for_each([&](int slot, ForestCycle& cycle) {
      expansions_[slot].multiply(solver_->values(slot).data(), space.part(z, slot));
      ascend(cycle);
      discretisation_.clear_fixed(slot, space.part(z, slot));
    });
    discretisation_.average_interfaces(z);
  }

 private:
  /// For each slot and node, on the collar too; zero for a node that is no unknown of the global mesh.
  std::vector<std::vector<GlobalIndex>> name_bottom_nodes() const {
    const int slots = discretisation_.parts().slots();
    std::vector<std::vector<Index>> entries(slots);
    std::vector<std::vector<NodeKey>> keys(slots);
    std::vector<NodeAccess::List> lists;
    for (int slot = 0; slot < slots; ++slot) {
      entries[slot] = all_indices(cycles_[slot].bottom_nodes());
      for (const Index node : entries[slot]) keys[slot].push_back(discretisation_.forest(slot).nodes()[node].key);
      lists.push_back({slot, keys[slot]});
    }
    const NodeAccess access(discretisation_, lists);
    return names_at(discretisation_, entries, &access);
  }

  CoarseShare make_share(int slot, const std::vector<GlobalIndex>& names) {
    const Forest& forest = discretisation_.forest(slot);
    const Index nodes = count(names);
    CoarseShare share;
    const auto unknowns = static_cast<Index>(nodes - std::count(names.begin(), names.end(), 0));
    SparseMatrix& expansion = expansions_[slot] = SparseMatrix(unknowns);
    RowAccumulator sum(unknowns);
    for (Index n = 0; n < nodes; ++n) {
      if (names[n] != 0) {
        sum.add(count(share.names), 1);
        share.names.push_back(names[n]);
      } else if (forest.nodes()[n].level > 0 && !discretisation_.problem().is_dirichlet(forest.nodes()[n].key.entity)) {
        for (const Index parent : forest.nodes()[n].parents) sum.add(expansion.row(parent), 0.5);
      }
      sum.finish_row(expansion);
    }

    const Decomposition& parts = discretisation_.parts();
    const Form form(discretisation_, discretisation_.shape());
    StiffnessBuilder builder(forest.dim(), nodes);
    const int bottom = cycles_[slot].bottom();
    for (const Forest::Element& element : forest.elements()) {
      if (element.level > bottom) break;
      if ((element.level < bottom && !element.is_leaf()) ||
          parts.subdomain_of_cell(element.cell) != parts.subdomain(slot))
        continue;
      builder.add(element.nodes, terms_of(form, forest, element));
    }
    share.matrix = galerkin_product(builder.finish(), expansion);
    ground_share(
        discretisation_, slot, [&](Index node) { return expansion.row(node).columns[0]; }, share.matrix);
    return share;
  }

  const ForestDiscretisation& discretisation_;
  ForestCycles cycles_;
  /// For each slot: from the unknowns of its share to the nodes up to the hand-over level.
  std::vector<SparseMatrix> expansions_;
  std::unique_ptr<CoarseSolver> solver_;
};

}  // namespace

std::unique_ptr<Preconditioner> shared_forest_cycle(const ForestDiscretisation& discretisation,
                                                    const CycleSettings& settings, int handover,
                                                    const CoarseSettings& coarse, Statistics& statistics) {
  return std::make_unique<SharedForestCycle>(discretisation, settings.sweeps, handover, coarse, statistics);
}

}  // namespace schwarzbench
