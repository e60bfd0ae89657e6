#include "kernels/fem/solution.hpp"

namespace schwarzbench {
namespace {

void set_dirichlet_values(const Discretisation& discretisation, Vector& v) {
  discretisation.parts().build_slots([&](int slot) {
    double* values = discretisation.space().part(v, slot);
    discretisation.for_each_dirichlet_node(slot, [&](Index entry, const NodeKey& key) {
      const Field& data = *discretisation.problem().condition(key.entity, BoundaryCondition::Kind::dirichlet);
      values[entry] = data(position_of(discretisation.mesh(), key));
    });
  });
}

}  // namespace

Vector right_hand_side(const Discretisation& discretisation) {
  const VectorSpace& space = discretisation.space();
  Vector load;
  discretisation.comm().together([&] {
    load = space.zeros();
    discretisation.assemble_load(load);
  });
  discretisation.sum_copies(load);
  const auto& conditions = discretisation.problem().data().conditions;
  const auto lifts = [](const BoundaryCondition& c) {
    return c.kind == BoundaryCondition::Kind::dirichlet && !c.value.is_zero();
  };
  if (std::none_of(conditions.begin(), conditions.end(), lifts)) return load;
  Vector boundary = space.zeros();
  set_dirichlet_values(discretisation, boundary);
  Vector b = space.zeros();
  discretisation.residual(load, boundary, b);
  return b;
}

void complete_solution(const Discretisation& discretisation, Vector& x) {
  set_dirichlet_values(discretisation, x);
  discretisation.fill_hanging(x);
}

ErrorNorms error_norms(const Discretisation& discretisation, const Vector& solution, const Field& exact) {
  const int dim = discretisation.mesh().dim();
  const Decomposition& parts = discretisation.parts();
  std::vector<double> of_slot(2 * static_cast<std::size_t>(parts.slots()));
  discretisation.comm().together([&] {
    outer_for(parts.slots(), [&](int slot) {
      const double* u = discretisation.space().part(solution, slot);
      std::vector<SquaredError> of_block(discretisation.blocks(slot));
      parallel_for(count(of_block), [&](Index block) {
        SquaredError sum;
        discretisation.for_each_element(slot, block, [&](const FineElement& element) {
          std::array<double, 4> values{};
          for (int v = 0; v <= dim; ++v) values[v] = u[element.entries[v]];
          const SquaredError error = element_error(dim, element.corners, exact, &values);
          sum.l2 += error.l2;
          sum.gradient += error.gradient;
        });
        of_block[block] = sum;
      });
      for (const SquaredError& error : of_block) {
        of_slot[2 * std::size_t(slot)] += error.l2;
        of_slot[2 * std::size_t(slot) + 1] += error.gradient;
      }
    });
  });
  const std::vector<double> squares = parts.sum_over_subdomains(of_slot, 2);
  return {std::sqrt(squares[0]), std::sqrt(squares[0] + squares[1]), std::sqrt(squares[1])};
}

Vector random_vector(const Discretisation& discretisation, std::uint64_t seed) {
  const VectorSpace& space = discretisation.space();
  Vector v = space.zeros();
  parallel_for(discretisation.parts().slots(), [&](int slot) {
    discretisation.for_each_node(slot, [&](Index entry, const NodeKey& key) {
      const std::uint64_t bits = mix_bits(NodeKeyHash()(key) + mix_bits(seed + 1));
      if (space.owns(slot, entry)) space.part(v, slot)[entry] = static_cast<double>(bits >> 11U) * 0x1p-52 - 1;
    });
  });
  discretisation.sum_copies(v);
  return v;
}

}  // namespace schwarzbench
