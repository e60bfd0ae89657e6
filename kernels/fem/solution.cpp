#include "kernels/fem/solution.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "kernels/base/errors.hpp"
#include "kernels/fem/free_bodies.hpp"

namespace schwarzbench {
namespace {

/// Calls visit(slot, entry, value) for each Dirichlet node; threads take a slot each.
template <class Visit>
void for_each_dirichlet_value(const Discretisation& discretisation, const Visit& visit) {
  discretisation.parts().build_slots([&](int slot) {
    discretisation.for_each_dirichlet_node(slot, [&](Index entry, const NodeKey& key) {
      const Field& data = *discretisation.problem().condition(key.entity, BoundaryCondition::Kind::dirichlet);
      visit(slot, entry, data(position_of(discretisation.mesh(), key)));
    });
  });
}

void set_dirichlet_values(const Discretisation& discretisation, Vector& v, double offset) {
  for_each_dirichlet_value(discretisation, [&](int slot, Index entry, double value) {
    discretisation.space().part(v, slot)[entry] = value - offset;
  });
}

/// The least and the largest of some values, which threads collect by slot.
class Range {
 public:
  explicit Range(const Decomposition& parts) : comm_(parts.comm()), of_slot_(parts.slots(), {far, -far}) {}

  void include(int slot, double value) {
    auto& [low, high] = of_slot_[slot];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  /// Collective. The first exceeds the second if there was no value.
  std::array<double, 2> ends() const {
    std::array ends{far, -far};
    for (const auto& [low, high] : of_slot_) ends = {std::min(ends[0], low), std::max(ends[1], high)};
    return {comm_.min(ends[0]), comm_.max(ends[1])};
  }

 private:
  static constexpr double far = std::numeric_limits<double>::max();
  const Communicator& comm_;
  std::vector<std::array<double, 2>> of_slot_;
};

Range dirichlet_range(const Discretisation& discretisation) {
  Range range(discretisation.parts());
  for_each_dirichlet_value(discretisation, [&](int slot, Index, double value) { range.include(slot, value); });
  return range;
}

/// Unsummed.
Vector integrals(const Discretisation& discretisation, Integrand integrand) {
  Vector values;
  discretisation.comm().together([&] {
    values = discretisation.space().zeros();
    discretisation.integrate(integrand, values);
  });
  return values;
}

/// Of an unsummed vector, each entry times that of another or one.
double sum_of_entries(const Discretisation& discretisation, const Vector& unsummed, const Vector* factors = nullptr) {
  const VectorSpace& space = discretisation.space();
  std::vector<double> of_slot(discretisation.parts().slots());
  parallel_for(count(of_slot), [&](int slot) {
    const double* first = space.part(unsummed, slot);
    const double* last = first + space.entries(slot);
    of_slot[slot] = factors != nullptr ? std::inner_product(first, last, space.part(*factors, slot), 0.0)
                                       : std::accumulate(first, last, 0.0);
  });
  return discretisation.parts().sum_over_subdomains(of_slot)[0];
}

/// An expression can vanish on a whole body, which only the fine mesh shows.
void check_held(const Discretisation& discretisation, const Vector& lower_order) {
  const std::vector<double> totals = discretisation.free_bodies().sums(lower_order);
  for (Index body = 0; body < count(totals); ++body) {
    const Problem::FreeBody& free = discretisation.problem().free_bodies()[body];
    if (free.floats || totals[body] > 0) continue;
    reject(
        "on {} the reaction and alpha are zero everywhere, and there is no Dirichlet boundary; give them there as the "
        "number 0, to have it solved as a pure Neumann problem",
        discretisation.problem().describe_body(free.vertex));
  }
}

}  // namespace

double solution_offset(const Discretisation& discretisation) {
  // A floating body has its own constant.
  if (discretisation.problem().floating_bodies() > 0) return 0;
  const auto [low, high] = dirichlet_range(discretisation).ends();
  if (low <= high) return std::clamp(0.0, low, high);
  const double weight = sum_of_entries(discretisation, integrals(discretisation, Integrand::lower_order));
  return weight > 0 ? sum_of_entries(discretisation, integrals(discretisation, Integrand::data)) / weight : 0;
}

Vector right_hand_side(const Discretisation& discretisation, double offset) {
  std::vector<std::string> notices;
  return right_hand_side(discretisation, offset, notices);
}

Vector right_hand_side(const Discretisation& discretisation, double offset, std::vector<std::string>& notices) {
  const VectorSpace& space = discretisation.space();
  const Problem& problem = discretisation.problem();
  Vector load = integrals(discretisation, Integrand::data);
  discretisation.sum_copies(load);
  if (problem.floating_bodies() > 0) discretisation.free_bodies().make_compatible(load, notices);
  const bool may_float = problem.has_varying_lower_order() && !problem.free_bodies().empty();
  if (may_float || (offset != 0 && problem.has_lower_order())) {
    // The operator's image of a constant, without the rounding that its diffusion would add.
    Vector image = integrals(discretisation, Integrand::lower_order);
    discretisation.sum_copies(image);
    if (may_float) check_held(discretisation, image);
    const double before = space.max_norm(load);
    space.add(load, -offset, image);
    if (space.max_norm(load) < 1e-12 * before) space.set_zero(load);  // what is left is rounding
  }
  const auto& conditions = discretisation.problem().data().conditions;
  const auto lifts = [offset](const BoundaryCondition& c) {
    return c.kind == BoundaryCondition::Kind::dirichlet && !(c.value.is_constant() && c.value({}) == offset);
  };
  if (std::none_of(conditions.begin(), conditions.end(), lifts)) return load;
  Vector boundary = space.zeros();
  set_dirichlet_values(discretisation, boundary, offset);
  Vector b = space.zeros();
  discretisation.residual(load, boundary, b);
  return b;
}

void add_offset(const Discretisation& discretisation, Vector& x, double offset) {
  if (offset != 0) discretisation.space().add(x, offset, discretisation.ones());
}

void complete_solution(const Discretisation& discretisation, Vector& x, double offset) {
  add_offset(discretisation, x, offset);
  set_dirichlet_values(discretisation, x, 0);
  discretisation.fill_hanging(x);
}

SolutionSummary summarise_solution(const Discretisation& discretisation, const Vector& x, double offset) {
  const VectorSpace& space = discretisation.space();
  // A hanging node is a mean of others, and so never an extreme.
  Range range = dirichlet_range(discretisation);
  parallel_for(discretisation.parts().slots(), [&](int slot) {
    for (Index entry = 0; entry < space.entries(slot); ++entry) {
      if (space.owns(slot, entry)) range.include(slot, space.part(x, slot)[entry] + offset);
    }
  });
  const auto [low, high] = range.ends();
  // The offset has no gradient, and leaving it out keeps the digits.
  Vector shifted = space.copy_of(x);
  set_dirichlet_values(discretisation, shifted, offset);
  double energy = discretisation.energy(shifted);
  if (offset != 0 && discretisation.problem().has_lower_order()) {
    const Vector image = integrals(discretisation, Integrand::lower_order);
    energy +=
        offset * (2 * sum_of_entries(discretisation, image, &shifted) + offset * sum_of_entries(discretisation, image));
  }
  return {low, high, energy};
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
