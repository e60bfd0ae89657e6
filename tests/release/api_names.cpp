// Uses every name of the first release's public API as a program of that time would, and checks what comes back.

#include <iostream>

#include "kernels/errors.hpp"
#include "kernels/fem/explicit_matrix.hpp"
#include "kernels/fem/solution.hpp"
#include "kernels/linalg/cholesky.hpp"
#include "kernels/mesh/gmsh.hpp"
#include "kernels/mesh/grids.hpp"
#include "solvers/adaptive/refinement.hpp"
#include "solvers/preconditioner.hpp"
#include "solvers/schwarzbench.hpp"
#include "solvers/solver.hpp"
#include "solvers/spectrum/spectrum.hpp"
#include "solvers/subspaces/overlap.hpp"
#include "solvers/subspaces/schwarz.hpp"

namespace {

using namespace schwarzbench;

void require(bool holds, const char* what) {
  if (!holds) fail("the released API has changed: {}", what);
}

class ScaledDiagonal final : public Preconditioner {
 public:
  explicit ScaledDiagonal(const Setup& setup)
      : space_(setup.discretisation.space()), inverse_(setup.discretisation.diagonal()) {
    const Options& options = setup.options;
    for (std::size_t i = 0; i < inverse_.size(); ++i)
      inverse_[i] = inverse_[i] > 0 ? options.real("factor") / inverse_[i] : 0;
    const ExplicitMatrix& matrix = *setup.matrix;
    Statistics& statistics = setup.statistics;
    statistics.figures["rows"] =
        static_cast<double>(setup.discretisation.comm().sum(GlobalIndex{matrix.rows().rows()}));
    statistics.notices.emplace_back("a notice");
    statistics.replicated.local_unknowns = 0;
  }
  void apply(const Vector& r, Vector& z) const override { space_.multiply(z, inverse_, r); }
  void apply_symmetric(const Vector& r, Vector& z) const override { apply(r, z); }

 private:
  const VectorSpace& space_;
  Vector inverse_;
};

const Registration diagonal(Plugin{
    .name = "scaled-diagonal",
    .summary = "",
    .options = {Option::real("factor", 1, 0, 9, "")},
    .traits = [](const Options&) { return Traits{.symmetric = true, .linear = true, .rank_independent = true}; },
    .build = construct<ScaledDiagonal>,
    .needs_matrix = true,
    .shape = [](const Problem& problem, const Options&,
                int levels) { return MeshShape::uniform(problem.mesh(), levels); },
    .bytes_per_unknown = [](const Options&, const ProblemSize& size) { return 8.0 * size.dim; }});

const Registration built_from_parts(schwarz_plugin("from-parts", "", {overlap_option()}, [](const Setup& setup) {
  return Schwarz::Parts{.local = fixed_overlap_spaces(setup, setup.options.integer("overlap")),
                        .coarse = std::make_unique<NestedCoarseSpace>(setup.discretisation, setup.statistics)};
}));

const Registration by_rule(schwarz_plugin("by-rule", "", {}, [](const Setup& setup) {
  return Schwarz::Parts{.local = overlap_spaces(setup, OverlapRule{}), .folded = true};
}));

const Registration by_subdomain(schwarz_plugin("by-subdomain", "", {}, [](const Setup& setup) {
  const OverlapRule rule;
  const auto reach = [&](int subdomain) { return rule.refined_cells(setup.discretisation.parts(), subdomain); };
  const auto make = [&](int subdomain, const MeshShape& shape) { return rule.subspace(setup, subdomain, shape); };
  return Schwarz::Parts{.local = subdomain_spaces(setup, Basis::hierarchical, reach, make), .folded = true};
}));

void use_local_algebra_and_errors() {
  const SparseMatrix matrix(2, 2, {{0, 0, 2}, {0, 1, -1}, {1, 0, -1}, {1, 1, 2}});
  std::array values{1.0, 1.0};
  Cholesky(matrix).solve(values.data(), values.data());
  require(std::abs(values[0] - 1) < 1e-14, "Cholesky");
  int caught = 0;
  try {
    reject("{}", 1);
  } catch (const InputError&) {
    ++caught;
  }
  try {
    fail("{}", 2);
  } catch (const RunError&) {
    ++caught;
  }
  require(caught == 2, "reject and fail");
}

void use_visitors(const Discretisation& a) {
  const VectorSpace& space = a.space();
  Vector row_sums = space.zeros();
  GlobalIndex elements = 0;
  GlobalIndex nodes = 0;
  for (int slot = 0; slot < a.parts().slots(); ++slot) {
    a.for_each_node(slot, [&](Index, const NodeKey&) { ++nodes; });
    for (Index block = 0; block < a.blocks(slot); ++block)
      a.for_each_element(slot, block, [&](const FineElement&) { ++elements; });
    a.for_each_coupling(slot, [&](Index row, Index, double value) { space.part(row_sums, slot)[row] += value; });
  }
  a.sum_copies(row_sums);
  require(a.comm().sum(elements) == a.elements() && a.comm().sum(nodes) >= a.vertices(), "the visitors");
  require(space.norm(row_sums) < 1e-10, "for_each_coupling");
}

void solve_with_each(const Discretisation& a, const Field& exact) {
  const Vector b = right_hand_side(a);
  for (const char* name : {"scaled-diagonal", "from-parts", "by-rule", "by-subdomain"}) {
    const Solver solver(a, name);
    Vector x = a.space().zeros();
    Vector r = a.space().zeros();
    require(solver.solve(b, x, 1e-11).status == KrylovResult::Status::converged, name);
    require(solve_system(a, solver.preconditioner(), b, x, {.tolerance = 1e-11}).iterations > 0, "solve_system");
    a.residual(b, x, r);
    require(a.space().norm(r) < 1e-10 * a.space().norm(b), "residual");
    a.apply(x, r);
    require(a.space().dot(x, r) > 0, "apply");
    complete_solution(a, x);
    require(error_norms(a, x, exact).h1 < 1e-7, "complete_solution and error_norms");
  }
  const Spectrum spectrum = extreme_eigenvalues(a, Solver(a, "by-rule").preconditioner());
  require(std::abs(spectrum.max - 4) < 1e-3 && spectrum.max_off_coarse.has_value(), "extreme_eigenvalues");
}

void use_everything(const char* mesh_file) {
  set_thread_count(1);
  use_local_algebra_and_errors();
  require(read_gmsh(mesh_file).dim() == 2, "read_gmsh");
  const Communicator comm(MPI_COMM_WORLD);
  const Field exact([](const Point& x) { return 3 + x[0] - x[1]; });
  CoarseMesh mesh(make_grid("crossed", 4));
  ProblemData data;
  data.materials = {Material{{2.0}, 0.0, "the coefficient"}};
  data.set_whole_boundary(mesh, {BoundaryCondition::Kind::dirichlet, exact});
  const Problem problem(std::move(mesh), std::move(data));
  const Decomposition parts(comm, problem.mesh(), partition_mesh(problem.mesh(), PartitionRule::parse("rcb:4")));
  for (const Refinement& refinement :
       {Refinement{.levels = 1}, Refinement{.levels = 2},
        Refinement{.mode = Refinement::Mode::points, .levels = 3, .points = {{0.5, 0.4, 0}}}}) {
    const auto a = discretise(problem, parts, refine_mesh(problem, parts, refinement));
    use_visitors(*a);
    solve_with_each(*a, exact);
  }
}

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  try {
    use_everything(argv[argc - 1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
}
