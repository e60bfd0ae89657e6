#include "solvers/toolkit/overlaps.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "kernels/fem/forest/fine_layers.hpp"
#include "solvers/geometric/mesh_subspaces.hpp"

namespace schwarzbench {

Overlaps::Overlaps(const Discretisation& discretisation, int overlap)
    : discretisation_(discretisation), local_(discretisation.parts().slots()), foreign_elements_(local_.size()) {
  const MeshShape shape = shape_within(
      discretisation, [&](int subdomain) { return FineLayers::reach(discretisation, subdomain, overlap); });
  discretisation.parts().build_slots([&](int slot) { build(slot, shape, overlap); });
  std::vector<NodeAccess::List> lists;
  LocalVectors ones;
  for (int slot = 0; slot < slots(); ++slot) {
    lists.push_back({slot, std::span(local_[slot].nodes).first(local_[slot].size())});
    ones.push_back(local_[slot].partition_of_unity);
  }
  access_ = std::make_unique<NodeAccess>(discretisation, lists);
  Vector holders = discretisation.space().zeros();
  sum_extended(ones, holders);
  const LocalVectors counts = restricted(holders);
  for (int slot = 0; slot < slots(); ++slot)
    std::transform(counts[slot].begin(), counts[slot].end(), local_[slot].partition_of_unity.begin(),
                   [](double n) { return 1 / n; });
}

void Overlaps::build(int slot, const MeshShape& shape, int overlap) {
  const Decomposition& parts = discretisation_.parts();
  Overlap& local = local_[slot];
  local.subdomain = parts.subdomain(slot);
  const FineLayers layers(discretisation_, shape, local.subdomain, overlap);
  const Forest& forest = layers.forest;
  const NodalSpace space(forest.nodes(), layers.roles);
  const auto is_inner = [&](Index unknown) { return layers.within[space.node_of_unknown[unknown]]; };

  const ElementCoefficients coefficients(discretisation_, shape);
  StiffnessBuilder builder(forest.dim(), count(forest.nodes()));
  std::vector<bool> used(space.size());
  std::vector<Index> unknowns;
  for (const Forest::Element& element : forest.elements()) {
    if (!element.is_leaf()) continue;
    unknowns.clear();
    std::uint64_t name = 0;
    bool at_dirichlet_node = false;
    for (int v = 0; v <= forest.dim(); ++v) {
      const SparseMatrix::Row row = space.expansion.row(element.nodes[v]);
      unknowns.insert(unknowns.end(), row.columns, row.columns + row.size);
      at_dirichlet_node =
          at_dirichlet_node || (layers.roles[element.nodes[v]] == NodeRole::zero && layers.within[element.nodes[v]]);
      name += NodeKeyHash()(forest.nodes()[element.nodes[v]].key);
    }
    if (!at_dirichlet_node && std::none_of(unknowns.begin(), unknowns.end(), is_inner)) continue;
    builder.add(forest, element, coefficients);
    for (const Index unknown : unknowns) used[unknown] = true;
    if (const int owner = parts.subdomain_of_cell(element.cell); owner != local.subdomain)
      foreign_elements_[slot][owner].push_back(name);
  }

  unknowns = all_indices(space.size());
  std::erase_if(unknowns, [&](Index unknown) { return !used[unknown]; });
  const auto inner =
      static_cast<Index>(std::stable_partition(unknowns.begin(), unknowns.end(), is_inner) - unknowns.begin());
  for (const Index unknown : unknowns) {
    local.nodes.push_back(forest.nodes()[space.node_of_unknown[unknown]].key);
    local.positions.push_back(forest.nodes()[space.node_of_unknown[unknown]].position);
  }
  local.partition_of_unity.assign(inner, 1);
  local.neumann = galerkin_product(builder.finish(), space.expansion).principal_submatrix(unknowns);
  local.dirichlet = local.neumann.principal_submatrix(all_indices(inner));
}

LocalVectors Overlaps::restricted(const Vector& r) const {
  access_->fetch(r);
  LocalVectors local(slots());
  parallel_for(slots(), [&](int slot) {
    local[slot].resize(local_[slot].size());
    access_->read(slot, local[slot].data());
  });
  return local;
}

void Overlaps::sum_extended(const LocalVectors& local, Vector& z) const {
  parallel_for(slots(), [&](int slot) { access_->write(slot, local[slot].data()); });
  access_->sum_written(z);
}

Overlaps::Multiplicities Overlaps::multiplicities() const {
  const Decomposition& parts = discretisation_.parts();
  // The owner of an element learns who has it, and tells each of them of the others.
  const Mail<std::uint64_t> claimed = deliver(parts, foreign_elements_);
  Mail<int> partners(slots());
  std::size_t on_one_element = 1;
  for (int slot = 0; slot < slots(); ++slot) {
    std::unordered_map<std::uint64_t, std::vector<int>> holders;
    for (const auto& [peer, names] : claimed[slot]) {
      for (const std::uint64_t name : names)
        holders.try_emplace(name, 1, parts.subdomain(slot)).first->second.push_back(peer);
    }
    std::set<std::vector<int>> groups;
    for (const auto& element : holders) groups.insert(element.second);
    for (const std::vector<int>& group : groups) {
      on_one_element = std::max(on_one_element, group.size());
      for (const int member : group)
        partners[slot][member].insert(partners[slot][member].end(), group.begin(), group.end());
    }
  }
  std::size_t neighbours = 1;
  for (const auto& letters : deliver(parts, std::move(partners))) {
    std::set<int> all;
    for (const auto& letter : letters) all.insert(letter.second.begin(), letter.second.end());
    neighbours = std::max(neighbours, all.size());
  }
  return {static_cast<int>(parts.comm().max(static_cast<double>(neighbours))),
          static_cast<int>(parts.comm().max(static_cast<double>(on_one_element)))};
}

}  // namespace schwarzbench
