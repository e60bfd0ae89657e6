// hypre's BoomerAMG inside hypre's own CG. The defaults are those that its manual advises for speed.

#include <HYPRE.h>
#include <HYPRE_krylov.h>
#include <HYPRE_parcsr_ls.h>

#include <limits>
#include <numeric>

#include "kernels/base/errors.hpp"
#include "kernels/fem/explicit_matrix.hpp"
#include "solvers/krylov/krylov.hpp"

namespace schwarzbench {
namespace {

template <class Handle, HYPRE_Int (*Destroy)(Handle)>
class Owned {
 public:
  Owned() = default;
  ~Owned() {
    if (handle_ != nullptr) Destroy(handle_);
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  Handle* receive() { return &handle_; }
  Handle get() const { return handle_; }

 private:
  Handle handle_ = nullptr;
};

template <class Object, class Handle>
Object object_of(HYPRE_Int (*get)(Handle, void**), Handle handle) {
  void* object = nullptr;
  get(handle, &object);
  return static_cast<Object>(object);
}

/// The system in hypre's own format.
class HypreSystem {
 public:
  HypreSystem(const Discretisation& discretisation, const ExplicitMatrix& matrix)
      : numbering_(matrix), rows_(matrix.rows().rows()) {
    if (discretisation.unknowns() > std::numeric_limits<HYPRE_BigInt>::max())
      reject("this hypre has 32-bit indices, too few for {} unknowns", discretisation.unknowns());
    [[maybe_unused]] static const HYPRE_Int started = HYPRE_Init();
    MPI_Comm comm = discretisation.comm().handle();
    const auto first = static_cast<HYPRE_BigInt>(matrix.first_row());
    const HYPRE_BigInt last = first + count(rows_) - 1;
    std::iota(rows_.begin(), rows_.end(), first);
    std::vector<HYPRE_Int> own(rows_.size());
    std::vector<HYPRE_Int> remote(rows_.size());
    std::vector<HYPRE_Int> sizes;
    std::vector<HYPRE_BigInt> columns;
    for (Index i = 0; i < count(rows_); ++i) {
      const SparseMatrix::Row row = matrix.rows().row(i);
      sizes.push_back(row.size);
      for (Index k = 0; k < row.size; ++k) {
        columns.push_back(static_cast<HYPRE_BigInt>(matrix.global_column(row.columns[k])));
        ++(row.columns[k] < count(rows_) ? own : remote)[i];
      }
    }
    HYPRE_IJMatrixCreate(comm, first, last, first, last, matrix_.receive());
    HYPRE_IJMatrixSetObjectType(matrix_.get(), HYPRE_PARCSR);
    if (!rows_.empty()) HYPRE_IJMatrixSetDiagOffdSizes(matrix_.get(), own.data(), remote.data());
    HYPRE_IJMatrixInitialize(matrix_.get());
    if (!rows_.empty())
      HYPRE_IJMatrixSetValues(matrix_.get(), count(rows_), sizes.data(), rows_.data(), columns.data(),
                              matrix.rows().row(0).values);
    HYPRE_IJMatrixAssemble(matrix_.get());
    for (auto* vector : {&right_, &solution_}) {
      HYPRE_IJVectorCreate(comm, first, last, vector->receive());
      HYPRE_IJVectorSetObjectType(vector->get(), HYPRE_PARCSR);
      HYPRE_IJVectorInitialize(vector->get());
      HYPRE_IJVectorAssemble(vector->get());
    }
  }

  /// Calls a hypre function of (solver, matrix, right-hand side, solution).
  template <class Function>
  HYPRE_Int call(Function function, HYPRE_Solver solver) const {
    return function(solver, object_of<HYPRE_ParCSRMatrix>(HYPRE_IJMatrixGetObject, matrix_.get()),
                    object_of<HYPRE_ParVector>(HYPRE_IJVectorGetObject, right_.get()), solution());
  }

  void load(const Vector& b) const {
    HYPRE_IJVectorSetValues(right_.get(), count(rows_), rows_.data(), numbering_.pack(b).data());
    HYPRE_ParVectorSetConstantValues(solution(), 0);
  }

  void read(Vector& x) const {
    std::vector<double> values(rows_.size());
    HYPRE_IJVectorGetValues(solution_.get(), count(rows_), rows_.data(), values.data());
    numbering_.unpack(values.data(), x);
  }

 private:
  HYPRE_ParVector solution() const { return object_of<HYPRE_ParVector>(HYPRE_IJVectorGetObject, solution_.get()); }

  const ExplicitMatrix& numbering_;
  std::vector<HYPRE_BigInt> rows_;
  Owned<HYPRE_IJMatrix, HYPRE_IJMatrixDestroy> matrix_;
  Owned<HYPRE_IJVector, HYPRE_IJVectorDestroy> right_;
  Owned<HYPRE_IJVector, HYPRE_IJVectorDestroy> solution_;
};

class BoomerAmg final : public Preconditioner {
 public:
  explicit BoomerAmg(const Setup& setup) : comm_(setup.discretisation.comm()) {
    if (setup.discretisation.unknowns() == 0) return;
    const double start = wall_seconds();
    system_.emplace(setup.discretisation, *setup.matrix);
    setup.statistics.conversion_seconds = wall_seconds() - start;

    const Options& options = setup.options;
    const std::map<std::string, int> coarsening{{"hmis", 10}, {"pmis", 8}, {"falgout", 6}};
    const std::map<std::string, int> interpolation{{"ext+i", 6}, {"classical", 0}, {"mm-ext+i", 17}};
    HYPRE_BoomerAMGCreate(amg_.receive());
    HYPRE_Solver amg = amg_.get();
    HYPRE_BoomerAMGSetMaxIter(amg, 1);
    HYPRE_BoomerAMGSetTol(amg, 0);
    HYPRE_BoomerAMGSetCoarsenType(amg, coarsening.at(options.text("coarsening")));
    HYPRE_BoomerAMGSetInterpType(amg, interpolation.at(options.text("interpolation")));
    HYPRE_BoomerAMGSetPMaxElmts(amg, options.integer("p-max"));
    HYPRE_BoomerAMGSetAggNumLevels(amg, options.integer("aggressive-levels"));
    HYPRE_BoomerAMGSetNumPaths(amg, options.integer("aggressive-paths"));
    HYPRE_BoomerAMGSetStrongThreshold(amg, options.real("strong-threshold"));
    // l1 Gauss–Seidel: forward on the way down (13) and backward on the way up (14), or both each time (8).
    const bool both = options.text("relaxation") == "symmetric";
    HYPRE_BoomerAMGSetCycleRelaxType(amg, both ? 8 : 13, 1);
    HYPRE_BoomerAMGSetCycleRelaxType(amg, both ? 8 : 14, 2);
    const HYPRE_Int error = system_->call(HYPRE_BoomerAMGSetup, amg);
    if (comm_.any(error != 0)) fail("BoomerAMG's set-up failed");
  }

  void apply(const Vector& r, Vector& z) const override {
    if (!system_) return;
    system_->load(r);
    system_->call(HYPRE_BoomerAMGSolve, amg_.get());
    system_->read(z);
  }

  bool solve(const Vector& b, Vector& x, const KrylovSettings& settings, KrylovResult& result) const override {
    if (!system_) return false;
    Owned<HYPRE_Solver, HYPRE_ParCSRPCGDestroy> cg;
    HYPRE_ParCSRPCGCreate(comm_.handle(), cg.receive());
    HYPRE_PCGSetTol(cg.get(), settings.tolerance);
    HYPRE_PCGSetTwoNorm(cg.get(), 1);
    HYPRE_PCGSetMaxIter(cg.get(), settings.max_iterations);
    // hypre keeps no history that can be read, but hands each residual to the preconditioner.
    Recorder recorder{amg_.get(), {}};
    const auto precondition = [](HYPRE_Solver data, HYPRE_ParCSRMatrix a, HYPRE_ParVector r, HYPRE_ParVector z) {
      auto* to = reinterpret_cast<Recorder*>(data);
      HYPRE_ParVectorInnerProd(r, r, &to->squares.emplace_back());
      return HYPRE_BoomerAMGSolve(to->amg, a, r, z);
    };
    const auto already_set_up = [](HYPRE_Solver, HYPRE_ParCSRMatrix, HYPRE_ParVector, HYPRE_ParVector) {
      return HYPRE_Int{0};
    };
    HYPRE_ParCSRPCGSetPrecond(cg.get(), precondition, already_set_up, reinterpret_cast<HYPRE_Solver>(&recorder));
    const double start = wall_seconds();
    system_->load(b);
    const double loaded = wall_seconds();
    system_->call(HYPRE_ParCSRPCGSetup, cg.get());
    system_->call(HYPRE_ParCSRPCGSolve, cg.get());
    const double solved = wall_seconds();
    HYPRE_ClearAllErrors();
    system_->read(x);
    result.conversion_seconds = loaded - start + wall_seconds() - solved;
    HYPRE_Int iterations = 0;
    double residual = 0;
    HYPRE_PCGGetNumIterations(cg.get(), &iterations);
    HYPRE_PCGGetFinalRelativeResidualNorm(cg.get(), &residual);
    result.iterations = iterations;
    result.history.clear();
    for (const double square : recorder.squares) result.history.push_back(std::sqrt(square / recorder.squares[0]));
    result.status =
        residual <= settings.tolerance ? KrylovResult::Status::converged : KrylovResult::Status::not_converged;
    return true;
  }

 private:
  struct Recorder {
    HYPRE_Solver amg;
    std::vector<double> squares;
  };

  const Communicator& comm_;
  std::optional<HypreSystem> system_;
  Owned<HYPRE_Solver, HYPRE_BoomerAMGDestroy> amg_;
};

const Registration registration({
    .name = "boomeramg",
    .summary = "peer: hypre's BoomerAMG in hypre's CG; use ranks, not threads",
    .options = {Option::choice("coarsening", {"hmis", "pmis", "falgout"}, "how coarse points are chosen"),
                Option::choice("interpolation", {"ext+i", "mm-ext+i", "classical"},
                               "on the levels that are not aggressive"),
                Option::integer("p-max", 4, 0, 100, "the most entries in a row of the interpolation; 0 for no limit"),
                Option::integer("aggressive-levels", 1, 0, 25, "levels of aggressive coarsening"),
                Option::integer("aggressive-paths", 1, 1, 10, "more paths make aggressive coarsening milder"),
                Option::real("strong-threshold", 0.25, 0, 1, "which couplings are strong"),
                Option::choice("relaxation", {"forward-backward", "symmetric"}, "the sweeps of l1 Gauss-Seidel")},
    .traits = [](const Options&) { return Traits{.rank_independent = false}; },
    .build = construct<BoomerAmg>,
    .needs_matrix = true,
    .bytes_per_unknown = [](const Options&, const ProblemSize& size) { return 150.0 * size.dim; },
    .library = std::string("hypre ") + HYPRE_RELEASE_VERSION,
});

}  // namespace
}  // namespace schwarzbench
