#include "kernels/distribution/bodies.hpp"

namespace schwarzbench {
namespace {

/// Knuth's two-sum keeps what each addition rounds away.
struct CompensatedSum {
  void add(double term) {
    const double next = sum + term;
    const double taken = next - sum;
    lost += (sum - (next - taken)) + (term - taken);
    sum = next;
  }

  double sum = 0;
  double lost = 0;
};

constexpr double far = std::numeric_limits<double>::max();

}  // namespace

RangeCollector::RangeCollector(const Subdomains& parts, Index groups)
    : comm_(parts.comm()), of_slot_(parts.slots(), std::vector<Interval>(groups, {far, -far})) {}

std::vector<Interval> RangeCollector::intervals() const {
  // With the lower ends negated, one maximum finds both.
  const std::size_t groups = of_slot_[0].size();
  std::vector<double> ends(2 * groups, -far);
  for (const std::vector<Interval>& own : of_slot_) {
    for (std::size_t k = 0; k < groups; ++k) {
      ends[k] = std::max(ends[k], -own[k].low);
      ends[groups + k] = std::max(ends[groups + k], own[k].high);
    }
  }
  comm_.max(ends);
  std::vector<Interval> result(groups);
  for (std::size_t k = 0; k < groups; ++k) result[k] = {-ends[k], ends[groups + k]};
  return result;
}

/// Calls visit(slot, entry, its place in a vector, body) for the entries of unknowns, and perhaps for others too.
template <class Visit>
void Bodies::for_each_entry(const Visit& visit) const {
  parallel_for(parts_.slots(), [&](int slot) {
    const std::size_t first = space_.first_place(slot);
    for (Index entry = 0, entries = space_.entries(slot); entry < entries; ++entry) {
      const Index body = body_of_entry_.empty() ? 0 : body_of_entry_[first + entry];
      if (body != no_index) visit(slot, entry, first + entry, body);
    }
  });
}

template <class Term>
Bodies::Numbers Bodies::sum_of(const Term& term) const {
  std::vector<std::vector<CompensatedSum>> of_slot(parts_.slots(), std::vector<CompensatedSum>(size()));
  for_each_entry([&](int slot, Index entry, std::size_t at, Index body) {
    if (space_.owns(slot, entry)) of_slot[slot][body].add(term(at));
  });
  Numbers terms;
  for (const std::vector<CompensatedSum>& sums : of_slot) {
    for (const CompensatedSum& sum : sums) terms.push_back(sum.sum);
    for (const CompensatedSum& sum : sums) terms.push_back(sum.lost);
  }
  return parts_.sum_over_subdomains(terms, size());
}

Bodies::Bodies(const Subdomains& parts, const VectorSpace& space, std::vector<Body> bodies,
               std::vector<Index> body_of_entry, Vector weights)
    : parts_(parts),
      space_(space),
      bodies_(std::move(bodies)),
      body_of_entry_(std::move(body_of_entry)),
      weights_(std::move(weights)) {
  if (std::ranges::any_of(bodies_, &Body::needs_ground)) total_weights_ = sums(weights_);
}

bool Bodies::any(Body::Kind kind) const { return std::ranges::count(bodies_, kind, &Body::kind) > 0; }

Bodies::Numbers Bodies::sums(const Vector& x) const {
  return sum_of([&](std::size_t at) { return x[at]; });
}

Bodies::Numbers Bodies::absolute_sums(const Vector& x) const {
  return sum_of([&](std::size_t at) { return std::abs(x[at]); });
}

std::vector<Interval> Bodies::ranges(const Vector& x) const {
  if (size() == 1 && bodies_[0].kind == Body::Kind::held) {
    const auto [low, high] = space_.extremes(x);
    return {{low, high}};
  }
  RangeCollector ranges(parts_, size());
  for (Index body = 0; body < size(); ++body) {
    if (bodies_[body].kind == Body::Kind::held) ranges.include(0, body, 0);
  }
  for_each_entry([&](int slot, Index entry, std::size_t at, Index body) {
    if (space_.owns(slot, entry)) ranges.include(slot, body, x[at]);
  });
  return ranges.intervals();
}

void Bodies::scale(Vector& x, const Numbers& factors) const {
  for_each_entry([&](int, Index, std::size_t at, Index body) { x[at] *= factors[body]; });
}

void Bodies::keep_where(const Vector& indicator, Vector& x) const {
  Numbers factors = absolute_sums(indicator);
  for (double& factor : factors) factor = factor > 0 ? 1 : 0;
  if (std::ranges::count(factors, 0.0) > 0) scale(x, factors);
}

void Bodies::add_constants(Vector& x, const Numbers& constants) const {
  for_each_entry([&](int, Index, std::size_t at, Index body) {
    if (bodies_[body].needs_ground()) x[at] += constants[body];
  });
}

Bodies::Numbers Bodies::balance(Vector& load, Body::Kind kind) const {
  if (!any(kind)) return Numbers(size());
  Numbers multiples = sums(load);
  for (Index body = 0; body < size(); ++body)
    multiples[body] = bodies_[body].kind == kind ? multiples[body] / total_weights_[body] : 0;
  for_each_entry([&](int, Index, std::size_t at, Index body) { load[at] -= multiples[body] * weights_[at]; });
  return multiples;
}

void Bodies::remove_means(Vector& x, Body::Kind kind) const {
  if (!any(kind)) return;
  Numbers shifts = sum_of([&](std::size_t at) { return weights_[at] * x[at]; });
  for (Index body = 0; body < size(); ++body)
    shifts[body] = bodies_[body].kind == kind ? -shifts[body] / total_weights_[body] : 0;
  add_constants(x, shifts);
}

}  // namespace schwarzbench
