#include "solvers/schwarz/node_access.hpp"

namespace schwarzbench {

NodeAccess::NodeAccess(const Discretisation& discretisation, const std::vector<List>& lists)
    : discretisation_(discretisation), routes_(lists.size()), far_(lists.size()) {
  const Decomposition& parts = discretisation.parts();
  Mail<NodeKey> questions(parts.slots());
  Mail<std::pair<Index, Index>> askers(parts.slots());  // (list, position)
  std::vector<std::vector<Index>> lists_of_slot(parts.slots());
  for (Index l = 0; l < count(lists); ++l) lists_of_slot[lists[l].slot].push_back(l);
  Index free_vertices = 0;
  for (Index vertex = 0; vertex < parts.mesh().vertex_count(); ++vertex)
    free_vertices += discretisation.problem().is_dirichlet(vertex) ? 0 : 1;
  parts.build_slots([&](int slot) {
    const int me = parts.subdomain(slot);
    for (const Index l : lists_of_slot[slot]) {
      const auto is_vertex = [&](const NodeKey& key) { return key.entity < discretisation.mesh().vertex_count(); };
      const bool global = 2 * std::count_if(lists[l].keys.begin(), lists[l].keys.end(), is_vertex) > free_vertices;
      for (Index i = 0; i < count(lists[l].keys); ++i) {
        const NodeKey& key = lists[l].keys[i];
        const int peer = parts.holds(me, key.entity) ? me : parts.holders(key.entity)[0];
        if (global && peer != me && is_vertex(key)) {
          routes_[l].far_positions.push_back(i);
          far_[l].indices.push_back(key.entity);
          far_[l].values.push_back(0);
        } else {
          questions[slot][peer].push_back(key);
          askers[slot][peer].emplace_back(l, i);
        }
      }
    }
  });
  questions = deliver(parts, std::move(questions));
  Mail<Index> entries(parts.slots());
  parts.build_slots([&](int slot) {
    for (const auto& [peer, keys] : questions[slot]) {
      std::vector<Index>& answer = entries[slot][peer];
      for (const NodeKey& key : keys) answer.push_back(discretisation.find_entry(slot, key));
    }
  });
  const Mail<Index> answers = deliver(parts, std::move(entries));
  Mail<Index> wanted = answers;
  for (auto& of_slot : wanted) {
    for (auto& list : of_slot) std::erase(list.second, no_index);
    std::erase_if(of_slot, [](const auto& list) { return list.second.empty(); });
  }
  remote_ = std::make_unique<RemoteEntries<double>>(parts, wanted);
  parts.build_slots([&](int slot) {
    for (const auto& list : wanted[slot]) {
      double* place = remote_->values(slot, list.first).data();
      const std::vector<Index>& answer = answers[slot].at(list.first);
      const auto& asker = askers[slot].at(list.first);
      for (std::size_t k = 0; k < answer.size(); ++k) {
        if (answer[k] != no_index) routes_[asker[k].first].near.emplace_back(asker[k].second, place++);
      }
    }
  });
  const auto has_far = [](const Terms& terms) { return !terms.indices.empty(); };
  if (parts.comm().any(std::any_of(far_.begin(), far_.end(), has_far))) vertices_.emplace(discretisation);
}

void NodeAccess::fetch(const Vector& v) const {
  const VectorSpace& space = discretisation_.space();
  remote_->fetch([&](int slot) { return space.part(v, slot); });
  if (vertices_) vertex_values_ = vertices_->gather(v);
}

void NodeAccess::read(Index list, double* values) const {
  const Route& route = routes_[list];
  for (const auto& [position, place] : route.near) values[position] = *place;
  for (std::size_t k = 0; k < route.far_positions.size(); ++k)
    values[route.far_positions[k]] = vertex_values_[far_[list].indices[k]];
}

void NodeAccess::write(Index list, const double* values) const {
  const Route& route = routes_[list];
  for (const auto& [position, place] : route.near) *place = values[position];
  for (std::size_t k = 0; k < route.far_positions.size(); ++k) far_[list].values[k] = values[route.far_positions[k]];
}

void NodeAccess::add_written(Vector& v) const {
  remote_->add_to([&](int slot) { return discretisation_.space().part(v, slot); });
  if (vertices_)
    vertices_->add(reproducible_sum(discretisation_.comm(), discretisation_.mesh().vertex_count(), far_), v);
}

void NodeAccess::sum_written(Vector& v) const {
  discretisation_.space().set_zero(v);
  add_written(v);
  discretisation_.sum_copies(v);
}

}  // namespace schwarzbench
