// Uses every name that the second release added to the public API as a program of that time would, and checks what
// comes back.

#include <iostream>

#include "solvers/schwarzbench.hpp"

namespace {

using namespace schwarzbench;

void require(bool holds, const char* what) {
  if (!holds) fail("the released API has changed: {}", what);
}

/// One-level Schwarz on Overlaps, beside a coarse space of one harmonic vector for each interface class.
class FromToolkit final : public Preconditioner {
 public:
  explicit FromToolkit(const Setup& setup)
      : space_(setup.discretisation.space()),
        overlaps_(setup.discretisation, 2),
        coarse_(coarse_space_from(setup, ClosedSubdomains(setup.discretisation), [](const ClosedSubdomain& own) {
          NamedVectors vectors;
          for (const InterfaceClass& members : own.classes) {
            LocalVector& vector = vectors[members.name] = LocalVector(own.size());
            for (const Index unknown : members.unknowns) vector[unknown] = 1;
            own.extend_harmonically(vector);
          }
          return vectors;
        })) {
    for (int slot = 0; slot < overlaps_.slots(); ++slot)
      factors_.push_back(std::make_unique<Cholesky>(overlaps_[slot].dirichlet));
  }

  void apply(const Vector& r, Vector& z) const override {
    LocalVectors local = overlaps_.restricted(r);
    for (std::size_t slot = 0; slot < local.size(); ++slot)
      factors_[slot]->solve(local[slot].data(), local[slot].data());
    overlaps_.sum_extended(local, z);
    Vector coarse = space_.zeros();
    coarse_->correct(r, coarse);
    space_.add(z, 1, coarse);
  }
  const CoarseSpace* coarse_space() const override { return coarse_.get(); }

 private:
  const VectorSpace& space_;
  Overlaps overlaps_;
  std::unique_ptr<CoarseSpace> coarse_;
  std::vector<std::unique_ptr<Cholesky>> factors_;
};

const Registration registration(Plugin{
    .name = "from-toolkit",
    .summary = "",
    .build = construct<FromToolkit>,
    .local_meshes = [](const Discretisation&, const Options&) { return std::vector<LocalMesh>(); }});

void use_overlaps(const Discretisation& a) {
  const Overlaps overlaps(a, 1);
  LocalVectors shares;
  for (int slot = 0; slot < overlaps.slots(); ++slot) {
    const Overlap& own = overlaps[slot];
    require(own.subdomain == a.parts().subdomain(slot) && own.positions.size() == own.nodes.size(), "Overlap");
    const SparseMatrix right = weighted(own.partition_of_unity, own.dirichlet, own.neumann.rows());
    const std::vector<Eigenpair> pairs = lowest_eigenpairs(own.neumann, right, 0.9, 2);
    require(!pairs.empty() && pairs[0].value < 0.9 && pairs[0].vector.size() == own.nodes.size(), "lowest_eigenpairs");
    shares.push_back(own.partition_of_unity);
  }
  Vector sum = a.space().zeros();
  overlaps.sum_extended(shares, sum);
  a.space().add(sum, -1, a.ones());
  require(a.space().norm(sum) < 1e-12 && overlaps.multiplicities().on_one_element == 4, "Overlaps");
}

void use_constraints(const Discretisation& a) {
  const ClosedSubdomains subdomains(a);
  std::vector<CoarseShare> shares;
  for (int slot = 0; slot < subdomains.slots(); ++slot) {
    const ClosedSubdomain& own = subdomains[slot];
    shares.push_back(ConstrainedSolver(a.problem(), own, primal_classes(own.classes, 1)).coarse_share());
  }
  Statistics statistics;
  const CoarseSolver solver(a.comm(), std::move(shares), CoarseSettings{}, statistics);
  for (int slot = 0; slot < subdomains.slots(); ++slot) std::ranges::fill(solver.values(slot), 1);
  solver.solve();
  require(solver.size() == 5 && solver.values(0)[0] > 0, "ConstrainedSolver and CoarseSolver");
}

void solve_with_an_offset(const Discretisation& a, const Field& exact) {
  const double offset = solution_offset(a);
  require(offset == 299, "solution_offset");
  const Vector b = right_hand_side(a, offset);
  const Solver solver(a, "from-toolkit");
  Vector x = a.space().zeros();
  require(solver.solve(b, x, 1e-10).status == KrylovResult::Status::converged, "from-toolkit");
  const KrylovSettings again{.method = KrylovMethod::cg, .tolerance = 1e-8, .from_guess = true};
  require(solver.solve(b, x, again).iterations == 0, "from_guess");
  complete_solution(a, x, offset);
  require(error_norms(a, x, exact).h1 < 1e-7, "complete_solution");
  const Spectrum spectrum = extreme_eigenvalues(a, solver.preconditioner());
  require(spectrum.max_off_coarse.value_or(9) < 4.01 && spectrum.max < 5.01, "coarse_space");
}

void use_everything() {
  set_thread_count(1);
  const Communicator comm(MPI_COMM_WORLD);
  const Field exact = Field::of_many([](std::span<const Point> points, double* values) {
    for (const Point& x : points) *values++ = 300 + x[0] - x[1];
  });
  CoarseMesh mesh(make_grid("rising", 4));
  ProblemData data;
  data.set_whole_boundary(mesh, {BoundaryCondition::Kind::dirichlet, exact});
  const Problem problem(std::move(mesh), std::move(data));
  const Decomposition parts(comm, problem.mesh(), partition_mesh(problem.mesh(), PartitionRule::parse("boxes:2x2")));
  const auto a = discretise(problem, parts, MeshShape::uniform(problem.mesh(), 2));
  use_overlaps(*a);
  use_constraints(*a);
  solve_with_an_offset(*a, exact);
}

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  try {
    use_everything();
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
}
