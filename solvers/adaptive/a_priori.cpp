#include "solvers/adaptive/refinement.hpp"

#include <atomic>

#include "kernels/base/errors.hpp"
#include "kernels/form/element.hpp"
#include "kernels/form/singular_sources.hpp"

namespace schwarzbench {
namespace {

class TreeBuilder {
 public:
  TreeBuilder(const Problem& problem, const Refinement& refinement, SingularSources poles,
              std::atomic<GlobalIndex>& elements)
      : problem_(problem),
        refinement_(refinement),
        poles_(std::move(poles)),
        elements_(elements),
        dim_(problem.dim()) {}

  /// Siblings come together, so that the exact solution is evaluated on all their points at once.
  void add(std::span<const Corners> siblings, int level) {
    const unsigned marks = level >= refinement_.levels                           ? 0
                           : refinement_.mode == Refinement::Mode::interpolation ? too_inexact(siblings)
                                                                                 : holding_a_point(siblings);
    for (std::size_t s = 0; s < siblings.size(); ++s) {
      refined.push_back((marks >> s) & 1U);
      if (refined.back() == 0) continue;
      check_size(refinement_, static_cast<double>(elements_ += child_count(dim_) - 1));
      if (level + 1 == refinement_.levels) {
        refined.insert(refined.end(), child_count(dim_), 0);
        continue;
      }
      std::array<Corners, child_count(3)> children{};
      for_each_child(dim_, siblings[s], midpoint_of,
                     [&](int number, const Corners& child) { children[number] = child; });
      add(std::span(children).first(child_count(dim_)), level + 1);
    }
  }

  std::vector<std::uint8_t> refined;

 private:
  unsigned too_inexact(std::span<const Corners> elements) {
    if (!problem_.data().exact)
      reject("refinement by the interpolation error needs an exact solution; give one, or set refine to estimator");
    const std::size_t nodes = quadratic_nodes(dim_);
    unsigned marks = 0;
    for (std::size_t e = 0; e < elements.size(); ++e) {
      quadratic_points(dim_, elements[e], &points_[e * nodes]);
      if (poles_.empty() || !poles_.touches(elements[e])) continue;
      // Its interpolant is infinite, and so is the error.
      marks |= 1U << e;
      std::fill_n(&points_[e * nodes], nodes, centroid(dim_, elements[e]));
    }
    problem_.data().exact->evaluate(std::span(points_).first(elements.size() * nodes), values_.data());
    for (std::size_t e = 0; e < elements.size(); ++e) {
      const double square = element_error(dim_, elements[e], &values_[e * nodes], nullptr).l2;
      marks |= square > refinement_.tolerance * refinement_.tolerance ? 1U << e : 0;
    }
    return marks;
  }

  unsigned holding_a_point(std::span<const Corners> elements) const {
    unsigned marks = 0;
    for (std::size_t e = 0; e < elements.size(); ++e) {
      const SimplexGeometry geometry(dim_, elements[e]);
      for (const Point& x : refinement_.points) {
        const std::array<double, 4> weights = geometry.barycentric(x - elements[e][0]);
        marks |= *std::ranges::min_element(weights) > -1e-5 ? 1U << e : 0;
      }
    }
    return marks;
  }

  static constexpr std::size_t most_points = std::size_t{child_count(3)} * quadratic_nodes(3);

  const Problem& problem_;
  const Refinement& refinement_;
  SingularSources poles_;
  /// Of all trees on this rank, so that one which grows too large is stopped.
  std::atomic<GlobalIndex>& elements_;
  int dim_;
  std::array<Point, most_points> points_{};
  std::array<double, most_points> values_{};
};

/// Collective: the corners of the cells that fall to this rank.
std::vector<Corners> cells_in_turn(const Communicator& comm, const CoarseMesh& mesh) {
  std::vector<Corners> mine((GlobalIndex{mesh.whole_cell_count()} + comm.size() - 1 - comm.rank()) / comm.size());
  if (!mesh.piece())
    return mapped(all_indices(count(mine)), [&](Index turn) { return mesh.corners(turn * comm.size() + comm.rank()); });
  struct Turn {
    Corners corners;
    GlobalIndex place;
  };
  ByRank<std::vector<Turn>> sent;
  for (const Index cell : mesh.piece()->own_cells) {
    const Index number = mesh.cell_number(cell);
    sent[number % comm.size()].push_back({mesh.corners(cell), number / comm.size()});
  }
  for (const auto& [rank, turns] : comm.exchange(std::move(sent))) {
    for (const Turn& turn : turns) mine[turn.place] = turn.corners;
  }
  return mine;
}

}  // namespace

PriorMarks::PriorMarks(const Communicator& comm, const Problem& problem, const Refinement& refinement) {
  const SingularSources poles = SingularSources(problem).poles_of(problem.data().exact.value_or(0.0));
  const std::vector<Corners> roots = cells_in_turn(comm, problem.mesh());
  trees_.resize(roots.size());
  std::atomic<GlobalIndex> added = 0;
  const auto mark = [&](Index turn) {
    TreeBuilder builder(problem, refinement, poles.near(roots[turn]), added);
    builder.add({&roots[turn], 1}, 0);
    trees_[turn] = std::move(builder.refined);
  };
  comm.together([&] { parallel_for(count(roots), mark, Schedule::dynamic); });
  check_size(refinement, static_cast<double>(comm.sum(added + count(roots))));
}

std::vector<double> PriorMarks::leaves(const Communicator& comm, bool everywhere) const {
  const auto leaves_of = [](const std::vector<std::uint8_t>& tree) {
    return static_cast<double>(std::ranges::count(tree, 0));
  };
  const std::vector<double> by_rank = comm.gather(mapped(trees_, leaves_of), everywhere);
  std::vector<double> by_cell(by_rank.size());
  auto next = by_rank.begin();
  for (int rank = 0; next != by_rank.end(); ++rank) {
    for (std::size_t cell = rank; cell < by_cell.size(); cell += comm.size()) by_cell[cell] = *next++;
  }
  return by_cell;
}

MeshShape PriorMarks::shape_of(const Decomposition& parts) const {
  const int ranks = parts.comm().size();
  MeshShape shape(parts.mesh());
  shape.fetch(
      parts, parts.rank_cells(), [&](Index cell) { return parts.mesh().cell_number(cell) % ranks; },
      [&](Index number, std::string& trees) { trees += to_bytes(trees_[number / ranks]); });
  return shape;
}

void check_size(const Refinement& refinement, double elements) {
  if (elements > refinement.max_elements) {
    reject(
        "refinement passes {:.3g} elements, more than fit in memory; use fewer levels, a larger tolerance or more "
        "nodes",
        refinement.max_elements);
  }
}

}  // namespace schwarzbench
