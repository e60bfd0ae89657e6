#include <algorithm>

#include "kernels/algebra/coarse_share.hpp"
#include "kernels/algebra/grounding.hpp"
#include "kernels/levels/forest/forest_cycles.hpp"

namespace schwarzbench {

namespace {

/// The hand-over level of a locally refined mesh is that mesh with nothing refined beyond the level. Each subdomain
/// gives the shared solve the matrix and the residual of its own elements there, and gets back the solution on its
/// whole forest.
class SharedForests final : public SharedHierarchy {
 public:
  SharedForests(const ForestDiscretisation& discretisation, int bottom, int sweeps, Discretisation::Tallies& tallies)
      : discretisation_(discretisation),
        cycles_(discretisation, bottom, sweeps, tallies),
        expansions_(discretisation.parts().slots()) {}

  std::vector<CoarseShare> bottom_shares() override {
    const std::vector<std::vector<GlobalIndex>> names = name_bottom_nodes();
    std::vector<CoarseShare> shares(expansions_.size());
    discretisation_.parts().build_slots([&](int slot) {
      cycles_[slot].keep_own_share(discretisation_, slot);
      shares[slot] = make_share(slot, names[slot]);
    });
    return shares;
  }

  void load(const Vector& r, Vector& z) override {
    cycles_.load(r, z);
    cycles_.for_each([&](int slot, ForestCycle& cycle) { cycle.work_on(cycles_.values(slot)); });
  }
  void for_each_cycle(const std::function<void(int, Levels&)>& work) override { cycles_.for_each(work); }

  void hand_down(int slot, const BottomValues& values) override {
    cycles_[slot].drop_foreign_share();
    std::ranges::fill(values(slot), 0);
    expansions_[slot].add_transposed(cycles_.values(slot), values(slot).data());
  }

  void take_up(int slot, const BottomValues& values) override {
    expansions_[slot].multiply(values(slot).data(), cycles_.values(slot));
  }
  void keep_restricted(Vector& /*z*/) override { cycles_.keep_restricted(); }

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
    const auto unknowns = static_cast<Index>(nodes - std::ranges::count(names, 0));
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
};

}  // namespace

std::unique_ptr<SharedHierarchy> ForestDiscretisation::shared_hierarchy(int bottom, CycleSettings settings,
                                                                        Tallies& tallies) const {
  return std::make_unique<SharedForests>(*this, bottom, settings.sweeps, tallies);
}

}  // namespace schwarzbench
